import { type Gate, gateTable, pauliAxis } from "../bytecode/gates";
import type { Bytecode } from "../bytecode/program";
import { type BitColumn, Column, resolve, whereTrue } from "../columns/column";
import { mapLanes } from "../columns/map";
import type { Mask } from "../columns/mask";
import { merge } from "../columns/merge";
import { type Ids, NO_QUBITS, ONE_Z } from "../engines/engine";
import { hasDistinctAdjoint } from "../engines/gates";
import { RunError } from "../errors";
import type { LockstepRuntime } from "../lockstep/runtime";
import type { Output } from "../run-types";
import { Pauli, Qubit, type Value } from "../values";
import { Counters } from "./counters";
import type { Device } from "./device";
import type { QubitTable } from "./qubit-table";
import { gateStep, type Step } from "./steps";
import type { Tracer } from "./tracer";
import type { Transcript } from "./transcript";

/** What all the paths of a run share. */
export interface RunContext {
  readonly bytecode: Bytecode;
  /** A qubit that reads One with no more than this probability counts as being in |0⟩. */
  readonly zeroTolerance: number;
  /** The run can show a global phase, so states that differ in it are not alike. */
  readonly showsPhase: boolean;
  readonly tracer: Tracer | undefined;
  readonly shouldStop: () => boolean;
  /** The run was given noise, which the program may replace. */
  readonly hasGivenNoise: boolean;
  /** The program has noise sites of its own, so qubits may be released in any state. */
  readonly hasOwnNoise?: boolean;
  /** Whatever noise the program asks for is left out, and its draws of a Bool take the likelier value. */
  readonly isNoiseless?: boolean;
  readonly notice: (text: string) => void;
}

/** By length, the arrays that hold the control ids of the gate in hand. */
const controlBuffers: number[][] = Array.from({ length: 64 }, (_, length) => Array.from({ length }, () => 0));

/** One path's side of the machine: it checks Q# qubits, applies the dialect's rules, and drives the device. */
export class QuantumRuntime implements LockstepRuntime {
  mask: Mask | undefined = undefined;
  /** By id, a Bool: the qubit's last use was a measurement. Only in dialects that reset those on release. */
  measured: Value[] | undefined = undefined;
  /** The live qubits that `borrow` has lent. Replaced, never changed. */
  private lent: readonly Qubit[] = [];
  private activeCounters: Counters | undefined = undefined;

  constructor(
    readonly context: RunContext,
    readonly qubits: QubitTable,
    readonly device: Device,
    readonly transcript: Transcript,
  ) {}

  get counters(): Counters {
    return (this.activeCounters ??= new Counters(this.context.bytecode));
  }

  copy(device: Device, transcript: Transcript): QuantumRuntime {
    const copy = new QuantumRuntime(this.context, this.qubits.copy(), device, transcript);
    copy.measured = this.measured?.slice();
    copy.lent = this.lent;
    copy.activeCounters = this.activeCounters?.copy();
    return copy;
  }

  /** All that the runtime's future depends on, but for the state, the output and `measured`. */
  describe(): Value {
    return [this.qubits.describe(), this.device.describe(), this.lent, this.activeCounters?.describe() ?? 0];
  }

  /** Ends a built-in with the device's result, or suspends it if the device is not `done`. */
  finish(done: boolean): Value | undefined {
    return done ? this.device.takeResult() : undefined;
  }

  gate(
    gate: Gate,
    adjoint: boolean,
    controls: readonly Qubit[],
    angle: number,
    a: Qubit,
    b: Qubit | undefined,
    c: Qubit | undefined,
  ): boolean {
    const { qubits } = this;
    checkAngle(angle);
    // The gate's own controls join the functor's.
    const row = gateTable[gate];
    const count = controls.length + row.controls;
    const controlIds = count < controlBuffers.length ? controlBuffers[count] : new Array<number>(count);
    qubits.begin();
    for (let i = 0; i < controls.length; i++) controlIds[i] = qubits.claim(controls[i]);
    let target = qubits.claim(a);
    let second = b === undefined ? -1 : qubits.claim(b);
    if (row.controls > 0) {
      controlIds[controls.length] = target;
      if (c !== undefined) controlIds[count - 1] = second;
      target = c === undefined ? second : qubits.claim(c);
      second = -1;
      gate = row.base;
    }
    if (adjoint) angle = 0 - angle;
    if (this.measured !== undefined) this.noteUse(second < 0 ? [target] : [target, second], controlIds);
    this.context.tracer?.record(
      gateStep(gate, second < 0 ? [target] : [target, second], controlIds, angle, adjoint && hasDistinctAdjoint(gate)),
    );
    return this.device.gate(gate, adjoint, angle, target, second, controlIds, qubits.extent);
  }

  isLive(qubit: Qubit): boolean {
    return this.qubits.isLive(qubit);
  }

  pauliWhere(gate: Gate, qubit: Qubit, mask: Mask): boolean {
    const id = this.qubits.idOf(qubit);
    if (!this.device.pauliWhere(Pauli[pauliAxis(gate) ?? "I"], id, mask)) return false;
    const { measured } = this;
    const shots = this.device.shots as Mask;
    if (!measured?.[id]) return true;
    const sides = { left: mask, right: shots.where(mask.bits, false), both: shots };
    measured[id] = mask !== shots && (merge(false, measured[id], sides) as Value);
    return true;
  }

  messageWhere(text: Value, mask: Mask): void {
    this.transcript.addWhere(text, mask, this.device.shots as Mask);
  }

  acceptsMask(): boolean {
    return this.device.takesMasks;
  }

  holdsOutcomes(): boolean {
    return this.device.engine.holdsOutcomes;
  }

  settleOutcomes(): BitColumn | undefined {
    return this.device.engine.settleOutcomes();
  }

  askToSplit(mask: Mask): void {
    this.device.request = { kind: "split", mask };
  }

  askToJoin(): boolean {
    return this.device.askToJoin();
  }

  /** Whether a Bool is true in all the shots, or false in all. Otherwise it asks to split them, and gives undefined. */
  decide(condition: Value): boolean | undefined {
    if (!(condition instanceof Column)) return condition === true;
    const { shots } = this.device;
    const mask = whereTrue(condition, shots as Mask);
    if (mask === undefined || mask === shots) return mask !== undefined;
    this.askToSplit(mask);
    return undefined;
  }

  /** A function of a value that may be a column. */
  mapped(value: Value, map: (value: Value) => Value): Value {
    if (!(value instanceof Column)) return map(value);
    const shots = this.device.shots as Mask;
    return mapLanes([resolve(value, shots)], shots, ([entry]) => map(entry));
  }

  /** The last use of these qubits is no longer a measurement. */
  noteUse(targets: Ids, controls: Ids = NO_QUBITS): void {
    const { measured } = this;
    if (measured === undefined) return;
    for (const id of targets) if (id < measured.length) measured[id] = false;
    for (const id of controls) if (id < measured.length) measured[id] = false;
  }

  noteMeasurement(ids: Ids): void {
    const rule = this.context.bytecode.rules.releaseAfterMeasurement;
    if (rule === "never" || (rule === "single" && ids.length > 1)) return this.noteUse(ids);
    const measured = (this.measured ??= []);
    for (const id of ids) {
      while (measured.length < id) measured.push(false);
      measured[id] = true;
    }
  }

  allocate(): Qubit {
    this.qubits.checkRoom(1);
    const qubit = this.qubits.allocate();
    this.device.engine.allocate(qubit.id);
    this.context.tracer?.allocated(qubit.id);
    this.activeCounters?.allocated(qubit.id);
    return qubit;
  }

  allocateArray(size: number): readonly Qubit[] {
    this.qubits.checkRoom(size);
    const allocated: Qubit[] = [];
    for (let i = 0; i < size; i++) allocated.push(this.allocate());
    return allocated;
  }

  borrow(size: number, frame: readonly Value[]): readonly Qubit[] {
    if (!this.context.bytecode.rules.borrowsLiveQubits) return this.allocateArray(size);
    const lent = this.qubits.outOfReach([frame, this.lent]).slice(0, size);
    this.lent = [...this.lent, ...lent];
    return [...lent, ...this.allocateArray(size - lent.length)];
  }

  release(qubits: Qubit | readonly Qubit[]): boolean {
    return this.drop(listOf(qubits), this.device.noise === undefined && !this.context.hasOwnNoise);
  }

  giveBack(qubits: Qubit | readonly Qubit[]): boolean {
    if (!this.context.bytecode.rules.borrowsLiveQubits) return this.drop(listOf(qubits), false);
    const fresh = new Set(listOf(qubits));
    this.lent = this.lent.filter((qubit) => !fresh.delete(qubit));
    return this.release([...fresh]);
  }

  countCall(index: number): void {
    this.activeCounters?.called(index);
  }

  output(output: Output): void {
    this.transcript.add(output);
  }

  shouldStop(): boolean {
    return this.context.shouldStop();
  }

  /** A Bool. */
  isZero(id: number): Value {
    return this.mapped(
      this.device.engine.probability(ONE_Z, [id]),
      (one) => (one as number) <= this.context.zeroTolerance,
    );
  }

  /** Releases qubits. Those that need not be in |0⟩ are measured, since others may be entangled with them. */
  private drop(qubits: readonly Qubit[], checked: boolean): boolean {
    const { device, qubits: table } = this;
    const { tracer, zeroTolerance } = this.context;
    const noneStays = qubits.length === table.count;
    if (checked && device.shots !== undefined && !this.agreeOnRelease(qubits, noneStays)) return false;
    const discards: Step[] = [];
    for (const qubit of qubits) {
      const id = table.idOf(qubit);
      if (checked && this.mapped(this.measured?.[id] ?? false, (measured) => measured) === false) {
        const one = device.engine.probability(ONE_Z, [id]);
        if (this.mapped(one, (probability) => (probability as number) > zeroTolerance) === true) throw dirtyRelease(id);
        if (!noneStays && typeof one === "number" && one > 0) device.engine.sampler.neglect(one);
        if (!noneStays) device.release(id);
      } else {
        if (tracer !== undefined && this.isZero(id) === false) tracer.record({ kind: "reset", targets: [id] });
        if (!noneStays) discards.push({ kind: "discard", qubit: id });
      }
      this.noteUse([id]);
      table.release(id);
    }
    this.activeCounters?.released(qubits.length);
    if (noneStays) device.releaseAll();
    return device.run(discards);
  }

  /** False, after asking for a split, if a checked release would go differently in some of the shots. */
  private agreeOnRelease(qubits: readonly Qubit[], noneStays: boolean): boolean {
    return qubits.every((qubit) => {
      const id = this.qubits.idOf(qubit);
      const measured = this.measured?.[id] ?? false;
      if (measured === true) return true;
      const isZero = this.isZero(id);
      if (noneStays && measured instanceof Column) {
        // The last qubits take no draw either way, so only a failure can part the shots.
        const shots = this.device.shots as Mask;
        const passes = this.decide(mapLanes([measured, isZero], shots, (both) => both.includes(true)));
        if (passes !== undefined) (this.measured as Value[])[id] = passes;
        return passes !== undefined;
      }
      const wasMeasured = this.decide(measured);
      return wasMeasured !== undefined && (wasMeasured || this.decide(isZero) !== undefined);
    });
  }
}

export function checkAngle(angle: number): void {
  if (!Number.isFinite(angle))
    throw new RunError("InvalidRotationAngle", `a rotation angle must be finite, not ${angle}`);
}

function dirtyRelease(id: number): RunError {
  return new RunError("ReleasedQubitNotZero", `Qubit${id} is released while not in the |0⟩ state; reset it first`);
}

function listOf(qubits: Qubit | readonly Qubit[]): readonly Qubit[] {
  return qubits instanceof Qubit ? [qubits] : qubits;
}
