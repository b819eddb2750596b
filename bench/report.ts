// The results as Markdown: a short table for each kind of work, and then every target.
import type { Comparison, Duration, Group, Measurement, Outcome, Target } from "./types";

/** By the name of the row. */
export type Results = Record<string, Outcome & { readonly machine: string }>;

type Cells = readonly string[];

const rounded = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 });

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6).toLocaleString("en")} MB`;
const yesOrNo = (holds: boolean): string => (holds ? "yes" : "**no**");

function duration({ seconds, atLeast }: Duration): string {
  return (atLeast ? "over " : "") + (seconds < 1 ? `${rounded(seconds * 1000)} ms` : `${rounded(seconds)} s`);
}

function ratio(kind: Target["kind"], ours: Duration, theirs: Duration): string {
  return kind === "speed"
    ? `${theirs.atLeast ? "over " : ""}${rounded(theirs.seconds / ours.seconds)} times its speed`
    : `${theirs.atLeast ? "under " : ""}${rounded(ours.seconds / theirs.seconds)} times its time`;
}

function nameOf({ against, setting }: Comparison): string {
  return setting ? `${against} (${setting})` : against;
}

/** A heading and a table without its empty columns, or nothing if there are no lines. */
function section(title: string, header: Cells, lines: readonly Cells[]): string[] {
  if (lines.length === 0) return [];
  const used = header.flatMap((_, column) => (lines.some((cells) => cells[column]) ? [column] : []));
  const render = (cells: Cells): string => `| ${used.map((column) => cells[column] ?? "").join(" | ")} |`;
  return [`## ${title}`, [header, header.map(() => "---"), ...lines].map(render).join("\n")];
}

function measurementsOf({ rows }: Group, results: Results): Measurement[] {
  return rows.flatMap(({ name }) => results[name]?.measurements ?? []);
}

function timeCells({ label, ours, comparisons }: Measurement): Cells {
  const own = [label, duration(ours), ours.peak === undefined ? "" : megabytes(ours.peak)];
  const best = comparisons.toSorted((a, b) => a.seconds - b.seconds).at(0);
  if (!best) return own;
  return [...own, nameOf(best), duration(best), ratio(ours.seconds <= best.seconds ? "speed" : "time", ours, best)];
}

function targetCells({ label, ours, comparisons }: Measurement): Cells[] {
  return comparisons.flatMap((theirs) => {
    if (!theirs.target) return [];
    const { kind, times, goal } = theirs.target;
    const meets = (bound: number): boolean =>
      kind === "speed" ? theirs.seconds >= bound * ours.seconds : ours.seconds <= bound * theirs.seconds;
    const wanted = `${kind === "speed" ? "at least" : "at most"} ${rounded(times)}`;
    const aim = goal === undefined ? "" : `${rounded(goal)}, ${meets(goal) ? "reached" : "not reached"}`;
    return [[label, nameOf(theirs), ratio(kind, ours, theirs), wanted, yesOrNo(meets(times)), aim]];
  });
}

function memoryCells({ label, ours: { peak }, memoryBound }: Measurement): Cells[] {
  if (peak === undefined || memoryBound === undefined) return [];
  return [[label, megabytes(peak), megabytes(memoryBound), yesOrNo(peak <= memoryBound)]];
}

function otherCheckoutCells({ label, ours }: Measurement): Cells[] {
  const { other } = ours;
  if (!other) return [];
  if ("error" in other) return [[label, duration(ours), other.error.replaceAll("|", "\\|")]];
  return [
    [label, duration(ours), duration(other), ratio("time", ours, other), yesOrNo(ours.seconds <= 1.1 * other.seconds)],
  ];
}

function framed(groups: readonly Group[], results: Results, sections: readonly string[]): string {
  const names = groups.flatMap(({ rows }) => rows.map(({ name }) => name)).filter((name) => name in results);
  const machines = new Set(names.map((name) => `Measured on ${results[name].machine}.`));
  const problems = names.flatMap((name) => {
    const { problem } = results[name];
    return problem === undefined ? [] : [[name, problem.replaceAll("|", "\\|").replaceAll("\n", " ")]];
  });
  return [...machines, ...sections, ...section("Not measured", ["Row", "Why"], problems)].join("\n\n");
}

/** Each measurement is shown beside the fastest of what it was compared with. */
export function report(groups: readonly Group[], results: Results, withTargets: boolean): string {
  const header = ["Workload", "ketvm", "Peak memory", "Against", "Its time", "Ratio"];
  const times = groups.flatMap((group) => section(group.title, header, measurementsOf(group, results).map(timeCells)));
  const judged = withTargets ? groups.flatMap((group) => measurementsOf(group, results)) : [];
  return framed(groups, results, [
    ...times,
    ...section(
      "Speed targets",
      ["Workload", "Against", "Ratio", "Target", "Holds", "Goal"],
      judged.flatMap(targetCells),
    ),
    ...section("Memory targets", ["Workload", "Peak memory", "At most", "Holds"], judged.flatMap(memoryCells)),
  ]);
}

export function reportAgainstCheckout(groups: readonly Group[], results: Results): string {
  const header = ["Workload", "This checkout", "The other", "Ratio", "At most 10% slower"];
  const lines = groups.flatMap((group) => measurementsOf(group, results)).flatMap(otherCheckoutCells);
  return framed(groups, results, section("Against another checkout", header, lines));
}
