import test from "ava";
import { bytecodeOf, shotsOf } from "../support/vm";

/** The distinct outcomes of 50 shots, or the messages of the first where it has any. */
function run(dialect, body, declarations = "") {
  const source = `namespace Rules {
    open Microsoft.Quantum.Intrinsic; open Microsoft.Quantum.Diagnostics;
    ${declarations}
    operation Main() : Unit { ${body} }
  }`;
  const { shots, texts } = shotsOf(bytecodeOf(source, "Main", dialect), { shots: 50, keepOutput: "all" });
  const messages = shots[0].output.map((output) => output.text ?? output.amplitudes.labels.join());
  return (messages.length > 0 ? messages : [...new Set(texts)]).join("; ");
}

const DIRTY = "!ReleasedQubitNotZero";
const withOne = (uses) => `using (qs = Qubit[2]) { X(qs[0]); ${uses} }`;

test("a measured qubit may be released from 0.12 on", (t) => {
  const measured = withOne("let r = M(qs[0]);");
  t.deepEqual(
    ["0.11", "0.12", "0.28"].map((dialect) => run(dialect, measured)),
    [DIRTY, "()", "()"],
  );
});

test("a joint measurement allows release in 0.12 alone", (t) => {
  const measured = withOne("let r = Measure([PauliZ, PauliZ], qs);");
  t.deepEqual(
    ["0.12", "0.13"].map((dialect) => run(dialect, measured)),
    ["()", DIRTY],
  );
});

test("a qubit measured in another basis is reset on release", (t) => {
  const body =
    "using (kept = Qubit()) { using (q = Qubit()) { let r = Measure([PauliX], [q]); } using (q = Qubit()) { } }";
  t.is(run("0.28", body), "()");
});

test("any later use, but no assertion, makes a measured qubit dirty again", (t) => {
  for (const use of ["Z(qs[0]);", "Controlled Z([qs[0]], qs[1]);", "Exp([PauliZ], 1.0, [qs[0]]);"]) {
    t.is(run("0.28", withOne(`let r = M(qs[0]); ${use}`)), DIRTY, use);
  }
  t.is(run("0.28", withOne("let r = M(qs[0]); AssertQubit(One, qs[0]);")), "()");
  t.is(run("0.28", `${withOne("let r = M(qs[0]);")} ${withOne("")}`), DIRTY);
});

test("freed ids come back lowest first in 0.11 and last first in 0.28", (t) => {
  const body = 'using (qs = Qubit[3]) { } using (qs = Qubit[3]) { Message($"{qs}"); }';
  t.deepEqual(
    ["0.11", "0.28"].map((dialect) => run(dialect, body)),
    ["[q:0,q:1,q:2]", "[q:2,q:1,q:0]"],
  );
});

test("a dump has the first-allocated qubit leftmost, whatever its id", (t) => {
  t.is(run("0.28", "using (qs = Qubit[3]) { } using (qs = Qubit[3]) { X(qs[0]); DumpMachine(); X(qs[0]); }"), "100");
});

test("borrowing lends the lowest live qubits out of reach, state intact, and allocates the rest", (t) => {
  const borrower = `operation Borrower(held : (Int, Qubit[]), op : (Qubit => Unit)) : Unit {
    borrowing (qs = Qubit[3]) { Message($"{qs} {M(qs[0])}"); }
  }`;
  const body = 'using (qs = Qubit[4]) { X(qs[1]); Borrower((0, [qs[0]]), CNOT(qs[2], _)); Message($"{M(qs[1])}"); }';
  t.is(run("0.28", body, borrower), "[q:1,q:3,q:4] One; One");
});

test("a qubit that borrowing had to allocate must come back clean", (t) => {
  t.is(run("0.28", "borrowing (q = Qubit()) { X(q); }"), DIRTY);
});

test("a default qubit fails on use", (t) => {
  t.is(run("0.28", "let qs = new Qubit[1]; H(qs[0]);"), "!InvalidQubit");
});

test("a watch on qubits counts those that are live at once", (t) => {
  const within = (size) =>
    `within { AllowAtMostNQubits(2, "too many"); } apply { using (a = Qubit[2]) { } using (b = Qubit[${size}]) { } }
    using (later = Qubit[9]) { }`;
  t.deepEqual(
    [2, 3].map((size) => run("0.28", within(size))),
    ["()", "!Fail"],
  );
});

test("a watch on a controlled operation counts only controlled calls", (t) => {
  const within = (limit) =>
    `using (qs = Qubit[2]) {
      within { AllowAtMostNCallsCA(${limit}, Controlled S, "too many"); }
      apply { S(qs[0]); Controlled S([qs[0]], qs[1]); Controlled Adjoint S([qs[0]], qs[1]); }
    }`;
  t.deepEqual(
    [2, 1].map((limit) => run("0.28", within(limit))),
    ["()", "!Fail"],
  );
});

test("a watch on calls counts every specialization", (t) => {
  const within = (limit) =>
    `using (qs = Qubit[2]) {
      within { AllowAtMostNCallsCA(${limit}, S, "too many"); } apply { S(qs[0]); Adjoint S(qs[0]); Controlled S([qs[0]], qs[1]); }
      S(qs[0]);
    }`;
  t.deepEqual(
    [3, 2].map((limit) => run("0.28", within(limit))),
    ["()", "!Fail"],
  );
});
