// Int arithmetic at every edge of its representations, against JavaScript's BigInt.
import test from "ava";
import { bytecodeOf } from "../support/vm";
import { runAll, runInEveryMode } from "./harness";

const wrap = (x) => BigInt.asIntN(64, x);
const near = (bits) => [-1n, 0n, 1n].flatMap((offset) => [2n ** bits + offset, -(2n ** bits) + offset]);
const samples = [6364136223846793005n, 1000000007n, 94906267n, -1103515245n];
const edges = [...new Set([...[0n, 2n, 31n, 32n, 53n, 63n].flatMap(near), ...samples].map(wrap))];
const counts = [-63n, -32n, -1n, 0n, 1n, 21n, 30n, 31n, 32n, 33n, 52n, 53n, 63n];
const nonZero = edges.filter((x) => x !== 0n);

const text = (x) => (x === -(2n ** 63n) ? "0x8000000000000000" : `(${x})`);
const list = (xs) => `[${xs.map(text).join(", ")}]`;

/** Each has the second operands that it is defined for. */
const formulas = [
  ["a + b", edges, (a, b) => a + b],
  ["a - b", edges, (a, b) => a - b],
  ["a * b", edges, (a, b) => a * b],
  ["a / b", nonZero, (a, b) => a / b],
  ["a % b", nonZero, (a, b) => a % b],
  ["a &&& b", edges, (a, b) => a & b],
  ["a ||| b", edges, (a, b) => a | b],
  ["a ^^^ b", edges, (a, b) => a ^ b],
  ["a <<< b", counts, (a, b) => a << b],
  ["a >>> b", counts, (a, b) => a >> b],
  ["-a + ~~~b", edges, (a, b) => -a + ~b],
  ["a < b ? 1 | a == b ? 0 | -1", edges, (a, b) => (a < b ? 1n : a === b ? 0n : -1n)],
  ["a * a % b", nonZero, (a, b) => wrap(a * a) % b],
  ["(a * b + 12345) % 2147483648", edges, (a, b) => wrap(a * b + 12345n) % 2147483648n],
  [
    "((a ^^^ (a >>> 33)) * b - (b <<< 7)) &&& 0xFFFFFFFF",
    edges,
    (a, b) => ((a ^ (a >> 33n)) * b - (b << 7n)) & 0xffffffffn,
  ],
  ["((a * b) >>> 20) / 3 ||| a", edges, (a, b) => ((wrap(a * b) >> 20n) / 3n) | a],
];

for (const [formula, seconds, compute] of formulas) {
  test(`${formula} is exact, with b in a variable and as a literal`, (t) => {
    const expected = edges.map((a) => `[${seconds.map((b) => wrap(compute(a, b))).join(", ")}]`);
    const rows = [
      `Std.Arrays.Mapped(b -> ${formula}, ${list(seconds)})`,
      `[${seconds.map((b) => formula.replaceAll("b", text(b))).join(", ")}]`,
    ];
    for (const row of rows) {
      const source = `function Main() : Int[][] { Std.Arrays.Mapped(a -> ${row}, ${list(edges)}) }`;
      t.is(runInEveryMode(t, source).value, `[${expected.join(", ")}]`);
      // Printing would hide a -0, or a small Int held as a bigint.
      const check = source
        .replace("Int[][] {", "Bool {")
        .replace(/}$/, `== [${edges.map((a) => list(seconds.map((b) => wrap(compute(a, b))))).join(", ")}] }`);
      t.is(runAll(bytecodeOf(check), { translate: "eager" })[0].value, "true");
    }
  });
}

test("an Int is never a negative zero", (t) => {
  const zeros = ["z * -5", "-z", "z / -5", "(z - 1) / 5", "(z - 5) % 5", "(z - 4294967296) % 2", "Truncate(-0.5)"];
  const source = `import Std.Math.*; import Std.Convert.*;
    function Signs(z : Int) : Double[] { [${zeros.map((zero) => `IntAsDouble(${zero})`).join(", ")}] }
    function Main() : Double[] { Signs(0) }`;
  t.is(runInEveryMode(t, source).value, `[${zeros.map(() => "0.0").join(", ")}]`);
});

// The formula, its operands, then its value or error in the modern dialect and in the classic one.
const byDialect = [
  ["a ^ b", 3, 39, "4052555153018976267", "4052555153018976267"],
  ["a ^ b", 3, 40, "IntTooLarge", "-6289078614652622815"],
  ["a ^ b", 2, 63, "IntTooLarge", "-9223372036854775808"],
  ["a ^ b", 2, 64, "IntTooLarge", "0"],
  ["a ^ b", -2, 63, "-9223372036854775808", "-9223372036854775808"],
  ["a ^ b", 0, 0, "1", "1"],
  ["a ^ b", 2, -1, "NegativeInt", "NegativeInt"],
  ["a <<< b", 1, 65, "IntTooLarge", "2"],
  ["a <<< b", 9, -1, "4", "-9223372036854775808"],
  ["a >>> b", 8, 5000000000, "IntTooLarge", "IntTooLarge"],
  ["(a <<< 63) / b", 1, -1, "-9223372036854775808", "IntTooLarge"],
  ["a % b", 1, 0, "DivisionByZero", "DivisionByZero"],
  ["[1, 2, a][b]", 7, -1, "7", "IndexOutOfRange"],
];

for (const [formula, a, b, modern, classic] of byDialect) {
  test(`${formula} of ${a} and ${b} follows the dialect`, (t) => {
    const source = `namespace N {
      function F(a : Int, b : Int) : Int { return ${formula}; }
      @EntryPoint() operation Main() : Int { return F(${a}, ${b}); }
    }`;
    for (const [dialect, expected] of Object.entries({ modern, classic })) {
      const { value, failure } = runInEveryMode(t, source, { dialect });
      t.is(value ?? failure.code, expected, dialect);
    }
  });
}

test("a loop that ends at the largest Int does not wrap, in either direction", (t) => {
  const source = `
    operation Walk(r : Range) : Unit is Adj { for i in r { Say(i); } }
    operation Say(i : Int) : Unit is Adj { body ... { Message($"{i}"); } adjoint self; }
    operation Main() : Unit {
      let r = 9223372036854775802..4..9223372036854775807;
      Walk(r); Adjoint Walk(r); Adjoint Walk(0..0x8000000000000000..0x8000000000000000); Adjoint Walk(1..2..0);
    }`;
  const [low, high] = ["9223372036854775802", "9223372036854775806"];
  t.deepEqual(runInEveryMode(t, source).messages, [low, high, high, low, "-9223372036854775808", "0"]);
});
