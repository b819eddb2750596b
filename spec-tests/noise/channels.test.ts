import test from "ava";
import { probabilitiesOf, randomCase } from "./density";
import { assertClose, ENGINES, onQubits, programOf, shotsOf } from "./support";

const one = (p) => ({ One: p, Zero: 1 - p });
const root = Math.sqrt;
const relaxation = { t1: 50, t2: 40, time: 10 };
const pair = "(Result, Result)";
// prettier-ignore
const dampingKraus = [[[1, 0], [0, "Sqrt(0.7)"]], [[0, [0, "Sqrt(0.3)"]], [0, 0]]];
const site = "@NoiseIntrinsic() operation Site(p : Qubit, q : Qubit) : Unit { body intrinsic; }";
const written = "@NoiseIntrinsic() @SimulatableIntrinsic() operation Flip(q : Qubit) : Unit { X(q); return (); }";

// prettier-ignore
const CLOSED_FORMS = [
  ["depolarizing", [{ on: "x", depolarizing: 0.3 }], "X(a); M(a)", one(0.8)],
  ["depolarizing on a pair", [{ on: "cx", depolarizing: 0.3 }], "CNOT(a, b); (M(a), M(b))",
    { "(Zero, Zero)": 0.76, "(Zero, One)": 0.08, "(One, Zero)": 0.08, "(One, One)": 0.08 }],
  ["Pauli strings, in the order of the operands", [{ on: "cx", pauli: { XI: 0.1, ZY: 0.2 } }], "CNOT(b, a); (M(a), M(b))",
    { "(Zero, Zero)": 0.7, "(Zero, One)": 0.1, "(One, Zero)": 0.2 }],
  ["loss", [{ on: "cz", pauli: { XL: 0.1, LL: 0.2 } }], "CZ(a, b); (M(a), M(b))",
    { "(Zero, Zero)": 0.7, "(One, Loss)": 0.1, "(Loss, Loss)": 0.2 }],
  ["noise beside a lost qubit", [{ on: "h", pauli: { L: 1 } }, { on: "cz", pauli: { XX: 0.25 } }],
    "H(a); CZ(a, b); (M(a), M(b))", { "(Loss, Zero)": 0.75, "(Loss, One)": 0.25 }],
  ["readout of Zero, which leaves the qubit", [{ on: "mz", readout: [0.1, 0.3] }], "(M(a), MResetZ(a))",
    { "(Zero, Zero)": 0.9, "(One, Zero)": 0.1 }],
  ["readout of One", [{ on: "measure", readout: [0.1, 0.3] }], "X(a); MResetZ(a)", one(0.7)],
  ["readout of a joint measurement", [{ on: "measure", readout: [0.1, 0] }], "Measure([PauliZ, PauliZ], [a, b])", one(0.1)],
  ["noise before a measurement", [{ on: "measure", pauli: { X: 0.25 } }], "Reset(a); M(a)", one(0.25)],
  ["noise after a reset", [{ on: "reset", pauli: { X: 0.25 } }], "(MResetZ(a), M(a))", { "(Zero, Zero)": 0.75, "(Zero, One)": 0.25 }],
  ["idle noise", [{ on: "idle", damping: 0.3 }], "X(a); ApplyIdleNoise(a); ApplyIdleNoise(a); M(a)", one(0.49)],
  ["damping of coherence", [{ on: "z", damping: 0.36 }], "H(a); Z(a); H(a); M(a)", one(0.9)],
  ["complete damping", [{ on: "h", damping: 1 }], "H(a); M(a)", one(0)],
  ["damping of half a Bell pair", [{ on: "z", damping: 0.3 }], "H(a); CNOT(a, b); Z(a); (M(a), M(b))",
    { "(Zero, Zero)": 0.5, "(One, One)": 0.35, "(Zero, One)": 0.15 }],
  ["T1", [{ on: "x", relaxation }], "X(a); M(a)", one(Math.exp(-0.2))],
  ["T2", [{ on: "z", relaxation }], "H(a); Z(a); H(a); M(a)", one((1 + Math.exp(-0.25)) / 2)],
  ["Kraus operators", [{ on: "x", kraus: dampingKraus }], "X(a); M(a)", one(0.7)],
  ["a coherent error", [{ on: "z", kraus: [[[0.8, -0.6], [0.6, 0.8]]] }], "Z(a); Z(a); M(a)", one(0)],
  ["rules in their order", [{ on: "x", damping: 1 }, { on: "x", pauli: { X: 0.25 } }], "X(a); M(a)", one(0.25)],
  ["a rule for some qubits", [{ on: "cx", qubits: [0, 1], pauli: { IX: 0.25 } }], "CNOT(a, b); CNOT(a, c); CNOT(c, b); M(b)", one(0.25)],
  ["the gates that an operation is built from", [{ on: "cx", pauli: { XI: 0.25 } }], "Controlled Rz([a], (0.3, b)); M(a)", one(0.375)],
  ["Adjoint SX as one gate", [{ on: ["x", "sx"], damping: 1 }, { on: "sx_adj", pauli: { X: 0.25 } }],
    "Adjoint SX(a); Adjoint SX(a); M(a)", one(0.625)],
  ["a noise intrinsic", [{ on: "Site", pauli: { XI: 0.25 } }], "Site(b, a); M(b)", one(0.25)],
  ["a noise intrinsic with a body", [{ on: "Flip", damping: 0.25 }], "Flip(a); M(a)", one(0.75)],
  ["a model beside uniform noise", [{ on: "idle", damping: 0.5 }],
    "ConfigurePauliNoise(1.0, 0.0, 0.0); ApplyIdleNoise(a); ConfigurePauliNoise(0.0, 0.0, 0.0); ApplyIdleNoise(a); M(a)", one(0.25)],
  ["Depolarize", undefined, "Depolarize(0.3, [a, b]); M(a)", one(0.16)],
  ["PauliError", undefined, "PauliError([(0.1, [PauliX, PauliZ]), (0.2, [PauliY, PauliX])], [a, b]); (M(a), M(b))",
    { "(Zero, Zero)": 0.7, "(One, Zero)": 0.1, "(One, One)": 0.2 }],
  ["Depolarize on many qubits", undefined, "use qs = Qubit[6]; Depolarize(0.9, qs); (M(qs[0]), M(qs[5]))",
    { "(Zero, Zero)": 1 - (3 * 921.6) / 4095, "(One, Zero)": 921.6 / 4095, "(Zero, One)": 921.6 / 4095, "(One, One)": 921.6 / 4095 }],
];

for (const [name, rules, body, expected] of CLOSED_FORMS) {
  test(`closed form: ${name}`, async (t) => {
    const program = await onQubits(body.endsWith("))") ? pair : "Result", body, site + written);
    for (const engine of name.includes("many") ? ENGINES.slice(0, 1) : ENGINES) {
      const result = await program.run({ exact: true, noiseModel: rules && { rules }, ...engine });
      assertClose(t, result.probabilities, expected);
    }
  });
}

test("random noisy circuits match a density matrix, exactly and in their shots", async (t) => {
  for (let seed = 0; seed < 24; seed++) {
    const example = randomCase(seed);
    const program = await programOf(example.source);
    const options = { noiseModel: example.model, ...ENGINES[seed % ENGINES.length] };
    const expected = { ...probabilitiesOf(example) };
    assertClose(t, (await program.run({ exact: true, cutoff: 1e-13, ...options })).probabilities, expected, 1e-9);
    const { counts } = await program.run({ shots: 40_000, seed, ...options });
    // Five standard errors.
    assertClose(t, counts, Object.fromEntries(Object.entries(expected).map(([key, p]) => [key, 40_000 * p])), 500);
  }
});

test("damping keeps a large dense state normalised", async (t) => {
  // Each qubit is in cos|0⟩ + sin|1⟩, and the chain of CZ gates entangles them without changing any population.
  const program = await programOf(`operation Main() : Int {
    use qs = Qubit[14];
    for q in qs { Ry(2.0, q); }
    for _ in 1..6 { for i in 0..12 { CZ(qs[i], qs[i + 1]); } }
    DumpMachine();
    Std.Arrays.Count(r -> r == One, MResetEachZ(qs))
  }`);
  const noiseModel = { rules: [{ on: "cz", damping: 0.02 }] };
  const { mean, standardError, output } = await program.run({ noiseModel, shots: 400, seed: 1, threads: 1 });
  const expected = Math.sin(1) ** 2 * (12 * 0.98 ** 12 + 2 * 0.98 ** 6);
  t.true(Math.abs(mean - expected) < 4 * standardError);
  const norm = Object.values(output[0].state).reduce((sum, [re, im]) => sum + re * re + im * im, 0);
  t.true(Math.abs(norm - 1) < 1e-9);
});

const FEEDBACK = `operation Main() : Result[] {
  use qs = Qubit[8];
  mutable results = [];
  for round in 0..2 {
    for q in qs { H(q); }
    for i in 0..6 { CZ(qs[i], qs[i + 1]); }
    set results += [MResetZ(qs[round])];
    if results[round] == One { X(qs[7]); Depolarize(0.5, qs[1..6]); } else { Site(qs[3], qs[4]); }
    PauliError([(0.1, [PauliY])], [qs[5]]);
    TURN
  }
  results + MeasureEachZ(qs)
} ${site}`;

const PAULI_RULES = [
  { on: ["h", "cz", "Site"], depolarizing: 0.02 },
  { on: ["x", "reset"], pauli: { X: 0.2 } },
  { on: "measure", readout: [0.05, 0.2] },
];

for (const [name, turn, rules] of [
  ["Pauli noise", "", PAULI_RULES],
  ["loss", "", [...PAULI_RULES, { on: "cz", qubits: [5, 6, 7], pauli: { LX: 0.05, LL: 0.02 } }]],
  ["relaxation", "Ry(0.4, qs[6]);", [{ on: ["h", "cz"], relaxation: { ...relaxation, time: 0.5 } }, PAULI_RULES[2]]],
  ["readout of a dense register", "for q in qs { Ry(0.4, q); }", [PAULI_RULES[2]]],
]) {
  test(`a shot with ${name} is the same on every engine, and alone`, async (t) => {
    const source = FEEDBACK.replace("TURN", turn);
    const program = await programOf(name.includes("dense") ? source.replace(/(set res|if res|PauliE).*/g, "") : source);
    const noiseModel = { rules };
    const expected = await shotsOf(program, { shots: 150, noiseModel, ...ENGINES[1] });
    t.true(new Set(expected).size > 50);
    for (const engine of ENGINES) t.deepEqual(await shotsOf(program, { shots: 150, noiseModel, ...engine }), expected);
    for (const shot of [0, 1, 70, 149]) t.deepEqual(await shotsOf(program, { shot, noiseModel }), [expected[shot]]);
  });
}

test("a model that says what --noise says gives its shots", async (t) => {
  const program = await onQubits("Result[]", "H(a); CNOT(a, b); CNOT(b, c); H(c); [M(a), M(b), M(c)]");
  const rules = [
    { on: ["h", "measure"], pauli: { Z: 0.03, X: 0.01, Y: 0.02 } },
    { on: "cx", pauli: { XI: 0.01, YI: 0.02, ZI: 0.03 } },
    { on: "cx", pauli: { IX: 0.01, IY: 0.02, IZ: 0.03 } },
  ];
  const uniform = await shotsOf(program, { shots: 500, noise: [0.01, 0.02, 0.03] });
  t.deepEqual(await shotsOf(program, { shots: 500, noiseModel: { rules } }), uniform);
});

test("Kraus operators that mix Paulis need no amplitudes, however they are written", async (t) => {
  const program = await programOf(`operation Main() : Result {
    use qs = Qubit[80];
    for q in qs { H(q); }
    for i in 0..78 { CZ(qs[i], qs[i + 1]); }
    Measure([PauliX, PauliZ], qs[0..1])
  }`);
  // Phase damping, which is a Z error with the probability 0.1.
  // prettier-ignore
  const kraus = [[[1, 0], [0, 0.8]], [[0, 0], [0, root(0.36)]]];
  const run = (channel) =>
    shotsOf(program, { shots: 200, maxMemory: "32M", noiseModel: { rules: [{ on: "h", ...channel }] } });
  const shots = await run({ kraus });
  t.deepEqual(shots, await run({ pauli: { Z: 0.1 } }));
  t.deepEqual(new Set(shots), new Set(["0", "1"]));
});

test("qubitLoss is ConfigureQubitLoss at the start", async (t) => {
  const { probabilities } = await (await onQubits("Result", "X(a); M(a)")).run({ exact: true, qubitLoss: 0.5 });
  assertClose(t, probabilities, { Loss: 0.75, One: 0.25 });
});

for (const [name, first] of [
  ["goes on after misread results", "MeasureEachZ(qs)"],
  ["is measured through noisy circuits", "ForEach(q => Measure([PauliX], [q]), qs)"],
]) {
  test(`a dense register that ${name} gives each shot what it gives alone`, async (t) => {
    const program = await programOf(`import Std.Arrays.ForEach;
      operation Main() : Result[] {
        use qs = Qubit[7];
        for i in 0..6 { Ry(0.5, qs[i]); CNOT(qs[i], qs[(i + 1) % 7]); }
        let results = ${first};
        H(qs[0]);
        results + [M(qs[0])]
      }`);
    const options = { noiseModel: { rules: [PAULI_RULES[2]] }, simulator: "dense" };
    const together = await shotsOf(program, { ...options, shots: 300 });
    for (let shot = 0; shot < 60; shot++) t.deepEqual(await shotsOf(program, { ...options, shot }), [together[shot]]);
  });
}
