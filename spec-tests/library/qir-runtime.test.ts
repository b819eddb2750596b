import test from "ava";
import { evaluate, runSnippet } from "../support/run";

const withImport = (statements) => `import QIR.Runtime.*; ${statements}`;

test("a qubit outlives the callable that allocated it, on every path", async (t) => {
  const snippet = withImport(`
    operation Pair() : Qubit[] { let qs = AllocateQubitArray(2); H(qs[0]); CNOT(qs[0], qs[1]); qs }
    let qs = Pair(); let seen = MResetEachZ(qs); ReleaseQubitArray(qs); seen`);
  const { probabilities } = await runSnippet(snippet, { exact: true });
  t.deepEqual(Object.keys(probabilities).sort(), ["[One, One]", "[Zero, Zero]"]);
});

test("qubits may be released in any order, or never", async (t) => {
  const snippet = withImport(`
    let qs = AllocateQubitArray(3); X(qs[2]); __quantum__rt__qubit_release(qs[0]);
    let next = __quantum__rt__qubit_allocate(); $"{next} {M(next)} {M(qs[2])}"`);
  t.is(await evaluate(snippet, { shots: 5 }), "Qubit0 Zero One");
});

test("a borrowed qubit may be released while it is entangled", async (t) => {
  const snippet = withImport(`
    use kept = Qubit(); let qs = BorrowQubitArray(1) + [__quantum__rt__qubit_borrow()];
    H(kept); CNOT(kept, qs[0]); X(qs[1]); ReleaseQubitArray(qs); MResetX(kept)`);
  const { probabilities } = await runSnippet(snippet, { exact: true });
  t.deepEqual(
    Object.values(probabilities).map((chance) => chance.toFixed(9)),
    ["0.500000000", "0.500000000"],
  );
});

test("a lost qubit's result reads as lost", async (t) => {
  const read = "use q = Qubit(); X(q); __quantum__rt__read_loss(MResetZ(q))";
  t.is(await evaluate(withImport(read)), "false");
  t.is(await evaluate(withImport(`Std.Diagnostics.ConfigureQubitLoss(1.0); ${read}`)), "true");
});

for (const [code, statements] of [
  ["ReleasedQubitNotZero", "let qs = AllocateQubitArray(2); X(qs[1]); ReleaseQubitArray(qs);"],
  ["QubitUsedAfterRelease", "let qs = AllocateQubitArray(1); ReleaseQubitArray(qs + qs);"],
  ["QubitUsedAfterRelease", "use q = Qubit(); __quantum__rt__qubit_release(q);"],
  ["InvalidArrayLength", "AllocateQubitArray(-1);"],
  ["TooManyQubits", "BorrowQubitArray(1 <<< 60);"],
]) {
  test(`${statements} fails with ${code}`, async (t) => {
    t.is((await runSnippet(withImport(statements))).failures[0].code, code);
  });
}
