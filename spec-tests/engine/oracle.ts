// The textbook simulator that the engines are checked against. It shares no code with them, and takes no short cut.
import { Gate } from "../../vm/bytecode/gates";
import { Pauli } from "../../vm/values";

const r = Math.SQRT1_2;
const diagonal = (angle0, angle1) => [
  Math.cos(angle0),
  Math.sin(angle0),
  0,
  0,
  0,
  0,
  Math.cos(angle1),
  Math.sin(angle1),
];

function matrixOf(gate, adjoint, angle) {
  const [c, s] = [Math.cos(angle / 2), Math.sin(angle / 2)];
  return {
    X: [0, 0, 1, 0, 1, 0, 0, 0],
    Y: [0, 0, 0, -1, 0, 1, 0, 0],
    Z: diagonal(0, Math.PI),
    H: [r, 0, r, 0, r, 0, -r, 0],
    S: diagonal(0, Math.PI / 2),
    SAdjoint: diagonal(0, -Math.PI / 2),
    T: diagonal(0, Math.PI / 4),
    TAdjoint: diagonal(0, -Math.PI / 4),
    SX: [0.5, 0.5, 0.5, -0.5, 0.5, -0.5, 0.5, 0.5],
    SXAdjoint: [0.5, -0.5, 0.5, 0.5, 0.5, 0.5, 0.5, -0.5],
    Rx: [c, 0, 0, -s, 0, -s, c, 0],
    Ry: [c, 0, -s, 0, s, 0, c, 0],
    Rz: diagonal(-angle / 2, angle / 2),
    R1: diagonal(0, angle),
  }[Gate[gate] + (adjoint ? "Adjoint" : "")];
}

const GATE_OF_PAULI = { [Pauli.X]: Gate.X, [Pauli.Y]: Gate.Y, [Pauli.Z]: Gate.Z };
const SWAP = [0, 2, 1, 3].flatMap((one) => [0, 1, 2, 3].flatMap((column) => [column === one ? 1 : 0, 0]));
const maskOf = (qubits) => qubits.reduce((mask, qubit) => mask | (1 << qubit), 0);

/** Has the methods of a QuantumState. Bit q of an index is qubit q, and parts are interleaved. */
export class Oracle {
  constructor(
    readonly width,
    public values = new Float64Array(2 << width).fill(1, 0, 1),
  ) {}

  allocate() {}

  release(qubit) {
    if (this.probabilityOfOne(qubit) > 0.5) this.gate(Gate.X, false, 0, qubit, []);
  }

  gate(gate, adjoint, angle, target, controls) {
    this.unitary(matrixOf(gate, adjoint, angle), [target], controls);
  }

  swap(a, b, controls) {
    this.unitary(SWAP, [a, b], controls);
  }

  exp(paulis, angle, qubits, controls) {
    const turned = this.times(paulis, qubits);
    const mask = maskOf(controls);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    this.values = this.values.map((part, i) =>
      ((i >> 1) & mask) === mask ? cos * part + sin * (i & 1 ? turned[i - 1] : -turned[i + 1]) : part,
    );
  }

  unitary(matrix, qubits, controls) {
    const size = 1 << qubits.length;
    const offsets = Array.from({ length: size }, (_, row) =>
      maskOf(qubits.filter((_, i) => (row >> (qubits.length - 1 - i)) & 1)),
    );
    const [mask, targets] = [maskOf(controls), maskOf(qubits)];
    const old = this.values.slice();
    for (let base = 0; base < 1 << this.width; base++) {
      if ((base & (mask | targets)) !== mask) continue;
      for (let row = 0; row < size; row++) {
        let [re, im] = [0, 0];
        for (let column = 0; column < size; column++) {
          const [m, v] = [2 * (row * size + column), 2 * (base | offsets[column])];
          re += matrix[m] * old[v] - matrix[m + 1] * old[v + 1];
          im += matrix[m] * old[v + 1] + matrix[m + 1] * old[v];
        }
        this.values[2 * (base | offsets[row])] = re;
        this.values[2 * (base | offsets[row]) + 1] = im;
      }
    }
  }

  probabilityOfOne(qubit) {
    return this.probabilityOfPauli([Pauli.Z], [qubit]);
  }

  collapse(qubit, one) {
    this.collapsePauli([Pauli.Z], [qubit], one);
  }

  split(qubit, one) {
    const other = this.clone();
    this.collapse(qubit, one);
    other.collapse(qubit, !one);
    return other;
  }

  probabilityOfPauli(paulis, qubits) {
    return this.times(paulis, qubits).reduce((sum, part, i) => sum + ((this.values[i] - part) / 2) ** 2, 0);
  }

  collapsePauli(paulis, qubits, one) {
    const projected = this.times(paulis, qubits).map((part, i) => this.values[i] + (one ? -part : part));
    const norm = Math.sqrt(projected.reduce((sum, part) => sum + part * part, 0));
    this.values = projected.map((part) => part / norm);
  }

  denseQubits() {
    return [];
  }

  amplitudes(order) {
    const labels = [];
    const values = new Float64Array(this.values.length);
    for (let index = 0; index < 1 << this.width; index++) {
      const label = order.map((qubit) => (index >> qubit) & 1).join("");
      const place = parseInt(label, 2);
      labels[place] = label;
      values.set(this.values.subarray(2 * index, 2 * index + 2), 2 * place);
    }
    return { labels, values };
  }

  clone() {
    return new Oracle(this.width, this.values.slice());
  }

  dispose() {}

  private times(paulis, qubits) {
    const copy = this.clone();
    paulis.forEach((pauli, i) => pauli !== Pauli.I && copy.gate(GATE_OF_PAULI[pauli], false, 0, qubits[i], []));
    return copy.values;
  }
}
