// Writes a program as a Stim circuit, by one run that simulates nothing. See symbolic-run.ts.
import type { Bytecode } from "../bytecode/program";
import { Machine, Status } from "../machine/machine";
import { Program } from "../machine/program";
import { noiseOf } from "../noise/noise";
import type { Failure, RunSettings } from "../run-types";
import { Device } from "../runtime/device";
import { QuantumRuntime, type RunContext } from "../runtime/quantum-runtime";
import { QubitTable } from "../runtime/qubit-table";
import { Transcript } from "../runtime/transcript";
import { type Sampling, ShotRecord } from "../sampling/record";
import { Weight } from "../shots/weight";
import { exportBuiltins } from "./builtins";
import { StimEngine } from "./engine";
import { SymbolicRun } from "./symbolic-run";

/** With neither, the run was stopped. */
export interface Exported {
  readonly stim?: string;
  readonly failure?: Failure;
}

export function exportStim(bytecode: Bytecode, settings: RunSettings): Exported {
  const { intrinsics, translate, shouldStop = () => false } = settings;
  const engine = new StimEngine();
  const device = new Device(engine, noiseOf(settings));
  const side = new Weight(1, 0, false);
  const ignore = (): undefined => {};
  const sampling: Sampling = {
    conditions: "noisy",
    wantsDetectors: true,
    measurement: () => engine.record(),
    ...{ begin: ignore, detector: ignore, observable: ignore, end: ignore },
  };
  device.record = ShotRecord.begin(sampling, side, undefined);
  const context: RunContext = {
    ...{ bytecode, shouldStop, notice: ignore, tracer: undefined, zeroTolerance: 0, showsPhase: false },
    hasGivenNoise: false,
    // With no state, a release cannot be checked.
    hasOwnNoise: true,
  };
  const transcript = new Transcript({ keepsAll: false, listener: undefined, heard: 0 }, side);
  const runtime = new QuantumRuntime(context, QubitTable.empty(bytecode.rules.reusesLastFreed), device, transcript);
  const program = new Program(bytecode, { builtins: exportBuiltins(engine), intrinsics, translate });
  const machine = new Machine(program, runtime, settings.args);
  machine.interceptor = new SymbolicRun(engine);
  const status = machine.run();
  if (status === Status.Suspended) throw new Error("A machine with nothing left to chance is suspended.");
  return status === Status.Done
    ? { stim: engine.text() }
    : status === Status.Failed
      ? { failure: machine.failure }
      : {};
}
