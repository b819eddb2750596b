// Indices, slices and index sets: of registers, of arrays, and of the bits of a number. What is selected from a variable
// can be assigned to, by putting the changed part back into the whole.
import { Op } from "../../vm/bytecode/opcodes";
import { and, compare, helper, integer, item, itemAt, lengthOf, map, op, range, upTo } from "../circuit/fold";
import { bind, block, choose, constantOf, declare, fail, forEach, int, isFixed, kept, load } from "../circuit/nodes";
import { type Node, pack, variable } from "../circuit/nodes";
import type { Span } from "../source";
import { convert, toInt } from "./casts";
import { checkExpression } from "./expressions";
import { bitAt, toBits } from "./integers";
import { asRegister, binary } from "./operators";
import type { Scope } from "./scope";
import type { Expression, ExpressionOf } from "./tree";
import { type ArrayType, arrayOf, bitType, counted, hasWidth, type IntegerType, isBig, refusal } from "./types";
import { type Type, typeText, type Value } from "./types";

/** One item, or with `several` an array of the positions of some. */
interface Selector {
  readonly several: boolean;
  readonly node: Node;
  readonly count?: number;
}

/** Counts a negative index from the end. */
const positionOf = helper("index", (index, length) => {
  const isInside = and(compare("<", index, length), compare(">=", integer("+", index, length), int(0)));
  const position = choose(compare("<", index, int(0)), integer("+", index, length), index);
  return choose(isInside, position, fail("the index is out of range"));
});

const positionsIn = helper("slice", (start, step, end, length) => {
  const fromEnd = (index: Node): Node => choose(compare("<", index, int(0)), integer("+", index, length), index);
  const inside = (at: Node): Node =>
    choose(and(compare(">=", at, int(0)), compare("<", at, length)), at, fail("the slice is out of range"));
  return map(range(fromEnd(start), step, fromEnd(end)), inside);
});

const gather = helper("slice", (array, positions) => map(positions, (at) => itemAt(array, at)));

const scatter = helper("assignment to a slice", (array, positions, items) => {
  const copy = variable(true);
  const put = (i: Node): Node => ({
    kind: "update",
    variable: copy,
    index: itemAt(positions, i),
    value: itemAt(items, i),
  });
  const isEven = compare("==", lengthOf(positions), lengthOf(items));
  const result = choose(isEven, block([forEach(upTo(lengthOf(items)), put), load(copy)]), fail("the lengths differ"));
  return block([declare(copy, array), result]);
});

/** With `setup`, the result can be assigned to and used several times: what its indices compute is declared there. */
export function checkIndex(scope: Scope, { target, indices }: ExpressionOf<"index">, setup?: Node[]): Value {
  if (setup) return select(scope, checkPlace(scope, target, setup), indices, setup);
  const { type, node } = checkExpression(scope, target);
  // Nearly every operand of a long circuit is such a one.
  const [first] = indices;
  if (type.kind === "array" && node.kind === "pack" && node.isFixed && first.kind === "int" && indices.length === 1) {
    if (first.value < node.items.length) return { type: type.item, node: node.items[Number(first.value)] };
  }
  const local: Node[] = [];
  // A slice of an array whose length is unknown reads the array twice.
  const isReadTwice = type.kind === "array" && type.length === undefined && node.kind !== "load";
  const value = select(scope, { type, node: isReadTwice ? kept(node, local) : node }, indices);
  return local.length === 0 ? value : { type: value.type, node: block([...local, value.node]) };
}

/** An expression that is assigned to or given an alias. It has no `write` unless it is made of parts of variables. */
export function checkPlace(scope: Scope, expression: Expression, setup: Node[]): Value {
  if (expression.kind === "name") return scope.lookUp(expression);
  if (expression.kind === "index") return checkIndex(scope, expression, setup);
  if (expression.kind !== "chain" || expression.steps.some(({ operator }) => operator !== "++")) {
    const { type, node } = checkExpression(scope, expression);
    return { type, node: kept(node, setup) };
  }
  return expression.steps.reduce(
    (left, { operand, span }) => joinPlaces(left, checkPlace(scope, operand, setup), span),
    checkPlace(scope, expression.first, setup),
  );
}

function joinPlaces(left: Value, right: Value, span: Span): Value {
  const whole = binary("++", left, right, span);
  const [{ node: first, write: writeFirst }, { write: writeSecond }] = [asRegister(left), asRegister(right)];
  if (!writeFirst || !writeSecond) return whole;
  const part = (all: Node, from: Node, to: Node): Node =>
    op(Op.Slice, all, range(from, int(1), integer("-", to, int(1))));
  const write = (value: Node): Node => {
    const setup: Node[] = [];
    const [all, split] = [kept(value, setup), kept(lengthOf(first), setup)];
    return block([...setup, writeFirst(part(all, int(0), split)), writeSecond(part(all, split, lengthOf(all)))]);
  };
  return { ...whole, write };
}

function select(scope: Scope, whole: Value, [index, ...rest]: readonly Expression[], setup?: Node[]): Value {
  const { type } = whole;
  if (type.kind !== "array" && !hasWidth(type)) {
    throw refusal(index.span, "TypeMismatch", `a \`${typeText(type)}\` cannot be indexed`);
  }
  const length = type.kind === "array" ? type.length : type.width;
  const found = selectorOf(scope, index, length === undefined ? lengthOf(whole.node) : int(length));
  const selector = setup ? { ...found, node: kept(found.node, setup) } : found;
  const part = type.kind === "array" ? ofArray(whole, type, selector) : ofNumber(whole, type, selector, index.span);
  if (rest.length === 0) return part;
  if (!selector.several) return select(scope, part, rest, setup);
  return ofEachRow(scope, part, rest, setup);
}

function ofArray({ node, write, variable }: Value, type: ArrayType, { several, node: at, count }: Selector): Value {
  if (several) {
    const writeSlice = write && ((items: Node) => write(scatter(node, at, items)));
    return { type: arrayOf(type.item, count), node: gather(node, at), write: writeSlice };
  }
  const read = isFixed(at) && type.length !== undefined ? item(node, Number(constantOf(at))) : itemAt(node, at);
  if (!write) return { type: type.item, node: read };
  const writeItem = (value: Node): Node =>
    variable ? { kind: "update", variable, index: at, value } : write(op(Op.Update, node, at, value));
  return { type: type.item, node: read, write: writeItem };
}

function ofNumber({ node, write }: Value, type: IntegerType, selector: Selector, span: Span): Value {
  const bitsType = arrayOf(bitType, type.width);
  const writeBits = write && ((bits: Node) => write(convert({ type: bitsType, node: bits }, type, span)));
  const part = ofArray({ type: bitsType, node: toBits(node, type, type.width), write: writeBits }, bitsType, selector);
  return selector.several ? part : { ...part, node: bitAt(node, selector.node, isBig(type)) };
}

/** The further indices of `a[1:2, 0]`, which apply to each row that the first has selected. */
function ofEachRow(scope: Scope, rows: Value, indices: readonly Expression[], setup?: Node[]): Value {
  const { item: rowType, length } = rows.type as ArrayType;
  const row = variable();
  const current: Value = { type: rowType, node: load(row), write: (value) => value };
  const local: Node[] = [];
  const part = select(scope, current, indices, local);
  // An index that is computed for a row stays with that row.
  const inRow = (value: Node, result: Node): Node => block([declare(row, value), ...local, result]);
  const type: Type = arrayOf(part.type, length);
  const node = map(rows.node, (each) => inRow(each, part.node));
  const [writeRows, changed] = [rows.write, part.write];
  if (!setup || !writeRows || !changed) return { type, node };
  const write = (value: Node): Node =>
    writeRows(
      bind([rows.node, value], (old, items) =>
        map(upTo(lengthOf(old)), (i) => inRow(itemAt(old, i), changed(itemAt(items, i)))),
      ),
    );
  return { type, node, write };
}

function selectorOf(scope: Scope, index: Expression, length: Node): Selector {
  const size = constantOf(length) as number | undefined;
  const asInt = (expression: Expression): Node => toInt(checkExpression(scope, expression), expression.span);
  const outOfRange = (at: number, { span }: Expression): Error =>
    refusal(span, "IndexOutOfRange", `index ${at} is out of range: there ${size === 1 ? "is" : "are"} ${size}`);
  const position = (expression: Expression): Node => {
    const node = asInt(expression);
    if (size === undefined || !isFixed(node)) return positionOf(node, length);
    const at = Number(constantOf(node));
    if (at >= size || at < -size) throw outOfRange(at, expression);
    return at < 0 ? int(at + size) : node;
  };
  if (index.kind !== "range" && index.kind !== "list") return { several: false, node: position(index) };
  if (index.kind === "list") {
    if (index.items.length === 0) throw refusal(index.span, "EmptySlice", "an index set cannot be empty");
    return { several: true, node: pack(index.items.map(position)), count: index.items.length };
  }

  const setup: Node[] = [];
  const step = kept(index.step ? asInt(index.step) : int(1), setup);
  const edge = (forwards: number, backwards: number): Node =>
    choose(compare(">", step, int(0)), int(forwards), int(backwards));
  const ends = [index.start ? asInt(index.start) : edge(0, -1), index.end ? asInt(index.end) : edge(-1, 0)];
  const node = positionsIn(ends[0], step, ends[1], length);
  if (size === undefined || ![...ends, step].every(isFixed)) return { several: true, node: block([...setup, node]) };

  const stride = Number(constantOf(step));
  if (stride === 0) throw refusal(index.span, "RangeStepZero", "a range cannot have a step of zero");
  const [first, last] = ends
    .map((end) => Number(constantOf(end)))
    .map((at) => (at < 0 && at >= -size ? at + size : at));
  const count = Math.floor((last - first) / stride) + 1;
  if (count < 1) throw refusal(index.span, "EmptySlice", `this range selects none of the ${counted(size, "item")}`);
  const outside = [first, first + (count - 1) * stride].find((at) => at < 0 || at >= size);
  if (outside !== undefined) throw outOfRange(outside, index);
  return { several: true, node, count };
}
