// Integers of any width: wrapping, and the conversions to and from bits, floats and angles.
import { builtin, compare, helper, integer, isOne, itemAt, lengthOf, map } from "../circuit/fold";
import { range, real, reduce, upTo } from "../circuit/fold";
import { bind, choose, constant, constantOf, int, type Node, one, zero } from "../circuit/nodes";
import { type IntegerType, intType, isBig, unsigned } from "./types";

const intAsBig = builtin("IntAsBigInt", ["Int"], "BigInt", (value: number) => constant(BigInt(value)));
const bigAsInt = builtin("BigIntAsInt", ["BigInt"], "Int", int);
const intAsReal = builtin("IntAsDouble", ["Int"], "Double", (value: number) => constant(Number(value)));

/** Towards zero. Past 64 bits it gives the nearest Int. */
export const truncate = builtin("Truncate", ["Double"], "Int", (value: number) => {
  if (Math.abs(value) < 2 ** 63) return int(BigInt(Math.trunc(value)));
  return int(Number.isNaN(value) ? 0 : value > 0 ? 2n ** 63n - 1n : -(2n ** 63n));
});

export function literal(value: bigint, big: boolean): Node {
  return big ? constant(value) : int(value);
}

/** Undefined unless the integer is fixed. */
export function valueOf(node: Node): bigint | undefined {
  const value = constantOf(node);
  return value === undefined ? undefined : BigInt(value);
}

export function boundsOf({ kind, width }: IntegerType): [least: bigint, greatest: bigint] {
  const size = 1n << BigInt(width);
  return kind === "int" ? [-size / 2n, size / 2n - 1n] : [0n, size - 1n];
}

export function fits(value: bigint, type: IntegerType): boolean {
  return value === (type.kind === "int" ? BigInt.asIntN : BigInt.asUintN)(type.width, value);
}

/** Keeps the low bits that the type has room for. `big` says whether the node is a BigInt. */
export function wrap(node: Node, type: IntegerType, big = isBig(type)): Node {
  if (!big && type.width === 64) return node;
  const [least, greatest] = boundsOf(type);
  const mask = literal(greatest - least, big);
  if (least === 0n) return integer("&", node, mask, big);
  const offset = literal(least, big);
  return integer("+", integer("&", integer("-", node, offset, big), mask, big), offset, big);
}

export function widen(node: Node, type: IntegerType): Node {
  return isBig(type) ? node : intAsBig(node);
}

export function resize(node: Node, from: IntegerType, to: IntegerType): Node {
  const [fromSigned, toSigned] = [from.kind === "int", to.kind === "int"];
  const isContained = fromSigned === toSigned ? from.width <= to.width : toSigned && from.width < to.width;
  if (isBig(from) && !isBig(to)) return bigAsInt(wrap(node, to, true));
  const held = isBig(to) ? widen(node, from) : node;
  return isContained ? held : wrap(held, to);
}

export function bitAsInt(bit: Node): Node {
  return choose(isOne(bit), int(1), int(0));
}

/** `place` is an Int from 0 to below the width. */
export function bitAt(node: Node, place: Node, big: boolean): Node {
  const low = integer("&", integer(">>", node, place, big), literal(1n, big), big);
  return choose(compare("==", low, literal(0n, big)), zero, one);
}

/** Makes the helpers for Ints and for BigInts. */
function twins(name: string, build: (big: boolean, ...args: Node[]) => Node): ((...args: Node[]) => Node)[] {
  return [false, true].map((big) => helper(name, (...args) => build(big, ...args)));
}

const readBits = twins("bits as an integer", (big, bits) =>
  reduce(range(integer("-", lengthOf(bits), int(1)), int(-1), int(0)), literal(0n, big), (sofar, place) => {
    const digit = choose(isOne(itemAt(bits, place)), literal(1n, big), literal(0n, big));
    return integer("+", integer("*", sofar, literal(2n, big), big), digit, big);
  }),
);

const writeBits = twins("an integer as bits", (big, value, width) => map(upTo(width), (at) => bitAt(value, at, big)));

/** As a `uint[width]`. */
export function fromBits(bits: Node, width: number): Node {
  return readBits[Number(isBig(unsigned(width)))](bits);
}

/** In two's complement. */
export function toBits(node: Node, from: IntegerType, width: number): Node {
  const big = isBig(from) || width > 64;
  return writeBits[Number(big)](big ? widen(node, from) : node, int(width));
}

/** From the most significant 32 bits down. The first of them carry the sign. */
const bigAsReal = helper("an integer as a float", (value, top) => {
  const shifted = (place: Node): Node => integer(">>", value, place, true);
  return reduce(range(integer("-", top, int(32)), int(-32), int(0)), intAsReal(bigAsInt(shifted(top))), (sum, at) => {
    const digit = intAsReal(bigAsInt(wrap(shifted(at), unsigned(32), true)));
    return real("+", real("*", sum, constant(2 ** 32)), digit);
  });
});

export function toReal(node: Node, type: IntegerType): Node {
  return isBig(type) ? bigAsReal(node, int(32 * Math.floor(type.width / 32))) : intAsReal(node);
}

/** A count past the width shifts every bit out. */
export function shift(operator: "<<" | ">>", node: Node, type: IntegerType, count: Node): Node {
  const big = isBig(type);
  const shifted = bind([node, count], (value, by) => {
    const most = int(big ? type.width : 63);
    const beyond = operator === "<<" ? literal(0n, big) : integer(">>", value, most, big);
    return choose(compare(">", by, most), beyond, integer(operator, value, by, big));
  });
  return operator === "<<" ? wrap(shifted, type) : shifted;
}

const tau = constant(2 * Math.PI);
/** An angle is computed with at most this many bits, which is more than a Double has. */
const finestAngle = 62;

/** To the nearest whole number, and to the even one on a tie: adding 2^52 leaves a Double no room for a fraction. */
const roundToEven = helper("rounding", (x) => {
  const via = (large: number): Node => real("-", real("+", x, constant(large)), constant(large));
  const positive = choose(compare("<", x, constant(2 ** 52)), via(2 ** 52), x);
  const negative = choose(compare(">", x, constant(-(2 ** 52))), via(-(2 ** 52)), x);
  return truncate(choose(compare("<", x, constant(0)), negative, positive));
});

export function realAsAngle(radians: Node, type: IntegerType): Node {
  const coarse = { ...type, width: Math.min(type.width, finestAngle) };
  const turns = real("/", real("%", radians, tau), tau);
  return rescale(wrap(roundToEven(real("*", turns, constant(2 ** coarse.width))), coarse), coarse, type);
}

export function angleAsReal(node: Node, type: IntegerType): Node {
  const coarse = { ...type, width: Math.min(type.width, finestAngle) };
  return real("*", toReal(rescale(node, type, coarse), intType), constant((2 * Math.PI) / 2 ** coarse.width));
}

/** The nearest angle of another width, and the even one on a tie. */
export function rescale(node: Node, from: IntegerType, to: IntegerType): Node {
  const lost = from.width - to.width;
  if (lost === 0) return node;
  if (lost < 0) return integer("<<", resize(node, from, to), int(-lost), isBig(to));
  const big = isBig(from);
  return bind([node], (value) => {
    const odd = integer("&", integer(">>", value, int(lost), big), literal(1n, big), big);
    const nudge = integer("+", literal((1n << BigInt(lost - 1)) - 1n, big), odd, big);
    return resize(integer(">>", integer("+", value, nudge, big), int(lost), big), from, to);
  });
}
