import test from "ava";
import { compile, CompileError } from "../../host";
import { messagesOf } from "../support/run";
import { programs } from "./programs";

const placesOf = (diagnostics, wanted) =>
  diagnostics.filter(({ severity }) => severity === wanted).map(({ line, code }) => `${line}: ${code}`);

for (const { title, text, dialect, detect, value, messages, failures, errors, warnings } of programs) {
  test.serial(title, async (t) => {
    t.true(value !== undefined || messages.length + failures.length + errors.length > 0, "it expects nothing");
    let program;
    try {
      program = await compile({ snippet: text, dialect: detect ? undefined : dialect });
      // Some errors concern only the code that the entry reaches.
      program.disassemble();
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      t.deepEqual(placesOf(error.diagnostics, "error"), errors, error.message);
      if (detect) t.is(error.dialect, dialect);
      return;
    }
    t.deepEqual([], errors);
    t.deepEqual(placesOf(program.warnings, "warning"), warnings);
    const result = await program.run({ seed: 1, threads: 1 });
    const lineOf = (stack) => stack.find(({ place }) => place).place.line;
    t.deepEqual(
      result.failures.map(({ code, stack }) => `${lineOf(stack)}: ${code}`),
      failures,
      result.failures[0]?.message,
    );
    t.deepEqual(messagesOf(result), messages);
    if (value !== undefined) t.deepEqual(Object.keys(result.counts), [value]);
    if (detect) t.is(result.dialect, dialect);
  });
}
