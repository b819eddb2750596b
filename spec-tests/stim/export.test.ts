// `trace --format stim`: what it writes, what it refuses, and that its circuits read back to the same distribution.
import test from "ava";
import { compile, type TraceOptions } from "../../host";
import { folderWith, ketvm } from "../support/command";
import { compileStim, distance, distributionOf, randomFrom, rowsOf } from "./support";

function programOf(body: string) {
  const text = `import Ketvm.*; import Std.Arrays.*; import Std.Convert.*; import Std.Diagnostics.*; import Std.Math.*;
    function Halvings(n : Int) : Int { mutable (left, count) = (n, 0); while left > 0 { set left /= 2; set count += 1; } count }
    operation Fix(result : Result, q : Qubit) : Unit { if result == Zero { return (); } X(q); }
    operation Main() : Result[] { use q = Qubit[4]; mutable r = [Zero, size = 0];\n${body}\nr }`;
  return compile({ sources: { "test.qs": text } });
}

async function exported(body: string, options: TraceOptions = {}): Promise<string> {
  const { stim } = await (await programOf(body)).trace({ ...options, stim: true, seed: 1 });
  return (stim as string).trim().replaceAll("\n", "; ");
}

const measured = "let (a, b, c) = (M(q[0]), M(q[1]), M(q[2]));";

const feedback = {
  "if a == One { X(q[3]); }": "CX rec[-3] 3",
  "if a == Zero { Y(q[3]); }": "Y 3; CY rec[-3] 3",
  "if a != c { Z(q[3]); }": "CZ rec[-3] 3 rec[-1] 3",
  "if (a == One and b == Zero) or (a == Zero and b == One) { X(q[3]); }": "CX rec[-3] 3 rec[-2] 3",
  "if a == One { if a == Zero { H(q[3]); } Z(q[3]); }": "CZ rec[-3] 3",
  "mutable odd = false; for x in [a, b, c, a] { if x == One { set odd = not odd; } } if odd { X(q[3]); }":
    "CX rec[-2] 3 rec[-1] 3",
  "if Count(x -> x == One, [a, b, c]) % 2 == 1 { X(q[3]); }": "CX rec[-3] 3 rec[-2] 3 rec[-1] 3",
  "Fix(b, q[3]); H(q[3]);": "CX rec[-2] 3; H 3",
  "X(q[c == One ? 0 | 1]);": "X 1; CX rec[-1] 1 rec[-1] 0",
  "(ResultAsBool(c) ? Z | I)(q[3]);": "CZ rec[-1] 3",
  "ApplyP(c == One ? PauliY | PauliI, q[3]);": "CY rec[-1] 3",
  "if [a, One] == [b, One] { X(q[3]); }": "X 3; CX rec[-3] 3 rec[-2] 3",
  'Message($"{Halvings(ResultArrayAsInt([a, b, c]))}"); DumpMachine(); H(q[3]);': "H 3",
  "Detector([a, c, One]); Detector([a == b ? Zero | One]); Observable(2, [b]);":
    "DETECTOR rec[-3] rec[-1]; DETECTOR rec[-3] rec[-2]; OBSERVABLE_INCLUDE(2) rec[-2]",
};

for (const [code, circuit] of Object.entries(feedback)) {
  test(`${code} is written`, async (t) => t.is(await exported(measured + code), `M 0 1 2; ${circuit}`));
}

const model = (rule: object): TraceOptions => ({ noiseModel: { rules: [rule] } as never });

const refusals: [code: string, reason: RegExp, options?: TraceOptions][] = [
  ["T(q[3]);", /T is not a Clifford gate/],
  ["Rx(1e-9, q[3]);", /Rx\(1e-9\) is not/],
  ["CCNOT(q[0], q[1], q[3]);", /X with 2 controls is not/],
  ["Controlled S([q[0]], q[3]);", /S with 1 control is not/],
  ["if a == One { H(q[3]); }", /whether H happens/],
  ["if a == One { CNOT(q[0], q[3]); }", /whether CNOT happens/],
  ["if a == One { Detector([b]); }", /whether Detector happens/],
  ["if a == One { Depolarize(0.1, q); }", /whether Depolarize happens/],
  ["if a == One { return []; } H(q[3]);", /whether/],
  ["if a == One and b == One { X(q[3]); }", /another way than by their parity/],
  ["if Count(x -> x == One, [a, b, c]) > 1 { X(q[3]); }", /another way/],
  ["if Halvings(ResultArrayAsInt([a, b, c])) == 1 { X(q[3]); }", /another way/],
  ["X(q[ResultArrayAsInt([a, b])]);", /another way/],
  ["Rx(a == One ? PI() | 0.0, q[3]);", /whether Rx happens/],
  ["Detector([a == One ? b | c]);", /another way/],
  ["repeat { H(q[3]); } until M(q[3]) == One;", /whether H happens/],
  ['Fact(a == Zero, "post-selected");', /whether the program fails/],
  ["if CheckZero(q[0]) { X(q[3]); }", /reads the quantum state/],
  ["if Std.Random.DrawRandomBool(0.5) { X(q[3]); }", /draws a random value/],
  ["if a == One { X(q[3]); }", /the noise depends on a result/, { noise: [0.1, 0, 0] }],
  ["ConfigureQubitLoss(0.1); H(q[3]);", /can be lost/],
  ["H(q[3]);", /damping/, model({ on: "h", damping: 0.1 })],
  ["Reset(q[3]); let d = M(q[3]);", /misread/, model({ on: "measure", qubits: [3], readout: [0.1, 0.2] })],
];

for (const [code, reason, options] of refusals) {
  test(`${code} is refused: ${reason.source}`, async (t) => {
    const { message } = await t.throwsAsync(exported(`${measured}\n${code}`, options));
    t.regex(message, reason);
    t.regex(message, /test\.qs:\d/);
  });
}

test("noise is written where it strikes, by the narrowest instruction", async (t) => {
  const rules = [
    { on: "cx", depolarizing: 0.03 },
    { on: "measure", pauli: { X: 0.1 } },
    { on: "measure", readout: [0.2, 0.2] },
    { on: "reset", pauli: { X: 0.01, Z: 0.02 } },
  ];
  const circuit = await exported("CNOT(q[0], q[1]); set r = [MResetZ(q[1])];", { noiseModel: { rules } as never });
  t.is(circuit, "CX 0 1; DEPOLARIZE2(0.03) 0 1; X_ERROR(0.1) 1; MR(0.2) 1; PAULI_CHANNEL_1(0.01, 0, 0.02) 1");
});

test("a qubit is reset before its number is used again", async (t) => {
  t.is(await exported("for _ in 1..2 { use spare = Qubit(); H(spare); H(spare); }"), "H 4 4; R 4; H 4 4");
});

test("the command prints no circuit where it refuses", async (t) => {
  const cwd = folderWith(t, {
    "a.qs": "operation Main() : Unit {\n use q = Qubit();\n T(q);\n}",
    "b.stim": "H 0\nM 0",
  });
  const refused = await ketvm(["trace", "a.qs", "--format", "stim"], { cwd });
  t.like(refused, { code: 1, stdout: "" });
  t.regex(refused.stderr, /Clifford[^]*a\.qs:3/);
  t.deepEqual(await ketvm(["trace", "b.stim", "--format", "stim"], { cwd }), {
    code: 0,
    stdout: "H 0\nM 0\n",
    stderr: "",
  });
});

test("random Q# programs read back to the same distribution", async (t) => {
  const random = randomFrom(12);
  const pick = <T>(items: readonly T[]): T => items[random(items.length)];
  for (let round = 0; round < 40; round++) {
    const isNoisy = round % 4 === 0;
    const statement = (): string => {
      const first = random(3);
      const [a, b, c] = [0, 1, 2].map((i) => `q[${(first + i) % 3}]`);
      const pauli = () => `Pauli${pick([..."XYZ"])}`;
      const result = () => `r[${random(9)} % Length(r)]`;
      const turn = `${random(9) - 4}.0 * PI()`;
      return pick([
        `${pick(["H", "S", "SX", "Adjoint S", "Adjoint SX", "Y", "Reset"])}(${a});`,
        `${pick(["CNOT", "CY", "CZ", "SWAP"])}(${a}, ${b});`,
        `${pick(["Rx", "Ry", "Rz", "R1"])}(${turn} / 2.0, ${a});`,
        `${pick(["Rxx", "Ryy", "Adjoint Rzz"])}(${turn} / 2.0, ${a}, ${b});`,
        `Controlled ${pick(["Rx", "Ry", "R1"])}([${a}], (${turn}, ${b}));`,
        `Exp([${pauli()}, ${pauli()}, ${pauli()}], ${turn} / 4.0, [${a}, ${b}, ${c}]);`,
        `set r += [${pick([`M(${a})`, `MResetZ(${a})`, `Measure([${pauli()}, ${pauli()}], [${a}, ${b}])`])}];`,
        `{ use spare = Qubit(); CNOT(${a}, spare); set r += [M(spare)]; Reset(spare); }`,
        `PauliError([(0.1, [${pauli()}, ${pauli()}, PauliX]), (0.2, [PauliY, PauliI, PauliZ])], [${a}, ${b}, ${c}]);`,
        isNoisy ? "" : `if ${result()} != ${pick([result(), "One"])} { X(${a}); } else { ${pick([..."YZ"])}(${b}); }`,
      ]);
    };
    const middle = Array.from({ length: isNoisy ? 4 : 12 }, statement).join("\n");
    const body = `H(q[0]); set r += [M(q[0])];\n${middle}\nset r += MResetEachZ(q[0..2]);`;
    const options: TraceOptions = isNoisy ? { noise: [0.02, 0, 0.05] } : {};
    const original = rowsOf(await (await programOf(body)).run({ ...options, exact: true, threads: 1 }));
    t.true(distance(original, await distributionOf(await exported(body, options))) < 1e-6, body);
  }
});

test("a Stim circuit reads back to the same distribution", async (t) => {
  const circuit = `RY 0; HERALDED_ERASE(0.2) 0; CX rec[-1] 1; MPAD 1; MPAD(0.1) 1; ISWAP 0 1; MRY(0.1) !1
    E(0.1) X0 X1 X2; ELSE_CORRELATED_ERROR(0.3) Y2; CY rec[-4] 2; MPP !Z0*Z2 X1*X1; MX 1`;
  const { stim } = await (await compileStim(circuit)).trace({ stim: true });
  t.true(distance(await distributionOf(circuit), await distributionOf(stim as string)) < 1e-12, stim);
});
