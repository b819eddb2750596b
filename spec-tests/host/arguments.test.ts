import test from "ava";
import { UsageError } from "../../host";
import { compileSource } from "../support/run";

async function echo(type: string, x: unknown) {
  const program = await compileSource(`
    struct Point { X : Int, Y : Double }
    newtype Wrapped = (Int, Name : String);
    function Echo(x : ${type}) : ${type} { x }`);
  return (await program.run({ entry: "Echo", args: { x: x as never } })).value;
}

const accepted: [type: string, input: unknown, json: unknown][] = [
  ["Int", 12, 12],
  ["Int", -0, 0],
  ["Int", " -1_000 ", -1000],
  ["Int", "0xff", 255],
  ["Int", "9007199254740993", "9007199254740993"],
  ["Int", -(2n ** 63n), "-9223372036854775808"],
  ["BigInt", "12L", "12"],
  ["BigInt", 10n ** 30n, `1${"0".repeat(30)}`],
  ["Double", "1", 1],
  ["Double", "-1.5e-3", -0.0015],
  ["Double", "-inf", "-Infinity"],
  ["Double", NaN, "NaN"],
  ["Bool", "TRUE", true],
  ["Bool", false, false],
  ["Result", "One", 1],
  ["Result", 0, 0],
  ["Pauli", "PauliY", "Y"],
  ["Pauli", "Z", "Z"],
  ["String", ' say "a, b" [1] ', ' say "a, b" [1] '],
  ["String", "", ""],
  ["Range", "0..2..8", "0..2..8"],
  ["Int[]", "[]", []],
  ["Int[]", "[1,2, 3]", [1, 2, 3]],
  ["Double[]", new Float64Array([0.5, 2]), [0.5, 2]],
  ["String[]", '["a,b", "\\"q\\"\\n", bare word, ""]', ["a,b", '"q"\n', "bare word", ""]],
  ["(Int, (Pauli, Bool[]))", "(1, (PauliX, [true]))", [1, ["X", [true]]]],
  ["Point", { Y: 2, X: 1 }, { X: 1, Y: 2 }],
  ["Point", "new Point { X = 1, Y = 2.5 }", { X: 1, Y: 2.5 }],
  [
    "Point[]",
    '[(1, 2), {"X": 3, "Y": 4}]',
    [
      { X: 1, Y: 2 },
      { X: 3, Y: 4 },
    ],
  ],
  ["Wrapped", "(1, one)", [1, "one"]],
];

test("an argument is read by its declared type, and its JSON reads back the same", async (t) => {
  for (const [type, input, json] of accepted) {
    t.deepEqual(await echo(type, input), json, `${type} ${String(input)}`);
    t.deepEqual(await echo(type, json), json, `${type} ${JSON.stringify(json)}`);
  }
});

const refused: [type: string, input: unknown, message: RegExp][] = [
  ["Int", "1.5", /x must have the type Int.*'1.5'/],
  ["Int", "", /Int/],
  ["Int", 2 ** 60, /Int/],
  ["Int", "9223372036854775808", /64 bits/],
  ["Int", null, /null/],
  ["Int", [1], /a list/],
  ["Double", "1,5", /Double/],
  ["Double", "0x10", /Double/],
  ["Bool", "yes", /true or false/],
  ["Pauli", "W", /PauliX/],
  ["Int[]", "[1, two]", /x\[1\].*'two'/],
  ["Int[]", "[1, 2", /square brackets/],
  ["Int[]", "[1] 2", /square brackets/],
  ["Int[]", "[".repeat(100_000), /square brackets/],
  ["(Int, Int)", "(1, 2, 3)", /\(Int, Int\)/],
  ["Point", { X: 1 }, /the fields X, Y/],
  ["Point", { X: 1, Y: "far" }, /x\.Y/],
];

test("an argument that does not fit is refused, with its name and the type", async (t) => {
  for (const [type, input, message] of refused)
    await t.throwsAsync(echo(type, input), { instanceOf: UsageError, message });
});

test("a missing or unknown argument is named", async (t) => {
  const program = await compileSource("function Main(n : Int, constructor : Double) : Int { n }");
  await t.throwsAsync(program.run({ args: { n: 1 } }), { message: /no value for constructor/ });
  await t.throwsAsync(program.run({ args: { m: 1 } }), {
    message: /no parameter 'm'.*\(n : Int, constructor : Double\)/,
  });
});
