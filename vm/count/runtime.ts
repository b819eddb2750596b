import type { Gate } from "../bytecode/gates";
import type { Bytecode } from "../bytecode/program";
import { RunError } from "../errors";
import type { Runtime } from "../machine/runtime";
import type { Output, RunSettings } from "../run-types";
import { Counters } from "../runtime/counters";
import type { QubitTable } from "../runtime/qubit-table";
import { Qubit, type Value } from "../values";
import { type Circuit, circuitOfGate, Kind } from "./circuits";
import { Counter, type CounterSettings } from "./counter";
import { RandomWords } from "./random-words";

export interface CountSettings extends CounterSettings, Pick<RunSettings, "args" | "intrinsics" | "shouldStop"> {
  readonly onOutput?: (output: Output) => void;
}

/** The machine's world when it counts: qubits are checked as in a simulation, but have no state. It never suspends. */
export class CountingRuntime implements Runtime {
  readonly counter: Counter;
  readonly qubits: QubitTable;
  /** For the program's own draws, which leave the outcomes of its measurements alone. */
  readonly draws: RandomWords;
  /** The live qubits that `borrow` has lent. */
  private readonly lent = new Set<Qubit>();
  private activeCounters: Counters | undefined = undefined;

  constructor(
    private readonly bytecode: Bytecode,
    private readonly settings: CountSettings,
  ) {
    this.counter = new Counter(settings);
    this.qubits = this.counter.qubits;
    this.draws = new RandomWords(settings.seed, 1);
  }

  /** Those of `Std.Diagnostics`. */
  get counters(): Counters {
    return (this.activeCounters ??= new Counters(this.bytecode));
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
    const circuit = circuitOfGate(gate, adjoint, controls.length);
    if (this.counter.memory !== undefined || !this.countDirectly(circuit, controls, a, b, c)) {
      this.countInSteps(circuit, adjoint ? -angle : angle, controls, a, b, c);
    }
    return true;
  }

  /** Takes the commonest gates, which are native and have no angle. Leaves a qubit that is named twice to the checks. */
  private countDirectly(
    { soleKind, steps }: Circuit,
    controls: readonly Qubit[],
    a: Qubit,
    b: Qubit | undefined,
    c: Qubit | undefined,
  ): boolean {
    const { qubits } = this;
    const { schedule, tally } = this.counter;
    if (soleKind === Kind.Clifford) {
      schedule.single(qubits.idOf(a));
    } else if (soleKind === Kind.PairClifford) {
      const other = b ?? controls[0];
      if (other === a) return false;
      schedule.pair(qubits.idOf(a), qubits.idOf(other));
    } else if (soleKind === Kind.Toffoli) {
      const second = b ?? controls[1];
      const third = c ?? controls[0];
      if (a === second || a === third || second === third) return false;
      schedule.toffoli(qubits.idOf(a), qubits.idOf(second), qubits.idOf(third));
    } else {
      return false;
    }
    tally.ran[steps[1]]++;
    return true;
  }

  private countInSteps(
    circuit: Circuit,
    angle: number,
    controls: readonly Qubit[],
    a: Qubit,
    b: Qubit | undefined,
    c: Qubit | undefined,
  ): void {
    const { qubits, counter } = this;
    const count = controls.length;
    const wires = counter.wiresFor(circuit);
    qubits.begin();
    for (let i = 0; i < count; i++) wires[i] = qubits.claim(controls[i]);
    wires[count] = qubits.claim(a);
    if (b !== undefined) wires[count + 1] = qubits.claim(b);
    if (c !== undefined) wires[count + 2] = qubits.claim(c);
    counter.run(circuit, finite(angle));
  }

  /** Runs a circuit on any number of qubits, and gives the result of its measurement. */
  apply(circuit: Circuit, angle: number, controls: readonly Qubit[], targets: readonly Qubit[]): Value {
    const { qubits, counter } = this;
    const wires = counter.wiresFor(circuit);
    qubits.begin();
    for (let i = 0; i < controls.length; i++) wires[i] = qubits.claim(controls[i]);
    for (let i = 0; i < targets.length; i++) wires[controls.length + i] = qubits.claim(targets[i]);
    return counter.run(circuit, finite(angle));
  }

  allocate(): Qubit {
    const qubit = this.counter.allocate();
    this.activeCounters?.allocated(qubit.id);
    return qubit;
  }

  allocateArray(size: number): readonly Qubit[] {
    this.counter.checkRoom(size);
    const qubits: Qubit[] = [];
    while (qubits.length < size) qubits.push(this.allocate());
    return qubits;
  }

  borrow(size: number, frame: readonly Value[]): readonly Qubit[] {
    const live = this.bytecode.rules.borrowsLiveQubits ? this.qubits.outOfReach([frame, [...this.lent]]) : [];
    const lent = live.slice(0, size);
    for (const qubit of lent) this.lent.add(qubit);
    return lent.concat(this.allocateArray(size - lent.length));
  }

  release(qubits: Qubit | readonly Qubit[]): boolean {
    if (qubits instanceof Qubit) this.counter.release(this.qubits.idOf(qubits));
    else for (const qubit of qubits) this.counter.release(this.qubits.idOf(qubit));
    return true;
  }

  giveBack(qubits: Qubit | readonly Qubit[]): boolean {
    return this.release([qubits].flat().filter((qubit) => !this.lent.delete(qubit)));
  }

  countCall(index: number): void {
    this.activeCounters?.called(index);
  }

  output(output: Output): void {
    this.settings.onOutput?.(output);
  }

  shouldStop(): boolean {
    return this.settings.shouldStop?.() === true;
  }
}

function finite(angle: number): number {
  if (Number.isFinite(angle)) return angle;
  throw new RunError("InvalidRotationAngle", `a rotation angle must be finite, not ${angle}`);
}
