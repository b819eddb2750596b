import { isDeepStrictEqual } from "node:util";
import { runReference } from "../support/reference";
import { bytecodeOf } from "../support/vm";
import { runAll } from "../vm/harness";
import { generateProgram } from "./generate";

/** Our error codes by the reference's, where they differ. */
const codes = {
  UserFail: "Fail",
  DivZero: "DivisionByZero",
  InvalidNegativeInt: "NegativeInt",
  // An index past the 32 bits of WebAssembly's addresses.
  InvalidIndex: "IndexOutOfRange",
};

/** Calls Main until its loops are hot, so that translated code takes over frames in the middle of them. */
const warming = "{ for _ in 1..200 {} for _ in 1..20 { let _ = Main(); } }";

/** Runs the program of a seed on the reference, interpreted and translated. Gives nothing if all agree. */
export async function findDifference(seed) {
  const source = generateProgram(seed);
  const [{ value, error, messages }] = await runReference(source);
  const kind = error?.code.split(".").at(-1);
  const reference = { value, code: codes[kind] ?? kind, messages };

  const run = (bytecode, ...modes) => modes.map((translate) => runAll(bytecode, { translate })[0]);
  const once = run(bytecodeOf(source), false, "eager");
  for (const [interpreted, translated] of [once, run(bytecodeOf(source, warming), false, true)]) {
    if (!isDeepStrictEqual(interpreted, translated)) return { seed, source, interpreted, translated };
  }
  const [interpreted] = once;
  const ours = { value: interpreted.value, code: interpreted.failure?.code, messages: interpreted.messages };
  return isDeepStrictEqual(ours, reference) ? undefined : { seed, source, reference, ours };
}
