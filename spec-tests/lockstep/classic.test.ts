// The classic rules of release and borrowing depend on what each shot has done to a qubit.
import test from "ava";
import { bytecodeOf, shotsOf } from "../support/vm";

const ENTANGLE = "for i in 0..6 { Ry(0.5 + 0.2 * IntAsDouble(i), qs[i]); CNOT(qs[i], qs[(i + 1) % 7]); }";

const BODIES = {
  "a reset by a conditional X": "for _ in 1..3 { use a = Qubit(); H(a); if M(a) == One { X(a); set n += 1; } }",
  "a gate after a measurement in some shots":
    "use a = Qubit(); H(a); let r = M(a); H(qs[0]); if M(qs[0]) == One { Z(a); }",
  "a measurement in some shots":
    "use a = Qubit(); H(a); CNOT(a, qs[1]); H(qs[0]); if M(qs[0]) == One { let r = M(a); }",
  "a borrower that holds different qubits": "H(qs[0]); X(qs[1]); set n = Peek(qs[M(qs[0]) == One ? 0 | 2], qs[2...]);",
  "an assertion that fails in some shots":
    'H(qs[0]); if M(qs[0]) == One { X(qs[1]); } AssertMeasurement([PauliZ], [qs[1]], Zero, "no");',
  "a register that is measured and mended": `${ENTANGLE} for q in qs { if M(q) == One { X(q); set n += 1; } } return n;`,
  "a register that is released half measured": `${ENTANGLE} for q in qs[...5] { if M(q) == One { set n += 1; } } if n > 2 { Reset(qs[6]); } return n;`,
};

for (const [name, body] of Object.entries(BODIES)) {
  test(`${name}: shots together equal shots alone`, (t) => {
    const source = `namespace Case {
      open Microsoft.Quantum.Intrinsic; open Microsoft.Quantum.Convert; open Microsoft.Quantum.Diagnostics;
      operation Peek(own : Qubit, others : Qubit[]) : Int { borrow lent = Qubit(); return M(lent) == One ? 1 | 0; }
      operation Part(qs : Qubit[]) : Int { mutable n = 0; ${body} ${body.endsWith("return n;") ? "" : "return n;"} }
      @EntryPoint()
      operation Main() : Int {
        use qs = Qubit[7];
        let n = Part(qs);
        ${body.includes("Ry") ? "return n;" : "ResetAll(qs); H(qs[3]); return 2 * n + (M(qs[3]) == One ? 1 | 0);"}
      }
    }`;
    const bytecode = bytecodeOf(source, undefined, "classic");
    const alone = Array.from({ length: 120 }, (_, firstShot) => shotsOf(bytecode, { firstShot }).texts[0]);
    t.true(new Set(alone).size > 2);
    for (const simulator of ["stabilizer", "dense", "sparse"]) {
      t.deepEqual(shotsOf(bytecode, { shots: 120, engine: { backend: "native", simulator } }).texts, alone, simulator);
    }
  });
}
