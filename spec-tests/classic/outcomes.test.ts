// What a Q# test cannot see from inside: the chances of random draws, and the output of dumps.
import test from "ava";
import { compile } from "../../host";

const opens = ["Canon", "Diagnostics", "Intrinsic", "Math", "Measurement", "Preparation", "Random"]
  .map((name) => `open Microsoft.Quantum.${name};`)
  .join(" ");

function program(type, statements) {
  const text = `namespace Demo { ${opens} @EntryPoint() operation Main() : ${type} { ${statements} } }`;
  return compile({ sources: [text], dialect: "classic" });
}

const rounded = (value) => JSON.parse(JSON.stringify(value, (_, x) => (typeof x === "number" ? +x.toFixed(9) : x)));

const hasChances = test.macro(async (t, type, statements, expected) => {
  const { probabilities } = await (await program(type, statements)).run({ exact: true });
  t.deepEqual(rounded(probabilities), expected);
});

const quarters = (...values) => Object.fromEntries(values.map((value) => [value, 0.25]));

test("Random draws by weight", hasChances, "Int", "return Random([1.0, 0.0, 5.0, 2.0, 0.0]);", {
  0: 0.125,
  2: 0.625,
  3: 0.25,
});
test("RandomInt excludes its bound", hasChances, "Int", "return RandomInt(4);", quarters(0, 1, 2, 3));
test("RandomIntPow2 draws bits", hasChances, "Int", "return RandomIntPow2(2);", quarters(0, 1, 2, 3));
test("RandomReal stays below 1", hasChances, "Double", "return RandomReal(2);", quarters("0.0", 0.25, 0.5, 0.75));
test(
  "DrawRandomPauli includes the identity",
  hasChances,
  "Pauli",
  "return DrawRandomPauli();",
  quarters("PauliI", "PauliX", "PauliY", "PauliZ"),
);
test(
  "PrepareIdentity mixes every basis",
  hasChances,
  "(Result, Result)",
  "use qs = Qubit[2]; H(qs[0]); PrepareIdentity(qs); return (MResetX(qs[0]), MResetZ(qs[1]));",
  quarters("(Zero, Zero)", "(Zero, One)", "(One, Zero)", "(One, One)"),
);

async function outputOf(statements) {
  const { output, failures } = await (await program("Unit", statements)).run({ seed: 1 });
  return rounded([...output, ...failures]);
}

test("a dump that names a file goes to the output", async (t) => {
  const output = await outputOf(
    `use qs = Qubit[2]; X(qs[0]); DumpMachine("all.txt"); DumpRegister("a", [qs[1]]); X(qs[0]);`,
  );
  t.deepEqual(output, [{ state: { 10: [1, 0] } }, { state: { 0: [1, 0] } }]);
});

test("dumping an entangled register is remarked on, and the run goes on", async (t) => {
  const output = await outputOf(
    "use qs = Qubit[2]; H(qs[0]); CNOT(qs[0], qs[1]); DumpRegister((), [qs[0]]); ResetAll(qs);",
  );
  t.is(output.length, 1);
  t.regex(output[0].message, /entangled/);
});

test("DumpOperation is little-endian", async (t) => {
  const [{ matrix }] = await outputOf("DumpOperation(2, ApplyToFirstTwoQubitsCA(CNOT, _));");
  t.deepEqual(
    matrix.map((row) => row.findIndex(([re]) => re === 1)),
    [0, 3, 2, 1],
  );
});

test("a failed fact puts each value on a line of its own", async (t) => {
  const [{ message }] = await outputOf('EqualityFactI(1, 2, "Counts differ.");');
  t.is(message, "Counts differ.\n\tExpected:\t2\n\tActual:\t1");
});

test("a fact lets NaN through with a warning", async (t) => {
  const output = await outputOf(
    "NearEqualityFactD(NaN(), 1.0); NearEqualityFactC(Complex(NaN(), 0.0), Complex(1.0, 0.0));",
  );
  t.deepEqual(output, Array(2).fill({ message: "Warning: a fact compared a NaN, and so checked nothing." }));
});
