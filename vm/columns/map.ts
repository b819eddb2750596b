// Applies a function of plain values to values that hold columns, once for each distinct input that occurs.
import { RunError } from "../errors";
import type { Value } from "../values";
import { combine, pairsIn } from "./bits";
import { BitColumn } from "./column";
import { columnOfGroups, groupLanes, type Groups, maskOfGroups, templateOf } from "./groups";
import type { Mask } from "./mask";
import { columnWork } from "./memory";

const NANOSECONDS_PER_GROUP = 150;

type Mapper = (inputs: readonly Value[]) => Value;

/** Thrown where the shots of a mask cannot go on with the others. It is no Error, since taking a stack is slow. */
export class Parting {
  constructor(readonly mask: Mask) {}
}

/** Throws a RunError if all lanes fail alike, and a Parting if only some do. */
export function mapLanes(inputs: readonly Value[], mask: Mask, map: Mapper): Value {
  try {
    const quick = mapBits(inputs, mask, map);
    if (quick !== undefined) return quick;
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
  }
  const { columns, at } = templateOf(inputs, mask);
  if (columns.length === 0) return map(at(mask.first) as Value[]);
  return mapGroups(groupLanes(columns, mask), mask, (lane) => map(at(lane) as Value[]));
}

export function mapGroups(groups: Groups, mask: Mask, map: (lane: number) => Value): Value {
  columnWork.nanoseconds += NANOSECONDS_PER_GROUP * groups.firsts.length;
  const errors = new Map<number, RunError>();
  const results = groups.firsts.map((lane, group) => {
    try {
      return map(lane);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
      errors.set(group, error);
      return 0;
    }
  });
  if (errors.size === 0) return columnOfGroups(groups, mask, results);
  if (errors.size < results.length) throw new Parting(maskOfGroups(groups, mask, (group) => errors.has(group)));
  // Parting by halves keeps the work near n·log(n) where every lane has a message of its own.
  const messages = [...new Set([...errors.values()].map(({ message }) => message))];
  if (messages.length === 1) throw errors.get(0);
  const half = new Set(messages.slice(0, messages.length >> 1));
  throw new Parting(maskOfGroups(groups, mask, (group) => half.has((errors.get(group) as RunError).message)));
}

/** For plain operands and one or two rows of bits, with at most two results: a word of lanes at a time. */
function mapBits(inputs: readonly Value[], mask: Mask, map: Mapper): Value | undefined {
  let a: BitColumn | undefined;
  let b: BitColumn | undefined;
  for (const input of inputs) {
    if (typeof input !== "object") continue;
    if (!(input instanceof BitColumn) || input.lanes !== mask.lanes) return undefined;
    if (a === undefined || input.bits === a.bits) a = input;
    else if (b === undefined || input.bits === b.bits) b = input;
    else return undefined;
  }
  if (a === undefined) return undefined;
  const [first, second] = [a.bits, (b ?? a).bits];
  const occurring = b !== undefined ? pairsIn(first, second, mask.bits) : a.variesIn(mask) ? 0b1001 : 0;
  const results: Value[] = [];
  let table = 0;
  for (let pair = 0; pair < 4; pair++) {
    if (((occurring >> pair) & 1) === 0) continue;
    const entry = (column: BitColumn): Value => (pair & (column.bits === first ? 2 : 1) ? column.one : column.zero);
    const result = map(inputs.map((input) => (input instanceof BitColumn ? entry(input) : input)));
    let index = results.findIndex((known) => Object.is(known, result));
    if (index < 0) index = results.push(result) - 1;
    if (index > 1) return undefined;
    table |= index << pair;
  }
  if (results.length < 2) return results[0];
  return new BitColumn(mask.lanes, b === undefined ? first : combine(first, second, table), results[0], results[1]);
}
