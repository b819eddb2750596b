// Translated code must do just what the interpreter does. `runInEveryMode` compares them.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import test from "ava";
import { bytecodeOf } from "../support/vm";
import { runAll, runInEveryMode } from "./harness";

/** The source of each function that a run has V8 compile. */
function generatedSources(source, translate) {
  const bytecode = bytecodeOf(source);
  const sources = [];
  const original = globalThis.Function;
  globalThis.Function = new Proxy(original, {
    construct: (target, args) => (sources.push(args.at(-1)), new target(...args)),
  });
  try {
    runAll(bytecode, { translate });
  } finally {
    globalThis.Function = original;
  }
  return sources;
}

const sumTo = (n) => `operation Main() : Int { mutable sum = 0; for i in 1..${n} { set sum += i; } sum }`;

test("a long loop is translated, even in an operation that is called once, and a short one is not", (t) => {
  t.is(generatedSources(sumTo(100000), true).length, 1);
  t.is(generatedSources(sumTo(100), true).length, 0);
  t.is(generatedSources(sumTo(100000), false).length, 0);
});

test("generated source holds none of the program's text", (t) => {
  const source = `function Secret(hidden : Int) : String { $"\`+process.exit()+\` {hidden} private" }
    function Main() : String { Secret(1) }`;
  const generated = generatedSources(source, "eager");
  t.true(generated.length >= 2);
  t.notRegex(generated.join(""), /Secret|hidden|process|private|Main/);
});

test("a host that forbids code generation gets the same result", (t) => {
  const args = ["--disallow-code-generation-from-strings", join(__dirname, "..", "bin", "ketvm.js"), "eval"];
  const printed = execFileSync(process.execPath, [...args, `${sumTo(100000)} Main()`], { encoding: "utf8" });
  t.is(printed.trim(), "5000050000");
});

test("a failure has the same place and stack when a hot loop meets it late", (t) => {
  const { failure } = runInEveryMode(
    t,
    `function Get(a : Int[], i : Int) : Int {
  1 + a[i]
}
function Main() : Int {
  let get = Get([0, size = 5000], _);
  mutable sum = 0;
  for i in 0..6000 { set sum += get(i); }
  sum
}`,
  );
  t.is(failure.code, "IndexOutOfRange");
  t.regex(failure.message, /5000/);
  const frames = failure.stack.map(({ callable, place }) => `${callable.split(".").at(-1)}:${place.line}`);
  t.deepEqual(frames, ["Get:2", "<lambda>:5", "Main:7"]);
});

test("a state that outgrows the memory in translated code has the same place and stack", (t) => {
  const source = `operation Join(q : Qubit, r : Qubit) : Unit { Ry(0.3, q); CNOT(q, r); let _ = Std.Diagnostics.CheckZero(r); }
    operation Main() : Unit { use qs = Qubit[20]; for i in -1000..18 { if i >= 0 { Join(qs[i], qs[i + 1]); } } }`;
  const { failure } = runInEveryMode(t, source, { engine: { simulator: "dense", maxMemory: 2 ** 16 } });
  t.is(failure.code, "OutOfMemory");
  t.deepEqual(
    failure.stack.map(({ place }) => place.line),
    [1, 2],
  );
});

test("a loop is entered and left with operands waiting below it", (t) => {
  const source = `function Main() : (Int, Int) {
    mutable x = 1;
    (x, x + { for i in 1..9000 { for j in 1..3 { if i == 7000 { break; } set x += 1; } if i == 8000 { break; } } x })
  }`;
  t.is(runInEveryMode(t, source).value, "(1, 23999)");
});

test("a block's value outlives the slots of its variables", (t) => {
  const source = `function Main() : (Int[], Int[], Int) {
    let sum = { let (a, b) = (1, 2); b } + { mutable s = 0; for i in { let (x, y) = (3, 4); x }..5 { set s += i; } s };
    ({ let (p, q) = (0, [7]); q }, { mutable r = [1]; set r += [2]; r }, sum)
  }`;
  t.is(runInEveryMode(t, source).value, "([7], [1, 2], 14)");
});

test("arithmetic on constants fails only if it is reached", (t) => {
  const source = (reach) => `function Main() : Int { ${reach} ? 1 / (2 - 2) | (1 <<< 63) - 2 ^ 10 }`;
  t.is(runInEveryMode(t, source(false)).value, String(2n ** 63n - 1024n));
  t.is(runInEveryMode(t, source(true)).failure.code, "DivisionByZero");
});

test("recursion passes between translated code and the interpreter, through callable values too", (t) => {
  const source = `
    function Apply(f : (Int -> Int), n : Int) : Int { f(n) }
    function Sum(n : Int) : Int { let kept = [n]; n == 0 ? 0 | n + Apply(Sum, n - 1) + kept[0] }
    function Main() : Int { Sum(100000) + Sum(10) }`;
  t.is(runInEveryMode(t, source).value, "10000100110");
});

test("a function that is too large or too nested to translate is still called from hot code", (t) => {
  const long = "set y = (y * 3 + 1) % 1001;".repeat(4000);
  const chain = Array.from({ length: 300 }, (_, i) => `if x == ${i} { ${i} * 2 }`).join(" el");
  const source = `function Long(x : Int) : Int { mutable y = x; ${long} y }
    function Chain(x : Int) : Int { ${chain} else { -1 } }
    function Main() : Int { mutable sum = 0; for i in 0..1999 { set sum += Chain(i) + (i % 100 == 0 ? Long(i) | 0); } sum }`;
  let expected = 299 * 300 - 1700;
  for (let i = 0; i < 2000; i += 100) expected += Array.from({ length: 4000 }).reduce((y) => (y * 3 + 1) % 1001, i);
  t.is(runInEveryMode(t, source).value, String(expected));
});

test("shots that split inside translated calls keep their own arrays, operands and failures", (t) => {
  const bytecode = bytecodeOf(`
    operation Flip() : Int { use q = Qubit(); H(q); MResetZ(q) == One ? 1 | 0 }
    operation Main() : (Int[], Int) {
      mutable (bits, sum) = ([0, size = 4], 0);
      for i in 0..3999 {
        set bits w/= i % 4 <- bits[i % 4] + 1;
        if i % 1000 == 999 { set bits w/= i / 1000 <- 10 * bits[i / 1000] + Flip(); }
        set sum += i;
      }
      (bits, sum / (Flip() + Flip()))
    }`);
  const alone = Array.from({ length: 40 }, (_, firstShot) => runAll(bytecode, { firstShot, translate: false })[0]);
  t.true(new Set(alone.map(({ value }) => value)).size > 10);
  t.true(alone.some(({ failure }) => failure?.code === "DivisionByZero"));
  for (const translate of [false, true, "eager"]) t.deepEqual(runAll(bytecode, { shots: 40, translate }), alone);
});

test("borrowing spares the qubits of a variable that is never read again", (t) => {
  const source = `namespace N {
    open Microsoft.Quantum.Intrinsic;
    operation Lend(unused : Qubit) : String { borrow b = Qubit(); return $"{b}"; }
    @EntryPoint() operation Main() : String { use qs = Qubit[2]; return Lend(qs[0]); }
  }`;
  t.is(runInEveryMode(t, source, { dialect: "classic" }).value, "q:1");
});
