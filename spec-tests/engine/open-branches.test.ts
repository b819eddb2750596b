// Toffoli gates that are spelled in H, T and CNOT gates must not double a sparse state once for each ancilla.
import test from "ava";
import { Gate } from "../../vm/bytecode/gates";
import { BACKENDS, difference, distance, range, runCircuit, stateOf } from "./circuits";

const [INPUTS, ANCILLAS] = [9, 30];
const WIDTH = INPUTS + ANCILLAS;

const whole = (state, a, b, target) => state.gate(Gate.X, false, 0, target, [a, b]);

/** All but the target's last T and H, which it returns as a function. */
function begin(state, a, b, target) {
  const cnot = (control, qubit) => state.gate(Gate.X, false, 0, qubit, [control]);
  const t = (qubit, isAdjoint) => state.gate(Gate.T, isAdjoint, 0, qubit, []);
  state.gate(Gate.H, false, 0, target, []);
  [b, a, b, a].forEach((control, i) => {
    cnot(control, target);
    if (i < 3) t(target, i % 2 === 0);
  });
  t(b, false);
  cnot(a, b);
  t(a, false);
  t(b, true);
  cnot(a, b);
  return () => {
    t(target, false);
    state.gate(Gate.H, false, 0, target, []);
  };
}

const spelled = (...operands) => begin(...operands)();

/** Each ancilla takes the AND of the qubit before it and an input. */
const chain = range(ANCILLAS).map((i) => [INPUTS + i - 1, i % (INPUTS - 1), INPUTS + i]);
const products = range(ANCILLAS).map((i) => [i % INPUTS, (i + 1 + (i % 4)) % INPUTS, INPUTS + i]);

function mark(state, compute, uncompute) {
  chain.forEach((qubits) => compute(state, ...qubits));
  state.gate(Gate.Rz, false, 0.7, WIDTH - 1, []);
  return chain.toReversed().map((qubits) => uncompute(state, ...qubits));
}

const circuits = {
  "a chain that is undone": {
    phrasings: [(state) => mark(state, whole, whole), (state) => mark(state, spelled, spelled)],
  },
  "a chain whose last gates are put off": {
    phrasings: [
      (state) => mark(state, whole, whole),
      (state) => mark(state, spelled, begin).forEach((finish) => finish()),
    ],
  },
  "a sparse state of products that are left alone": {
    simulator: "sparse",
    phrasings: [whole, spelled].map((toffoli) => (state) => products.forEach((qubits) => toffoli(state, ...qubits))),
  },
};

for (const backend of BACKENDS) {
  for (const [title, { phrasings, simulator = "auto" }] of Object.entries(circuits)) {
    test(`${title} stays small, and equals whole Toffoli gates: ${backend}`, (t) => {
      const [expected, actual] = phrasings.map((run) => {
        const state = stateOf(WIDTH, { backend, simulator, maxMemory: 2 ** 24 });
        t.teardown(() => state.dispose());
        range(INPUTS).forEach((qubit) => state.gate(Gate.Ry, false, 1 + qubit / 10, qubit, []));
        run(state);
        return state.amplitudes(range(WIDTH));
      });
      t.deepEqual(actual.labels, expected.labels);
      t.true(distance(expected, actual) < 1e-12);
    });
  }

  test(`random circuits give the same beside idle qubits, where gates are tried: ${backend}`, (t) => {
    for (const seed of range(24)) {
      const circuit = { seed, width: 12, steps: 300, style: ["clifford", "sparse", "general"][seed % 3] };
      const [narrow, wide] = [12, WIDTH].map((width) =>
        runCircuit(stateOf(width, { backend, simulator: "sparse" }), circuit),
      );
      t.true(difference(narrow, wide) < 1e-10, `seed ${seed}`);
    }
  });
}
