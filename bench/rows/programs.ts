// One shot of a Q# program, beside Microsoft's simulators.
import { entryOf, labelOf, workloadPath } from "../instances";
import { timeKetvm, timeNode } from "../processes";
import { measureProgram, type Program } from "../programs";
import type { Group, Outcome, Settings } from "../types";

async function measureStartUp(settings: Settings): Promise<Outcome> {
  const instance = { workload: "layers", args: [4, 2] };
  const ours = await timeKetvm(["run", workloadPath(instance.workload), "--entry", entryOf(instance.args)], settings);
  const { seconds } = await timeNode(["-e", "0"], settings);
  const comparisons = [{ against: "`node -e 0`", seconds, target: { kind: "time", times: 2.5 } } as const];
  return { measurements: [{ label: labelOf(instance), ours, comparisons }] };
}

const layers: Program = {
  workload: "layers",
  args: [18, 20],
  tune: [15, 20],
  quick: { args: [10, 20] },
  check: { args: [4, 3], shots: 2000 },
  peers: ["qsharp-lang", "qdk"],
  targets: { "qsharp-lang": { kind: "speed", times: 50 } },
};

const layersWithoutAddon: Program = {
  ...layers,
  flags: ["--backend", "ts"],
  peers: ["qsharp-lang"],
  targets: { "qsharp-lang": { kind: "speed", times: 10 } },
};

const search: Program = {
  workload: "search",
  args: [15, 4321],
  tune: [13, 1234],
  quick: { args: [10, 321] },
  check: { args: [3, 5], shots: 2000 },
  peers: ["qsharp-lang", "qdk"],
  targets: { "qsharp-lang": { kind: "speed", times: 25 } },
};

const adder: Program = {
  workload: "adder",
  args: [40, 16, 150],
  tune: [40, 12, 5],
  quick: { args: [40, 8, 10] },
  peers: ["qsharp-lang", "qdk"],
  targets: { "qsharp-lang": { kind: "speed", times: 20 } },
};

const classical: Program = {
  workload: "classical",
  args: [16],
  tune: [1],
  quick: { args: [1] },
  peers: ["qsharp-lang", "qdk"],
  targets: { "qsharp-lang": { kind: "speed", times: 20 } },
};

export const programs: Group = {
  name: "programs",
  title: "One shot of a program",
  rows: [
    { name: "start-up", measure: measureStartUp },
    { name: "layers-18", measure: (settings) => measureProgram(layers, settings) },
    { name: "layers-18-ts", measure: (settings) => measureProgram(layersWithoutAddon, settings) },
    { name: "search", measure: (settings) => measureProgram(search, settings) },
    { name: "adder", measure: (settings) => measureProgram(adder, settings) },
    { name: "classical", measure: (settings) => measureProgram(classical, settings) },
  ],
};
