import type { Bytecode } from "../bytecode/program";
import type { RunEnd, ShotSettings, Trace, TraceSettings } from "../run-types";
import { Tracer } from "../runtime/tracer";
import { BatchRun, type Groups } from "./batch-run";

/**
 * Runs a batch of shots; it takes about 30 bytes a shot, and batches of up to a million or so share the most work.
 * Yields each group as it finishes. Leaving the generator early frees all that it holds.
 */
export function runShots(bytecode: Bytecode, settings: ShotSettings): Groups<RunEnd> {
  return new BatchRun(bytecode, settings).groups();
}

export function traceShot(bytecode: Bytecode, settings: TraceSettings): Trace {
  const tracer = new Tracer(settings.onOperation);
  const run = new BatchRun(bytecode, { ...settings, firstShot: settings.shot, shots: 1, keepOutput: "none", tracer });
  const groups = [...run.groups()];
  return { ...tracer.summary(), outcome: groups.find((group) => group !== undefined)?.outcome };
}
