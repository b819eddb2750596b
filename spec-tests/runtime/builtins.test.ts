import test from "ava";
import { runReference } from "../support/reference";
import { bytecodeOf, program, shotsOf } from "../support/vm";

const PREPARE = `operation Prepare(qs : Qubit[]) : Unit is Adj {
  for i in IndexRange(qs) { Ry(0.5 + IntAsDouble(i), qs[i]); Rz(0.3 + IntAsDouble(i), qs[i]); }
}`;

const QIR_GATES = [
  ...["x__body", "y__body", "z__body", "h__body", "s__body", "s__adj", "t__body", "t__adj", "sx__body"].map((name) => [
    name,
    1,
  ]),
  ...["cx__body", "cy__body", "cz__body", "swap__body"].map((name) => [name, 2]),
  ["ccx__body", 3],
  ...["rx", "ry", "rz", "rxx", "ryy", "rzz"].map((name) => [`${name}__body`, name.length - 1, "0.7"]),
];

const QIR_CALLS = QIR_GATES.map(
  ([name, qubits, angle]) =>
    `__quantum__qis__${name}(${[angle ?? [], ["qs[2]", "qs[0]", "qs[1]"].slice(0, qubits)].flat()});`,
).join("\n");

/** Each prints or dumps what it finds, and has one possible output. */
const CASES = {
  "a register's dump has the reference's order and phase": [
    `use qs = Qubit[5];
    within { Prepare(qs); CNOT(qs[3], qs[1]); CNOT(qs[0], qs[4]); } apply {
      DumpRegister([qs[3], qs[1]]); DumpRegister([qs[2]]); DumpRegister([qs[4], qs[2], qs[0]]); DumpRegister(Reversed(qs));
    }`,
  ],
  "the global phase ends with the last qubit": [
    `use q = Qubit() { Rz(1.0, q); use r = Qubit() { Rz(0.4, r); } DumpMachine(); }
    use q = Qubit(); DumpMachine();`,
  ],
  "an operation's matrix": [
    `DumpOperation(2, qs => { Ry(0.3, qs[0]); S(qs[1]); CNOT(qs[0], qs[1]); });
    DumpOperation(3, qs => Controlled Adjoint Exp([qs[2]], ([PauliY, PauliI], 0.4, qs[0..1])));`,
  ],
  "a unitary on qubits out of order": [
    `use qs = Qubit[3]; Prepare(qs);
    let (o, l, i) = (Complex(0.0, 0.0), Complex(1.0, 0.0), Complex(0.0, 1.0));
    ApplyUnitary([[o, l, o, o], [o, o, i, o], [l, o, o, o], [o, o, o, i]], [qs[2], qs[0]]);
    DumpMachine(); ResetAll(qs);`,
  ],
  relabelling: [
    `use qs = Qubit[5]; Prepare(qs);
    Relabel(qs, Subarray([2, 3, 1, 0, 4], qs)); DumpMachine();
    Adjoint Relabel(Subarray([4, 0, 1], qs), Subarray([0, 1, 4], qs)); DumpMachine(); ResetAll(qs);`,
  ],
  "post-selection and CheckZero": [
    `use qs = Qubit[3]; Prepare(qs[0..1]); CNOT(qs[0], qs[1]);
    PostSelectZ(One, qs[1]); DumpMachine(); PostSelectZ(Zero, qs[0]);
    Message($"{ForEach(CheckZero, qs)}"); ResetAll(qs);`,
  ],
  "joint measurements with a certain result": [
    `use qs = Qubit[3]; H(qs[0]); CNOT(qs[0], qs[1]);
    for p in [PauliX, PauliY, PauliZ, PauliI] { Message($"{Measure([p, p, PauliZ], qs)}"); }
    Message($"{Measure([], [])}"); DumpMachine(); ResetAll(qs);`,
  ],
  "the lowest free id is reused": [
    `use a = Qubit(); use qs = Qubit[3] { Message($"{qs}"); } use (b, cs) = (Qubit(), Qubit[3]); Message($"{a} {b} {cs}");`,
  ],
  "a borrowed qubit is fresh, and is not checked": [
    `use q = Qubit(); X(q); borrow b = Qubit() { Message($"{b} {M(b)}"); X(b); } Reset(q);`,
  ],
  "calls are counted by specialization": [
    `use qs = Qubit[3];
    StartCountingOperation(Twice); StartCountingOperation(Adjoint Twice); StartCountingOperation(Controlled Twice);
    StartCountingOperation(Z); StartCountingOperation(Adjoint Z); StartCountingOperation(M); StartCountingFunction(Fib);
    Twice(qs[0]); Adjoint Twice(qs[0]); Adjoint Adjoint Twice(qs[0]); Controlled Controlled Twice([qs[1]], ([], qs[0]));
    ApplyToEach(Twice(_), qs); let _ = (M(qs[0]), Fib(12));
    Message($"{StopCountingOperation(Twice)} {StopCountingOperation(Adjoint Twice)} {StopCountingOperation(Controlled Twice)}");
    Message($"{StopCountingOperation(Z)} {StopCountingOperation(Adjoint Z)} {StopCountingOperation(M)} {StopCountingFunction(Fib)}");`,
    `operation Twice(q : Qubit) : Unit is Adj + Ctl { Z(q); Z(q); }
    function Fib(n : Int) : Int { n < 2 ? n | Fib(n - 1) + Fib(n - 2) }`,
  ],
  "qubits are counted by id": [
    `use before = Qubit(); StartCountingQubits();
    use qs = Qubit[3] {} use qs = Qubit[2] { use q = Qubit[2]; }
    Message($"{StopCountingQubits()}");`,
  ],
  "intrinsics under their QIR names": [
    `use qs = Qubit[3]; Prepare(qs); ${QIR_CALLS} DumpMachine();
    for q in qs { __quantum__qis__reset__body(q); } X(qs[0]);
    Message($"{__quantum__qis__m__body(qs[0])} {__quantum__qis__mresetz__body(qs[0])} {M(qs[0])}");`,
    "import QIR.Intrinsic.*;",
  ],
};

function round(parts) {
  return Array.from(parts, (part) => Math.round(part * 1e8) + 0);
}

for (const [name, [body, declarations = ""]] of Object.entries(CASES)) {
  test(`as in the reference: ${name}`, async (t) => {
    const source = program("Unit", body, PREPARE + declarations);
    const [theirs] = await runReference(source);
    const [{ text, output }] = shotsOf(bytecodeOf(source), { keepOutput: "all" }).shots;
    const ofKind = (kind) => output.filter((item) => item.kind === kind);
    t.true(output.length > 0);
    t.deepEqual(
      {
        value: text,
        messages: ofKind("message").map((message) => message.text),
        states: ofKind("state").map(({ amplitudes }) => [
          amplitudes.labels.map((label) => `|${label}⟩`),
          round(amplitudes.values),
        ]),
        matrices: ofKind("matrix").map(({ values }) => round(values)),
      },
      {
        value: theirs.value,
        messages: theirs.messages,
        states: theirs.states.map((state) => [Object.keys(state), round(Object.values(state).flat())]),
        matrices: theirs.matrices.map((matrix) => round(matrix.flat(2))),
      },
    );
  });
}
