import { groupLanes, templateOf } from "../columns/groups";
import type { Output, ShotGroup } from "../run-types";
import type { Value } from "../values";
import type { Ensemble } from "./ensemble";
import type { Path } from "./path";

/** The shots of a finished path, in groups that have one value and one output. `members` lists them by lane. */
export function* resultsOf<E extends Ensemble<E>>(path: Path<E>, members: Uint32Array): Generator<ShotGroup> {
  const { failure, machine, runtime } = path;
  const { shots: mask } = runtime.device;
  const kept = runtime.transcript.kept();
  if (mask === undefined) {
    yield { shots: members, outcome: failure ? { failure } : { value: machine.value }, output: kept as Output[] };
    return;
  }
  const texts = kept.flatMap((entry) => (entry.kind === "varying" ? [entry.text] : []));
  const { columns, at } = templateOf([failure ? 0 : machine.value, ...texts], mask);
  const groupAt = (lane: number, shots: Uint32Array): ShotGroup => {
    const values = at(lane) as readonly Value[];
    let next = 1;
    const output =
      texts.length === 0
        ? (kept as Output[])
        : kept.flatMap((entry): Output[] => {
            if (entry.kind !== "varying") return [entry];
            const text = values[next++];
            return typeof text === "string" ? [{ kind: "message", text }] : [];
          });
    return { shots, outcome: failure ? { failure } : { value: values[0] }, output };
  };
  if (columns.length === 0) return yield groupAt(mask.first, members);

  const { ids, firsts } = groupLanes(columns, mask);
  const { sorted, ends } = sortByGroup(members, ids, firsts.length);
  for (let group = 0; group < firsts.length; group++) {
    yield groupAt(firsts[group], sorted.subarray(group === 0 ? 0 : ends[group - 1], ends[group]));
  }
}

function sortByGroup(members: Uint32Array, ids: Int32Array, groups: number): { sorted: Uint32Array; ends: Int32Array } {
  const ends = new Int32Array(groups + 1);
  for (let i = 0; i < ids.length; i++) ends[ids[i] + 1]++;
  for (let group = 1; group < groups; group++) ends[group] += ends[group - 1];
  const sorted = new Uint32Array(ids.length);
  for (let i = 0; i < ids.length; i++) sorted[ends[ids[i]]++] = members[i];
  return { sorted, ends };
}
