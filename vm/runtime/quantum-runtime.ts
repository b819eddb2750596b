import { type Gate, gateTable } from "../bytecode/gates";
import type { Bytecode } from "../bytecode/program";
import { RunError } from "../errors";
import type { Runtime } from "../machine/runtime";
import type { Output } from "../run-types";
import { Qubit, unit, type Value } from "../values";
import { Counters } from "./counters";
import type { Device } from "./device";
import { hasDistinctAdjoint } from "./gates";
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
}

/** What a built-in returns once the device is done: nothing, its result, or whether that is 1. */
type Reply = "unit" | "result" | "bool";

/** By length, the arrays that hold the control ids of the gate in hand. */
const controlBuffers: number[][] = Array.from({ length: 64 }, (_, length) => Array.from({ length }, () => 0));

/** One path's side of the machine: it checks Q# qubits, applies the dialect's rules, and drives the device. */
export class QuantumRuntime implements Runtime {
  /** The ids whose last use was a measurement, in dialects that reset those on release. */
  private measured: Set<number> | undefined = undefined;
  /** The live qubits that `borrow` has lent. Replaced, never changed. */
  private lent: readonly Qubit[] = [];
  private activeCounters: Counters | undefined = undefined;
  private reply: Reply = "unit";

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
    copy.measured = this.measured && new Set(this.measured);
    copy.lent = this.lent;
    copy.reply = this.reply;
    copy.activeCounters = this.activeCounters?.copy();
    return copy;
  }

  /** All that the runtime's future depends on, but for the state and the output. */
  describe(): Value {
    const measured = [...(this.measured ?? [])];
    return [this.qubits.describe(), this.device.describe(), measured, this.lent, this.activeCounters?.describe() ?? 0];
  }

  /** Ends a built-in with its value, or suspends it if the device is not `done`. */
  finish(done: boolean, reply: Reply): Value | undefined {
    this.reply = reply;
    if (!done) return undefined;
    const result = this.device.takeResult();
    return reply === "result" ? result : reply === "bool" ? result === 1 : unit;
  }

  /** Goes on with a suspended instruction, and returns its value if that completes it. */
  resume(): Value | undefined {
    return this.finish(this.device.proceed(), this.reply);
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
    if (this.measured !== undefined || this.context.tracer !== undefined) {
      const step = gateStep(gate, second < 0 ? [target] : [target, second], controlIds, angle);
      this.noteUse(step.targets, controlIds);
      this.context.tracer?.record({ ...step, adjoint: adjoint && hasDistinctAdjoint(gate) });
    }
    return this.device.gate(gate, adjoint, angle, target, second, controlIds, qubits.extent);
  }

  /** The last use of these qubits is no longer a measurement. */
  noteUse(targets: readonly number[], controls: readonly number[] = []): void {
    const { measured } = this;
    if (measured === undefined) return;
    for (const id of targets) measured.delete(id);
    for (const id of controls) measured.delete(id);
    if (measured.size === 0) this.measured = undefined;
  }

  noteMeasurement(ids: readonly number[]): void {
    const rule = this.context.bytecode.rules.releaseAfterMeasurement;
    if (rule === "never" || (rule === "single" && ids.length > 1)) return this.noteUse(ids);
    for (const id of ids) (this.measured ??= new Set()).add(id);
  }

  allocate(): Qubit {
    this.qubits.checkRoom(1);
    const qubit = this.qubits.allocate();
    this.device.state.get().allocate(qubit.id);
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
    return this.drop(listOf(qubits), this.device.noise === undefined);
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

  isZero(id: number): boolean {
    return this.device.state.probabilityOfOne(id) <= this.context.zeroTolerance;
  }

  /** Releases qubits. Those that need not be in |0⟩ are measured, since others may be entangled with them. */
  private drop(qubits: readonly Qubit[], checked: boolean): boolean {
    const { device, qubits: table } = this;
    const { tracer } = this.context;
    const noneStays = qubits.length === table.count;
    const discards: Step[] = [];
    for (const qubit of qubits) {
      const id = table.idOf(qubit);
      if (checked && this.measured?.has(id) !== true) {
        if (!this.isZero(id)) throw dirtyRelease(id);
        if (!noneStays) device.release(id);
      } else {
        if (tracer !== undefined && !this.isZero(id)) tracer.record({ kind: "reset", targets: [id] });
        if (!noneStays) discards.push({ kind: "discard", qubit: id });
        this.noteUse([id]);
      }
      table.release(id);
    }
    this.activeCounters?.released(qubits.length);
    if (noneStays) device.releaseAll();
    return device.run(discards);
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
