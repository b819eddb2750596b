// An engine with no state, which writes down what it is asked to do. Each result that it gives is a variable.
import { type Axis, Gate, gateTable } from "../bytecode/gates";
import type { Engine, Ids, Sampler } from "../engines/engine";
import type { Channel, Fault } from "../noise/channel";
import { Pauli, Result, type Value } from "../values";
import { expLines, gateLines } from "./gates";
import { choice, measurement, measurementsIn, type Polynomial } from "./symbols";
import { inexpressible, type Line, noiseLines, pauliTargets, probabilityTable, StimWriter } from "./writer";

/** The device says only afterwards how a measurement is misread, and whether it was just a reset. */
interface Pending {
  readonly paulis: readonly Pauli[];
  readonly qubits: Ids;
  readonly reset: boolean;
  flip: number;
  readonly noiseAfter: Line[];
}

export class StimEngine implements Engine, Sampler {
  readonly sampler = this;
  readonly question = undefined;
  readonly takesMasks = true;
  readonly holdsOutcomes = false;
  /** The next measurement gives the opposite of what it finds. */
  inverts = false;
  private readonly writer = new StimWriter();
  private measurements = 0;
  private pending: Pending | undefined = undefined;
  /** By id: the qubit may have left |0⟩. */
  private readonly isUsed: boolean[] = [];

  text(): string {
    this.write([]);
    return this.writer.text();
  }

  allocate(qubit: number): void {
    if (this.isUsed[qubit]) this.write([["R", String(qubit)]]);
    this.isUsed[qubit] = true;
  }

  /** Every release is unchecked, so it comes straight after a reset. That can wait until the id is used again. */
  release(): void {
    this.pending = undefined;
  }

  clear(): void {}

  gate(gate: Gate, adjoint: boolean, angle: number, target: number, second: number, controls: Ids): void {
    const lines = gateLines(gate, adjoint, angle, second < 0 ? [target] : [target, second], controls);
    if (lines !== undefined) return this.write(lines);
    throw notClifford(gateTable[gate].takesAngle ? `${Gate[gate]}(${angle})` : Gate[gate], controls);
  }

  exp(paulis: readonly Pauli[], angle: number, qubits: Ids, controls: Ids): void {
    const lines = expLines(paulis, angle, qubits, controls);
    if (lines !== undefined) return this.write(lines);
    throw notClifford(`${qubits.length === 0 ? "a phase of" : "Exp with the angle"} ${angle}`, controls);
  }

  unitary(): never {
    throw inexpressible("ApplyUnitary gives a gate by its matrix");
  }

  project(): never {
    throw inexpressible("a qubit is post-selected");
  }

  measure(paulis: readonly Pauli[], qubits: Ids, reset: boolean): Value {
    this.write([]);
    this.pending = { paulis: paulis.slice(), qubits: qubits.slice(), reset, flip: 0, noiseAfter: [] };
    return choice(measurement(this.measurements), Result.Zero, Result.One);
  }

  /** The measurement in hand is one of the program's results. */
  record(): void {
    const { paulis, qubits, reset, flip, noiseAfter } = this.pending as Pending;
    const factors = pauliTargets(paulis, qubits);
    const [args, sign] = [flip > 0 ? `(${flip})` : "", this.inverts ? "!" : ""];
    this.pending = undefined;
    if (factors.length === 0) this.writer.add(`MPAD${args}`, this.inverts ? "1" : "0");
    else if (factors.length > 1) this.writer.add(`MPP${args}`, sign + factors.join("*"));
    else this.writer.add(`M${reset ? "R" : factors[0][0].replace("Z", "")}${args}`, sign + factors[0].slice(1));
    this.write(noiseAfter);
    this.inverts = false;
    this.measurements++;
  }

  /** A result that is known beforehand. */
  pad(isOne: boolean): void {
    this.write([["MPAD", isOne ? "1" : "0"]]);
    this.measurements++;
  }

  /** Gives whether a fault has struck, which Stim counts as a measurement. */
  herald(faults: readonly Omit<Fault, "events">[], qubit: number): Value {
    this.write([[`HERALDED_PAULI_CHANNEL_1(${probabilityTable(faults, 1).join(", ")})`, String(qubit)]]);
    return choice(measurement(this.measurements++), false, true);
  }

  feedback(axis: Axis, qubit: number, condition: Polynomial): void {
    const targets = this.lookBack(condition, `this ${axis} gate`).map((result) => `${result} ${qubit}`);
    if (condition.has("")) this.write([[axis, String(qubit)]]);
    this.write([[`C${axis}`, targets.join(" ")]]);
  }

  /** A detector or a part of an observable. Both are relative to a noiseless shot, so a negation makes no difference. */
  annotate(head: string, parity: Polynomial, paulis: readonly string[] = []): void {
    this.write([[head, [...this.lookBack(parity, "this detector or observable"), ...paulis].join(" ")]]);
  }

  skips(hazard: number, draws: number): boolean {
    return hazard === 0 && draws === 0;
  }

  site(channel: Channel, qubit: number): void {
    this.strike(channel, [qubit]);
  }

  strike({ faults, rate, events, readout, heralds }: Channel, qubits: Ids): readonly Value[] {
    const { pending } = this;
    if (readout !== undefined && pending !== undefined) {
      const [ofZero, ofOne] = readout;
      if (ofZero !== ofOne)
        throw inexpressible(`a Zero is misread with the probability ${ofZero}, but a One with ${ofOne}`);
      pending.flip += ofZero * (1 - 2 * pending.flip);
      return [];
    }
    if (heralds) throw inexpressible("depolarizing noise acts on more than 4 qubits at once");
    if (events > 0) throw inexpressible("a qubit can be lost");
    const lines = noiseLines(faults, rate, qubits);
    if (pending === undefined) this.write(lines);
    else for (const line of lines) pending.noiseAfter.push(line);
    return [];
  }

  jump(): never {
    throw inexpressible("damping, relaxation or a Kraus channel is not a mixture of Pauli errors");
  }

  draw(): never {
    throw inexpressible("the program draws a random value; for noise, use Ketvm.PauliError or Ketvm.Depolarize");
  }

  probability = readsState;
  amplitudeState = readsState;
  pauliWhere = onePath;
  settleOutcomes = onePath;
  fork = onePath;
  joinSize = onePath;
  signature = onePath;
  absorb = onePath;
  prepareReset(): void {}
  neglect(): void {}
  dispose(): void {}

  private lookBack(parity: Polynomial, subject: string): string[] {
    const indices = measurementsIn(parity);
    if (indices === undefined) throw inexpressible(`${subject} depends on results in another way than by their parity`);
    return indices.map((index) => `rec[${index - this.measurements}]`);
  }

  /** A measurement that was not recorded before anything else happened is a reset. */
  private write(lines: readonly Line[]): void {
    const { pending, writer } = this;
    this.pending = undefined;
    if (pending !== undefined) this.write([["R", String(pending.qubits[0])], ...pending.noiseAfter]);
    for (const [head, targets] of lines) writer.add(head, targets);
  }
}

function notClifford(gate: string, { length }: Ids): Error {
  const controls = length === 0 ? "" : ` with ${length} control${length === 1 ? "" : "s"}`;
  return inexpressible(`${gate}${controls} is not a Clifford gate`);
}

function readsState(): never {
  throw inexpressible("the program reads the quantum state without measuring it");
}

function onePath(): never {
  throw new Error("An exported run has one path.");
}
