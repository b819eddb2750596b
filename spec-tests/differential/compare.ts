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

/** The reference takes longer to start than to run a program, so it gets this many at once. */
const batchSize = 50;

/** Runs each seed's program interpreted, translated and on the reference. Lists those where any of them differ. */
export async function findDifferences(first, last) {
  const differences = [];
  let batch = [];
  for (let seed = first; seed <= last; seed++) {
    const source = generateProgram(seed);
    const runs = [runBoth(bytecodeOf(source), "eager"), runBoth(bytecodeOf(source, warming), true)];
    const unequal = runs.find(({ interpreted, translated }) => !isDeepStrictEqual(interpreted, translated));
    if (unequal) differences.push({ seed, source, ...unequal });

    const program = { seed, source, record: runs[0].interpreted };
    // A failure would hide the values of the others.
    if (program.record.failure) differences.push(...(await compareWithReference([program])));
    else batch.push(program);
    if (batch.length === batchSize || (seed === last && batch.length > 0)) {
      differences.push(...(await compareWithReference(batch)));
      batch = [];
    }
  }
  return differences;
}

function runBoth(bytecode, translate) {
  return { interpreted: runAll(bytecode, { translate: false })[0], translated: runAll(bytecode, { translate })[0] };
}

async function compareWithReference(programs) {
  const files = programs.map(({ seed, source }) => [`P${seed}.qs`, source]);
  const entry = `(${programs.map(({ seed }) => `P${seed}.Main()`).join(", ")}, 0)`;
  const [{ value, error, messages }] = await runReference(files, entry);
  const kind = error?.code.split(".").at(-1);
  const reference = { value, code: codes[kind] ?? kind, messages };

  const records = programs.map(({ record }) => record);
  const code = records[0].failure?.code;
  const values = code ? undefined : `(${records.map((record) => record.value).join(", ")}, 0)`;
  const ours = { value: values, code, messages: records.flatMap((record) => record.messages) };
  if (isDeepStrictEqual(ours, reference)) return [];
  if (programs.length === 1) return [{ seed: programs[0].seed, source: programs[0].source, reference, ours }];
  const half = programs.length >> 1;
  return [
    ...(await compareWithReference(programs.slice(0, half))),
    ...(await compareWithReference(programs.slice(half))),
  ];
}
