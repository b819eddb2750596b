import { join } from "node:path";
import test from "ava";
import { compile } from "../../host";
import { root } from "../support/command";
import { collect } from "./support";

const sweep = async (name, options) => collect((await compile(join(root, "examples", name))).sweep(options));
const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

test("the repetition code fails as often as most of its qubits flip", async (t) => {
  const rows = await sweep("threshold.qs", { grid: { distance: "3,5,9", p: "0.2,0.5,0.7" }, shots: 4000, seed: 1 });
  t.is(rows.length, 9);
  for (const { args, mean, standardError } of rows) {
    const { distance, p } = args;
    let expected = 0;
    for (let k = (distance + 1) / 2; k <= distance; k++) {
      expected += choose(distance, k) * p ** k * (1 - p) ** (distance - k);
    }
    t.true(Math.abs(mean - expected) < 4 * standardError, `${JSON.stringify(args)}: ${mean}, not ${expected}`);
  }
});

test("Grover's success follows its closed form", async (t) => {
  const rows = await sweep("grover.qs", { grid: { qubits: "2,5", iterations: "0..6" }, exact: true });
  t.is(rows.length, 14);
  for (const { args, mean } of rows) {
    const expected = Math.sin((2 * args.iterations + 1) * Math.asin(2 ** (-args.qubits / 2))) ** 2;
    t.true(Math.abs(mean - expected) < 1e-8, `${JSON.stringify(args)}: ${mean}, not ${expected}`);
  }
});
