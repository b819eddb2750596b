// Programs after public bug reports. The first line of each states its result.
import test from "ava";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { CompileError } from "../../host";
import { onlyValue, runSource } from "../support/run";

const folder = join(__dirname, "..", "spec-tests", "cases");

for (const file of readdirSync(folder).filter((name) => name.endsWith(".qs"))) {
  const text = readFileSync(join(folder, file), "utf8");
  const [, expected] = /^\/\/ expect:? (.*)/.exec(text);
  const dumped = [...text.matchAll(/shows \|([01]+)⟩/g)].map(([, label]) => [label]);
  for (const backend of ["native", "ts"]) {
    test.serial(`${file} on ${backend}`, async (t) => {
      const running = runSource(text, { backend, shots: 20 });
      if (expected === "compile error") return void (await t.throwsAsync(running, { instanceOf: CompileError }));
      const result = await running;
      if (expected === "runtime error") return void t.deepEqual([result.counts, result.failures[0].count], [{}, 20]);
      t.is(onlyValue(result), expected);
      const states = result.output.filter((item) => "state" in item);
      t.deepEqual(
        states.map(({ state }) => Object.keys(state)),
        dumped,
      );
    });
  }
}
