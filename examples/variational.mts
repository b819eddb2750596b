// Finds the ground state of a transverse-field Ising chain by gradient descent, and draws its progress.
// Run it from the package's folder; the first argument, if any, is the SVG file to write.
import { writeFileSync } from "node:fs";
import * as Plot from "@observablehq/plot";
import { compile, type HamiltonianTerm } from "ketvm";
import { parseHTML } from "linkedom";

const spins = 6;
const layers = 4;
const steps = 80;

const hamiltonian: HamiltonianTerm[] = [];
for (let i = 0; i < spins - 1; i++) hamiltonian.push([-1, `Z${i} Z${i + 1}`]);
for (let i = 0; i < spins; i++) hamiltonian.push([-1, `X${i}`]);
/** Known in closed form for this chain. */
const groundEnergy = 1 - 1 / Math.sin(Math.PI / (4 * spins + 2));

const program = await compile("examples/variational.qs");

const angles = new Array<number>(2 * layers).fill(-0.1);
const velocity = angles.map(() => 0);
const energies: number[] = [];
for (let step = 0; step <= steps; step++) {
  const { value, gradient } = await program.observe({
    qubits: spins,
    hamiltonian,
    args: { angles },
    gradient: "angles",
  });
  energies.push(value);
  (gradient as number[]).forEach((slope, i) => {
    velocity[i] = 0.8 * velocity[i] - 0.02 * slope;
    angles[i] += velocity[i];
  });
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
