// Finds the ground state of a transverse-field Ising chain by gradient descent, and draws its progress.
// Run it from the package's folder; the first argument, if any, is the SVG file to write.
import { writeFileSync } from "node:fs";
import * as Plot from "@observablehq/plot";
import { compile } from "ketvm";
import { parseHTML } from "linkedom";

const spins = 6;
const layers = 4;
const steps = 80;

/** The Hamiltonian is minus the sum of these. */
const terms = ["ZZ", "X"].flatMap((letters) =>
  Array.from({ length: spins - letters.length + 1 }, (_, at) => ("I".repeat(at) + letters).padEnd(spins, "I")),
);
/** Known in closed form for this chain. */
const groundEnergy = 1 - 1 / Math.sin(Math.PI / (4 * spins + 2));

// Compiled once, and run over a thousand times.
const program = await compile("examples/variational.qs");

async function energy(angles: readonly number[]): Promise<number> {
  const { dumps } = await program.run({ args: { spins, angles } });
  return -terms.reduce((sum, term) => sum + dumps[0].expectation(term), 0);
}

async function slope(angles: readonly number[], index: number): Promise<number> {
  const nudge = 1e-5;
  const [above, below] = [nudge, -nudge].map((change) => angles.with(index, angles[index] + change));
  return ((await energy(above)) - (await energy(below))) / (2 * nudge);
}

const angles = new Array<number>(2 * layers).fill(-0.1);
const velocity = angles.map(() => 0);
const energies = [await energy(angles)];
for (let step = 0; step < steps; step++) {
  for (const index of angles.keys()) velocity[index] = 0.8 * velocity[index] - 0.02 * (await slope(angles, index));
  for (const index of angles.keys()) angles[index] += velocity[index];
  energies.push(await energy(angles));
}
console.log(
  `Energy ${energies[steps].toFixed(4)} after ${steps} steps; the ground state has ${groundEnergy.toFixed(4)}.`,
);

if (process.argv[2]) {
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    marginTop: 32,
    marginLeft: 64,
    marginBottom: 44,
    x: { label: "Step" },
    y: { label: "Energy above the ground state", type: "log", grid: true, tickFormat: "~g" },
    marks: [Plot.lineY(energies, { y: (value: number) => value - groundEnergy, stroke: "#4269d0" })],
  });
  svg.setAttribute("style", "background: white; color: black; font-size: 12px");
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  writeFileSync(process.argv[2], `${svg.outerHTML}\n`);
}
