import test from "ava";
import { runShots } from "../../vm";
import { bytecodeOf, program, settingsOf, shotsOf } from "../support/vm";

const STALE = "let stale = { use gone = Qubit(); gone }; use fresh = Qubit();";
const IDENTITY_ROW = "[Complex(1.0, 0.0), Complex(0.0, 0.0)]";

const FAILURES = {
  QubitUsedAfterRelease: [
    "X(stale)",
    "Controlled H([stale], fresh)",
    "CCNOT(fresh, qs[0], stale)",
    "M(stale)",
    "Reset(stale)",
    "Measure([PauliX], [stale])",
    "Exp([PauliX], 1.0, [stale])",
    "CheckZero(stale)",
    "DumpRegister([stale])",
    "ApplyIdleNoise(stale)",
    "PostSelectZ(Zero, stale)",
    "Relabel([stale], [stale])",
  ].map((use) => `${STALE} ${use}`),
  QubitUniqueness: [
    "CNOT(qs[0], qs[0])",
    "CCNOT(qs[0], qs[1], qs[0])",
    "SWAP(qs[1], qs[1])",
    "Rzz(1.0, qs[0], qs[0])",
    "Controlled X([qs[0], qs[0]], qs[1])",
    "Controlled Rz(qs, (1.0, qs[2]))",
    "Controlled I([qs[0]], qs[0])",
    "Controlled Exp([qs[0]], ([PauliX], 1.0, [qs[0]]))",
    "Measure([PauliZ, PauliX], [qs[0], qs[0]])",
    "DumpRegister([qs[0], qs[0]])",
    "Relabel([qs[0], qs[0]], [qs[0], qs[1]])",
  ],
  InvalidRotationAngle: [
    "Rx(0.0 / 0.0, qs[0])",
    "Adjoint R1(1.0 / 0.0, qs[0])",
    "Controlled Ryy([qs[0]], (-1.0 / 0.0, qs[1], qs[2]))",
    "Exp([PauliX], 0.0 / 0.0, [qs[0]])",
    "ConfigurePauliNoise(0.0, 0.0, 1.0); Exp([PauliX], 1e308, [qs[0]])",
  ],
  ReleasedQubitNotZero: [
    "X(qs[2])",
    "Ry(1e-3, qs[0])",
    "X(qs[0]); M(qs[0])",
    "use q = Qubit() { H(q); CNOT(q, qs[0]); }",
    "ConfigurePauliNoise(0.1, 0.0, 0.0); ConfigurePauliNoise(NoNoise()); X(qs[0])",
  ],
  TooManyQubits: ["use more = Qubit[999998]", "use more = Qubit[1 <<< 40]"],
  QubitsNotSeparable: [
    "H(qs[0]); CNOT(qs[0], qs[1]); DumpRegister(qs[1...])",
    "H(qs[0]); H(qs[1]); CZ(qs[0], qs[1]); DumpRegister([qs[0]])",
    "H(qs[0]); DumpOperation(1, rows => CNOT(qs[0], rows[0]))",
  ],
  RelabelingMismatch: ["Relabel([qs[0]], [qs[1]])", "Relabel(qs, qs[1...])"],
  NotUnitary: [`ApplyUnitary([${IDENTITY_ROW}, ${IDENTITY_ROW}], [qs[0]])`],
  ArrayTooLong: ["use wide = Qubit[14]; ApplyUnitary([[Complex(0.0, 0.0), size = 16384], size = 16384], wide)"],
  PostSelectionFailed: ["PostSelectZ(One, qs[0])"],
  EmptyRange: ["DrawRandomInt(1, 0)", "DrawRandomDouble(1.0, 0.5)"],
  InvalidDraw: ["DrawRandomBool(1.5)", "DrawRandomBool(0.0 / 0.0)", "DrawRandomDouble(0.0, 1.0 / 0.0)"],
  InvalidNoise: [
    "ConfigurePauliNoise(0.5, 0.5, 0.5)",
    "ConfigurePauliNoise(-0.1, 0.5, 0.0)",
    "ConfigurePauliNoise(0.0 / 0.0, 0.0, 0.0)",
    "ConfigureQubitLoss(1.5)",
  ],
  CallableAlreadyCounted: ["StartCountingOperation(H); StartCountingOperation(H)"],
  CallableNotCounted: ["StartCountingOperation(S); StopCountingOperation(Adjoint S)"],
  QubitsAlreadyCounted: ["StartCountingQubits(); StartCountingQubits()"],
  QubitsNotCounted: ["StopCountingQubits()"],
  Fail: ["Measure([PauliZ], qs)", "Exp([PauliZ], 1.0, qs)", `ApplyUnitary([${IDENTITY_ROW}], [qs[0]])`],
};

for (const [code, bodies] of Object.entries(FAILURES)) {
  test(`${code} fails the shot, with a place in the program`, (t) => {
    for (const body of bodies) {
      const bytecode = bytecodeOf(program("Unit", `use qs = Qubit[3]; ${body};`));
      for (const translate of [false, "eager"]) {
        const [{ text, outcome }] = shotsOf(bytecode, { translate }).shots;
        t.is(text, `!${code}`, body);
        t.is(outcome.failure?.stack.at(-1).place.path, "main.qs", body);
      }
    }
  });
}

test("a stop is heard while a matrix is checked", (t) => {
  const body = `use qs = Qubit[6];
    let zeros = [Complex(0.0, 0.0), size = 64];
    let identity = MappedOverRange(i -> zeros w/ i <- Complex(1.0, 0.0), 0..63);
    Message("built");
    ApplyUnitary(identity, qs);`;
  let pollsLeft = Infinity;
  const options = { onOutput: () => (pollsLeft = 2), shouldStop: () => --pollsLeft < 0 };
  t.is([...runShots(bytecodeOf(program("Unit", body)), settingsOf(options))].filter(Boolean).length, 0);
});
