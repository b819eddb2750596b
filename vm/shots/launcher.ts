// Puts paths at the start of a program, on either engine.
import type { Bytecode } from "../bytecode/program";
import type { Mask } from "../columns/mask";
import { AmplitudeEngine } from "../engines/amplitude-engine";
import type { Chance } from "../engines/chance";
import { AmplitudeWatch, type StabilizerWatch } from "../engines/choice";
import type { Engine } from "../engines/engine";
import { FrameSampler } from "../engines/frame-sampler";
import { LazyState, type StateSource } from "../engines/lazy-state";
import { SplittingSampler } from "../engines/splitting-sampler";
import { StabilizerEngine } from "../engines/stabilizer-engine";
import { Machine } from "../machine/machine";
import { Program } from "../machine/program";
import { type Noise, noiseOf } from "../noise/noise";
import { createState } from "../quantum";
import type { Output, RunSettings } from "../run-types";
import { quantumBuiltins } from "../runtime/builtins";
import { dumpNames } from "../runtime/builtins/dumps";
import { ownNoiseNames } from "../runtime/builtins/noise";
import { Device } from "../runtime/device";
import { QuantumRuntime, type RunContext } from "../runtime/quantum-runtime";
import { QubitTable } from "../runtime/qubit-table";
import type { Tracer } from "../runtime/tracer";
import { type Audience, Transcript } from "../runtime/transcript";
import { ShotRecord } from "../sampling/record";
import { createStabilizer } from "../stabilizer";
import type { Block } from "../stabilizer/state";
import { unit } from "../values";
import { Batch } from "./batch";
import type { Ensemble } from "./ensemble";
import { IntrinsicLog } from "./intrinsic-log";
import { Path } from "./path";

/** By precision: how far rounding may move a probability, and the most that is left of a qubit in |0⟩. */
export const TOLERANCES = { double: { certain: 1e-24, zero: 1e-10 }, single: { certain: 1e-11, zero: 1e-5 } };

export interface PathSettings extends RunSettings {
  readonly keepOutput?: "none" | "all";
  readonly onOutput?: (output: Output) => void;
  readonly tracer?: Tracer;
  /** An exact run follows outcomes that are this likely, however close to rounding. */
  readonly cutoff?: number;
  /** The run has one path, so a start again can be kept from the host's intrinsics. */
  readonly isOneShot?: boolean;
}

export class Launcher {
  /** Absent where the engine is fixed. */
  readonly watch: AmplitudeWatch | undefined;
  readonly context: RunContext;
  private readonly program: Program<QuantumRuntime>;
  private readonly audience: Audience;
  private readonly noise: Noise | undefined;
  private readonly log: IntrinsicLog | undefined;
  private knownSource: StateSource | undefined = undefined;

  constructor(
    bytecode: Bytecode,
    private readonly settings: PathSettings,
  ) {
    const { engine, tracer, intrinsics, keepOutput, onOutput, shouldStop = () => false } = settings;
    this.log = intrinsics && settings.isOneShot ? new IntrinsicLog(intrinsics) : undefined;
    this.program = link(bytecode, this.log?.intrinsics ?? intrinsics, settings.translate);
    const isHeard = keepOutput === "all" || onOutput !== undefined;
    const showsPhase = isHeard && bytecode.builtins.some(({ name }) => dumpNames.has(name));
    const isNoiseless = settings.sampling !== undefined && settings.sampling.conditions !== "noisy";
    this.noise = isNoiseless ? undefined : noiseOf(settings);
    this.context = {
      bytecode,
      zeroTolerance: TOLERANCES[engine.precision].zero,
      showsPhase,
      tracer,
      shouldStop,
      hasGivenNoise: settings.noise !== undefined,
      hasOwnNoise: isNoiseless || bytecode.builtins.some(({ name }) => ownNoiseNames.has(name)),
      isNoiseless,
      notice: settings.onNotice ?? (() => {}),
    };
    this.audience = { keepsAll: keepOutput === "all", listener: onOutput, heard: 0 };
    this.watch = engine.simulator === "auto" ? new AmplitudeWatch() : undefined;
  }

  onAmplitudes<E extends Ensemble<E>>(ensemble: E): Path<E> {
    const { source } = this;
    const samplerOf = (engine: Engine): SplittingSampler =>
      new SplittingSampler(engine, ensemble.chance as Chance, source.tolerance);
    this.watch?.restart();
    return this.start(ensemble, new AmplitudeEngine(new LazyState(source), this.watch, samplerOf));
  }

  /** An ensemble with no mask is a weight, which takes the block's one lane. */
  onStabilizer<E extends Ensemble<E>>(ensemble: E, block: Block, watch: StabilizerWatch, maxMemory: number): Path<E> {
    const { mask, chance } = ensemble;
    const state = createStabilizer({ ...this.settings.engine, maxMemory }, block, watch);
    const engine = new StabilizerEngine(state, watch, (own) =>
      chance === undefined
        ? new FrameSampler(state, new Batch(block, this.settings.engine), mask as Mask)
        : new SplittingSampler(own, chance, 0),
    );
    const path = this.start(ensemble, engine, block);
    if (mask !== undefined && block.lanes > 1) path.enterLockstep(mask, this.settings.lockstep ?? "auto");
    return path;
  }

  /** Puts what is read from the run's register in the place of a finished path's value, or ends its record. */
  readRegister<E extends Ensemble<E>>(path: Path<E>): void {
    const { machine, runtime } = path;
    const { record } = runtime.device;
    if (record !== undefined) [machine.value, path.failure] = [unit, record.end()];
    const { register } = this.settings;
    if (register === undefined) return;
    machine.value = register.read(
      runtime.device.engine,
      Array.from({ length: register.qubits }, (_, id) => id),
    );
  }

  private get source(): StateSource {
    if (this.knownSource !== undefined) return this.knownSource;
    const { engine: given, cutoff = 1 } = this.settings;
    // What the stabilizer engine cannot do falls to this one, even where that engine was asked for.
    const engine = given.simulator === "stabilizer" ? { ...given, simulator: "auto" as const } : given;
    // Copies share a memory limit, so every state is a copy of one blank state, which holds no memory.
    const blank = createState(engine);
    const create = (): ReturnType<typeof createState> => blank.clone() ?? createState(engine);
    const { certain } = TOLERANCES[engine.precision];
    const tolerance = engine.precision === "double" ? Math.min(certain, cutoff) : certain;
    return (this.knownSource = { create, tolerance, futile: new Set(), notFinal: new Set() });
  }

  start<E extends Ensemble<E>>(ensemble: E, engine: Engine, block?: Block): Path<E> {
    const { context, settings } = this;
    const { register, args, sampling } = settings;
    this.log?.rewind();
    context.tracer?.rewind();
    const qubits = QubitTable.empty(context.bytecode.rules.reusesLastFreed);
    const device = new Device(engine, this.noise);
    device.record = sampling && ShotRecord.begin(sampling, ensemble, block?.firstShot);
    const runtime = new QuantumRuntime(context, qubits, device, new Transcript(this.audience, ensemble));
    const machine = new Machine(
      this.program,
      runtime,
      register ? [...args, runtime.allocateArray(register.qubits)] : args,
    );
    return new Path(ensemble, machine);
  }
}

interface Linked extends Pick<RunSettings, "intrinsics" | "translate"> {
  readonly program: Program<QuantumRuntime>;
}

const linked = new WeakMap<Bytecode, Linked>();

/** A program keeps its translated code, so the next run of the same bytecode starts warm. */
function link(bytecode: Bytecode, intrinsics: Linked["intrinsics"], translate: Linked["translate"]): Linked["program"] {
  const known = linked.get(bytecode);
  if (known !== undefined && known.intrinsics === intrinsics && known.translate === translate) return known.program;
  const program = new Program(bytecode, { builtins: quantumBuiltins, intrinsics, translate });
  linked.set(bytecode, { program, intrinsics, translate });
  return program;
}
