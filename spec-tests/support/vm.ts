// Runs Q# through the VM's own functions, below the host's batching and threads.
import { Compilation } from "../../host/compilation";
import { runExact, runShots } from "../../vm";
import { formatValue } from "../../vm/format";

const IMPORTS = "import Std.Arrays.*, Std.Convert.*, Std.Diagnostics.*, Std.Math.*, Std.Random.*;\n";

/** A modern program with the everyday namespaces open, whose entry holds these statements. */
export function program(output, body, declarations = "") {
  return `${IMPORTS}${declarations}\noperation Main() : ${output} {\n${body}\n}`;
}

export function bytecodeOf(text, entry = undefined, dialect = "modern") {
  return new Compilation({ root: { sources: [{ path: "main.qs", text }] }, dialect }).bytecode(entry);
}

export function settingsOf({ engine = {}, ...rest } = {}) {
  const defaults = { backend: "ts", simulator: "auto", precision: "double", threads: 1, maxMemory: 2 ** 30 };
  return { args: [], seed: 1, firstShot: 0, shots: 1, keepOutput: "none", ...rest, engine: { ...defaults, ...engine } };
}

/** A value as Q# prints it, or a failure's code after an exclamation mark. */
export function show(bytecode, outcome) {
  return "value" in outcome ? formatValue(outcome.value, bytecode.entry.output, false) : `!${outcome.failure.code}`;
}

/** By shot: its `outcome`, that outcome's `text`, and its `output`. `paths` has the engine of each path that ended. */
export function shotsOf(bytecode, options = {}) {
  const paths = [];
  const settings = settingsOf({ onPath: (engine) => paths.push(engine), ...options });
  const shots = new Array(settings.shots);
  let groups = 0;
  for (const group of runShots(bytecode, settings)) {
    if (group === undefined) continue;
    const shot = { text: show(bytecode, group.outcome), outcome: group.outcome, output: group.output };
    for (const offset of group.shots) {
      if (shots[offset] !== undefined) throw new Error(`Shot ${offset} is in two groups.`);
      shots[offset] = shot;
    }
    groups++;
  }
  return { shots, texts: Array.from(shots, (shot) => shot.text), groups, paths };
}

/** Probabilities by the text of an outcome. */
export function exactOf(bytecode, options = {}) {
  const { outcomes, ...rest } = runExact(bytecode, settingsOf(options));
  const probabilities = new Map();
  for (const { outcome, weight } of outcomes) {
    const text = show(bytecode, outcome);
    probabilities.set(text, (probabilities.get(text) ?? 0) + weight);
  }
  return { probabilities, ...rest };
}

/**
 * Pearson's chi-square of a sample against probabilities, as a standard normal score (Wilson and Hilferty). Rare
 * outcomes are pooled, and an impossible one scores infinity.
 */
export function chiSquareScore(sample, probabilities) {
  const counts = new Map();
  for (const text of sample) counts.set(text, (counts.get(text) ?? 0) + 1);
  if ([...counts.keys()].some((text) => !probabilities.has(text))) return Infinity;
  const bins = [{ seen: 0, expected: 0 }];
  for (const [text, probability] of [...probabilities].sort((a, b) => a[1] - b[1])) {
    if (bins.at(-1).expected >= 10) bins.push({ seen: 0, expected: 0 });
    bins.at(-1).seen += counts.get(text) ?? 0;
    bins.at(-1).expected += probability * sample.length;
  }
  const freedom = bins.length - 1;
  if (freedom === 0) return 0;
  const statistic = bins.reduce((sum, { seen, expected }) => sum + (seen - expected) ** 2 / expected, 0);
  return (Math.cbrt(statistic / freedom) - 1 + 2 / (9 * freedom)) / Math.sqrt(2 / (9 * freedom));
}
