import type { Bytecode } from "../bytecode/program";
import type { RunEnd, ShotGroup, ShotSettings, Trace, TraceSettings } from "../run-types";
import { Tracer } from "../runtime/tracer";
import { Batch } from "./batch";
import { Crowd } from "./crowd";
import type { PathSettings } from "./path";
import { Walk } from "./walk";

const PAUSE_INTERVAL_MS = 20;

/**
 * Runs a batch of shots; it takes about 30 bytes a shot, and batches of up to a million or so share the most work.
 * Yields each group as it finishes, and `undefined` now and then in between, so that the caller regains control.
 * Leaving the generator early frees all that it holds.
 */
export const runShots: (bytecode: Bytecode, settings: ShotSettings) => Generator<ShotGroup | undefined, RunEnd> =
  groupsOf;

export function traceShot(bytecode: Bytecode, settings: TraceSettings): Trace {
  const tracer = new Tracer(settings.onOperation);
  const groups = [
    ...groupsOf(bytecode, { ...settings, firstShot: settings.shot, shots: 1, keepOutput: "none", tracer }),
  ];
  return { ...tracer.summary(), outcome: groups.find((group) => group !== undefined)?.outcome };
}

function* groupsOf(
  bytecode: Bytecode,
  settings: ShotSettings & PathSettings,
): Generator<ShotGroup | undefined, RunEnd> {
  const { seed, firstShot, shots, onOutput } = settings;
  if (shots === 0) return "finished";
  const walk = new Walk(bytecode, settings, Crowd.of(new Batch(seed, firstShot, shots), shots, onOutput !== undefined));
  try {
    let pauseAt = Date.now() + PAUSE_INTERVAL_MS;
    while (!walk.isOver) {
      const ending = walk.step();
      if (ending?.outcome !== undefined) {
        yield { shots: ending.party.members(), outcome: ending.outcome, output: ending.output };
      } else if (Date.now() >= pauseAt) {
        yield undefined;
        pauseAt = Date.now() + PAUSE_INTERVAL_MS;
      }
    }
    return walk.wasStopped ? "stopped" : "finished";
  } finally {
    walk.abandon();
  }
}
