import test from "ava";
import { pauliExpectation, traceShot } from "../../vm";
import { Gate } from "../../vm/bytecode/gates";
import { Pauli } from "../../vm/values";
import { SCRAMBLE } from "../shots/programs";
import { bytecodeOf, exactOf, program, settingsOf, shotsOf, show } from "../support/vm";

function trace(bytecode, shot = 0) {
  const operations = [];
  const onOperation = (operation) => operations.push(operation);
  return { ...traceShot(bytecode, { ...settingsOf(), shot, onOperation }), operations };
}

test("a trace has counts, T count, depth and width", (t) => {
  const body = `use qs = Qubit[4];
    H(qs[0]); T(qs[0]); Adjoint T(qs[1]); Controlled T([qs[0]], qs[1]); Controlled CCNOT([qs[0]], (qs[1], qs[2], qs[3]));
    R(PauliI, 1.0, qs[0]);
    use spare = Qubit() { CZ(qs[3], spare); }
    use spare = Qubit() { Exp([PauliZ, PauliZ], 1.0, [qs[3], spare]); }
    let _ = MResetZ(qs[0]);`;
  const traced = trace(bytecodeOf(program("Unit", body)));
  t.deepEqual(traced.counts, { H: 1, T: 1, Tdg: 1, CT: 1, C3X: 1, CZ: 1, Exp: 1, M: 1, Reset: 1 });
  t.like(traced, { gates: 7, measurements: 1, tCount: 2, depth: 6, width: 5, outcome: { value: [] } });
});

test("operations are on wires, which a relabelling renames", (t) => {
  const body =
    "use qs = Qubit[3]; Relabel(qs, [qs[1], qs[2], qs[0]]); Controlled Adjoint Rz([qs[0]], (0.5, qs[2])); CNOT(qs[1], qs[0]);";
  t.deepEqual(trace(bytecodeOf(program("Unit", body))).operations, [
    { kind: "gate", gate: Gate.Rz, adjoint: false, angle: -0.5, targets: [0], controls: [1] },
    { kind: "gate", gate: Gate.X, adjoint: false, angle: 0, targets: [1], controls: [2] },
  ]);
});

test("a kept measurement has the Paulis of its time, though the program updates them in place", (t) => {
  const body =
    "use qs = Qubit[2]; mutable ps = [PauliZ, size = 2]; for i in 0..1 { let _ = Measure(ps, qs); ps w/= i <- PauliI; }";
  t.deepEqual(
    trace(bytecodeOf(program("Unit", body))).operations.map(({ paulis }) => paulis),
    [
      [Pauli.Z, Pauli.Z],
      [Pauli.I, Pauli.Z],
    ],
  );
});

test("a wire that is released dirty is reset before its next use", (t) => {
  const { operations } = trace(bytecodeOf(program("Unit", "borrow q = Qubit() { X(q); } use q = Qubit(); Z(q);")));
  t.deepEqual(
    operations.map(({ kind }) => kind),
    ["gate", "reset", "gate"],
  );
});

test("a trace follows the shot that it is asked for", (t) => {
  const body = "use q = Qubit(); mutable n = 0; repeat { n += 1; H(q); } until MResetZ(q) == One; n";
  const bytecode = bytecodeOf(program("Int", body));
  shotsOf(bytecode, { shots: 20 }).texts.forEach((text, shot) => {
    const { outcome, counts } = trace(bytecode, shot);
    t.deepEqual([show(bytecode, outcome), counts.H], [text, Number(text)]);
  });
});

test("a Pauli expectation value is the mean of that measurement", (t) => {
  for (const letters of ["III", "ZIZ", "XII", "IYI", "XYZ", "YYX", "YYY"]) {
    const paulis = [...letters].map((letter) => `Pauli${letter}`);
    const body = `use qs = Qubit[3]; ${SCRAMBLE} DumpMachine(); let r = Measure([${paulis}], qs); ResetAll(qs); r`;
    let state;
    const { probabilities } = exactOf(bytecodeOf(program("Result", body)), { onOutput: (output) => (state = output) });
    const mean = pauliExpectation(
      state.amplitudes,
      [...letters].map((letter) => Pauli[letter]),
    );
    t.true(Math.abs(mean - (2 * probabilities.get("Zero") - 1)) < 1e-12, letters);
    t.throws(() => pauliExpectation(state.amplitudes, [Pauli.Z]), { instanceOf: RangeError });
  }
});
