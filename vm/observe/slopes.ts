// The derivatives of the VM's operators and built-in functions on Doubles.
import { Op } from "../bytecode/opcodes";

/** The slope in one operand, given both operands and the result. It is not finite where there is none. */
export type Slope = (a: number, b: number, result: number) => number;

export interface Rule {
  /** How a message names the operation. */
  readonly name: string;
  readonly slopes: readonly [Slope] | readonly [Slope, Slope];
}

const one: Slope = () => 1;
const minusOne: Slope = () => -1;
/** A remainder jumps where it is 0, unless the dividend is 0 too. */
const unlessJump = (a: number, rest: number, slope: number): number => (rest === 0 && a !== 0 ? NaN : slope);

export const operatorRules: Readonly<Partial<Record<Op, Rule>>> = {
  [Op.AddDouble]: { name: "+", slopes: [one, one] },
  [Op.SubDouble]: { name: "-", slopes: [one, minusOne] },
  [Op.NegDouble]: { name: "-", slopes: [minusOne] },
  [Op.MulDouble]: { name: "*", slopes: [(_, b) => b, (a) => a] },
  [Op.DivDouble]: { name: "/", slopes: [(_, b) => 1 / b, (_, b, quotient) => -quotient / b] },
  [Op.ModDouble]: {
    name: "%",
    slopes: [(a, _, rest) => unlessJump(a, rest, 1), (a, b, rest) => unlessJump(a, rest, Math.round((rest - a) / b))],
  },
  [Op.PowDouble]: {
    name: "^",
    slopes: [(a, b) => (b === 0 ? 0 : b * a ** (b - 1)), (a, b, power) => (a === 0 && b > 0 ? 0 : power * Math.log(a))],
  },
};

const functionSlopes: Readonly<Record<string, Rule["slopes"]>> = {
  Sqrt: [(_, __, root) => 0.5 / root],
  Log: [(x) => (x > 0 ? 1 / x : NaN)],
  ExpD: [(_, __, power) => power],
  Sin: [(x) => Math.cos(x)],
  Cos: [(x) => -Math.sin(x)],
  Tan: [(_, __, tan) => 1 + tan * tan],
  Sinh: [(x) => Math.cosh(x)],
  Cosh: [(x) => Math.sinh(x)],
  Tanh: [(x) => Math.cosh(x) ** -2],
  ArcSin: [(x) => 1 / Math.sqrt((1 - x) * (1 + x))],
  ArcCos: [(x) => -1 / Math.sqrt((1 - x) * (1 + x))],
  ArcTan: [(x) => 1 / (1 + x * x)],
  // It jumps across the negative axis.
  ArcTan2: [
    (y, x) => (y === 0 && x < 0 ? NaN : x / Math.hypot(x, y) / Math.hypot(x, y)),
    (y, x) => -y / Math.hypot(x, y) / Math.hypot(x, y),
  ],
};

export const functionRules: ReadonlyMap<string, Rule> = new Map(
  Object.entries(functionSlopes).map(([name, slopes]) => [name, { name, slopes }]),
);
