import test from "ava";
import { Gate } from "../../vm/bytecode/gates";
import { BACKENDS, difference, ENGINES, range, runCircuit, stateOf } from "./circuits";
import { Oracle } from "./oracle";

const TOLERANCE = { double: 1e-10, single: 2e-4 };
const STYLES = ["general", "clifford", "sparse"];

function expecting(circuits, stateFor) {
  let runs;
  return () => (runs ??= circuits.map((circuit) => [circuit, runCircuit(stateFor(circuit.width), circuit)]));
}

function compare(title, expected, options) {
  test(`${title}: ${Object.values(options).join(" ")}`, (t) => {
    for (const [circuit, run] of expected()) {
      const error = difference(run, runCircuit(stateOf(circuit.width, options), circuit));
      t.true(error < TOLERANCE[options.precision ?? "double"], `${JSON.stringify(circuit)} is off by ${error}`);
    }
  });
}

/** The same state, but it and its copies also hold a cat state on further qubits, which a dump first undoes. */
function besideCat(state, first, width) {
  const cat = range(width).map((i) => first + i);
  const entangle = (target) => cat.slice(1).forEach((qubit) => target.gate(Gate.X, false, 0, qubit, [first]));
  const wrap = (inner) =>
    new Proxy(inner, {
      get(_, method) {
        return (...args) => {
          if (method === "amplitudes") {
            entangle(inner);
            inner.gate(Gate.H, false, 0, first, []);
            cat.forEach((qubit) => inner.release(qubit));
          }
          const result = inner[method](...args);
          return result?.dispose ? wrap(result) : result;
        };
      },
    });
  cat.forEach((qubit) => state.allocate(qubit));
  state.gate(Gate.H, false, 0, first, []);
  entangle(state);
  return wrap(state);
}

const small = expecting(
  range(180).map((seed) => ({ seed, width: 1 + (seed % 10), steps: 20 + seed, style: STYLES[seed % 3] })),
  (width) => new Oracle(width),
);
for (const engine of ENGINES) {
  for (const simulator of ["auto", "dense", "sparse"]) {
    for (const precision of ["double", "single"]) {
      compare("small circuits equal the textbook", small, { ...engine, simulator, precision });
    }
  }
}

// Wide enough for the state to change form several times.
const medium = expecting(
  range(18).map((seed) => ({ seed, width: 12 + (seed % 3), steps: 300, style: STYLES[Math.floor(seed / 6)] })),
  (width) => new Oracle(width),
);
for (const backend of BACKENDS) {
  for (const simulator of ["auto", "dense", "sparse"]) {
    compare("medium circuits equal the textbook", medium, { backend, simulator });
  }
}

// A cache block holds 14 qubits in double precision, and 15 in single.
const large = expecting(
  [
    { seed: 1, width: 18, steps: 400, style: "general", measuring: 0.02 },
    { seed: 2, width: 17, steps: 500, style: "general", measuring: 0 },
    { seed: 3, width: 17, steps: 500, style: "clifford", measuring: 0.01 },
  ],
  (width) => stateOf(width, { simulator: "dense" }),
);
for (const engine of ENGINES.filter(({ backend }) => backend === "native")) {
  for (const precision of ["double", "single"]) {
    for (const threads of [1, 3]) {
      compare("circuits past the cache block equal the TypeScript engine", large, { ...engine, precision, threads });
    }
  }
}

// The cat makes each basis state several words long.
const wide = expecting(
  range(9).map((seed) => ({ seed, width: 8, steps: 120, style: STYLES[seed % 3] })),
  (width) => new Oracle(width),
);
for (const backend of BACKENDS) {
  test(`circuits beside a wide cat state equal the textbook: ${backend}`, (t) => {
    for (const [circuit, run] of wide()) {
      const state = besideCat(stateOf(circuit.width, { backend }), circuit.width, 50 + 20 * circuit.seed);
      t.true(difference(run, runCircuit(state, circuit)) < TOLERANCE.double, JSON.stringify(circuit));
    }
  });
}
