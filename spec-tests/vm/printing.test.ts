import test from "ava";
import { formatComposite } from "../../vm/builtins/dotnet-format";
import { disassemble } from "../../vm/bytecode/disassemble";
import { formatDouble } from "../../vm/format";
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
  t.deepEqual(printed, ["1E-07", "0.0001", "1E-05", "100000000000000", "1E+15", "1E+21", "-1.5E+300", "-0"]);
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
  for (const [format, value, expected] of cases) t.is(formatComposite(format, value), expected);
  for (const format of ["{1}", "{0", "{0:D2}"]) t.throws(() => formatComposite(format, 1.5), { code: "InvalidFormat" });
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
