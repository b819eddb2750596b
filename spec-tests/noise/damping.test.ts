// Damping is the one operation on a state that is not unitary, so what the engines queue and reorder must allow for it.
import test from "ava";
import { Gate } from "../../vm/bytecode/gates";
import { BACKENDS, range, stateOf } from "../engine/circuits";
import { Oracle } from "../engine/oracle";

class DampedOracle extends Oracle {
  damp(factor, qubits, row) {
    const reads = (index) => qubits.reduce((own, qubit) => 2 * own + ((index >> qubit) & 1), 0);
    const damped = this.values.map((part, i) => (reads(i >> 1) === row ? factor * part : part));
    const norm = Math.sqrt(damped.reduce((sum, part) => sum + part * part, 0));
    this.values = damped.map((part) => part / norm);
  }
}

/** Gives the probabilities that it has asked for on the way, and then the amplitudes. */
function run(state, width, seed) {
  let counter = seed;
  const below = (bound) => Math.floor(((Math.sin(++counter) + 1) * 1e4) % bound);
  const seen = [];
  for (let step = 0; step < 25 * width; step++) {
    const a = step % width;
    const b = (a + 1 + below(width - 1)) % width;
    const kind = step < width ? 0 : below(24);
    if (kind < 6) state.gate([Gate.Ry, Gate.Rx][below(2)], false, 0.5 + below(20) / 10, a, []);
    else if (kind < 8) state.gate([Gate.X, Gate.T][below(2)], false, 0, a, []);
    else if (kind < 14) state.gate([Gate.X, Gate.Z][below(2)], false, 0, a, [b]);
    else if (kind < 20) state.damp([0.99, 0.9, 0.4][below(3)], [a], below(2));
    else if (kind < 22) state.damp([0.8, 0.1][below(2)], [a, b], below(4));
    else seen.push(state.probabilityOfOne(a));
    if (kind === 23 && below(4) === 0) state.collapse(a, seen.at(-1) > 0.6);
  }
  const { labels, values } = state.amplitudes(range(width));
  const all = new Float64Array(2 << width);
  labels.forEach((label, i) => all.set(values.subarray(2 * i, 2 * i + 2), 2 * parseInt(label, 2)));
  state.dispose();
  return [...seen, ...all];
}

for (const [width, seeds] of [
  [2, 8],
  [5, 8],
  [13, 1],
]) {
  test(`gates, damping and measurements on ${width} qubits equal the textbook`, (t) => {
    for (const seed of range(seeds)) {
      const expected = run(new DampedOracle(width), width, 1000 * seed);
      for (const backend of BACKENDS) {
        for (const [simulator, precision] of [
          ["auto", "double"],
          ["dense", "double"],
          ["dense", "single"],
          ["sparse", "double"],
        ]) {
          const found = run(stateOf(width, { backend, simulator, precision }), width, 1000 * seed);
          const error = found.reduce((most, part, i) => Math.max(most, Math.abs(part - expected[i])), 0);
          t.true(
            error < (precision === "single" ? 1e-3 : 1e-9),
            `${backend} ${simulator} ${precision} is off by ${error}`,
          );
        }
      }
    }
  });
}
