import { compile } from "../../host";

const IMPORTS = "import Std.Math.*; import Std.Convert.*; import Std.Arrays.*; import Std.Diagnostics.*;";

/** The source begins on line 1 of main.qs. */
export const programOf = (source) => compile({ sources: { "main.qs": `${IMPORTS} ${source}` }, dialect: "modern" });

export const largestGap = (a, b) =>
  a.length === b.length ? Math.max(0, ...a.map((value, i) => Math.abs(value - b[i]))) : Infinity;

/** The gradient in the argument `xs`, by central differences of the fourth order. */
export async function centralDifferences(program, options) {
  const { xs } = options.args;
  const step = 2e-4;
  const slopes = [];
  for (const i of xs.keys()) {
    const at = async (steps) => {
      const args = { ...options.args, xs: xs.with(i, xs[i] + steps * step) };
      return (await program.observe({ ...options, args, threads: 1 })).value;
    };
    slopes.push((8 * ((await at(1)) - (await at(-1))) - ((await at(2)) - (await at(-2)))) / (12 * step));
  }
  return slopes;
}

export function randomHamiltonian(random, qubits, terms) {
  return Array.from({ length: terms }, () => {
    const factors = Array.from({ length: qubits }, (_, qubit) => random.pick(["I", "I", "X", "Y", "Z"]) + qubit);
    return [2 * random.real() - 1, factors.filter((factor) => factor[0] !== "I").join(" ")];
  });
}
