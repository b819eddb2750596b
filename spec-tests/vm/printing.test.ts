import test from "ava";
import { formatNumber } from "../../vm/builtins/dotnet-format";
import { disassemble } from "../../vm/bytecode/disassemble";
import { formatDouble } from "../../vm/format";
import { stringTooLong } from "../../vm/limits";
import { runReference } from "../support/reference";
import { bytecodeOf } from "../support/vm";
import { runInEveryMode } from "./harness";

const declarations = `
  newtype Wrapped = Int; newtype Nested = (A : Int, (B : Int, Bool));
  struct Single { A : Int } struct Empty {}
  function Steps() : Double[] { Std.Arrays.Mapped(Std.Convert.IntAsDouble, Std.Arrays.SequenceI(1, 60)) }`;

const precisions = ["2.5, 0", "0.125, 2", "0.375, 2", "-0.001, 2", "1.0 / 0.0, 0", "1e22, 1", "0.1, 120"];

const results = [
  ["Double[]", "[1.0, -0.0, 0.1, 1e-7, 1.25e-300, 1e21, 1e23, 1.5e300, 1.0 / 0.0, -1.0 / 0.0, 0.0 / 0.0]"],
  ["Double[]", "[1.0 ^ (0.0 / 0.0), (-1.0) ^ (1.0 / 0.0), (-8.0) ^ 0.5, -5.5 % 2.0]"],
  ["Double[]", "[900719925474099.25, -1000000000000003.25, 1000000000000003.75, 0.5 ^ 24.0, 0.5 ^ 25.0, 0.5 ^ 44.0]"],
  ["Double[][]", "Std.Arrays.Mapped(n -> [0.5 ^ n, 3.0 * 0.5 ^ n, 2.0 ^ (50.0 - n) + 0.5 ^ n], Steps())"],
  ["(Range, Range, BigInt, (Int,), Unit)", "(1..3, 3..-1..1, -2L ^ 70, (1,), ())"],
  ["(Result[], Pauli[], String[], Bool[][])", '([Zero, One], [PauliI, PauliX, PauliY, PauliZ], ["a b"], [[], [true]])'],
  ["(Wrapped, Nested, Single, Empty)", "(Wrapped(1), Nested(1, (2, true)), new Single { A = 1 }, new Empty {})"],
  ["(Int -> Int)", "x -> x + 1"],
  ["String[]", `[${precisions.map((args) => `Std.Convert.DoubleAsStringWithPrecision(${args})`).join(", ")}]`],
];

for (const [type, expression] of results) {
  test(`prints as the reference does: ${expression.slice(0, 60)}`, async (t) => {
    const source = `${declarations} function Main() : ${type} { ${expression} }`;
    const [reference] = await runReference(source);
    t.is(reference.error, undefined);
    t.is(runInEveryMode(t, source).value, reference.value);
  });
}

test("interpolation in the classic dialect prints as .NET does", (t) => {
  const source = `namespace N {
    open Microsoft.Quantum.Intrinsic;
    newtype W = Int; newtype C = (Int, Int);
    @EntryPoint() operation Main() : String {
      use q = Qubit();
      return $"{true} {[1, 2]} {(1.0, "a")} {1..3} {q} {W(1)} {C(1, 2)} {H}";
    }
  }`;
  t.is(runInEveryMode(t, source, { dialect: "classic" }).value, "True [1,2] (1, a) 1..1..3 q:0 W(1) C((1, 2)) H");
});

test("a .NET Double has an exponent when it is very large or small", (t) => {
  const printed = [1e-7, 0.0001, 0.00001, 1e14, 1e15, 1e21, -1.5e300, -0].map((x) => formatDouble(x, true));
  t.deepEqual(printed, ["1E-07", "0.0001", "1E-05", "100000000000000", "1000000000000000", "1E+21", "-1.5E+300", "-0"]);
});

test("format strings follow String.Format", (t) => {
  const cases = [
    ["{{{0}}} and {0,5}|{0,-5}|", 1.5, "{1.5} and   1.5|1.5  |"],
    ["{0:F3} {0:N1} {0:E2} {0:G3} {0:G7}", -1234.5678, "-1234.568 -1,234.6 -1.23E+003 -1.23E+03 -1234.568"],
    ["{0:P1} {0:#.###} {0:0.0000} {0:0.0E+0} {0:0%}", 0.25, "25.0 % .25 0.2500 2.5E-1 25%"],
    ["{0:E1} {0:G2}", 9.99, "1.0E+001 10"],
    ["{0:D5} {0:X} {0:x4} {0:F1}", 255n, "00255 FF 00ff 255.0"],
    ["{0:#,##0}", 9007199254740993n, "9,007,199,254,740,993"],
    ["no placeholder", 1, "no placeholder"],
  ];
  for (const [format, value, expected] of cases) t.is(formatNumber(value, format), expected);
});

const formats = test.macro((t, cases) => {
  t.deepEqual(
    cases.map(([value, format]) => [value, format, formatNumber(value, format)]),
    cases,
  );
});

test("standard formats print as .NET does", formats, [
  [2 / 3, "F", "0.67"],
  [2 / 3, "", "0.6666666666666666"],
  [0.1, "F20", "0.10000000000000000555"],
  [0.5, "F1100", "0.5".padEnd(1102, "0")],
  [0.5, "E1100", `${"5.".padEnd(1102, "0")}E-001`],
  [-1234567.891, "N", "-1,234,567.89"],
  [-1234.5, "C1", "(¤1,234.5)"],
  [-1e-7, "F2", "-0.00"],
  [1e-300, "e3", "1.000e-300"],
  [0.00001234, "g3", "1.23e-05"],
  [0.375, "R1", "0.375"],
  [12.5, "P0", "1,250 %"],
  [NaN, "F2", "NaN"],
  [-Infinity, "0.0", "-Infinity"],
  [-7n, "D3", "-007"],
  [-1n, "X", "FFFFFFFFFFFFFFFF"],
  [5n, "B4", "0101"],
  [-(2n ** 63n), "N0", "-9,223,372,036,854,775,808"],
]);

test("in a standard format, a tie goes to the even digit of a Double, and away from zero in an Int", formats, [
  [2.5, "F0", "2"],
  [0.125, "F2", "0.12"],
  [0.375, "F2", "0.38"],
  [2.675, "F2", "2.67"],
  [25, "e0", "2e+001"],
  [25n, "e0", "3e+001"],
]);

test("a custom format takes 15 digits of a Double, and rounds a tie away from zero", formats, [
  [2.5, "0", "3"],
  [2.675, "0.00", "2.68"],
  [0.1 + 0.2, "0.#################", "0.3"],
  [9007199254740993n, "#", "9007199254740993"],
]);

test("custom formats print as .NET does", formats, [
  [0.5, "#.##", ".5"],
  [0, "#.##", ""],
  [1.5, ".00", "1.50"],
  [999.9999, "#,##0.###", "1,000"],
  [7n, "000,000", "000,007"],
  [1234567n, "#,##0,", "1,235"],
  [1234567n, "0,,.0", "1.2"],
  [0.045, "#0.##‰", "45‰"],
  [86000, "00.0e0", "86.0e3"],
  [0.00001234, "0.###E-00", "1.234E-05"],
  [9.995, "0.00E+00", "1.00E+01"],
  [0, "#E+0", "0E+0"],
  [1234567890n, "(###) ###-####", "(123) 456-7890"],
  [-1.5, "p = 0.00", "-p = 1.50"],
  [1.5, "0.0 'm;s' \\#\"%\"", "1.5 m;s #%"],
  [1.5, "{0.0}", "{1.5}"],
  [-2.5, "0.00;(0.00)", "(2.50)"],
  [-2.5, "0.0;;nil", "-2.5"],
  [-1e-7, "0.0;(0.0);nil", "nil"],
  [0n, "+0;-0", "+0"],
]);

test("a letter that is no format for the type is an error", (t) => {
  for (const format of ["D2", "X", "Z", "{0:D2}"]) t.throws(() => formatNumber(1.5, format), { code: "InvalidFormat" });
  t.throws(() => formatNumber(1n, "F99999999999"), { code: stringTooLong().code });
});

test("the disassembly names functions, operands and source lines", (t) => {
  const listing = disassemble(
    bytecodeOf(`function Half(x : Double) : Double { x / 2.5 }
      operation Main() : Unit { use q = Qubit(); for i in 1..2 { Adjoint Rx(Half(1.0), q); } Message("a\\nb"); }`),
  );
  const expected = [/^function \S*Half \(#\d+, arity 1, slots 1\) in main\.qs$/m, /Call +\S*Half/, /Gate +Adjoint Rx/];
  for (const pattern of [...expected, /Constant +"a\\nb"/, /Loop +-> \d+/, /; 2: operation Main/])
    t.regex(listing, pattern);
});
