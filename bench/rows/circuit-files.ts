// OpenQASM files: how fast a long one loads, and a quantum volume circuit.
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { requireAgreement } from "../agreement";
import { withCommas } from "../instances";
import { comparisonWith, fastest, runOnce, runPeer } from "../peers";
import { countsOf, ketvm, timeKetvm } from "../processes";
import type { Comparison, Counts, Group, Outcome, Settings } from "../types";

/** The same numbers from 0 to 1 in every run. */
function randomNumbers(): () => number {
  let state = 1;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** Writes a circuit that measures all its qubits at the end. `layers` gives its gates in pieces. */
async function withCircuit<T>(qubits: number, layers: Iterable<string>, use: (path: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), "ketvm-bench-"));
  try {
    const path = join(folder, "circuit.qasm");
    writeFileSync(path, `OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[${qubits}];\ncreg c[${qubits}];\n`);
    for (const layer of layers) appendFileSync(path, layer);
    appendFileSync(path, "measure q -> c;\n");
    return await use(path);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The mixture of a transpiled circuit, on ten qubits. */
function* transpiled(gates: number): Generator<string> {
  const random = randomNumbers();
  const gate = (): string => {
    const [kind, qubit] = [random(), Math.floor(10 * random())];
    if (kind < 0.35) return `cx q[${qubit}],q[${(qubit + 1 + Math.floor(9 * random())) % 10}];\n`;
    if (kind < 0.75) return `rz(${kind < 0.5 ? "pi/2" : 6 * random() - 3}) q[${qubit}];\n`;
    return `sx q[${qubit}];\n`;
  };
  for (let done = 0; done < gates; done += 10_000) yield Array.from({ length: 10_000 }, gate).join("");
}

async function measureLoading(fullSize: number, settings: Settings): Promise<Outcome> {
  const gates = settings.quick ? 20_000 : fullSize;
  return withCircuit(10, transpiled(gates), async (path) => {
    const ours = await timeKetvm(["check", path], settings, { weigh: true });
    const comparisons: Comparison[] = [];
    if (settings.peers.includes("qiskit")) {
      const theirs = runOnce("qiskit", { workload: "load", args: [], extra: { path } }, "qasm2.load", settings);
      const traced = JSON.parse(String(ketvm(["trace", path, "--format", "json"], settings))) as { gates: number };
      requireAgreement(theirs.atLeast || theirs.value === traced.gates, "qiskit", "the number of gates");
      comparisons.push(comparisonWith("qiskit", theirs, { kind: "time", times: 1 }));
    }
    const label = `loading ${withCommas(gates)} gates`;
    return { measurements: [{ label, ours, comparisons, memoryBound: 1000 * fullSize }] };
  });
}

/** As many layers as qubits. Each pairs the qubits at random, and gives each pair a generic gate of three CNOTs. */
function* quantumVolume(qubits: number): Generator<string> {
  const random = randomNumbers();
  const turn = (): number => 2 * Math.PI * random();
  const rotation = (qubit: number): string => `u3(${Math.acos(2 * random() - 1)},${turn()},${turn()}) q[${qubit}];\n`;
  for (let layer = 0; layer < qubits; layer++) {
    const left = Array.from({ length: qubits }, (_, qubit) => qubit);
    while (left.length > 1) {
      const [a, b] = [0, 1].map(() => left.splice(Math.floor(left.length * random()), 1)[0]);
      yield Array.from({ length: 4 }, () => rotation(a) + rotation(b)).join(`cx q[${a}],q[${b}];\n`);
    }
  }
}

/** By label, with qubit 0 on the left. */
function byLabel(counts: Counts): [label: string, count: number][] {
  const digits = (value: string): string =>
    value.replace(/Zero|One|./g, (word) => ({ Zero: "0", One: "1" })[word] ?? "");
  return Object.entries(counts).map(([value, count]) => [digits(value), count]);
}

async function measureVolume(settings: Settings): Promise<Outcome> {
  const [qubits, shots] = [settings.quick ? 14 : 26, 1000];
  return withCircuit(qubits, quantumVolume(qubits), async (path) => {
    const options = ["--shots", shots, "--seed", 1, "--threads", settings.threads, "--precision", "single"].map(String);
    const ours = await timeKetvm(["run", path, ...options, "--format", "json"], settings, { weigh: true });
    const comparisons: Comparison[] = [];
    if (settings.peers.includes("qsim")) {
      const samples = byLabel(countsOf(ours.stdout));
      const extra = { qasm: readFileSync(path, "utf8"), labels: samples.map(([label]) => label) };
      const theirs = fastest(
        "qsim",
        runPeer("qsim", [{ workload: "volume", args: [], extra }], settings, { race: true }),
      );
      // Samples of a random circuit are on average twice as likely as any string. Wrong ones would be just as likely.
      const likelihood = (label: string): number =>
        Math.hypot(...(theirs.amplitudes?.[label] ?? [])) ** 2 * 2 ** qubits;
      const mean = samples.reduce((sum, [label, count]) => sum + count * likelihood(label), 0) / shots;
      requireAgreement(Math.abs(mean - 2) < 0.3, "qsim", `how likely the samples are (${mean.toFixed(2)}, not 2)`);
      comparisons.push(comparisonWith("qsim", theirs, { kind: "time", times: 0.5 }));
    }
    const label = `quantum volume, ${qubits} qubits, ${withCommas(shots)} shots, single`;
    return { measurements: [{ label, ours, comparisons }] };
  });
}

export const circuitFiles: Group = {
  name: "qasm",
  title: "OpenQASM files",
  rows: [
    { name: "million-gates", measure: (settings) => measureLoading(1e6, settings) },
    { name: "ten-million-gates", slow: true, measure: (settings) => measureLoading(1e7, settings) },
    { name: "quantum-volume", measure: measureVolume },
  ],
};
