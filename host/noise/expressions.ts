// Compiles the numbers of a noise model that are text. Each becomes a Q# function of the parameters, on a line of its own.
import type { Bytecode } from "../../vm/bytecode/program";
import { Compilation } from "../compilation";
import { CompileError } from "../errors";
import { describe } from "../values/from-json";
import type { Place } from "./place";

const token = /[\p{L}_][\p{L}\p{N}_]*|\d[\d_]*(?:\.\d*)?(?:[eE][+-]?\d+)?\w*/gu;
/** Before the first expression. */
const headLines = 1;

/** Its entry takes the parameters, and gives the values in order. Each place holds text. */
export function compileExpressions(places: readonly Place[], parameters: Place, names: readonly string[]): Bytecode {
  const texts = places.map((place) => {
    const text = String(place.value).replace(/\s/g, " ");
    return /^\s*$|[{};"]|\/\//.test(text) ? place.mustBe("a number or one Q# expression") : text;
  });
  // In Q# `2 * p` would mix an Int with a Double. Where a whole number must stay one, the text counts as it is written.
  const doubles = texts.map((text) => text.replace(token, (word) => (/^[\d_]+$/.test(word) ? `${word}.0` : word)));
  const first = attempt(doubles, names);
  if (!(first instanceof CompileError)) return first;
  const errorAt = ({ diagnostics }: CompileError, index: number): string | undefined =>
    diagnostics.find(({ severity, line }) => severity === "error" && line === headLines + 1 + index)?.message;
  if (errorAt(first, -1)) parameters.fail(`must have names that Q# allows for variables: ${errorAt(first, -1)}.`);
  const second = attempt(
    doubles.map((text, i) => (errorAt(first, i) ? texts[i] : text)),
    names,
  );
  if (!(second instanceof CompileError)) return second;
  const index = Math.max(
    0,
    texts.findIndex((_, i) => errorAt(second, i)),
  );
  const reason = errorAt(first, index) ?? second.diagnostics[0].message;
  const known = names.length === 0 ? "The model has no parameters." : `The parameters are ${names.join(", ")}.`;
  return places[index].fail(
    `is ${describe(texts[index])}, which is no Q# expression for a number: ${reason}. ${known}`,
  );
}

function attempt(texts: readonly string[], names: readonly string[]): Bytecode | CompileError {
  const declared = names.map((name) => `${name} : Double`).join(", ");
  const calls = texts.map((_, i) => `Number${i}(${names.join(", ")})`).join(", ");
  const text = [
    `import Std.Math.*, Std.Convert.*; function Main(${declared}) : Double[] { [${calls}] }`,
    ...texts.map((own, i) => `function Number${i}(${declared}) : Double { ${own} }`),
  ].join("\n");
  try {
    return new Compilation({ root: { sources: [{ path: "Model.qs", text }] }, dialect: "modern" }).bytecode();
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
}
