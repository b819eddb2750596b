// Logical counts of programs that no simulator can hold, beside the QDK's `logical_counts`.
import { requireAgreement } from "../agreement";
import { entryOf, labelOf, type Sized, sized, workloadPath } from "../instances";
import { comparisonWith, runOnce } from "../peers";
import { ketvm, timeKetvm } from "../processes";
import type { Comparison, Counts, Group, Outcome, Settings } from "../types";

async function measureCount(sizes: Sized, settings: Settings): Promise<Outcome> {
  const instance = sized(sizes, settings);
  const command = ["count", workloadPath(instance.workload), "--entry", entryOf(instance.args), "--format", "json"];
  const ours = await timeKetvm(command, settings);
  const comparisons: Comparison[] = [];
  if (settings.peers.includes("qdk")) {
    const figures = JSON.parse(String(ketvm(command, settings))) as Counts;
    const theirs = runOnce("qdk", { ...instance, extra: { count: true } }, "sparse", settings);
    const agree = Object.entries(theirs.counts ?? {}).every(([name, figure]) => figures[name] === figure);
    requireAgreement(agree, "qdk", "the logical counts");
    const target = { kind: "speed", times: 10, goal: 30 } as const;
    comparisons.push(comparisonWith("qdk", { ...theirs, setting: "logical_counts" }, target));
  }
  return { measurements: [{ label: labelOf(instance), ours, comparisons }] };
}

const workloads: readonly Sized[] = [
  { workload: "count-lattice", args: [30, 120], quick: { args: [6, 10] } },
  { workload: "count-lookups", args: [512, 7], quick: { args: [32, 4] } },
  { workload: "count-modular", args: [128, 8], quick: { args: [16, 1] } },
];

export const counts: Group = {
  name: "counts",
  title: "Logical counts",
  rows: workloads.map((sizes) => ({ name: sizes.workload, measure: (settings) => measureCount(sizes, settings) })),
};
