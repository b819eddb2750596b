import test from "ava";
import { runReference } from "../support/reference";
import { bytecodeOf, chiSquareScore, exactOf, program, shotsOf } from "../support/vm";
import { PROGRAMS, SCRAMBLE, workload } from "./programs";

async function referenceTexts(source, entry, shots) {
  const results = await runReference(source, entry && `main.${entry}`, shots);
  return results.map(({ value, error }) => value ?? (/ResultLoss/.test(error.code) ? "!ResultLoss" : error.message));
}

const SINGLE = ["X", "Y", "Z", "H", "S", "T", "SX", "Adjoint S", "Adjoint T", "Adjoint SX", "I"];
const ROTATIONS = ["Rx", "Ry", "Rz", "R1", "Adjoint Ry", "Adjoint R1"];
const PAULI_PAIRS = ["X", "Y", "Z"].flatMap((a) => ["X", "Y", "Z"].map((b) => `[Pauli${a}, Pauli${b}]`));
/** Each with its arguments, and the most controls that it takes with no work qubit. */
const OPERATIONS = [
  ...SINGLE.map((name) => [name, "qs[0]", name.endsWith("T") ? 1 : 2]),
  ...ROTATIONS.map((name) => [name, "0.8, qs[0]", 1]),
  ...["Rxx", "Ryy", "Rzz", "Adjoint Ryy"].map((name) => [name, "0.8, qs[0], qs[1]", 1]),
  ...["CNOT", "CY", "CZ", "SWAP"].map((name) => [name, "qs[0], qs[1]", 1]),
  ["CCNOT", "qs[0], qs[1], qs[2]", 0],
  ["R", "PauliI, 0.8, qs[0]", 2],
  ["R1Frac", "3, 2, qs[0]", 1],
  ["Adjoint R1Frac", "3, 2, qs[0]", 1],
  ["Exp", "[PauliI, PauliY], 0.8, qs[0..1]", 1],
  ...PAULI_PAIRS.map((paulis) => ["Exp", `${paulis}, 0.8, qs[0..1]`, 1]),
  ["Adjoint Exp", "[PauliY, PauliZ, PauliX, PauliY, PauliZ, PauliX], 0.8, qs[0..5]", 1],
];

function controlled([name, args], count) {
  return `Controlled ${name}(qs[Length(qs) - ${count}...], (${args}));`;
}

function distance(ours, theirs, sign = 1) {
  const { labels, values } = ours.amplitudes;
  return labels.reduce((most, label, i) => {
    const [re, im] = theirs[`|${label}⟩`] ?? [0, 0];
    return Math.max(most, Math.hypot(values[2 * i] - sign * re, values[2 * i + 1] - sign * im));
  }, 0);
}

// A fault that always strikes makes a noisy run deterministic, so the states show each site where noise is placed.
for (const rates of ["1.0, 0.0, 0.0", "0.0, 1.0, 0.0", "0.0, 0.0, 1.0"]) {
  test(`certain noise (${rates}) leaves the reference's state after each operation`, async (t) => {
    const calls = OPERATIONS.flatMap((operation) => [
      `${operation[0]}(${operation[1]});`,
      ...Array.from({ length: operation[2] + 1 }, (_, count) => controlled(operation, count)),
    ]);
    const blocks = calls.map(
      (call) => `{ use qs = Qubit[7]; Prepare(qs); ConfigurePauliNoise(${rates}); ${call} DumpMachine(); }`,
    );
    const prepare = `operation Prepare(qs : Qubit[]) : Unit { ConfigurePauliNoise(NoNoise()); ${SCRAMBLE} }`;
    const source = program("Unit", blocks.join("\n"), prepare);
    const [{ states }] = await runReference(source);
    const { output } = shotsOf(bytecodeOf(source), { keepOutput: "all" }).shots[0];
    // The reference drops a sign when Y follows H.
    t.deepEqual(
      calls.filter((_, i) => ![1, -1].some((sign) => distance(output[i], states[i], sign) < 1e-9)),
      [],
    );
  });
}

test("an operation taken apart for noise is still that operation, with any number of controls", (t) => {
  const calls = OPERATIONS.flatMap((operation) => [0, 1, 2, 3, 4, 5].map((count) => [operation, count]))
    .filter(([[, args], count]) => !args.includes("0..5") || count < 3)
    .map(([operation, count]) => controlled(operation, count));
  const blocks = calls.map(
    (call) => `{
      use (lost, qs) = (Qubit(), Qubit[8]); ${SCRAMBLE}
      if lose { ConfigureQubitLoss(1.0); ApplyIdleNoise(lost); ConfigureQubitLoss(0.0); }
      ${call} DumpMachine(); let _ = M(lost); ResetAll(qs);
    }`,
  );
  // Beside a lost qubit every operation is taken apart, though no fault strikes.
  const statesOf = (lose) => {
    const bytecode = bytecodeOf(program("Unit", `let lose = ${lose};\n${blocks.join("\n")}`));
    return shotsOf(bytecode, { keepOutput: "all" }).shots[0].output;
  };
  const apart = statesOf(true);
  const whole = statesOf(false).map(({ amplitudes: { labels, values } }) =>
    Object.fromEntries(labels.map((label, i) => [`|${label}⟩`, values.subarray(2 * i, 2 * i + 2)])),
  );
  t.deepEqual(
    calls.filter((_, i) => !(distance(apart[i], whole[i]) < 1e-9)),
    [],
  );
});

const noisy = (body) =>
  program("Result[]", `use qs = Qubit[5]; ApplyToEach(X, qs[1...]); ConfigurePauliNoise(0.02, 0.01, 0.02); ${body}`);
const AGAINST_REFERENCE = {
  "memory.qs": [workload("memory"), "Main(5, 3, 0.04)"],
  "noisy teleportation": PROGRAMS["noisy teleportation"],
  "noise that changes": PROGRAMS["noise that changes, on gates with work qubits"],
  "qubit loss": PROGRAMS["qubit loss"],
  "joint measurements": [noisy("[Measure([PauliZ, PauliI, PauliZ], qs[0..2]), Measure([PauliY], [qs[3]]), M(qs[0])]")],
  "resets and idling": [noisy("Reset(qs[1]); ApplyIdleNoise(qs[2]); [MResetX(qs[0])] + MeasureEachZ(qs[1..2])")],
  "X with four controls": [noisy("Controlled X(qs[1...], qs[0]); MeasureEachZ(qs)")],
  "H with four controls": [noisy("Controlled H(qs[1...], qs[0]); MeasureEachZ(qs)")],
  "Ry with three controls": [noisy("Controlled Ry(qs[2...], (3.0, qs[0])); MeasureEachZ(qs)")],
};

for (const [name, [source, entry]] of Object.entries(AGAINST_REFERENCE)) {
  test(`the reference's shots follow our exact probabilities: ${name}`, async (t) => {
    const { probabilities } = exactOf(bytecodeOf(source, entry), { cutoff: 1e-10 });
    // The reference is not seeded, so the bound is one that chance passes once in 30 million runs.
    t.true(chiSquareScore(await referenceTexts(source, entry, 6000), probabilities) < 5.4);
  });
}

test("the run's noise setting acts as ConfigurePauliNoise does", (t) => {
  const body = "use qs = Qubit[2]; H(qs[0]); CNOT(qs[0], qs[1]); MResetEachZ(qs)";
  t.deepEqual(
    shotsOf(bytecodeOf(program("Result[]", body)), { shots: 500, noise: [0.1, 0.05, 0.2] }).texts,
    shotsOf(bytecodeOf(program("Result[]", `ConfigurePauliNoise(0.1, 0.05, 0.2); ${body}`)), { shots: 500 }).texts,
  );
});

test("a lost qubit reads Loss once, and then is fresh", (t) => {
  const body = "use q = Qubit(); ConfigureQubitLoss(1.0); X(q); ConfigureQubitLoss(0.0); X(q); [M(q), M(q)]";
  t.is(shotsOf(bytecodeOf(program("Result[]", body))).texts[0], "[Loss, Zero]");
});
