// One step of a variational loop on one thread: the energy of an Ising chain, and its gradient. Both sides are timed
// call by call inside a running process.
import { requireAgreement } from "../agreement";
import type { Observed } from "../children/observe";
import { childPath, workloadPath } from "../instances";
import { comparisonWith, fastest, runPeer } from "../peers";
import { runNode } from "../processes";
import type { Comparison, Group, Outcome, Settings } from "../types";

const layers = 4;

function isingChain(qubits: number): [number, string][] {
  const couplings = Array.from({ length: qubits - 1 }, (_, i): [number, string] => [-1, `Z${i} Z${i + 1}`]);
  const fields = Array.from({ length: qubits }, (_, i): [number, string] => [-0.7, `X${i}`]);
  return [...couplings, ...fields];
}

async function measureGradient(qubits: number, settings: Settings): Promise<Outcome> {
  const angles = Array.from({ length: 2 * qubits * layers }, (_, i) => Math.sin(i + 1));
  const hamiltonian = isingChain(qubits);
  const options = { entry: "Prepare", qubits, args: { angles }, gradient: "angles", hamiltonian, threads: 1 };
  const child = [childPath("observe"), workloadPath("ansatz"), JSON.stringify(options), settings.quick ? "0" : "1"];
  const ours = JSON.parse(String(runNode(child, settings.limit).stdout)) as Observed;
  const comparisons: Comparison[] = [];
  if (settings.peers.includes("lightning")) {
    const instance = { workload: "ansatz", args: [qubits], extra: { angles, hamiltonian } };
    const theirs = fastest("lightning", runPeer("lightning", [instance], { ...settings, threads: 1 }));
    const [a, b] = [ours, theirs].map(({ value = NaN, gradient = [] }) => [value, ...gradient]);
    const agree = a.length === b.length && a.every((number, i) => Math.abs(number - b[i]) <= 1e-9);
    requireAgreement(agree, "lightning", "the energy or its gradient");
    comparisons.push(comparisonWith("lightning", theirs, { kind: "speed", times: 3, goal: 10 }));
  }
  const label = `ansatz, ${qubits} qubits, energy and ${angles.length} derivatives`;
  return { measurements: [{ label, ours: { seconds: ours.seconds }, comparisons }] };
}

export const gradients: Group = {
  name: "gradients",
  title: "Energies and gradients",
  rows: [
    { name: "gradient-8", measure: (settings) => measureGradient(8, settings) },
    { name: "gradient-20", measure: (settings) => measureGradient(settings.quick ? 12 : 20, settings) },
  ],
};
