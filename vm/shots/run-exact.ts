import type { Bytecode } from "../bytecode/program";
import { type ExactResult, type ExactSettings, InexactError, type Outcome } from "../run-types";
import { Fingerprint } from "./fingerprint";
import { CONTINUOUS_DRAW, Share } from "./share";
import { Walk } from "./walk";

export const defaultCutoff = 1e-12;
const MAX_OUTCOMES = 2 ** 21;
/** A larger value is listed once for each path that returns it. */
const MAX_KEY_BYTES = 2 ** 20;

/** Follows every path with its probability. Throws an InexactError for a continuous draw, or too many outcomes. */
export function runExact(bytecode: Bytecode, settings: ExactSettings): ExactResult {
  const { cutoff = defaultCutoff, onOutput } = settings;
  const walk = new Walk(bytecode, settings, new Share(1, cutoff, onOutput !== undefined));
  const byKey = new Map<string | number, { outcome: Outcome; weight: number }>();
  const fingerprint = new Fingerprint();
  let explored = 0;
  let cutOff = 0;
  try {
    while (!walk.isOver) {
      const ending = walk.step();
      if (ending === undefined) continue;
      const { outcome, party } = ending;
      if (outcome === undefined) {
        cutOff += party.weight;
        continue;
      }
      if ("failure" in outcome && outcome.failure.code === CONTINUOUS_DRAW) throw new InexactError(outcome.failure);
      const key = keyOf(outcome, fingerprint) ?? byKey.size;
      const entry = byKey.get(key) ?? { outcome, weight: 0 };
      entry.weight += party.weight;
      byKey.set(key, entry);
      if (byKey.size > MAX_OUTCOMES) throw tooManyOutcomes();
      explored += party.weight;
    }
  } finally {
    walk.abandon();
  }
  const outcomes = [...byKey.values()].sort((a, b) => b.weight - a.weight);
  return walk.wasStopped
    ? { outcomes, cutoff, unexplored: Math.max(0, 1 - explored), end: "stopped" }
    : { outcomes, cutoff, unexplored: cutOff, end: "finished" };
}

function keyOf(outcome: Outcome, fingerprint: Fingerprint): string | undefined {
  const parts = "failure" in outcome ? [outcome.failure.code, outcome.failure.message] : [outcome.value];
  return fingerprint.begin(parts, () => false, MAX_KEY_BYTES) ? fingerprint.key() : undefined;
}

function tooManyOutcomes(): InexactError {
  const message = `the program has more than ${MAX_OUTCOMES} outcomes, too many to list: return less, or run shots`;
  return new InexactError({ code: "TooManyOutcomes", message, stack: [] });
}
