// Qubits that last from one call to the next.
import test from "ava";
import { CompileError, StoppedError } from "../../host";
import { faultOf, sessionOf, textOf } from "./support";

const labelsOf = async (session) => (await session.dump()).labels;

for (const backend of ["native", "ts"]) {
  test.serial(`a state lasts, with its phase, on ${backend}`, async (t) => {
    const session = await sessionOf(t, [], { backend });
    t.like(await session.dump(), { qubits: 0 });
    await session.eval("use (a, rest) = (Qubit(), Qubit[2]); H(a);");
    await session.eval("let entangle = CNOT(a, _); S(a);");
    await session.eval("entangle(rest[1]); { use work = Qubit(); X(work); Z(work); Reset(work); }");
    const { labels, amplitudes } = await session.dump();
    t.deepEqual(labels, ["000", "101"]);
    [-1, 0, 0, -1].forEach((part, i) => t.true(Math.abs(amplitudes[i] - part * Math.SQRT1_2) < 1e-12));
    await session.eval("let first = M(a); let same = a;");
    t.is(
      await textOf(session, "(M(rest[1]) == first, same == a, a == rest[0], rest)"),
      "(true, true, false, [Qubit1, Qubit2])",
    );
  });

  test.serial(`a failure keeps the live qubits and frees the others, on ${backend}`, async (t) => {
    const session = await sessionOf(t, ["use q = Qubit(); X(q);"], { backend });
    t.is(
      await faultOf(session, 'use r = Qubit(); { use w = Qubit[2]; H(w[0]); CNOT(w[0], w[1]); X(r); fail "x"; }'),
      "Fail",
    );
    t.deepEqual(await labelsOf(session), ["11"]);
    t.is(await faultOf(session, "{ use w = Qubit[3]; X(w[1]); }"), "ReleasedQubitNotZero");
    t.is(await faultOf(session, "CNOT(q, q);"), "QubitUniqueness");
    await session.eval("use s = Qubit[3]; CNOT(r, s[2]);");
    t.deepEqual(await labelsOf(session), ["11001"]);
  });
}

test.serial("a seed gives the same shots with and without live qubits", async (t) => {
  const draw = "{ use qs = Qubit[12]; ApplyToEach(H, qs); (MResetEachZ(qs), DrawRandomInt(0, 99999)) }";
  const [idle, live] = [await sessionOf(t, [""]), await sessionOf(t, ["use q = Qubit();"])];
  const values = [];
  for (let call = 0; call < 3; call++) {
    values.push(await textOf(live, draw));
    t.is(await textOf(idle, draw), values[call]);
  }
  t.is(new Set(values).size, 3);
});

test.serial("a released qubit stays released when its id is used again", async (t) => {
  const session = await sessionOf(t, [
    "let gone = { use q = Qubit(); q }; import QIR.Runtime.*;",
    "let manual = __quantum__rt__qubit_allocate(); X(manual);",
  ]);
  t.is(await faultOf(session, "X(gone);"), "QubitUsedAfterRelease");
  t.is(await textOf(session, "MResetZ(manual)"), "One");
  await session.eval("__quantum__rt__qubit_release(manual); use next = Qubit();");
  t.is(await faultOf(session, "X(manual);"), "QubitUsedAfterRelease");
  t.deepEqual(await labelsOf(session), ["0"]);
});

test.serial("the host's calls act on the live state, and runs on a fresh one cannot", async (t) => {
  const session = await sessionOf(
    t,
    ["use q = Qubit(); operation Flip(times : Int, q : Qubit) : Unit { for _ in 1..times { X(q); } }"],
    { intrinsics: { Ask: () => 3 } },
  );
  const { value: flip } = await session.eval("Flip(_, q)");
  await session.call(flip, [(await session.eval("function Ask() : Int { body intrinsic; } Ask()")).value]);
  t.deepEqual(await labelsOf(session), ["1"]);
  const refusal = { instanceOf: CompileError, message: /qubit of the session/ };
  await t.throwsAsync(session.program.run({ entry: "M(q)" }), refusal);
  t.throws(() => session.entry(flip, [1]), refusal);
  t.deepEqual((await session.program.run({ entry: "use q = Qubit(); M(q)" })).counts, { Zero: 1 });
});

test.serial("noise holds for later calls, whether it was given or configured", async (t) => {
  const read = "{ use q = Qubit(); MResetZ(q) }";
  const given = await sessionOf(t, ["use q = Qubit();", "ApplyIdleNoise(q);"], { noise: [1, 0, 0] });
  t.deepEqual(await labelsOf(given), ["1"]);
  const session = await sessionOf(t, ["ConfigurePauliNoise(1.0, 0.0, 0.0);"]);
  t.is(await textOf(session, read), "One");
  await session.eval("ConfigurePauliNoise(0.0, 0.0, 0.0);");
  t.is(await textOf(session, read), "Zero");
});

test.serial("a stop keeps the live qubits", async (t) => {
  const session = await sessionOf(t, ["use q = Qubit(); X(q);"]);
  const controller = new AbortController();
  const options = { signal: controller.signal, onOutput: () => controller.abort() };
  const endless = '{ use w = Qubit(); Message(""); while true { H(w); Z(q); } }';
  await t.throwsAsync(session.eval(endless, options), { instanceOf: StoppedError });
  await t.throwsAsync(session.eval("while true {}", { timeout: 0.1 }), { name: "TimeoutError" });
  t.deepEqual(await labelsOf(session), ["1"]);
});

test.serial("a state that outgrows its memory is lost, and the session goes on", async (t) => {
  const session = await sessionOf(t, ["let n = 24; use old = Qubit();"], { maxMemory: "1M", simulator: "dense" });
  const spread = "use qs = Qubit[n]; for i in 1..n - 1 { Ry(0.3, qs[i]); CNOT(qs[i], qs[i - 1]); } M(qs[0])";
  const error = await t.throwsAsync(session.eval(spread), { message: /live qubits are lost/ });
  t.is(error.failure.code, "OutOfMemory");
  await session.eval("use fresh = Qubit(); X(fresh);");
  t.is(await faultOf(session, "X(old);"), "QubitUsedAfterRelease");
  t.deepEqual([await labelsOf(session), await textOf(session, "n")], [["1"], "24"]);
});

test.serial("in classic Q#, a release that fails halfway leaves the state sound", async (t) => {
  const session = await sessionOf(t, ["use q = Qubit(); X(q);", "borrow lent = Qubit();"], { dialect: "classic" });
  t.is(await faultOf(session, "using (w = Qubit[2]) { X(w[0]); let _ = M(w[0]); X(w[1]); }"), "ReleasedQubitNotZero");
  await session.eval("use more = Qubit[2];");
  t.deepEqual(await labelsOf(session), ["1000"]);
});
