// Values that depend on measurements that have not been made. A condition is a polynomial over GF(2) in the results, so
// equal conditions are written alike, and a parity of results is one with no products. What is too involved to follow
// gets a new variable of its own, which stands for "something else", and which no gate may depend on.
import { Boxed, type Value } from "../values";

/** Its terms. A term is its variables, sorted and joined by spaces; the empty term is 1. */
export type Polynomial = ReadonlySet<string>;

export const NEVER: Polynomial = new Set();
export const ALWAYS: Polynomial = new Set([""]);

/** The most pairs of terms in a product. */
const MOST_TERMS = 256;
let unknowns = 0;

export function measurement(index: number): Polynomial {
  return new Set([String(index)]);
}

export function unknownCondition(): Polynomial {
  return new Set([`?${unknowns++}`]);
}

export function isAlways(a: Polynomial): boolean {
  return a.size === 1 && a.has("");
}

export function sum(a: Polynomial, b: Polynomial): Polynomial {
  if (a.size < b.size) return sum(b, a);
  if (b.size === 0) return a;
  const terms = new Set(a);
  for (const term of b) if (!terms.delete(term)) terms.add(term);
  return terms;
}

export function not(a: Polynomial): Polynomial {
  return sum(a, ALWAYS);
}

export function product(a: Polynomial, b: Polynomial): Polynomial {
  if (isAlways(a)) return b;
  if (isAlways(b)) return a;
  if (a.size * b.size > MOST_TERMS) {
    const difference = sum(a, b);
    return difference.size === 0 ? a : isAlways(difference) ? NEVER : unknownCondition();
  }
  const terms = new Set<string>();
  for (const left of a) {
    for (const right of b) {
      const term = [...new Set(`${left} ${right}`.match(/\S+/g))].sort().join(" ");
      if (!terms.delete(term)) terms.add(term);
    }
  }
  return terms;
}

/** The measurements that it is the parity of, perhaps negated. Undefined if it is no parity. */
export function measurementsIn(condition: Polynomial): number[] | undefined {
  const indices = [...condition].filter((term) => term !== "").map(Number);
  return indices.some(Number.isNaN) ? undefined : indices.sort((a, b) => a - b);
}

/** One of two values, neither of which is itself Boxed. */
export class Choice extends Boxed {
  constructor(
    readonly condition: Polynomial,
    readonly ifFalse: Value,
    readonly ifTrue: Value,
  ) {
    super();
  }
}

/** Any other value that depends on results. */
export class Unknown extends Boxed {
  /** `isOdd` is given for an Int that only counts up from 0, such as a number of Ones. */
  constructor(readonly isOdd?: Polynomial) {
    super();
  }
}

export function choice(condition: Polynomial, ifFalse: Value, ifTrue: Value): Value {
  if (condition.size === 0 || Object.is(ifFalse, ifTrue)) return ifFalse;
  return isAlways(condition) ? ifTrue : new Choice(condition, ifFalse, ifTrue);
}

function sidesOf(value: Value): readonly Value[] {
  return value instanceof Choice ? [value.ifFalse, value.ifTrue] : [value];
}

/** Where a value that is not Unknown passes a test. */
export function where(value: Value, test: (side: Value) => boolean): Polynomial {
  if (!(value instanceof Choice)) return test(value) ? ALWAYS : NEVER;
  const [first, second] = sidesOf(value).map(test);
  return sum(first === second ? NEVER : value.condition, first ? ALWAYS : NEVER);
}

/** Undefined unless the value may be a count. */
export function oddness(value: Value): Polynomial | undefined {
  if (value instanceof Unknown) return value.isOdd;
  const isCount = sidesOf(value).every((side) => Number.isSafeInteger(side) && (side as number) >= 0);
  return isCount ? where(value, (side) => (side as number) % 2 === 1) : undefined;
}

function select(condition: Polynomial, ifFalse: Polynomial, ifTrue: Polynomial): Polynomial {
  return sum(ifFalse, product(condition, sum(ifFalse, ifTrue)));
}

/** The value that is `ifTrue` where the condition holds, and `ifFalse` elsewhere. */
export function merged(condition: Polynomial, ifFalse: Value, ifTrue: Value): Value {
  if (Object.is(ifFalse, ifTrue)) return ifFalse;
  if (Array.isArray(ifFalse) && Array.isArray(ifTrue) && ifFalse.length === ifTrue.length) {
    return ifFalse.map((item, i) => (item === ifTrue[i] ? item : merged(condition, item, ifTrue[i])));
  }
  const sides = [...new Set([...sidesOf(ifFalse), ...sidesOf(ifTrue)])];
  if (sides.length <= 2 && !sides.some((side) => side instanceof Unknown)) {
    const [left, right] = [ifFalse, ifTrue].map((value) => where(value, (side) => side === sides[1]));
    return choice(select(condition, left, right), sides[0], sides[1] ?? sides[0]);
  }
  const [left, right] = [oddness(ifFalse), oddness(ifTrue)];
  return new Unknown(left && right && select(condition, left, right));
}

/** A function of values that may be Choices, which it is given one side of at a time. */
export function lifted(operands: readonly Value[], compute: (operands: readonly Value[]) => Value): Value {
  const place = operands.findIndex((operand) => operand instanceof Choice);
  if (place < 0) return compute(operands);
  const { condition } = operands[place] as Choice;
  const [ifFalse, ifTrue] = [false, true].map((holds) => {
    const settled = operands.map((operand) => {
      if (!(operand instanceof Choice)) return operand;
      const difference = sum(operand.condition, condition);
      if (difference.size > 0 && !isAlways(difference)) return operand;
      return holds === (difference.size === 0) ? operand.ifTrue : operand.ifFalse;
    });
    return lifted(settled, compute);
  });
  return merged(condition, ifFalse, ifTrue);
}
