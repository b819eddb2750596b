// The libraries' `body intrinsic` functions that touch no qubit.
import { bitLength } from "../arithmetic/bigint";
import { maxInt, minInt, toInt } from "../arithmetic/int";
import { userFailure } from "../machine/operations";
import { builtin, type BuiltinDefinition, type BuiltinTable, type Runtime } from "../machine/runtime";
import { type Int, type Range, unit, type Value } from "../values";
import { formatNumber } from "./dotnet-format";
import { formatWithPrecision } from "./fixed-point";

type Definition = BuiltinDefinition<Runtime>;

/** Each takes its own closure, so that V8 sees one target at each call and can inline it. */
function real(run: (runtime: Runtime, x: number) => number): Definition {
  return builtin("(Double) -> Double", run);
}

export const classicalBuiltins: BuiltinTable<Runtime> = {
  Message: builtin("(String) -> Unit", (runtime, text: string) => {
    runtime.output({ kind: "message", text });
    return unit;
  }),
  Length: builtin("('T[]) -> Int", (_, array: readonly Value[]) => array.length),
  /** A count has its own, which is true. */
  IsResourceEstimating: builtin("() -> Bool", () => false),

  RangeStart: builtin("(Range) -> Int", (_, range: Range) => range.start),
  RangeStep: builtin("(Range) -> Int", (_, range: Range) => range.step),
  RangeEnd: builtin("(Range) -> Int", (_, range: Range) => range.end),

  IntAsDouble: builtin("(Int) -> Double", (_, a: Int) => (typeof a === "number" ? a : Number(a))),
  IntAsBigInt: builtin("(Int) -> BigInt", (_, a: Int) => BigInt(a)),
  BigIntAsInt: builtin("(BigInt) -> Int", (_, a: bigint) => bigIntAsInt(a)),
  Truncate: builtin("(Double) -> Int", (_, x: number) => truncate(x)),

  DoubleAsStringWithPrecision: builtin("(Double, Int) -> String", (_, x: number, digits: Int) =>
    formatWithPrecision(x, digits),
  ),
  DoubleAsStringWithFormat: builtin("(Double, String) -> String", (_, x: number, format: string) =>
    formatNumber(x, format),
  ),
  IntAsStringWithFormat: builtin("(Int, String) -> String", (_, a: Int, format: string) =>
    formatNumber(BigInt(a), format),
  ),

  Sqrt: real((_, x) => Math.sqrt(x)),
  Log: real((_, x) => Math.log(x)),
  ExpD: real((_, x) => Math.exp(x)),
  Sin: real((_, x) => Math.sin(x)),
  Cos: real((_, x) => Math.cos(x)),
  Tan: real((_, x) => Math.tan(x)),
  Sinh: real((_, x) => Math.sinh(x)),
  Cosh: real((_, x) => Math.cosh(x)),
  Tanh: real((_, x) => Math.tanh(x)),
  ArcSin: real((_, x) => Math.asin(x)),
  ArcCos: real((_, x) => Math.acos(x)),
  ArcTan: real((_, x) => Math.atan(x)),
  ArcTan2: builtin("(Double, Double) -> Double", (_, y: number, x: number) => Math.atan2(y, x)),
};

function bigIntAsInt(a: bigint): Int {
  if (a >= minInt && a <= maxInt) return toInt(a);
  const bits = bitLength(a);
  throw userFailure(`BigIntAsInt: ${bits > 256 ? `a number of ${bits} bits` : a} does not fit in an Int`);
}

/** NaN gives 0, and a number out of range the nearest Int. */
function truncate(x: number): Int {
  if (Math.abs(x) < 2 ** 31) return x | 0;
  if (Math.abs(x) < 2 ** 63) return toInt(BigInt(Math.trunc(x)));
  return Number.isNaN(x) ? 0 : x > 0 ? maxInt : minInt;
}
