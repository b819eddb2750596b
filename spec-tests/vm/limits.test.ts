import { spawnSync } from "node:child_process";
import { join } from "node:path";
import test from "ava";
import { bytecodeOf } from "../support/vm";
import { modes, runAll, runInEveryMode } from "./harness";

test("recursion goes a million deep", (t) => {
  const source =
    "function Depth(n : Int) : Int { n == 0 ? 0 | 1 + Depth(n - 1) } function Main() : Int { Depth(1000000) }";
  t.is(runInEveryMode(t, source).value, "1000000");
});

test("endless recursion fails, with a short stack", (t) => {
  const { failure } = runInEveryMode(t, "function F(n : Int) : Int { 1 + F(n + 1) } function Main() : Int { F(0) }");
  t.is(failure.code, "RecursionTooDeep");
  t.true(failure.stack.length < 50);
  t.regex(failure.stack.at(-1).callable, /Main$/);
  t.true(failure.stack.some(({ callable }) => callable.includes("more calls")));
});

const refusals = [
  ["ArrayTooLong", "let a = [0, size = 1 <<< 62];"],
  ["ArrayTooLong", "let a = [0, size = 100000000000];"],
  ["InvalidArrayLength", "let a = [0, size = -1];"],
  ["IndexOutOfRange", "let a = [1, 2][0..9223372036854775807];"],
  ["StringTooLong", 'mutable s = "ab"; while true { set s += s; }'],
  ["StringTooLong", 'mutable s = "ab"; for i in 1..20 { set s += s; } let text = $"{[s, size = 1000]}";'],
  ["StringTooLong", "let s = Std.Convert.DoubleAsStringWithPrecision(1.0, 1 <<< 40);"],
  ["BigIntTooLarge", "let b = 3L ^ 1000000000;"],
  ["BigIntTooLarge", "let b = 1L <<< 1000000000000;"],
  ["BigIntTooLarge", "mutable b = 2L; while true { set b *= b; }"],
];

for (const [code, statements] of refusals) {
  test(`${code}: ${statements}`, (t) => {
    t.is(runInEveryMode(t, `function Main() : Unit { ${statements} }`).failure?.code, code);
  });
}

const hoards = {
  arrays: "mutable all = []; while true { set all += [[1.5, size = 1000000]]; }",
  "one array": "mutable a = [1]; while true { set a += a; }",
  tuples: "mutable all = []; while true { set all += [(Length(all), [true])]; }",
  closures: "mutable f = x -> x + 1; while true { let g = f; set f = x -> g(x); }",
  BigInts: "mutable all = [1L <<< 1000000]; while true { set all += [all[0] + 1L]; }",
  strings:
    'mutable (s, all) = ("ab", []); for i in 1..20 { set s += s; } while true { let u = s + "a"; if u != s + "b" { set all += [u]; } }',
};

for (const [kind, statements] of Object.entries(hoards)) {
  test(`filling the heap with ${kind} is a Q# error`, (t) => {
    const args = ["--max-old-space-size=128", join(__dirname, "..", "bin", "ketvm.js"), "eval", statements];
    const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    t.is(status, 1, stderr);
    t.regex(stderr, /too much memory/);
  });
}

const endless = {
  "a loop": "while true {}",
  "nested calls": "for i in 0..1 <<< 60 { for j in 0..9 { let x = Wide(2); } }",
  "recursion with no loop": "let x = Wide(200);",
  "one comparison": "let a = [[[0, size = 10000], size = 10000], size = 10000]; let same = a == a;",
  "a loop of slow steps": "let a = [0, size = 1000000]; while true { let b = a + a; }",
};

for (const [kind, statements] of Object.entries(endless)) {
  test(`shouldStop ends ${kind}`, (t) => {
    const bytecode = bytecodeOf(`function Wide(n : Int) : Int { n == 0 ? 0 | Wide(n - 1) + Wide(n - 1) }
      function Main() : Unit { ${statements} }`);
    for (const translate of modes) {
      let polls = 0;
      t.deepEqual(runAll(bytecode, { translate, shouldStop: () => ++polls > 20 }), []);
    }
  });
}
