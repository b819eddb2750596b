// A list that shots add to under a condition, such as that of the checks that fired, differs in length from shot to shot.
// It is kept as one list of candidates, each with a row that tells which shots have it. Appending, taking the length and
// looping over it then work on rows. Anything else gets it worked out, as an array for each distinct selection.
import { reserve } from "../meter";
import type { Value } from "../values";
import { AND, bitAt, type Bits, combine } from "./bits";
import { BitColumn, Column, NumberColumn, type Term } from "./column";
import { groupLanes, templateOf } from "./groups";
import type { Lanes, Mask } from "./mask";
import { columnWork, newNumbers } from "./memory";
import { withTerm } from "./sum";

/** A list from the last candidate back, which selections that come from one another share. */
export interface Candidate {
  /** It holds no column. */
  readonly item: Value;
  /** Absent if every shot has it. */
  readonly bits: Bits | undefined;
  readonly previous: Candidate | undefined;
  readonly length: number;
}

/** Lists that have more candidates of their own are not merged in this way. */
const MOST_MERGED = 1024;
const NANOSECONDS_PER_CANDIDATE = 5;

export class Selection extends Column {
  readonly holdsObjects = true;
  private known: NumberColumn | undefined = undefined;

  constructor(
    lanes: Lanes,
    readonly last: Candidate,
  ) {
    super(lanes);
  }

  at(lane: number): Value {
    return itemsAt(inOrder(this.last), lane);
  }

  override in(lanes: Lanes): Column {
    return this.over(this.lanes.all).in(lanes);
  }

  override within(mask: Mask): Column {
    const isSparse = mask.lanes === this.lanes && 4 * mask.count < mask.lanes.size && !this.known?.coversAll;
    return isSparse ? this.over(mask) : this.in(mask.lanes);
  }

  /** An Int. */
  length(): Value {
    let constant = 0;
    let terms: Term | undefined;
    for (const { bits } of inOrder(this.last)) {
      if (bits === undefined) constant++;
      else terms = withTerm(terms, bits, 1);
    }
    return new NumberColumn(this.lanes.all, { base: undefined, constant, terms, bound: this.last.length });
  }

  variesIn(mask: Mask): boolean {
    return this.within(mask).variesIn(mask);
  }

  protected gather(lanes: Lanes): Column {
    return this.in(lanes);
  }

  private over(mask: Mask): NumberColumn {
    if (this.known?.scope === mask) return this.known;
    const candidates = inOrder(this.last);
    const rows = candidates.flatMap(({ bits }) => (bits ? [new BitColumn(this.lanes, bits, false, true)] : []));
    const { ids, firsts } = groupLanes(rows, mask);
    const numbers = newNumbers(ids.length);
    numbers.set(ids);
    const arrays = firsts.map((lane) => itemsAt(candidates, lane));
    return (this.known = new NumberColumn(mask, numbers, arrays));
  }
}

export function inOrder(last: Candidate | undefined, after?: Candidate): Candidate[] {
  const candidates: Candidate[] = [];
  for (let each = last; each !== after && each !== undefined; each = each.previous) candidates.push(each);
  return candidates.reverse();
}

function itemsAt(candidates: readonly Candidate[], lane: number): Value[] {
  reserve(candidates.length);
  columnWork.nanoseconds += NANOSECONDS_PER_CANDIDATE * candidates.length;
  const items: Value[] = [];
  for (const { item, bits } of candidates) if (bits === undefined || bitAt(bits, lane) === 1) items.push(item);
  return items;
}

function withCandidate(previous: Candidate | undefined, item: Value, bits: Bits | undefined): Candidate {
  return { item, bits, previous, length: (previous?.length ?? 0) + 1 };
}

/** The last candidate of a selection or of a short plain array, or null for any other value. */
function candidatesOf(list: Value, mask: Mask): Candidate | undefined | null {
  if (list instanceof Selection) return list.lanes === mask.lanes ? list.last : null;
  if (!Array.isArray(list) || list.length > MOST_MERGED) return null;
  const { columns, at } = templateOf(list, mask);
  if (columns.length > 0) return null;
  return (at(mask.first) as Value[]).reduce<Candidate | undefined>(
    (last, item) => withCandidate(last, item, undefined),
    undefined,
  );
}

/** `a + b`, where one is a selection. Undefined where the result is none. */
export function concatSelections(a: Value, b: Value, mask: Mask): Value | undefined {
  if (!(a instanceof Selection || b instanceof Selection)) return undefined;
  let last = candidatesOf(a, mask);
  const added = last === null ? null : candidatesOf(b, mask);
  if (last === null || added === null) return undefined;
  for (const { item, bits } of inOrder(added)) last = withCandidate(last, item, bits);
  return new Selection(mask.lanes, last as Candidate);
}

/** For two lists that are selections, or differ in length. Undefined where they are too unlike. */
export function mergeSelections(a: Value, left: Mask, b: Value, right: Mask): Value | undefined {
  const x = candidatesOf(a, left);
  const y = x === null ? null : candidatesOf(b, right);
  if (x === null || y === null) return undefined;
  let [shared, other] = [x, y];
  for (let steps = 0; shared !== other; steps++) {
    if (steps > MOST_MERGED) return undefined;
    if ((shared?.length ?? 0) >= (other?.length ?? 0)) shared = shared?.previous;
    else other = other?.previous;
  }
  const [own, theirs] = [inOrder(x, shared), inOrder(y, shared)];
  let [last, same] = [shared, 0];
  for (
    ;
    same < own.length && Object.is(own[same].item, theirs[same]?.item) && own[same].bits === theirs[same].bits;
    same++
  ) {
    last = withCandidate(last, own[same].item, own[same].bits);
  }
  for (const [candidates, side] of [
    [own, left],
    [theirs, right],
  ] as const) {
    for (const { item, bits } of candidates.slice(same)) {
      last = withCandidate(last, item, bits === undefined ? side.bits : combine(bits, side.bits, AND));
    }
  }
  return last && new Selection(left.lanes, last);
}
