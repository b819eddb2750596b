// Means and images of sums of Pauli products, against the textbook simulator.
import test from "ava";
import { Gate } from "../../vm/bytecode/gates";
import { ProductsBuilder } from "../../vm/quantum/pauli-products";
import { Pauli } from "../../vm/values";
import { BACKENDS, distance, ENGINES, range, seededRandom, stateOf } from "./circuits";
import { Oracle } from "./oracle";

const TOLERANCE = { double: 1e-11, single: 2e-5 };

/** Leaves some qubits as bits and some unentangled, with gates pending on the others. */
function prepare(state, width, seed) {
  const random = seededRandom(seed);
  const gates = seed % 3 === 0 ? [Gate.X, Gate.X, Gate.X, Gate.T, Gate.H] : [Gate.X, Gate.Y, Gate.T, Gate.Rx, Gate.Ry];
  for (let step = 0; step < width * (seed % 7); step++) {
    const [target, ...others] = random.shuffled(range(width));
    state.gate(random.pick(gates), false, 7 * random.real(), target, others.slice(0, random.below(2)));
  }
  return state;
}

/** Rows of a Pauli for each qubit. They come in families that flip the same qubits. */
function randomRows(width, seed) {
  const random = seededRandom(seed);
  return range(1 + random.below(6)).flatMap((family) => {
    const [flipping, signing] = [family === 1 ? 0 : random.real(), random.real()];
    const first = range(width).map(() => Number(random.real() < flipping) + 2 * random.below(2));
    return range(1 + random.below(5)).map(() => first.map((pauli) => (random.real() < signing ? pauli ^ 2 : pauli)));
  });
}

function productsOf(rows) {
  const builder = new ProductsBuilder();
  for (const row of rows) {
    row.forEach((pauli, index) => pauli !== Pauli.I && builder.addFactor(index, pauli));
    builder.endProduct();
  }
  return builder.build();
}

function solve({ width, seed }) {
  const random = seededRandom(seed);
  const [selector, ...qubits] = [width, ...random.shuffled(range(width))];
  const rows = randomRows(width, seed);
  const coefficients = Float64Array.from(rows, () => random.real() - 0.5);
  const oracle = prepare(new Oracle(width), width, seed);
  const both = new Float64Array(2 * oracle.values.length);
  both.set(oracle.values);
  const means = rows.map((row, k) => {
    const image = oracle["times"](row, qubits);
    image.forEach((part, i) => (both[image.length + i] += coefficients[k] * part));
    return image.reduce((sum, part, i) => sum + part * oracle.values[i], 0);
  });
  const weight = both.reduce((sum, part) => sum + part * part, 0);
  const normalised = both.map((part) => part / Math.sqrt(weight));
  const amplitudes = new Oracle(width + 1, normalised).amplitudes(range(width + 1));
  return { width, seed, selector, qubits, products: productsOf(rows), coefficients, means, weight, amplitudes };
}

function compare(title, cases, options) {
  test(`${title}: ${Object.values(options).join(" ")}`, (t) => {
    for (const { width, seed, selector, qubits, products, coefficients, means, weight, amplitudes } of cases()) {
      const state = prepare(stateOf(width + 1, options), width, seed);
      // Taking the means first leaves no gates pending for the image, so half the cases take them on a copy.
      const measured = seed % 2 === 0 ? state : prepare(stateOf(width, options), width, seed);
      const errors = [
        ...measured.means(products, qubits).map((mean, k) => Math.abs(mean - means[k])),
        Math.abs(state.attachSum(products, coefficients, qubits, selector) / weight - 1),
        distance(state.amplitudes(range(width + 1)), amplitudes),
      ];
      state.dispose();
      measured.dispose();
      t.true(Math.max(...errors) < TOLERANCE[options.precision ?? "double"], `seed ${seed}: ${errors}`);
    }
  });
}

function solving(cases) {
  let solved;
  return () => (solved ??= cases.map(solve));
}

const small = solving(range(140).map((seed) => ({ seed, width: 1 + (seed % 11) })));
for (const engine of ENGINES) {
  for (const simulator of ["auto", "dense", "sparse"]) {
    for (const precision of ["double", "single"]) compare("small sums", small, { ...engine, simulator, precision });
  }
}

// A cache block holds 14 qubits in double precision.
const large = solving([{ seed: 13, width: 16 }]);
for (const engine of ENGINES)
  compare("sums past the cache block", large, { ...engine, simulator: "dense", threads: 2 });

for (const backend of BACKENDS) {
  test(`more products than one trip takes, on a wide cat state beside loose qubits: ${backend}`, (t) => {
    const state = stateOf(201, { backend, maxMemory: 2 ** 20 });
    state.gate(Gate.H, false, 0, 0, []);
    range(99).forEach((i) => state.gate(Gate.X, false, 0, i + 1, [i]));
    range(100).forEach((i) => state.gate(Gate.Ry, false, 0.1, 100 + i, []));
    const row = (entries) => Object.assign(new Array(200).fill(Pauli.I), entries);
    const pairs = range(3000).map((k) =>
      row({ [k % 50]: Pauli.Z, [50 + (k % 47)]: Pauli.Z, [100 + (k % 9)]: Pauli.X }),
    );
    const xs = range(100).map(() => Pauli.X);
    const rows = [row(xs), row({ ...xs, 3: Pauli.Y, 70: Pauli.Y }), row({ 5: Pauli.Z }), ...pairs];
    const expected = [1, -1, 0, ...pairs.map(() => Math.sin(0.1))];
    t.true(state.means(productsOf(rows), range(200)).every((mean, k) => Math.abs(mean - expected[k]) < 1e-12));

    t.true(Math.abs(state.attachSum(productsOf([rows[1]]), Float64Array.of(1), range(200), 200) - 2) < 1e-12);
    t.true(Math.abs(state.probabilityOfPauli([Pauli.X], [200]) - 1) < 1e-12);
    state.dispose();
  });

  test(`thousands of products give what they give one at a time: ${backend}`, (t) => {
    const state = prepare(stateOf(9, { backend, simulator: "dense" }), 9, 13);
    const rows = range(300).flatMap((seed) => randomRows(9, seed));
    const means = state.means(productsOf(rows), range(9));
    t.true(rows.length > 2048);
    t.true(rows.every((row, k) => Math.abs(1 - 2 * state.probabilityOfPauli(row, range(9)) - means[k]) < 1e-10));
    state.dispose();
  });

  test(`an image that outgrows the memory limit is refused: ${backend}`, (t) => {
    const state = stateOf(61, { backend, simulator: "sparse", maxMemory: 2 ** 20 });
    range(10).forEach((i) => (state.gate(Gate.H, false, 0, i, []), state.gate(Gate.X, false, 0, 10 + i, [i])));
    const rows = range(40).map((k) => range(60).map((i) => (i === 20 + k ? Pauli.X : Pauli.I)));
    const attach = () => state.attachSum(productsOf(rows), new Float64Array(40).fill(1), range(60), 60);
    t.like(t.throws(attach, { message: /limit is 1 MiB/ }), { reason: "memory" });
    state.dispose();
  });
}
