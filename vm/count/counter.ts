import { reserve } from "../meter";
import { QubitTable } from "../runtime/qubit-table";
import { type Qubit, Result } from "../values";
import { Blocks } from "./blocks";
import { type Circuit, Kind, stepWidth } from "./circuits";
import { ManualMemory, type Memory } from "./memory";
import { RandomWords } from "./random-words";
import { Schedule } from "./schedule";
import { Figure, Tally } from "./tally";

export interface CounterSettings {
  readonly seed: number;
  /** What a measurement returns. */
  readonly outcomes: "random" | "zero" | "one";
  /** The layers of T gates that a Toffoli gate adds to the T depth. */
  readonly cczTDepth: number;
}

/** The heap's words for one qubit. */
const qubitWords = 8;

/** Stands where a simulation has its state: it takes circuits on qubit ids, and adds up what they cost. */
export class Counter {
  /** The id freed last is reused first in every dialect, as the QDK's counter does. Depths depend on it. */
  readonly qubits = QubitTable.empty(true);
  readonly tally = new Tally();
  readonly schedule: Schedule;
  readonly blocks: Blocks;
  memory: Memory | undefined = undefined;
  /** By id, what the next measurement of a qubit returns. */
  readonly postSelected = new Map<number, Result>();
  /** The ids on the wires of the circuit in hand. */
  private wires = new Int32Array(64);
  private readonly tosses: RandomWords;

  constructor(private readonly settings: CounterSettings) {
    this.schedule = new Schedule(this.tally, settings.cczTDepth);
    this.blocks = new Blocks(this.tally, this.schedule);
    this.tosses = new RandomWords(settings.seed, 0);
  }

  get manualMemory(): ManualMemory | undefined {
    return this.memory instanceof ManualMemory ? this.memory : undefined;
  }

  /** Comes before allocating many qubits. With no state, only the heap limits their number. */
  checkRoom(count: number): void {
    reserve(Math.min(count * qubitWords, 2 ** 30));
  }

  allocate(): Qubit {
    const qubit = this.qubits.allocate();
    this.schedule.allocated(qubit.id);
    this.manualMemory?.allocate(qubit.id);
    return qubit;
  }

  release(id: number): void {
    this.qubits.release(id);
    this.manualMemory?.release(id);
  }

  /** For the caller to fill with the ids of the operation's qubits, before it calls `run`. */
  wiresFor(circuit: Circuit): Int32Array {
    if (circuit.wires > this.wires.length) this.wires = new Int32Array(2 * circuit.wires);
    return this.wires;
  }

  /** Gives the result of the circuit's measurement, if it has one. */
  run({ steps, angles }: Circuit, angle: number): Result {
    const { wires, schedule, memory } = this;
    const { ran } = this.tally;
    let result = Result.Zero;
    for (let at = 0, i = 0; at < steps.length; at += stepWidth, i += 2) {
      const kind: Kind = steps[at];
      const a = wires[steps[at + 2]];
      const b = wires[steps[at + 3]];
      if (kind <= Kind.Toffoli) ran[steps[at + 1]]++;
      switch (kind) {
        case Kind.Clifford:
        case Kind.T:
          memory?.use([a]);
          schedule.single(a);
          if (kind === Kind.T) schedule.t(a);
          break;
        case Kind.Rotation:
          schedule.single(a);
          this.rotate(a, angles[i] * angle + angles[i + 1]);
          break;
        case Kind.PairClifford:
          memory?.use([a, b]);
          schedule.pair(a, b);
          break;
        case Kind.PairRotation:
          // It costs as much as a rotation of the first qubit between two CNOT gates.
          memory?.use([b, a]);
          schedule.pair(a, b);
          this.rotate(a, angles[i] * angle + angles[i + 1]);
          memory?.use([b, a]);
          schedule.pair(a, b, 0);
          break;
        case Kind.Toffoli:
          memory?.use([a, b, wires[steps[at + 4]]]);
          schedule.toffoli(a, b, wires[steps[at + 4]]);
          break;
        case Kind.Measure:
        case Kind.MeasureAndReset:
          result = this.measure(a);
          if (kind === Kind.MeasureAndReset) this.reset(a);
          break;
        case Kind.Allocate:
          wires[steps[at + 2]] = this.allocate().id;
          break;
        case Kind.Release:
          this.release(a);
          break;
      }
    }
    return result;
  }

  measure(id: number): Result {
    const { ran } = this.tally;
    this.memory?.use([id]);
    ran[Figure.M]++;
    ran[Figure.Measurements]++;
    this.schedule.single(id);
    const selected = this.postSelected.size === 0 ? undefined : this.takePostSelected(id);
    if (selected !== undefined) return selected;
    const { outcomes } = this.settings;
    return (outcomes === "random" ? this.tosses.toss() : outcomes === "one") ? Result.One : Result.Zero;
  }

  reset(id: number): void {
    this.manualMemory?.reset(id);
    this.tally.ran[Figure.Reset]++;
    this.schedule.single(id);
  }

  /** Exchanges the names of two qubits. */
  exchange(a: number, b: number): void {
    this.manualMemory?.use([a, b]);
    this.schedule.exchange(a, b);
    const [ofA, ofB] = [this.takePostSelected(a), this.takePostSelected(b)];
    if (ofA !== undefined) this.postSelected.set(b, ofA);
    if (ofB !== undefined) this.postSelected.set(a, ofB);
  }

  private rotate(id: number, angle: number): void {
    this.memory?.use([id]);
    // To the QDK's memory, a rotation that turns out to be a T gate is two uses.
    if (this.schedule.rotation(id, angle)) this.memory?.use([id]);
  }

  private takePostSelected(id: number): Result | undefined {
    const result = this.postSelected.get(id);
    this.postSelected.delete(id);
    return result;
  }
}
