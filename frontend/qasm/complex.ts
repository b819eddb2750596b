// Functions of floats, and the arithmetic of the types that are pairs of them: complex numbers and durations.
import { and, builtin, compare, helper, item, negated, real } from "../circuit/fold";
import { bind, choose, constant, fail, type Node, pack } from "../circuit/nodes";

function realFunction(name: string, compute: (...args: number[]) => number): (...args: Node[]) => Node {
  const parameters = Array.from({ length: compute.length }, () => "Double" as const);
  return builtin(name, parameters, "Double", (...args: number[]) => constant(compute(...args)));
}

export const math = {
  sin: realFunction("Sin", Math.sin),
  cos: realFunction("Cos", Math.cos),
  tan: realFunction("Tan", Math.tan),
  arcsin: realFunction("ArcSin", Math.asin),
  arccos: realFunction("ArcCos", Math.acos),
  arctan: realFunction("ArcTan", Math.atan),
  exp: realFunction("ExpD", Math.exp),
  log: realFunction("Log", Math.log),
  sqrt: realFunction("Sqrt", Math.sqrt),
};

export const arcTan2 = realFunction("ArcTan2", Math.atan2);

const zero = constant(0);

export const plus = (a: Node, b: Node): Node => real("+", a, b);
export const minus = (a: Node, b: Node): Node => real("-", a, b);
export const times = (a: Node, b: Node): Node => real("*", a, b);
export const over = (a: Node, b: Node): Node => real("/", a, b);

export const floor = helper("floor", (x) =>
  bind([real("%", x, constant(1))], (fraction) => {
    const whole = minus(x, fraction);
    // An infinity has no fraction.
    const upwards = choose(compare(">=", fraction, zero), whole, x);
    return choose(compare("<", fraction, zero), minus(whole, constant(1)), upwards);
  }),
);

/** A helper of pairs, which `build` takes part by part. */
function ofPairs(name: string, build: (...parts: Node[]) => Node): (...pairs: Node[]) => Node {
  return helper(name, (...pairs) => build(...pairs.flatMap((pair) => [item(pair, 0), item(pair, 1)])));
}

const squaredSize = (a: Node, b: Node): Node => plus(times(a, a), times(b, b));

export const pairSum = ofPairs("+", (a, b, c, d) => pack([plus(a, c), plus(b, d)]));
export const pairDifference = ofPairs("-", (a, b, c, d) => pack([minus(a, c), minus(b, d)]));
export const pairEquals = ofPairs("==", (a, b, c, d) => and(compare("==", a, c), compare("==", b, d)));

export const complexProduct = ofPairs("*", (a, b, c, d) =>
  pack([minus(times(a, c), times(b, d)), plus(times(a, d), times(b, c))]),
);

export const complexQuotient = ofPairs("/", (a, b, c, d) => {
  const size = squaredSize(c, d);
  return pack([over(plus(times(a, c), times(b, d)), size), over(minus(times(b, c), times(a, d)), size)]);
});

export const complexExp = ofPairs("exp", (a, b) =>
  pack([times(math.exp(a), math.cos(b)), times(math.exp(a), math.sin(b))]),
);

const complexLog = ofPairs("log", (a, b) => pack([over(math.log(squaredSize(a, b)), constant(2)), arcTan2(b, a)]));

/** The principal value. */
export const complexPower = helper("**", (base, exponent) => {
  const origin = pack([zero, zero]);
  const ofZero = choose(pairEquals(exponent, origin), pack([constant(1), zero]), origin);
  return choose(pairEquals(base, origin), ofZero, complexExp(complexProduct(exponent, complexLog(base))));
});

/** The principal root. Its larger part comes from a sum, so that nothing cancels. */
export const complexRoot = ofPairs("sqrt", (a, b) => {
  const isLeft = compare("<", a, zero);
  const size = math.sqrt(squaredSize(a, b));
  return bind([math.sqrt(over(plus(size, choose(isLeft, negated(a), a)), constant(2)))], (larger) => {
    const smaller = choose(compare("==", larger, zero), zero, over(b, times(larger, constant(2))));
    const left = choose(compare("<", b, zero), pack([negated(smaller), negated(larger)]), pack([smaller, larger]));
    return choose(isLeft, left, pack([larger, smaller]));
  });
});

/** The value of a `stretch` and of `durationof`, which only hardware could give. */
export const unknownDuration = pack([constant(NaN), constant(NaN)]);

/** Two durations as numbers of one unit. They have none if either is unknown, or if they mix `dt` with seconds. */
export const inOneUnit = ofPairs("durations", (a, b, c, d) => {
  const bothZero = (x: Node, y: Node): Node => and(compare("==", x, zero), compare("==", y, zero));
  const none = fail("this value depends on the timing of hardware: a `stretch`, `durationof` or the length of `dt`");
  return choose(bothZero(b, d), pack([a, c]), choose(bothZero(a, c), pack([b, d]), none));
});
