// What lasts from one fragment to the next: declarations, imports and variables.
import test from "ava";
import { CompileError, createSession, EvaluationError, StoppedError, UsageError } from "../../host";
import { faultOf, sessionOf, textOf } from "./support";

test("a fragment gives its value, its type and its output", async (t) => {
  const session = await sessionOf(t);
  const result = await session.eval('struct P { x : Int } Message("hi"); (new P { x = 1 }, [One], 2L)');
  t.like(result, { value: [{ x: 1 }, [1], "2"], text: "((1,), [One], 2)", output: [{ message: "hi" }] });
  t.like(result.type, { items: [{ kind: "udt", name: "P" }, { item: { kind: "Result" } }, { kind: "BigInt" }] });
  t.like(await session.eval(""), { value: [], text: "()" });
  const heard = [];
  t.deepEqual((await session.eval('Message("a"); Message("b");', { onOutput: (it) => heard.push(it) })).output, []);
  t.deepEqual(heard, [{ message: "a" }, { message: "b" }]);
});

test("variables of every type last, change and can be shadowed", async (t) => {
  const session = await sessionOf(t, [
    'let (a, b) = (9223372036854775807, (-0.0, "s", PauliY, 1..2..9, 3..., [2L]));',
    "mutable grid = [[0, size = 2], size = 2]; let before = grid;",
    "grid[0][1] = 5;",
    "for i in 0..1 { grid[1][i] += i + 1; }",
  ]);
  t.is(await textOf(session, "(a, b)"), "(9223372036854775807, (-0.0, s, PauliY, 1..2..9, 3..., [2]))");
  t.is(await textOf(session, "(grid, before)"), "([[0, 5], [1, 2]], [[0, 0], [0, 0]])");
  await session.eval("grid = []; let grid = Length(grid) == 0;");
  t.is(await textOf(session, "grid"), "true");
  t.is(await faultOf(session, "grid = false;"), "Immutable");
  t.is(await faultOf(session, "function F() : Int { a }"), "UnknownName");
  t.like(session.variables().at(-2), { name: "grid", type: { kind: "Bool" }, mutable: false });
});

test("a change in the last expression, or before a return, lasts", async (t) => {
  const session = await sessionOf(t, ["mutable n = 0;", "n += 1"]);
  t.is(await textOf(session, "if n == 1 { n = 7; return n * 2; } let never = 1; 0"), "14");
  t.is(await textOf(session, "n"), "7");
  t.is(await faultOf(session, "never"), "UnknownName");
});

test("a name that is declared again changes no earlier code", async (t) => {
  const session = await sessionOf(t, [
    "function F() : Int { 1 } function G() : Int { F() } struct S { a : Int } let (f, s) = (F, S(3,));",
    "namespace N { function K() : Int { F() + 10 } function L() : Int { 5 } }",
    "function F() : Int { 2 } struct S { b : Bool }",
  ]);
  t.is(await textOf(session, "(F(), G(), f(), N.K(), s.a, S(true,).b)"), "(2, 1, 1, 11, 3, true)");
  t.is(await textOf(session, "namespace N { function K() : Int { L() } } N.K() + N.L()"), "10");
  t.is(await faultOf(session, "let t : S = s;"), "TypeMismatch");
  t.is(await faultOf(session, "function A() : Unit {} function A() : Unit {}"), "Duplicate");
});

test("imports last, and the newest meaning of a name wins", async (t) => {
  const session = await sessionOf(t, [
    "namespace A { function F() : Int { 1 } function G() : Int { 2 } export F as E; }",
    "namespace B { function F() : Int { 3 } } import A.*; open B as Bee;",
  ]);
  t.is(await textOf(session, "(F(), G(), E(), Bee.F())"), "(1, 2, 1, 3)");
  for (const [fragment, value] of [
    ["function F() : Int { 4 }", "4"],
    ["import A.*;", "4"],
    ["import B.F;", "3"],
    ["import A.G as F;", "2"],
    ["function F() : Int { 5 }", "5"],
  ]) {
    t.is(await textOf(session, `${fragment} F()`), value, fragment);
    t.is(await textOf(session, "F()"), value, `after ${fragment}`);
  }
});

test("closures stay callable, with their captures, type arguments and functors", async (t) => {
  const session = await sessionOf(t, [
    `function Shower<'T : Show>(item : 'T) : Unit -> String { () -> $"{item}" }
     operation Turn(angle : Double, q : Qubit) : Unit is Adj + Ctl { Ry(angle, q); }
     newtype Wrap = (Int -> Int);
     let n = 3; let add = x -> x + n; let shows = [Shower(1.0), Shower([One])];
     let turn = Turn(PI() / 2.0, _); let undo = Controlled Adjoint turn;`,
    "let n = 100; let twice = Wrap(x -> add(add(x))); let make = Wrap; let size : Int[] -> Int = Length;",
  ]);
  t.is(await textOf(session, "(twice!(1), shows[0](), shows[1](), make(add)!(0), size([1]))"), "(7, 1.0, [One], 3, 1)");
  const circuit = "{ use (c, q) = (Qubit(), Qubit()); X(c); undo([c], q); H(q); X(c); MResetZ(q) }";
  t.is(await textOf(session, circuit), "One");
});

test("closures may be nested deeper than the JavaScript stack", async (t) => {
  for (const start of ["", "use q = Qubit();"]) {
    const nest = "mutable f = x -> x + 1; for _ in 1..20000 { let g = [f]; f = x -> g[0](x) + 1; }";
    t.is(await textOf(await sessionOf(t, [start, nest]), "f(0)"), "20001");
  }
});

test("a lambda gains no functor after its fragment", async (t) => {
  const session = await sessionOf(t, ["let clear = q => Reset(q);"]);
  t.is(await faultOf(session, "Adjoint clear"), "MissingFunctor");
});

test("a fragment that does not compile leaves nothing behind", async (t) => {
  const session = await sessionOf(t, ["function F() : Int { 1 } mutable n = 1;"]);
  const bad = "namespace N { function G() : Int { 1 } } import N.*; function F() : Int { 2 } n = 2; let m = 1;\nnope";
  const error = await t.throwsAsync(session.eval(bad, { path: "cell" }), { instanceOf: CompileError });
  t.like(error.diagnostics, [{ path: "cell", line: 2, code: "UnknownName" }]);
  t.is(await textOf(session, "(F(), n)"), "(1, 1)");
  for (const fragment of ["m", "G()", "N.G()"]) t.is(await faultOf(session, fragment), "UnknownName");
  t.is(await faultOf(session, "let = ;"), "Syntax");
  t.is(await faultOf(session, "let empty = [];"), "AmbiguousType");
});

test("a fragment that fails keeps its declarations, and the variables of its finished statements", async (t) => {
  const session = await sessionOf(t, ["mutable xs = [1, 2];", "function Div(a : Int) : Int {\n 1 / a }"]);
  const fragment = 'function G() : Int { 1 } let a = 1; Message("m"); { xs[0] = 9; Div(0); } let b = 2;';
  let declared;
  const onCompiled = ({ callables }) => (declared = callables.map(({ name }) => name));
  const { failure, output } = await t.throwsAsync(session.eval(fragment, { onCompiled }), {
    instanceOf: EvaluationError,
  });
  t.like(failure, {
    code: "DivisionByZero",
    stack: [{ callable: "Div", place: { path: "<input 2>", line: 2 } }, { callable: "<entry>" }],
  });
  t.deepEqual([output, declared], [[{ message: "m" }], ["G"]]);
  t.is(await textOf(session, "(G(), a, xs)"), "(1, 1, [1, 2])");
  t.is(await faultOf(session, "b"), "UnknownName");
});

test("a call that is stopped leaves the session usable", async (t) => {
  const session = await sessionOf(t);
  const stopped = { instanceOf: StoppedError };
  await t.throwsAsync(session.eval("let a = 1; while true {}", { timeout: 0.2 }), stopped);
  const controller = new AbortController();
  const options = { signal: controller.signal, onOutput: () => controller.abort() };
  await t.throwsAsync(session.eval('let b = (2..3, x -> x + a); Message(""); while true {}', options), stopped);
  t.is(await textOf(session, "let (range, f) = b; (range, f(1))"), "(2..3, 2)");
});

test("calls take turns, and a seed repeats them", async (t) => {
  const session = await sessionOf(t, ["mutable log = [0];"]);
  await Promise.allSettled(["log += [1];", 'fail "x";', "log += [2];"].map((it) => session.eval(it)));
  t.is(await textOf(session, "log"), "[0, 1, 2]");
  const draw = "{ use qs = Qubit[20]; ApplyToEach(H, qs); (MeasureInteger(qs), DrawRandomInt(0, 99999)) }";
  await session.reseed(5);
  const first = [await textOf(session, draw), await textOf(session, draw)];
  await session.reseed(5);
  await session.dump();
  t.deepEqual([await textOf(session, draw), await textOf(session, draw)], first);
  t.not(first[0], first[1]);
  t.deepEqual((await session.program.run({ entry: draw, seed: 5, shot: 1 })).counts, { [first[1]]: 1 });
});

test("a session starts from a project, in its dialect", async (t) => {
  const text = `namespace Old { open Microsoft.Quantum.Intrinsic;
    operation Flip() : Result { using (q = Qubit()) { X(q); return M(q); } } }`;
  const session = await sessionOf(t, ["let ops = new (Int -> Int)[1];", "let a = 1;", "let a = [a == 1];"], {
    sources: { "Old.qs": text },
  });
  t.is(session.dialect, "classic");
  t.is(await textOf(session, '$"{Flip()} {Old.Flip()} {a}"'), "One One [True]");
  t.is(await faultOf(session, "ops[0](1)"), "InvalidCallable");
  t.is(await faultOf(session, "let b = 1; let b = 2;"), "Shadowing");
});

test("the host supplies intrinsics", async (t) => {
  const session = await sessionOf(t, ["function Ask(n : Int) : Int { body intrinsic; }"], {
    intrinsics: { Ask: ([n]) => n + 1 },
  });
  t.is(await textOf(session, "let a = Ask(1); Ask(a)"), "3");
});

test("the host supplies the values of ConfigValue", async (t) => {
  const session = await sessionOf(t, [], {
    sources: ['function Size() : Int { Std.Core.ConfigValue("size", 1) }'],
    config: { size: 2n ** 60n, rate: 2, name: "x", on: true },
  });
  const others = 'ConfigValue("rate", 0.5), ConfigValue("name", ""), ConfigValue("on", false), ConfigValue("no", 7)';
  t.is(await textOf(session, `(Size(), ${others})`), "(1152921504606846976, 2.0, x, true, 7)");
  t.deepEqual((await session.program.run({ entry: 'ConfigValue("rate", 0)' })).counts, { 2: 1 });
  for (const wrong of ['ConfigValue("name", 1)', 'ConfigValue("on" + "", true)', 'ConfigValue(_, true)("on")']) {
    t.is(await faultOf(session, wrong), "ConfigValue", wrong);
  }
});

test("a fragment can give its declarations alone", async (t) => {
  const session = await sessionOf(t, [], { languageFeatures: ["v2-preview-syntax"] });
  await session.eval("function F() : Int { 1 } let a = gone; fail a;", { declareOnly: true });
  t.is(await textOf(session, "F()"), "1");
  t.is(await faultOf(session, "use q = Qubit() {}"), "WrongDialect");
});

test("wrong use is refused in plain words", async (t) => {
  const refuses = (promise, message) => t.throwsAsync(promise, { instanceOf: UsageError, message });
  await refuses(createSession({ sead: 1 }), /sead/);
  await refuses(createSession({ precision: "half" }), /precision/);
  await refuses(createSession({ path: "a.qs", sources: [] }), /not both/);
  const session = await sessionOf(t);
  await refuses(session.eval(5), /must be text/);
  await refuses(session.eval("1", { shots: 2 }), /shots/);
  await refuses(session.reseed(-1), /seed/);
  await session.close();
  await refuses(session.eval("1"), /closed/);
});
