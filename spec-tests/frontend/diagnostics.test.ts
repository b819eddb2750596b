import test from "ava";
import { compile, CompileError } from "../../host";
import { compileSource, diagnosticsOf, onlyValue, runSource } from "../support/run";

const inMain = (body) => `operation Main() : Unit {\n${body}\n}`;

test("a diagnostic has a code, a place, its line and a hint", async (t) => {
  t.deepEqual(await diagnosticsOf(inMain("    use qubit = Qubit();\r\n    H(qubti);")), [
    {
      severity: "error",
      code: "UnknownName",
      message: "there is no variable or callable `qubti` here",
      hint: "did you mean `qubit`?",
      path: "Test.qs",
      line: 3,
      column: 7,
      sourceLine: "    H(qubti);",
      length: 5,
    },
  ]);
});

test("one run reports the errors of syntax, names and types together", async (t) => {
  const text = [
    "function A() : Int { let a = 1 +; a }",
    "function B( : Int { 1 }",
    "function C() : Int { Missing() + B() }",
    "function D() : Int { let d = 2",
    "    d + 0.5 }",
  ].join("\n");
  t.deepEqual(
    (await diagnosticsOf(text)).map(({ line, code }) => `${line} ${code}`),
    ["1 Syntax", "2 Syntax", "3 UnknownName", "4 MissingSemicolon", "5 TypeMismatch"],
  );
});

for (const [body, hint] of [
  ["let n = 1; let x = 0.5 * n;", /IntAsDouble/],
  ["let x = PI();", /import Std\.Math\.PI;/],
  ["use q = Qubit(); if M(q) { }", /== One/],
  ["use q = Qubit(); ResetAll(q);", /\[item\]/],
  ["Message(“hi”);", /curly quote/],
  ["let x = 3 − 1;", /dash/],
  ["let n = 1; set n = 2;", /mutable/],
  ["if true { } else if false { }", /elif/],
  ["let n = [1].Length;", /Length\(array\)/],
  ["for i in 5 { }", /range/],
  ["import Std.Maths.*;", /Std\.Math/],
]) {
  test(`the hint for ${body}`, async (t) => {
    const [first] = await diagnosticsOf(inMain(body), "modern");
    t.regex(first.hint, hint);
  });
}

test("Unicode names and no-break spaces are read", async (t) => {
  t.is(onlyValue(await runSource("function Main() : Int {\u00a0let θ₂ = 2; let 量 = θ₂\u00a0* 3;\t量 }")), "6");
});

test("names that JavaScript objects have are ordinary", async (t) => {
  const text = `struct constructor { __proto__ : Int }
    function toString(valueOf : constructor) : Int { valueOf.__proto__ }
    function Main() : Int { toString(new constructor { __proto__ = 4 }) }`;
  t.is(onlyValue(await runSource(text)), "4");
});

test("a missing or doubled entry point is named", async (t) => {
  const codeOf = async (text) =>
    (await t.throwsAsync(runSource(text), { instanceOf: CompileError })).diagnostics[0].code;
  t.is(await codeOf("function Other() : Unit { }"), "NoEntry");
  t.is(await codeOf("@EntryPoint() function A() : Unit { } @EntryPoint() function B() : Unit { }"), "AmbiguousEntry");
  t.is(await codeOf("function Main<'T>() : Unit { }"), "GenericEntry");
});

test("a faulty entry expression leaves the program usable", async (t) => {
  const program = await compileSource("function Twice(n : Int) : Int { 2 * n }");
  for (const entry of ["Twice(1.0)", "Twice(true)"]) {
    const { diagnostics } = await t.throwsAsync(program.run({ entry }), { instanceOf: CompileError });
    t.like(diagnostics, [{ code: "TypeMismatch", path: "<entry>", column: 7 }]);
  }
  t.is(onlyValue(await program.run({ entry: "Twice(4)" })), "8");
});

test("two types of one name are told apart", async (t) => {
  const text = "namespace A { newtype Complex = Int; function F() : Double { Std.Math.AbsComplex(Complex(1)) } }";
  t.like(await diagnosticsOf(text), [{ message: "expected Std.Core.Complex, found A.Complex" }]);
});

test("a file with no namespace is classic only if it needs a classic name", async (t) => {
  const program = await compileSource("function Blank() : Pauli[] { return ConstantArray(2, PauliI); }");
  t.is(program.dialect, "classic");
  t.like(await diagnosticsOf("function Half() : Double { return PI() / 2.0; }"), [{ code: "UnknownName" }]);
});

test("a file's name need not be an identifier", async (t) => {
  for (const path of ["my file.qs", "2-x.qs", "a (copy).v2.qs"]) {
    const program = await compile({
      sources: { [path]: "@Test() function T() : Unit { } function Main() : Int { 3 }" },
    });
    t.like((await program.test()).tests, [{ status: "passed" }]);
    for (const entry of [undefined, "Main", "Main()"]) t.is(onlyValue(await program.run({ entry })), "3");
  }
});

test("a capability that does not exist is named, in a program of any dialect", async (t) => {
  for (const dialect of ["modern", "classic"]) {
    const text = "namespace A { @Config(Bsae) function Width() : Int { return 1; } }";
    const [{ severity, message, hint }] = await diagnosticsOf(text, dialect);
    t.deepEqual([severity, hint], ["warning", "did you mean `Base`?"]);
    t.regex(message, /`Bsae`/);
  }
});
