// The host calls a session's callables, on the live state and on fresh ones.
import test from "ava";
import { UsageError } from "../../host";
import { sessionOf, textOf } from "./support";

const declarations = `
  struct Job { size : Int, steps : (Int -> Int)[] }
  function Work(job : Job, (a : Int, b : Int)) : Int { Fold((n, step) -> step(n), job.size + a * b, job.steps) }
  function Adder(n : Int) : Int -> Int { x -> x + n }
  function Square(n : Int) : Int { n * n }
  function Same<'T>(item : 'T) : 'T { item }
  operation Tilt(angle : Double, q : Qubit) : Unit is Adj { Ry(angle, q); }
  operation Sample(prepare : Qubit => Unit, times : Int) : Result {
      use q = Qubit();
      for _ in 1..times { prepare(q); }
      MResetZ(q)
  }
  namespace Deep.Down { @Test() operation Check() : Unit {} }`;

test("callables and types are listed with their signatures", async (t) => {
  const session = await sessionOf(t, [declarations], { sources: { "Lib.qs": "function One1() : Int { 1 }" } });
  t.deepEqual(
    session.callables().map(({ name }) => name),
    ["Lib.One1", "Work", "Adder", "Square", "Same", "Tilt", "Sample", "Deep.Down.Check"],
  );
  const { signature, parameters, type } = session.callable("Tilt");
  t.is(signature, "((Double, Qubit) => Unit is Adj)");
  t.deepEqual(parameters[0], { name: "angle", type: { kind: "Double" } });
  t.like(type, { callable: "operation", adjoint: true, controlled: false });
  t.deepEqual(session.callable("Same").typeParameters, ["'T"]);
  t.true(session.callable("Down.Check").isTest);
  t.like(session.types(), [{ name: "Job", fields: [{ name: "size" }, { type: { item: { kind: "callable" } } }] }]);
});

test("arguments go by position or by name, and may hold callables", async (t) => {
  const session = await sessionOf(t, [declarations]);
  const { value: addTwo } = await session.call("Adder", [2]);
  t.is((await session.call(addTwo, [1])).value, 3);
  const steps = [addTwo, session.callable("Square"), (await session.eval("x -> x - 1")).value];
  t.is((await session.call("Work", [{ size: 1, steps }, [2, 3]])).value, 80);
  t.is((await session.call("Work", { "a,b": [0, 0], job: { size: 4, steps: [] } })).value, 4);
  t.is(JSON.stringify((await session.eval("(Square, [Adder(1)])")).value), '["Square",["<closure>"]]');
});

test("a callable that the host holds outlives a redefinition", async (t) => {
  const session = await sessionOf(t, ["function F() : Int { 1 }"]);
  const held = [session.callable("F"), (await session.eval("F")).value];
  t.is((await session.program.run({ entry: "F()" })).value, 1);
  await session.eval("function F() : Int { 2 }");
  for (const old of held) {
    t.is((await session.call(old)).value, 1);
    t.is((await session.entry(old).program.run()).value, 1);
  }
  t.is((await session.call("F")).value, 2);
  t.is((await session.program.run({ entry: "F()" })).value, 2);
});

test("wrong arguments are refused", async (t) => {
  const session = await sessionOf(t, [declarations]);
  const other = await sessionOf(t, [declarations]);
  const refuses = (callee, args, message) =>
    t.throwsAsync(session.call(callee, args), { instanceOf: UsageError, message });
  await refuses("Squre", [], /no callable 'Squre'/);
  await refuses("Square", [], /takes the arguments \(n : Int\), but it is given 0/);
  await refuses("Square", [1, 2], /given 2/);
  await refuses("Square", { m: 1 }, /given \(m\)/);
  await refuses("Square", [0.5], /Argument n must have the type Int/);
  await refuses("Same", [1], /type parameters/);
  await refuses("Tilt", [0.5, 0], /only Q# can supply/);
  await refuses("Sample", [session.callable("Square"), 1], /\(Qubit => Unit\), but it is Square/);
  await refuses("Sample", ["X", 1], /must be a callable/);
  await refuses(other.callable("Square"), [1], /another session/);
});

test("runs on a fresh state see the session's variables, and change none", async (t) => {
  const session = await sessionOf(t, [declarations, "mutable times = 1; let tilt = Tilt(PI() / 2.0, _);"]);
  const { program } = session;
  const entry = "times += 1; Sample(tilt, times)";
  const onThread = { signal: new AbortController().signal };
  t.deepEqual((await program.run({ entry, shots: 50, ...onThread })).counts, { One: 50 });
  t.is(await textOf(session, "times"), "1");
  t.is((await program.run({ entry: "times" })).value, 1);
  await session.eval("times = 3;");
  t.deepEqual((await program.run({ entry, shots: 50 })).counts, { Zero: 50 });
  t.deepEqual((await program.trace({ entry })).counts, { Ry: 4, M: 1, Reset: 1 });
  t.is((await program.run({ entry: "Square", args: { n: 3 } })).value, 9);
  t.like((await program.test()).tests, [{ name: "Deep.Down.Check", status: "passed" }]);
});

test("a call with arguments becomes a program", async (t) => {
  const session = await sessionOf(t, [declarations]);
  const { program, args } = session.entry("Sample", [(await session.eval("Tilt(PI() / 3.0, _)")).value, 1]);
  const { probabilities } = await program.run({ args, exact: true });
  t.true(Math.abs(probabilities.One - 0.25) < 1e-12);
  t.deepEqual((await program.run({ args: { times: 3 }, shots: 9 })).counts, { One: 9 });
  t.is(session.entry("Square", [1]).program, session.entry("Square", [2]).program);
});

test("the code of a call holds nothing of the history that it does not reach", async (t) => {
  const session = await sessionOf(t, ["mutable total = 0; mutable step = Length(_); let _ = step([1]);"]);
  const listing = () => session.program.disassemble({ entry: "step([1, 2])" }).split("\n").length;
  const before = listing();
  for (let i = 0; i < 50; i++) await session.eval(`function F${i}() : Int { ${i} } total += F${i}(); step = step;`);
  t.is(listing(), before);
  t.is(await textOf(session, "total"), "1225");
});

test("a session's code can be counted and observed, but not swept", async (t) => {
  const prepare = "operation Prepare(angle : Double, qs : Qubit[]) : Unit { Ry(angle, qs[0]); T(qs[0]); }";
  const session = await sessionOf(t, [declarations, prepare, "let turns = 3;"]);
  const entry = "use qs = Qubit[1]; for _ in 1..turns { Prepare(0.0, qs); }";
  t.is((await session.program.count({ entry })).tCount, 3);
  const { program, args } = session.entry("Prepare", [0.5]);
  const { value, gradient } = await program.observe({ args, qubits: 1, hamiltonian: [[1, "Z0"]], gradient: "angle" });
  t.true(Math.hypot(value - Math.cos(0.5), gradient + Math.sin(0.5)) < 1e-12);
  const rows = session.program.sweep({ entry: "Square", grid: { n: [2, 3] } });
  await t.throwsAsync(rows.next(), { instanceOf: UsageError, message: /no files/ });
});
