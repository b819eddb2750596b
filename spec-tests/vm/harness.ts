import { runShots } from "../../vm";
import { formatValue } from "../../vm/format";
import { bytecodeOf, settingsOf } from "../support/vm";

/** Gives a record a shot: its printed `value` or its `failure`, and its `messages`. A stopped shot has none. */
export function runAll(bytecode, settings) {
  const records = [];
  for (const group of runShots(bytecode, settingsOf({ keepOutput: "all", ...settings }))) {
    if (group === undefined) continue;
    const { value, failure } = group.outcome;
    const messages = group.output.map((output) => output.text);
    const record = failure
      ? { failure, messages }
      : { value: formatValue(value, bytecode.entry.output, false, bytecode.callables), messages };
    for (const shot of group.shots) records[shot] = record;
  }
  return records;
}

/** Interpreted, translated when hot, and translated at once. */
export const modes = [false, true, "eager"];

/** Runs a program in every mode, checks that they agree in all that can be seen, and gives the first shot's record. */
export function runInEveryMode(t, source, { dialect, ...settings } = {}) {
  const bytecode = bytecodeOf(source, undefined, dialect);
  const [interpreted, ...others] = modes.map((translate) => runAll(bytecode, { ...settings, translate }));
  for (const records of others) t.deepEqual(records, interpreted, source);
  return interpreted[0];
}
