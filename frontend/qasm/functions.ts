// The built-in functions and constants. They apply at run time too.
import { helper, integer, item, lengthOf, negated, reduce } from "../circuit/fold";
import { bind, constant, int, type Node } from "../circuit/nodes";
import type { Span } from "../source";
import { constantInt, convert, toInt } from "./casts";
import { complexExp, complexRoot, floor, math } from "./complex";
import { bitAsInt, resize, shift, toBits } from "./integers";
import { binary, onBitsOf } from "./operators";
import { complexType, floatType, hasWidth, intType, isBig, isBits, isQuantum, refusal, typeText } from "./types";
import { uintType, unsigned, type Value } from "./types";

export interface BuiltinFunction {
  /** The numbers of arguments that it takes. */
  readonly arities: readonly number[];
  readonly call: (args: readonly Value[], span: Span) => Value;
}

const float = (value: number): Value => ({ type: floatType, node: constant(value) });
const [pi, tau, euler] = [Math.PI, 2 * Math.PI, Math.E].map(float);

export const builtinConstants: ReadonlyMap<string, Value> = new Map(
  Object.entries({ pi, π: pi, tau, τ: tau, euler, ℇ: euler }),
);

function ofReal(compute: (x: Node) => Node, ofComplex?: (z: Node) => Node): BuiltinFunction {
  return {
    arities: [1],
    call: ([x], span) =>
      ofComplex && x.type.kind === "complex"
        ? { type: complexType, node: ofComplex(x.node) }
        : { type: floatType, node: compute(convert(x, floatType, span)) },
  };
}

function part(index: number): BuiltinFunction {
  return { arities: [1], call: ([z], span) => ({ type: floatType, node: item(convert(z, complexType, span), index) }) };
}

function ofOperator(operator: string): BuiltinFunction {
  return { arities: [2], call: ([a, b], span) => binary(operator, a, b, span) };
}

const countOnes = helper("popcount", (bits) => reduce(bits, int(0), (sum, bit) => integer("+", sum, bitAsInt(bit))));

function popcount([{ type, node }]: readonly Value[], span: Span): Value {
  if (hasWidth(type)) return { type: uintType, node: countOnes(toBits(node, type, type.width)) };
  if (isBits(type)) return { type: uintType, node: countOnes(node) };
  throw refusal(span, "TypeMismatch", `\`popcount\` does not apply to \`${typeText(type)}\``);
}

function rotation(direction: 1 | -1): BuiltinFunction {
  return {
    arities: [2],
    call: ([value, distance], span) =>
      onBitsOf(value, span, (raw, type) => {
        const [bits, width] = [unsigned(type.width), int(type.width)];
        const signed = integer("*", integer("%", toInt(distance, span), width), int(direction));
        return bind([resize(raw, type, bits), integer("%", integer("+", signed, width), width)], (it, by) => {
          const [high, low] = [shift("<<", it, bits, by), shift(">>", it, bits, integer("-", width, by))];
          return resize(integer("|", high, low, isBig(bits)), bits, type);
        });
      }),
  };
}

function sizeof([array, dimension]: readonly Value[], span: Span): Value {
  let { type, node } = array;
  const depth = dimension ? constantInt(dimension, span, "the dimension") : 0;
  for (let level = 0; type.kind === "array" && depth >= 0; level++) {
    if (level === depth) return { type: intType, node: type.length === undefined ? lengthOf(node) : int(type.length) };
    [type, node] = [type.item, item(node, 0)];
    if (isQuantum(type)) break;
  }
  throw refusal(span, "TypeMismatch", `\`${typeText(array.type)}\` has no dimension ${depth}`);
}

export const builtinFunctions: ReadonlyMap<string, BuiltinFunction> = new Map(
  Object.entries({
    ...Object.fromEntries(Object.entries(math).map(([name, compute]) => [name, ofReal(compute)])),
    // The names in OpenQASM 2, and in Qiskit's reading of it.
    ln: ofReal(math.log),
    asin: ofReal(math.arcsin),
    acos: ofReal(math.arccos),
    atan: ofReal(math.arctan),
    exp: ofReal(math.exp, complexExp),
    sqrt: ofReal(math.sqrt, complexRoot),
    floor: ofReal(floor),
    ceiling: ofReal((x) => negated(floor(negated(x)))),
    real: part(0),
    imag: part(1),
    mod: ofOperator("%"),
    pow: ofOperator("**"),
    popcount: { arities: [1], call: popcount },
    rotl: rotation(1),
    rotr: rotation(-1),
    sizeof: { arities: [1, 2], call: sizeof },
  }),
);
