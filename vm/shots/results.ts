import { groupLanes, templateOf } from "../columns/groups";
import type { Outcome, Output, ShotGroup } from "../run-types";
import type { Value } from "../values";
import type { Ensemble } from "./ensemble";
import type { Path } from "./path";

export class Group implements ShotGroup {
  prefix: number | undefined = undefined;

  constructor(
    readonly count: number,
    private readonly list: () => Uint32Array,
    readonly outcome: Outcome,
    readonly output: readonly Output[],
  ) {}

  get shots(): Uint32Array {
    return this.list();
  }
}

/** The shots of a finished path, in groups that have one value and one output. `members` lists them by lane. */
export function* resultsOf<E extends Ensemble<E>>(path: Path<E>, members: () => Uint32Array): Generator<Group> {
  const { failure, machine, runtime, ensemble } = path;
  const { shots: mask } = runtime.device;
  const kept = runtime.transcript.kept();
  if (mask === undefined) {
    return yield new Group(ensemble.shots, members, failure ? { failure } : { value: machine.value }, kept as Output[]);
  }
  const texts = kept.flatMap((entry) => (entry.kind === "varying" ? [entry.text] : []));
  const { columns, at } = templateOf([failure ? 0 : machine.value, ...texts], mask);
  const groupAt = (lane: number, count: number, list: () => Uint32Array): Group => {
    const values = at(lane) as readonly Value[];
    let next = 1;
    const outputOf = (entry: (typeof kept)[number]): Output[] => {
      if (entry.kind !== "varying") return [entry];
      const text = values[next++];
      return typeof text === "string" ? [{ kind: "message", text }] : [];
    };
    const output = texts.length === 0 ? (kept as Output[]) : kept.flatMap(outputOf);
    return new Group(count, list, failure ? { failure } : { value: values[0] }, output);
  };
  if (columns.length === 0) return yield groupAt(mask.first, ensemble.shots, members);

  const { ids, firsts } = groupLanes(columns, mask);
  const starts = startsOf(ids, firsts.length);
  let sorted: Uint32Array | undefined;
  for (let group = 0; group < firsts.length; group++) {
    const [start, end] = [starts[group], starts[group + 1]];
    yield groupAt(firsts[group], end - start, () =>
      (sorted ??= sortByGroup(members(), ids, starts)).subarray(start, end),
    );
  }
}

/** Where each group starts once the lanes are sorted by group, and then where the last ends. */
function startsOf(ids: Int32Array, groups: number): Int32Array {
  const starts = new Int32Array(groups + 1);
  for (let i = 0; i < ids.length; i++) starts[ids[i] + 1]++;
  for (let group = 1; group <= groups; group++) starts[group] += starts[group - 1];
  return starts;
}

function sortByGroup(members: Uint32Array, ids: Int32Array, starts: Int32Array): Uint32Array {
  const next = starts.slice();
  const sorted = new Uint32Array(ids.length);
  for (let i = 0; i < ids.length; i++) sorted[next[ids[i]]++] = members[i];
  return sorted;
}
