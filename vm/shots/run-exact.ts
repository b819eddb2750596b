import type { Bytecode } from "../bytecode/program";
import { type Cause, StabilizerTrial, StabilizerWatch } from "../engines/choice";
import { EngineError } from "../quantum/state";
import { type ExactResult, type ExactSettings, InexactError, type Outcome } from "../run-types";
import { Fingerprint } from "./fingerprint";
import { Launcher } from "./launcher";
import { type Route, Walk } from "./walk";
import { CONTINUOUS_DRAW, Weight } from "./weight";

export const defaultCutoff = 1e-12;
const MAX_OUTCOMES = 2 ** 21;
/** A larger value is listed once for each path that returns it. */
const MAX_KEY_BYTES = 2 ** 20;
const ONE_LANE = { seed: 0, firstShot: 0, lanes: 1 };

/** Follows every path with its probability. Throws an InexactError for a continuous draw, or too many outcomes. */
export function runExact(bytecode: Bytecode, settings: ExactSettings): ExactResult {
  const { cutoff = defaultCutoff, onOutput, shouldStop, engine } = settings;
  const launcher = new Launcher(bytecode, { ...settings, cutoff });
  const follow = (start: Route<Weight>["start"], beforeRefusal: Route<Weight>["beforeRefusal"]): ExactResult => {
    const route: Route<Weight> = { start, beforeRefusal, finish: (path) => launcher.readRegister(path), shouldStop };
    return explore(new Walk(route, new Weight(1, cutoff, onOutput !== undefined)), cutoff);
  };
  const onStabilizer = (cause: Cause | undefined): ExactResult | undefined => {
    const watch = new StabilizerWatch(cause, 1);
    try {
      return follow(
        (weight) => launcher.onStabilizer(weight, ONE_LANE, watch, engine.maxMemory),
        cause === undefined ? () => {} : undefined,
      );
    } catch (error) {
      if (!(error instanceof EngineError) || error.reason === "invalid") throw error;
      return undefined;
    }
  };

  let result = engine.simulator === "stabilizer" ? onStabilizer(undefined) : undefined;
  while (result === undefined) {
    try {
      result = follow(
        (weight) => launcher.onAmplitudes(weight),
        () => launcher.watch?.consider("memory"),
      );
    } catch (error) {
      if (!(error instanceof StabilizerTrial)) throw error;
      result = onStabilizer(error.trigger);
    }
  }
  return result;
}

function explore(walk: Walk<Weight>, cutoff: number): ExactResult {
  const byKey = new Map<string | number, { outcome: Outcome; weight: number }>();
  const fingerprint = new Fingerprint();
  let explored = 0;
  let cutOff = 0;
  try {
    while (!walk.isOver) {
      const ending = walk.step();
      if (ending === undefined) continue;
      const { path, ensemble } = ending;
      cutOff += ensemble.neglected + (path === undefined ? ensemble.weight : 0);
      if (path === undefined) continue;
      const outcome: Outcome = path.failure ? { failure: path.failure } : { value: path.machine.value };
      if ("failure" in outcome && outcome.failure.code === CONTINUOUS_DRAW) throw new InexactError(outcome.failure);
      const key = keyOf(outcome, fingerprint) ?? byKey.size;
      const entry = byKey.get(key) ?? { outcome, weight: 0 };
      entry.weight += ensemble.weight;
      byKey.set(key, entry);
      if (byKey.size > MAX_OUTCOMES) throw tooManyOutcomes();
      explored += ensemble.weight;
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
  return fingerprint.begin(parts, MAX_KEY_BYTES) ? fingerprint.key() : undefined;
}

function tooManyOutcomes(): InexactError {
  const message = `the program has more than ${MAX_OUTCOMES} outcomes, too many to list: return less, or run shots`;
  return new InexactError({ code: "TooManyOutcomes", message, stack: [] });
}
