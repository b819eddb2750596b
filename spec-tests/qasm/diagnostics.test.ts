import test from "ava";
import { problemsOf, version2, version3 } from "./support";

// The text at fault stands between « and ».
const errors: [code: string, text: string, says?: RegExp][] = [
  ["Syntax", "OPENQASM «4.0»;"],
  ["Syntax", `${version3}«OPENQASM» 3;`],
  ["Syntax", `${version2}«qubit»[2] q;`, /OPENQASM 3/],
  ["Syntax", "qubit q; rx(1 +«)» q;"],
  ["Syntax", "int a = «1__0»;"],
  ["Syntax", "int a; «/* open»"],
  ["Syntax", "while (true)«;»"],
  ["InvalidCharacter", "int a = 1 «?» 2;"],
  ["UnknownName", "OPENQASM 2.0; qreg q[1]; «h» q[0];", /include "qelib1.inc"/],
  ["UnknownName", "qubit[2] q; «cswp» q[0], q[1];", /cswap/],
  ["UnknownName", "qubit[2] data; h «date»[0];", /data/],
  ["UnknownName", "gate g a { «g» a; }"],
  ["DuplicateName", "qubit q; bit «q»;"],
  ["DuplicateName", "gate g a { } gate «g» a { }"],
  ["DuplicateName", "gate g(a) «a» { }"],
  ["NotVisible", "qubit q; def f() { h «q»; }"],
  ["NotVisible", "gate g a { cx a, «$0»; }"],
  ["NotConstant", "int n = 2; qubit[«n»] q;"],
  ["NotConstant", "int n; const int m = «n + 1»;"],
  ["NotAssignable", "const int n = 1; «n» = 2;"],
  ["NotAssignable", "def f(readonly array[int, 2] a) { «a[0]» = 1; }"],
  ["NotInGate", "gate g a { «reset a;» }"],
  ["NotInGate", "gate g a { «measure a»; }"],
  ["IndexOutOfRange", "qubit[2] q; h q[«2»];"],
  ["IndexOutOfRange", "bit[2] c; c[«0:2»] = 0;"],
  ["EmptySlice", "qubit[4] q; h q[«3:1»];"],
  ["DuplicateQubit", "qubit[2] q; «cx q[1], q[-1];»"],
  ["DuplicateQubit", "qubit[2] q; «cx q[1], q;»"],
  ["DuplicateQubit", "gate g a, b { «ccx a, b, a;» }"],
  ["DuplicateQubit", "def f(qubit[2] a, qubit b) { } qubit[2] q; «f(q, q[1])»;"],
  ["LengthMismatch", "qubit[2] a; qubit[3] b; «cx a, b;»"],
  ["WrongArgumentCount", "qubit[2] q; «rx q[0];»", /1 angle/],
  ["WrongArgumentCount", "qubit[2] q; «ctrl @ cx q[0], q[1];»", /3 qubits/],
  ["TypeMismatch", `${version2}qreg q[2]; creg c[3]; «measure q» -> c;`, /bit\[3\].*bit\[2\]/],
  ["TypeMismatch", "bit c; h «c»;"],
  ["TypeMismatch", "qubit[2] q; h q[«0.5»];"],
  ["TypeMismatch", "bit[2] c = «4»;"],
  ["InvalidCast", "bit[4] c; int a = «int[2](c)»;"],
  ["InvalidRotationAngle", `${version2}qreg q[1]; rx(«1/0») q;`],
  ["DivisionByZero", "int a = 1 «/» 0;"],
  ["DuplicateCase", "switch (1) { case 1, «1» { } }"],
  ["MisplacedStatement", "«break;»"],
  ["MisplacedStatement", "if (true) { «qubit q;» }"],
  ["OpaqueGate", `${version2}opaque magic(t) a; qreg q[1]; «magic»(1) q;`],
  ["Unsupported", "qubit[2] q; pow(0.5) @ «dcx» q[0], q[1];"],
  ["PulseLevel", '«defcalgrammar» "openpulse";', /defcalgrammar/],
  ["PulseLevel", "«defcal» x $0 { play(d0, { ... ?); } } x $0;", /`defcal`/],
  ["PulseLevel", "«cal» { }", /`cal`/],
  ["MissingInclude", '«include "mine.inc";»'],
  ["TooLarge", `${version2}qreg q[«99999999999»];`, /1,000,000/],
  ["TooLarge", "«array[int, 100000, 100000]» a;"],
  ["TooLarge", "int a = 9 «**» 9 ** 9;"],
  ["TooManyQubits", "qubit[600000] a; «qubit[600000] b;»"],
  ["TooManyQubits", "x «$1000000»;"],
  ["TooManyGates", "gate g a { h a; t a; } qubit q; «pow(10 ** 9) @ g q;»"],
  ["IntegerDivision", "qubit q; rx(1 «/» 2 * pi) q;"],
  ["ValueChanged", "uint[4] a = «16»;"],
];

for (const [code, marked, says] of errors) {
  test(`${code}: ${marked}`, async (t) => {
    const problems = await problemsOf(marked.replace(/[«»]/g, ""));
    const found = problems.map(({ code, sourceLine, column, length }) => [
      code,
      column,
      sourceLine.substr(column - 1, length),
    ]);
    const line = marked.split("\n").at(-1)!;
    t.deepEqual(found, [[code, line.indexOf("«") + 1, /«(.*)»/.exec(line)![1]]]);
    if (says) t.regex(`${problems[0].message} ${problems[0].hint}`, says);
  });
}

test("checking goes on after an error, with no echoes of it", async (t) => {
  const text = "qubit[n] q;\nh q[0];\nint a = 1\nint b = ;\ngate g a { h a a; nope a; }\ng $0;\nx q[;\nfloat f = a(1);";
  const found = (await problemsOf(text)).map(({ line, code }) => `${line - 2} ${code}`);
  t.deepEqual(found, [
    "1 UnknownName",
    "3 MissingSemicolon",
    "4 Syntax",
    "5 Syntax",
    "5 UnknownName",
    "7 Syntax",
    "8 UnknownName",
  ]);
});

test("definitions that double at each level are refused where they are applied", async (t) => {
  const levels = Array.from({ length: 2000 }, (_, i) => `gate g${i + 1} a { g${i} a; g${i} a; }`).join("\n");
  const text = `${version2}gate g0 a { x a; }\n${levels}\nqreg q[1];\ng10 q[0];\n`;
  t.deepEqual(await problemsOf(text), []);
  t.like((await problemsOf(`${text}g2000 q[0];`))[0], { code: "TooManyGates", line: 2006 });
});

test("deep nesting and endless errors are cut short", async (t) => {
  for (const [open, close] of ["()", "{}", ["-", ""], ["a[", "]"], ["if (true) ", ""], ["f(durationof({", "}));"]]) {
    const problems = await problemsOf(`${open.repeat(5000)}1${close.repeat(5000)};`);
    t.is(problems.at(-1)?.code, "TooDeep", open);
  }
  t.is((await problemsOf("h q[0];\n".repeat(10_000))).length, 50);
});

test("long chains are not nesting", async (t) => {
  const branches = Array.from({ length: 2000 }, (_, i) => `if (a == ${i}) a = 0;`).join(" else ");
  t.deepEqual(await problemsOf(`int a; a = a${" + a".repeat(1000)}; ${branches}`), []);
});
