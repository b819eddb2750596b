import { Column } from "../columns/column";
import { templateOf } from "../columns/groups";
import { Lanes, type Mask } from "../columns/mask";
import { merge } from "../columns/merge";
import { AmplitudeEngine } from "../engines/amplitude-engine";
import type { Question } from "../engines/chance";
import type { LaneDraws } from "../engines/register-readout";
import { Lockstep, type LockstepMode } from "../lockstep/lockstep";
import { type Machine, Status } from "../machine/machine";
import type { Failure } from "../run-types";
import type { QuantumRuntime } from "../runtime/quantum-runtime";
import { Boxed, Callable, type Value } from "../values";
import { isSameValue, translateQubits } from "./compare-values";
import type { Ensemble } from "./ensemble";

/** A machine with more values than this stays in guarded code, since every part of a split would search them again. */
const MOST_FLATTENED_ITEMS = 2048;

/** A running program, and the shots or the weight that have come its way. */
export class Path<E extends Ensemble<E>> {
  /** The question at which it has already waited for others. */
  waitedAt: Question | undefined = undefined;
  /** That of the shots that were running, while they part from those in other arms. */
  failure: Failure | undefined = undefined;

  constructor(
    readonly ensemble: E,
    readonly machine: Machine<QuantumRuntime>,
  ) {}

  get runtime(): QuantumRuntime {
    return this.machine.runtime;
  }

  private get lockstep(): Lockstep | undefined {
    const { interceptor } = this.machine;
    return interceptor instanceof Lockstep ? interceptor : undefined;
  }

  /** Runs until the end, or until the device has a question. */
  advance(hasCompany: boolean): Status {
    const { machine, lockstep } = this;
    const { device } = this.runtime;
    if (this.failure !== undefined) return Status.Failed;
    const waits = hasCompany && device.engine.sampler.takesMasks;
    device.waitsForOthers = waits && device.request?.kind !== "join";
    device.request = undefined;
    if (device.isBusy) {
      if (!device.proceed()) return Status.Suspended;
      machine.resume(device.takeResult());
    }
    device.waitsForOthers = waits;
    const status = machine.run();
    if (status !== Status.Failed) return status;
    this.failure = machine.failure;
    if (lockstep?.arms.next === undefined) return status;
    this.runtime.askToSplit(lockstep.arms.active);
    return Status.Suspended;
  }

  /** From here on the machine may hold columns over these shots. */
  enterLockstep(shots: Mask, mode: LockstepMode): void {
    const lockstep = Lockstep.of(shots, mode);
    this.machine.interceptor = lockstep;
    this.runtime.device.shots = shots;
    lockstep.watch(this.machine);
  }

  /** Measures a dense register in lockstep from the qubit that the path waits at, if that is likely to pay. */
  beginReadout(qubit: number, mode: LockstepMode, enter: (earlier: Mask | undefined) => LaneDraws): boolean {
    const { device, context } = this.runtime;
    const { engine } = device;
    if (!(engine instanceof AmplitudeEngine) || !device.sparesMeasuredQubits || context.showsPhase) return false;
    if (!engine.beginReadout(qubit, this.ensemble.shots, () => enter(device.shots))) return false;
    this.enterLockstep(this.ensemble.mask as Mask, mode);
    return true;
  }

  /** For shots that have settled the outcomes of a readout, and so agree in every column. */
  leaveLockstep(): void {
    const { machine, runtime } = this;
    const before = runtime.device.shots as Mask;
    const shots = new Lanes(1, { lanes: before.lanes, index: Int32Array.of(before.first) }).all;
    runtime.device.shots = shots;
    this.lockstep?.widen(shots);
    const values = [runtime.measured ?? [], ...machine.stack.slice(0, machine.top)];
    if (!isFlattenable(values) || runtime.transcript.hasColumns) return;
    const [measured, ...stack] = templateOf(values, shots).at(0) as readonly Value[];
    stack.forEach((value, i) => (machine.stack[i] = value));
    runtime.measured &&= measured as Value[];
    machine.interceptor = runtime.device.shots = undefined;
  }

  /** The path of an ensemble that has just split off; undefined if memory is short. */
  fork(ensemble: E): Path<E> | undefined {
    const { runtime, lockstep } = this;
    const device = runtime.device.fork(this.ensemble, ensemble);
    if (device === undefined) return undefined;
    const path = new Path(ensemble, this.machine.clone(runtime.copy(device, runtime.transcript.copy(ensemble))));
    path.machine.interceptor = lockstep?.copy();
    path.waitedAt = this.waitedAt;
    path.failure = this.failure;
    if (ensemble.mask !== undefined) for (const part of [this, path]) part.narrow();
    return path;
  }

  /** What may differ between paths whose other descriptions agree. */
  variables(): readonly Value[] {
    const { machine, runtime } = this;
    const measured = runtime.measured?.slice(0, runtime.measured.findLastIndex((bit) => bit !== false) + 1) ?? [];
    return [measured, ...machine.livePlaces().map((place) => machine.stack[place])];
  }

  /**
   * Takes in a path at the same place whose runtime and state are described alike. For shots in lockstep the variables
   * that differ become columns; otherwise none may differ. False, with no change, if the two cannot be joined.
   */
  absorb(other: Path<E>): boolean {
    const { machine, runtime, ensemble } = this;
    if (!runtime.transcript.agreesWith(other.runtime.transcript)) return false;
    // Columns that are left from a readout have other values in each path.
    if (ensemble.mask === undefined && (runtime.device.shots ?? other.runtime.device.shots) !== undefined) return false;
    const translation = runtime.qubits.translationFrom(other.runtime.qubits);
    const theirs = translateQubits(other.variables(), translation, other.runtime.device.shots) as Value[] | undefined;
    if (theirs === undefined) return false;
    const [left, right] = [ensemble.mask, other.ensemble.mask];
    const sides = left && right && { left, right, both: left.union(right) };
    const own = this.variables();
    const merged = sides && (merge(padded(own, theirs), padded(theirs, own), sides) as Value[] | undefined);
    if (sides === undefined ? !isSameValue(own, theirs) : merged === undefined) return false;
    if (!runtime.device.engine.absorb(other.runtime.device.engine, sides?.both)) return false;

    runtime.transcript.absorb(other.runtime.transcript);
    ensemble.absorb(other.ensemble, sides?.both);
    other.dispose();
    if (sides === undefined || merged === undefined) return true;
    const [measured, ...values] = merged;
    runtime.measured = (measured as Value[]).length === 0 ? undefined : (measured as Value[]).slice();
    machine.livePlaces().forEach((place, i) => (machine.stack[place] = values[i]));
    machine.disownAll();
    runtime.device.shots = sides.both;
    this.lockstep?.widen(sides.both);
    return true;
  }

  dispose(): void {
    this.runtime.device.engine.dispose();
  }

  private narrow(): void {
    const shots = this.ensemble.mask as Mask;
    this.runtime.device.shots = shots;
    if (this.lockstep?.narrow(this.machine, shots) === false) this.failure = undefined;
  }
}

/** Makes the lists of measured qubits, which come first, alike in length. */
function padded([measured, ...rest]: readonly Value[], [others]: readonly Value[]): readonly Value[] {
  const length = Math.max((measured as Value[]).length, (others as Value[]).length);
  return [Array.from({ length }, (_, id) => (measured as Value[])[id] ?? false), ...rest];
}

/** It is small, and all that is boxed in it has a value for a lane. */
function isFlattenable(whole: Value): boolean {
  let left = MOST_FLATTENED_ITEMS;
  const fits = (value: Value): boolean => {
    if (value instanceof Boxed) return value instanceof Column;
    const items = value instanceof Callable ? value.captures : value;
    return !Array.isArray(items) || ((left -= 1 + items.length) > 0 && items.every(fits));
  };
  return fits(whole);
}
