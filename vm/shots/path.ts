import type { Bytecode } from "../bytecode/program";
import { Machine, Status } from "../machine/machine";
import { Program } from "../machine/program";
import { createState } from "../quantum";
import type { Output, RunSettings } from "../run-types";
import { quantumBuiltins } from "../runtime/builtins";
import { dumpNames } from "../runtime/builtins/dumps";
import type { Question } from "../runtime/chance";
import { Device } from "../runtime/device";
import { LazyState, type StateSource } from "../runtime/lazy-state";
import { describeNoise } from "../runtime/noise";
import { QuantumRuntime, type RunContext } from "../runtime/quantum-runtime";
import { QubitTable } from "../runtime/qubit-table";
import type { Tracer } from "../runtime/tracer";
import { type Audience, Transcript } from "../runtime/transcript";
import type { Party } from "./party";

/** By precision: how far rounding may move a probability, and the most that is left of a qubit in |0⟩. */
const TOLERANCES = { double: { certain: 1e-13, zero: 1e-10 }, single: { certain: 1e-6, zero: 1e-5 } };

export interface PathSettings extends RunSettings {
  readonly keepOutput?: "none" | "all";
  readonly onOutput?: (output: Output) => void;
  readonly tracer?: Tracer;
}

/** A running program and those who have come its way. */
export class Path<P extends Party<P>> {
  /** The question at which it has already waited for others. */
  metAt: Question | undefined = undefined;
  private isSuspended = false;

  constructor(
    readonly party: P,
    readonly machine: Machine<QuantumRuntime>,
  ) {}

  get runtime(): QuantumRuntime {
    return this.machine.runtime;
  }

  /** Runs until the end, or until a question has no answer. */
  advance(): Status {
    if (this.isSuspended) {
      const result = this.runtime.resume();
      if (result === undefined) return Status.Suspended;
      this.machine.resume(result);
    }
    const status = this.machine.run();
    this.isSuspended = status === Status.Suspended;
    return status;
  }

  /** The path of a party that has just split off; undefined if memory is short. */
  fork(party: P): Path<P> | undefined {
    const { runtime } = this;
    const device = runtime.device.fork(party, this.party.verdict);
    if (device === undefined) return undefined;
    const path = new Path(party, this.machine.clone(runtime.copy(device, runtime.transcript.copy(party))));
    path.metAt = this.metAt;
    path.isSuspended = true;
    return path;
  }

  /** Takes in the party of a path that is just like this one. */
  absorb(other: Path<P>): void {
    this.runtime.transcript.absorb(other.runtime.transcript);
    this.party.absorb(other.party);
    other.dispose();
  }

  dispose(): void {
    this.runtime.device.state.clear();
  }
}

/** Returns a function that puts a party at the start of the program. */
export function pathStarter<P extends Party<P>>(bytecode: Bytecode, settings: PathSettings): (party: P) => Path<P> {
  const { engine, tracer, shouldStop = () => false } = settings;
  const program = link(bytecode, settings);
  const tolerances = TOLERANCES[engine.precision];
  const noise = settings.noise && describeNoise(settings.noise, 0);
  const isHeard = settings.keepOutput === "all" || settings.onOutput !== undefined;
  const showsPhase = isHeard && bytecode.builtins.some(({ name }) => dumpNames.has(name));
  const context: RunContext = { bytecode, zeroTolerance: tolerances.zero, showsPhase, tracer, shouldStop };
  const audience: Audience = { keepsAll: settings.keepOutput === "all", listener: settings.onOutput, heard: 0 };
  // Copies share a memory limit, so every state is a copy of one blank state, which holds no memory.
  const blank = createState(engine);
  const source: StateSource = { create: () => blank.clone() ?? createState(engine), futile: new Set() };
  return (party) => {
    const device = new Device(new LazyState(source), party, noise, tolerances.certain);
    const qubits = QubitTable.empty(bytecode.rules.reusesLastFreed);
    const runtime = new QuantumRuntime(context, qubits, device, new Transcript(audience, party));
    return new Path(party, new Machine(program, runtime, settings.args));
  };
}

interface Linked extends Pick<RunSettings, "intrinsics" | "translate"> {
  readonly program: Program<QuantumRuntime>;
}

const linked = new WeakMap<Bytecode, Linked>();

/** A program keeps its translated code, so the next run of the same bytecode starts warm. */
function link(bytecode: Bytecode, { intrinsics, translate }: RunSettings): Program<QuantumRuntime> {
  const known = linked.get(bytecode);
  if (known !== undefined && known.intrinsics === intrinsics && known.translate === translate) return known.program;
  const program = new Program(bytecode, { builtins: quantumBuiltins, intrinsics, translate });
  linked.set(bytecode, { program, intrinsics, translate });
  return program;
}
