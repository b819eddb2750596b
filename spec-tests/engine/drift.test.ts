// Rounding errors may add up with the gates, but no faster, and must not change what a dump can list.
import test from "ava";
import { Gate } from "../../vm/bytecode/gates";
import { BACKENDS, distance, range, stateOf } from "./circuits";
import { Oracle } from "./oracle";

const ROUNDS = 50_000;
const repeat = (times, step) => range(times).forEach(step);

/** Runs `long` on the engine and `short`, which must come to the same, on the textbook simulator. */
function requireSame(t, options, width, long, short = long) {
  const [state, oracle] = [stateOf(width, options), new Oracle(width)];
  t.teardown(() => state.dispose());
  long(state);
  short(oracle);
  const off = distance(state.amplitudes(range(width)), oracle.amplitudes(range(width)));
  t.true(off < 1e-10, `it is off by ${off}`);
}

for (const backend of BACKENDS) {
  test(`phase kickback does not pass on its target's drift: ${backend}`, (t) => {
    const kick = (rounds, angle) => (state) => {
      range(2).forEach((qubit) => state.gate(Gate.H, false, 0, qubit, []));
      repeat(rounds, () => {
        state.gate(Gate.Rx, false, angle, 1, []);
        state.gate(Gate.X, false, 0, 1, [0]);
      });
    };
    requireSame(t, { backend }, 2, kick(ROUNDS, 0.3), kick(1, 0.3 * ROUNDS));
  });

  test(`a controlled gate does not pass on the drift of its target's phases: ${backend}`, (t) => {
    for (const angle of [0.3, 0.7, 1.1]) {
      requireSame(t, { backend, simulator: "dense" }, 2, (state) => {
        state.gate(Gate.H, false, 0, 0, []);
        repeat(ROUNDS / 4, () => {
          state.gate(Gate.Rz, false, angle, 1, []);
          state.gate(Gate.Ry, false, 1, 1, [0]);
        });
      });
    }
  });

  test(`a matrix that is unitary to nine digits can be applied again and again: ${backend}`, (t) => {
    const turn = (step) => (state) => {
      state.gate(Gate.H, false, 0, 0, []);
      step(state);
      state.gate(Gate.X, false, 0, 1, [0]);
    };
    const roughT = Float64Array.of(1, 0, 0, 0, 0, 0, 0.707106781, 0.707106781);
    const long = turn((state) => repeat(ROUNDS + 1, () => state.unitary(roughT, [0], [])));
    const short = turn((state) => state.gate(Gate.T, false, 0, 0, []));
    requireSame(t, { backend }, 2, long, short);
  });

  test(`a dump takes qubits within rounding of a basis state for bits: ${backend}`, (t) => {
    const state = stateOf(100, { backend });
    range(100).forEach((qubit) => state.gate(Gate.Rx, false, (qubit < 3 ? Math.PI : 0) + 1e-14, qubit, []));
    const expected = { labels: ["111" + "0".repeat(97)], values: [0, 1] };
    t.true(distance(state.amplitudes(range(100)), expected) < 1e-10);
  });

  test(`work between a probability and its collapse leaves the norm alone: ${backend}`, (t) => {
    requireSame(t, { backend, simulator: "dense" }, 14, (state) => {
      range(14).forEach((qubit) => state.gate(Gate.Ry, false, 1.1, qubit, []));
      state.gate(Gate.X, false, 0, 13, range(13));
      state.probabilityOfOne(0);
      state.clone().dispose();
      state.collapse(0, true);
    });
  });

  test(`a dense state stays dense for its distribution: ${backend}`, (t) => {
    // A count of the terms falls due at some gate or other, and would find them few.
    for (const gates of range(70)) {
      const state = stateOf(10, { backend });
      t.teardown(() => state.dispose());
      const ring = () => range(10).forEach((qubit) => state.gate(Gate.Z, false, 0, qubit, [(qubit + 1) % 10]));
      range(10).forEach((qubit) => state.gate(Gate.H, false, 0, qubit, []));
      ring();
      repeat(gates, () => state.gate(Gate.S, false, 0, 0, [1]));
      repeat(gates, () => state.gate(Gate.S, true, 0, 0, [1]));
      ring();
      range(10).forEach((qubit) => state.gate(Gate.H, false, 0, qubit, []));
      t.deepEqual(state.denseQubits(), range(10));
      t.true(Math.abs(state.distribution(range(10))[0] - 1) < 1e-10);
    }
  });
}
