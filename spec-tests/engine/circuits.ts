// Seeded random circuits over the whole QuantumState interface, and ways to compare what they give.
import { createState, nativeStatus } from "../../vm/quantum";
import { Gate, gateTable } from "../../vm/bytecode/gates";
import { Pauli } from "../../vm/values";
import { Oracle } from "./oracle";

export function seededRandom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const real = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  const below = (bound) => Math.floor(real() * bound);
  const pick = (items) => items[below(items.length)];
  const shuffled = (items) =>
    items
      .map((item) => [real(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  return { real, below, pick, shuffled };
}

export const range = (length) => Array.from({ length }, (_, i) => i);

export function stateOf(width, options = {}) {
  const defaults = { backend: "ts", simulator: "auto", precision: "double", threads: 1, maxMemory: 2 ** 31 };
  const state = createState({ ...defaults, ...options });
  range(width).forEach((qubit) => state.allocate(qubit));
  return state;
}

export const BACKENDS = nativeStatus().available ? ["ts", "native"] : ["ts"];

/** The TypeScript engine and every kernel set that this processor runs. */
export const ENGINES = [
  { backend: "ts" },
  ...nativeStatus().instructionSets.map((instructionSet) => ({ backend: "native", instructionSet })),
];

const GATES = [
  Gate.X,
  Gate.Y,
  Gate.Z,
  Gate.H,
  Gate.S,
  Gate.S,
  Gate.T,
  Gate.T,
  Gate.SX,
  Gate.SX,
  Gate.Rx,
  Gate.Ry,
  Gate.Rz,
  Gate.R1,
];
const MONOMIAL_GATES = [Gate.X, Gate.X, Gate.X, Gate.X, Gate.Y, Gate.Z, Gate.S, Gate.T, Gate.Rz, Gate.R1];
const CLIFFORD_GATES = [Gate.X, Gate.X, Gate.Z, Gate.H, Gate.H, Gate.S];
const PAULIS = [Pauli.I, Pauli.X, Pauli.Y, Pauli.Z, Pauli.Z];

/** The matrix of a short random circuit. */
function randomUnitary(random, width) {
  const gates = range(width === 0 ? 0 : random.pick([1, 3, 20])).map(() => {
    const [target, ...others] = random.shuffled(range(width));
    return [random.pick(GATES), false, 7 * random.real(), target, others.slice(0, random.below(2))];
  });
  const phase = random.pick([0, random.real()]);
  const size = 2 ** width;
  const matrix = new Float64Array(2 * size * size);
  for (const column of range(size)) {
    const image = new Oracle(width, new Float64Array(2 * size).fill(1, 2 * column, 2 * column + 1));
    gates.forEach((gate) => image.gate(...gate));
    image.exp([], phase, [], []);
    range(size).forEach((row) => matrix.set(image.values.subarray(2 * row, 2 * row + 2), 2 * (row * size + column)));
  }
  return matrix;
}

/**
 * Runs a circuit and returns the probabilities that it met and its last amplitudes. The style says which gates it
 * favours: "general" fills the vector, "clifford" makes amplitudes cancel, and "sparse" seldom branches.
 */
export function runCircuit(state, { seed, width, steps, style, measuring = 0.1 }) {
  const random = seededRandom(seed);
  const probabilities = [];
  // Unlikely outcomes would magnify rounding errors.
  const draw = (probability) => {
    probabilities.push(probability);
    const coin = random.real() < 0.5;
    return probability < 0.0123 ? false : probability > 0.9877 ? true : coin;
  };
  const replace = (next) => {
    state.dispose();
    state = next;
  };

  for (let step = 0; step < steps; step++) {
    const free = random.shuffled(range(width));
    const take = (most) => free.splice(0, random.below(most + 1));
    const angle = random.pick([14 * random.real() - 7, (Math.PI / 2) * (random.below(9) - 4)]);
    const target = free.pop();
    const branching = style !== "sparse" || random.real() < 0.15;
    const kind =
      random.real() < measuring
        ? random.pick(["measure", "reset", "split", "clone", "joint", "project", "ancilla"])
        : random.below(20);
    if (kind === "measure" || kind === "reset") {
      state.collapse(target, draw(state.probabilityOfOne(target)));
      if (kind === "reset") {
        state.release(target);
        state.allocate(target);
      }
    } else if (kind === "split") {
      const [one, goOnWithOther] = [draw(state.probabilityOfOne(target)), random.real() < 0.5];
      if (Math.abs(probabilities.at(-1) - 0.5) > 0.4877) continue;
      const other = state.split(target, one);
      if (goOnWithOther) replace(other);
      else other.dispose();
    } else if (kind === "clone") {
      const copy = state.clone();
      state.gate(Gate.H, false, 0, target, []);
      state.probabilityOfOne(target);
      replace(copy);
    } else if (kind === "project") {
      const qubits = take(3);
      const probability = (one, qubit) => Math.abs((one ? 0 : 1) - copy.probabilityOfOne(qubit));
      const copy = state.clone();
      let joint = 1;
      const outcomes = qubits.map((qubit) => {
        const one = draw(copy.probabilityOfOne(qubit));
        joint *= probability(one, qubit);
        copy.collapse(qubit, one);
        return one;
      });
      // Where the engine can, the same collapse is done again in one step.
      qubits.forEach((qubit) => state.probabilityOfOne(qubit));
      const dense = state.denseQubits();
      if (qubits.length > 0 && qubits.every((qubit) => dense.includes(qubit))) {
        joint = state.distribution(qubits)[outcomes.reduce((index, one) => 2 * index + Number(one), 0)];
        copy.dispose();
        replace(state.project(qubits, outcomes));
      } else {
        replace(copy);
      }
      probabilities.push(joint);
    } else if (kind === "ancilla") {
      // Computes an AND, and uncomputes it by a measurement in some other basis.
      state.collapse(target, draw(state.probabilityOfOne(target)));
      state.gate(Gate.X, false, 0, target, take(2));
      if (free.length > 0) state.gate(Gate.X, false, 0, free.pop(), [target]);
      state.gate(random.pick([Gate.H, Gate.Rx]), false, angle, target, []);
      const one = draw(state.probabilityOfOne(target));
      if (Math.abs(probabilities.at(-1) - 0.5) < 0.4877 && random.real() < 0.5) replace(state.split(target, !one));
      else state.collapse(target, one);
    } else if (kind === "joint") {
      const qubits = take(4);
      const paulis = qubits.map(() => random.pick(PAULIS));
      state.collapsePauli(paulis, qubits, draw(state.probabilityOfPauli(paulis, qubits)));
    } else if (kind === 0 && free.length > 0) {
      state.swap(target, free.pop(), take(2));
    } else if (kind === 1 || kind === 2) {
      const qubits = take(4);
      const paulis = qubits.map(() => (branching ? random.pick(PAULIS) : Pauli.Z));
      state.exp(paulis, style === "clifford" ? Math.PI / 4 : angle, qubits, take(random.pick([0, 2])));
    } else if (kind === 3 && branching && style !== "clifford") {
      const qubits = take(3);
      state.unitary(randomUnitary(random, qubits.length), qubits, take(1));
    } else {
      const gate = random.pick(style === "clifford" ? CLIFFORD_GATES : branching ? GATES : MONOMIAL_GATES);
      state.gate(
        gate,
        gateTable[gate].inverse === "distinct" && angle < 0,
        angle,
        target,
        take(random.pick([0, 1, 1, 2, 4])),
      );
    }
  }
  const amplitudes = state.amplitudes(random.shuffled(range(width)));
  state.dispose();
  return { probabilities, amplitudes };
}

/** The largest difference in any part of any amplitude, for lists by rising label. NaN if there is one. */
export function distance(a, b) {
  let largest = 0;
  for (let i = 0, j = 0; i < a.labels.length || j < b.labels.length;) {
    const inA = j === b.labels.length || a.labels[i] <= b.labels[j];
    const inB = i === a.labels.length || b.labels[j] <= a.labels[i];
    for (let part = 0; part < 2; part++) {
      largest = Math.max(largest, Math.abs((inA ? a.values[2 * i + part] : 0) - (inB ? b.values[2 * j + part] : 0)));
    }
    if (inA) i++;
    if (inB) j++;
  }
  return largest;
}

export function difference(a, b) {
  const probabilities = a.probabilities.map((probability, i) => Math.abs(probability - b.probabilities[i]));
  return Math.max(distance(a.amplitudes, b.amplitudes), ...probabilities);
}
