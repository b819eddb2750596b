import test from "ava";
import { difference, ENGINES, range, runCircuit, stateOf } from "./circuits";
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
