import { pauliExpectation } from "../../vm";
import { Pauli } from "../../vm/values";
import { UsageError } from "../errors";
import type { Complex } from "../types";

export const paulisByLetter: ReadonlyMap<string, Pauli> = new Map([
  ["I", Pauli.I],
  ["X", Pauli.X],
  ["Y", Pauli.Y],
  ["Z", Pauli.Z],
]);

const maxVectorQubits = 30;

/** The state at a `DumpMachine` or `DumpRegister`. */
export class StateDump {
  constructor(
    readonly qubits: number,
    /** The basis states with a non-zero amplitude, in rising order, the first-allocated qubit leftmost. */
    readonly labels: readonly string[],
    /** Their real and imaginary parts, interleaved. */
    readonly amplitudes: Float64Array,
  ) {}

  /** All 2^qubits amplitudes, with their parts interleaved. The first qubit is the high bit of an index. */
  vector(): Float64Array {
    if (this.qubits > maxVectorQubits) {
      throw new UsageError(`A vector holds at most ${maxVectorQubits} qubits. Read 'labels' and 'amplitudes' instead.`);
    }
    const vector = new Float64Array(2 * 2 ** this.qubits);
    this.labels.forEach((label, i) => {
      const index = parseInt(`0${label}`, 2);
      vector[2 * index] = this.amplitudes[2 * i];
      vector[2 * index + 1] = this.amplitudes[2 * i + 1];
    });
    return vector;
  }

  /** The mean of a Pauli product with one letter a qubit, such as "ZZI". */
  expectation(product: string): number {
    const paulis = [...String(product)].map((letter) => paulisByLetter.get(letter));
    if (paulis.length !== this.qubits || !paulis.every((pauli) => pauli !== undefined)) {
      throw new UsageError(`'${product}' must have one of I, X, Y and Z for each of the ${this.qubits} qubits.`);
    }
    return pauliExpectation({ labels: this.labels, values: this.amplitudes }, paulis);
  }

  toJSON(): Record<string, Complex> {
    const state: Record<string, Complex> = {};
    this.labels.forEach((label, i) => (state[label] = [this.amplitudes[2 * i], this.amplitudes[2 * i + 1]]));
    return state;
  }
}
