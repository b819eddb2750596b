// The VM's half of a session. Each call is one shot of a program of its own, which hands its variables to the host as it
// goes. With no qubit live before or after it, that is an ordinary shot. Otherwise the call runs on a `LiveState`: the
// qubit table and the device of the first such call, which every later machine takes over.
import type { Bytecode } from "./bytecode/program";
import { keepBuiltin, type PlainValue, recallBuiltin } from "./bytecode/session";
import { Status } from "./machine/machine";
import { Stop } from "./meter";
import { withFullNeed } from "./quantum/memory";
import { EngineError, type EngineOptions } from "./quantum/state";
import type { HostIntrinsic, Outcome, Output, RunSettings } from "./run-types";
import { QuantumRuntime } from "./runtime/quantum-runtime";
import { Batch } from "./shots/batch";
import { Launcher } from "./shots/launcher";
import type { Path } from "./shots/path";
import { runShots } from "./shots/run-shots";
import { ShotList } from "./shots/shot-list";
import { Qubit, unit, type Value } from "./values";

export interface CallSettings extends RunSettings {
  readonly seed: number;
  readonly shot: number;
  readonly onOutput?: (output: Output) => void;
}

export interface CallEnd {
  /** Absent if the call was stopped. */
  readonly outcome?: Outcome;
  /** The values of the variables that its finished statements bound or changed, by their numbers. */
  readonly kept: ReadonlyMap<number, PlainValue>;
  /** The engine gave up, and the qubits of earlier calls went with it. */
  readonly lostQubits?: boolean;
}

/** The built-ins whose effect lasts past the end of a program. */
const lastingBuiltins: ReadonlySet<string> = new Set([
  ...["ConfigurePauliNoise", "ConfigureQubitLoss", "AllocateQubitArray", "BorrowQubitArray"],
  ...["__quantum__rt__qubit_allocate", "__quantum__rt__qubit_borrow"],
]);

export function hasLastingEffects({ builtins }: Bytecode): boolean {
  return builtins.some(({ name }) => lastingBuiltins.has(name));
}

/** A call that neither needs nor leaves a live state. Any engine can take it. */
export function runCall(bytecode: Bytecode, settings: CallSettings): CallEnd {
  const kept = new Map<number, PlainValue>();
  const intrinsics = withExchange(bytecode, settings, kept, () => undefined);
  const groups = [
    ...runShots(bytecode, { ...settings, intrinsics, firstShot: settings.shot, shots: 1, keepOutput: "none" }),
  ];
  return { outcome: groups.find((group) => group !== undefined)?.outcome, kept };
}

/** Adds the built-ins of bytecode/session.ts, if the code has any: new intrinsics make the VM link it afresh. */
function withExchange(
  { builtins }: Bytecode,
  { intrinsics }: RunSettings,
  kept: Map<number, PlainValue>,
  find: (id: number, birth: number) => Qubit | undefined,
): RunSettings["intrinsics"] {
  if (!builtins.some(({ name }) => name === keepBuiltin.name || name === recallBuiltin.name)) return intrinsics;
  const released = new Map<string, Qubit>();
  const recall = (id: number, birth: number): Qubit => {
    const qubit = find(id, birth) ?? released.get(`${id} ${birth}`) ?? new Qubit(id);
    released.set(`${id} ${birth}`, qubit);
    return qubit;
  };
  return new Map<string, HostIntrinsic>(intrinsics)
    .set(keepBuiltin.name, ([number, value]) => (kept.set(number as number, value as PlainValue), unit))
    .set(recallBuiltin.name, ([id, birth]) => recall(id as number, birth as number));
}

/** The engine draws from one list of shots for good, so the list's one shot changes from call to call. */
class ChangingShot extends Batch {
  current: Batch | undefined = undefined;

  override get keys(): Int32Array {
    return (this.current as Batch).keys;
  }
}

/** A release that fails halfway ends an ordinary shot. Here the state goes on, so each qubit is released whole or not at all. */
class LastingRuntime extends QuantumRuntime {
  override release(qubits: Qubit | readonly Qubit[]): boolean {
    if (qubits instanceof Qubit || qubits.length === this.qubits.count) return super.release(qubits);
    return qubits.every((qubit) => super.release(qubit));
  }
}

type LastingQubit = Qubit & { birth?: number };

export class LiveState {
  private readonly batch: ChangingShot;
  private readonly shots: ShotList;
  private runtime: QuantumRuntime | undefined = undefined;
  private givenNoise: unknown = undefined;
  private byId = new Map<number, LastingQubit>();

  constructor(engine: EngineOptions) {
    this.batch = new ChangingShot({ seed: 0, firstShot: 0, lanes: 1 }, engine);
    this.shots = ShotList.of(this.batch, Uint32Array.of(0), true);
  }

  /** Nothing is left that a later call could notice. */
  get isBlank(): boolean {
    return this.runtime === undefined;
  }

  /** `birth` marks the qubits that outlive this call, and must differ from that of every other call. */
  run(bytecode: Bytecode, settings: CallSettings, birth: number): CallEnd {
    const kept = new Map<number, PlainValue>();
    if (settings.shouldStop?.()) return { kept };
    const intrinsics = withExchange(bytecode, settings, kept, (id, born) => {
      const qubit = this.byId.get(id);
      return qubit?.birth === born ? qubit : undefined;
    });
    const path = this.start(bytecode, { ...settings, intrinsics });
    const { runtime, machine } = path;
    try {
      const status = path.advance(false);
      if (status === Status.Suspended) throw new Error("A single shot has split.");
      if (status !== Status.Done) this.discardStrays(runtime, [...kept.values()] as Value[]);
      this.settle(runtime, birth);
      if (status === Status.Stopped) return { kept };
      return { outcome: status === Status.Done ? { value: machine.value } : { failure: machine.failure }, kept };
    } catch (error) {
      const live = runtime.qubits.count;
      this.dispose();
      const reason = error instanceof EngineError ? error.reason : error instanceof Stop ? "stopped" : undefined;
      if (reason === "stopped") return { kept, lostQubits: live > 0 };
      if (!(error instanceof EngineError) || reason !== "memory") throw error;
      const failure = { code: "OutOfMemory", message: withFullNeed(error, live), stack: machine.callStackOf(error) };
      return { outcome: { failure }, kept, lostQubits: true };
    }
  }

  dispose(): void {
    this.runtime?.device.engine.dispose();
    this.runtime = undefined;
    this.byId.clear();
  }

  private start(bytecode: Bytecode, settings: CallSettings): Path<ShotList> {
    const { engine, seed, shot } = settings;
    this.batch.current = new Batch({ seed, firstShot: shot, lanes: 1 }, engine);
    this.shots.restart();
    // `auto` may start a shot again on the stabilizer engine, which earlier calls rule out. A run that is fixed on that
    // engine gets amplitudes where it asks for them, dense or sparse as they suit, and is never moved.
    const simulator = engine.simulator === "auto" ? "stabilizer" : engine.simulator;
    const path = new Launcher(bytecode, { ...settings, engine: { ...engine, simulator } }).onAmplitudes(this.shots);
    const fresh = path.runtime;
    if (this.runtime === undefined) this.givenNoise = fresh.device.noise;
    const { qubits, device, measured } = this.runtime ?? fresh;
    // A later call may dump the state.
    this.runtime = new LastingRuntime({ ...fresh.context, showsPhase: true }, qubits, device, fresh.transcript);
    this.runtime.measured = measured;
    path.machine.runtime = this.runtime;
    return path;
  }

  /** Measures and releases the qubits of the blocks that a failure or a stop has cut short. */
  private discardStrays(runtime: QuantumRuntime, kept: readonly Value[]): void {
    const { qubits, device } = runtime;
    const strays = qubits.outOfReach(kept).flatMap((qubit) => (this.byId.get(qubit.id) === qubit ? [] : qubit.id));
    for (const id of strays) qubits.release(id);
    runtime.noteUse(strays);
    if (qubits.count === 0) device.releaseAll();
    else device.run(strays.map((qubit) => ({ kind: "discard", qubit })));
  }

  private settle({ qubits, device }: QuantumRuntime, birth: number): void {
    const live: LastingQubit[] = qubits.outOfReach([]);
    for (const qubit of live) qubit.birth ??= birth;
    this.byId = new Map(live.map((qubit) => [qubit.id, qubit]));
    if (live.length === 0 && device.noise === this.givenNoise) this.dispose();
  }
}
