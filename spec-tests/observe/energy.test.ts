import test from "ava";
import { BACKENDS, range, seededRandom } from "../engine/circuits";
import { largestGap, programOf, randomHamiltonian } from "./support";

const onRegister = (body) => programOf(`operation Main(qs : Qubit[]) : Unit {\n${body}\n}`);
const SIMULATORS = ["auto", "dense", "sparse", "stabilizer"];
const engines = BACKENDS.flatMap((backend) => SIMULATORS.map((simulator) => ({ backend, simulator })));

test("every engine gives the means that a dump gives", async (t) => {
  const circuit = `for i in 0..4 { Ry(0.3 + IntAsDouble(i), qs[i]); T(qs[i]); }
    CNOT(qs[0], qs[1]); Rxx(0.8, qs[1], qs[2]); SWAP(qs[2], qs[4]); H(qs[0]); X(qs[5]);`;
  const hamiltonian = randomHamiltonian(seededRandom(1), 7, 400);
  const dumping = await programOf(
    `operation Main() : Unit { use qs = Qubit[7]; ${circuit} DumpMachine(); ResetAll(qs); }`,
  );
  const [dump] = (await dumping.run()).dumps;
  const expected = hamiltonian.map(([, product]) =>
    dump.expectation(
      range(7)
        .map((i) => product.split(" ").find((factor) => factor.endsWith(i))?.[0] ?? "I")
        .join(""),
    ),
  );
  const energy = expected.reduce((sum, mean, k) => sum + hamiltonian[k][0] * mean, 0);
  const program = await onRegister(circuit);
  for (const engine of engines) {
    const { value, terms, standardError, shots } = await program.observe({ qubits: 7, hamiltonian, ...engine });
    t.true(largestGap([value, ...terms], [energy, ...expected]) < 1e-12, JSON.stringify(engine));
    t.deepEqual([standardError, shots], [0, undefined]);
  }
});

for (const backend of BACKENDS) {
  test(`a cluster state may be thousands of qubits wide: ${backend}`, async (t) => {
    const program = await onRegister("ApplyToEach(H, qs); for i in 1..Length(qs) - 1 { CZ(qs[i - 1], qs[i]); }");
    const hamiltonian = range(1998).flatMap((i) => [
      [-1, `Z${i} X${i + 1} Z${i + 2}`],
      [3, `X${i}`],
    ]);
    t.is((await program.observe({ qubits: 2000, hamiltonian, backend })).value, -1998);
  });

  test(`unentangled qubits need no vector: ${backend}`, async (t) => {
    const program = await onRegister("ApplyToEach(Ry(0.3, _), qs);");
    const options = { qubits: 1000, hamiltonian: range(999).map((i) => [1, `Z${i} X${i + 1}`]), maxMemory: "1K" };
    const { value } = await program.observe({ ...options, backend, simulator: "dense" });
    t.true(Math.abs(value - 999 * Math.sin(0.3) * Math.cos(0.3)) < 1e-10);
  });
}

const FEEDBACK = 'Message("start"); Ry(1.0, qs[0]); if M(qs[0]) == One { H(qs[1]); } Message("end");';
const feedback = {
  qubits: 2,
  hamiltonian: [
    [2, "Z0"],
    [-1, "X1"],
    [4, "X0"],
  ],
};
const ofOne = Math.sin(0.5) ** 2;

test("an exact run weighs the outcomes of measurements", async (t) => {
  const program = await onRegister(FEEDBACK);
  for (const engine of engines) {
    const { value, terms, unexplored } = await program.observe({ ...feedback, ...engine, exact: true });
    t.true(largestGap([value, ...terms, unexplored], [2 - 5 * ofOne, 1 - 2 * ofOne, ofOne, 0, 0]) < 1e-12);
  }
  t.like(await program.observe({ ...feedback, exact: true, cutoff: 0.4 }), { value: 2, unexplored: ofOne });
  await t.throwsAsync(program.observe({ ...feedback, exact: true, cutoff: 0.9 }), { message: /no path is as likely/ });
});

test("shots are those of a run with the same seed, on every engine", async (t) => {
  const measuring = await programOf("operation Main() : Result { use q = Qubit(); Ry(1.0, q); MResetZ(q) }");
  const { mean, standardError } = await measuring.run({ shots: 5000, seed: 3 });
  const program = await onRegister(FEEDBACK);
  for (const engine of engines) {
    const result = await program.observe({ ...feedback, ...engine, shots: 5000, seed: 3 });
    t.true(largestGap([result.value, result.standardError], [2 - 5 * mean, 5 * standardError]) < 1e-12);
    t.like(result, { shots: 5000, seed: 3, output: [{ message: "start" }, { message: "end" }] });
    t.is(result.output.length, 2);
  }
  t.is((await program.observe(feedback)).shots, 1000);
  t.is((await program.observe({ ...feedback, shots: 1 })).standardError, undefined);
});

test("noise shrinks a mean, exactly or within the standard error", async (t) => {
  const program = await onRegister("H(qs[0]); CNOT(qs[0], qs[1]);");
  const options = {
    qubits: 2,
    hamiltonian: [
      [1, "X0 X1"],
      [1, "Z0 Z1"],
    ],
    noise: [0, 0, 0.1],
  };
  for (const engine of engines) {
    t.true(largestGap((await program.observe({ ...options, ...engine, exact: true })).terms, [0.8 ** 3, 1]) < 1e-12);
    const { value, standardError } = await program.observe({ ...options, ...engine, shots: 4000, seed: 1 });
    t.true(Math.abs(value - 1 - 0.8 ** 3) < 4 * standardError && standardError < 0.02);
  }
});

test("threads change no bit of a mean over shots", async (t) => {
  const program = await onRegister(
    `for round in 1..6 { for i in 0..9 { Ry(0.4, qs[i]); CNOT(qs[i], qs[(i + 1) % 10]); } }`,
  );
  const hamiltonian = randomHamiltonian(seededRandom(2), 10, 30);
  const options = { qubits: 10, hamiltonian, noise: [0.01, 0, 0.01], shots: 2000, seed: 5 };
  const { signal } = new AbortController();
  t.deepEqual(
    await program.observe({ ...options, threads: 2, signal }),
    await program.observe({ ...options, threads: 1 }),
  );
});

test("a failed shot fails the observation, with its place", async (t) => {
  const program = await onRegister('H(qs[0]); if M(qs[0]) == One { fail "unlucky"; }');
  for (const exact of [false, true]) {
    await t.throwsAsync(program.observe({ ...feedback, exact }), { name: "RunError", message: /unlucky.*main.qs:2/s });
  }
});

test("a continuous draw takes shots", async (t) => {
  const program = await onRegister("Rx(Std.Random.DrawRandomDouble(0.0, PI() / 2.0), qs[0]);");
  const options = { qubits: 1, hamiltonian: [[1, "Z0"]], seed: 1 };
  const { value, standardError } = await program.observe(options);
  t.true(Math.abs(value - 2 / Math.PI) < 4 * standardError);
  await t.throwsAsync(program.observe({ ...options, exact: true }), { name: "RunError" });
});

test("a wrong entry or option is named", async (t) => {
  const program = await programOf(`operation Bare() : Unit {} operation First(qs : Qubit[], n : Int) : Unit {}
    operation Main(n : Int, qs : Qubit[]) : Unit {}`);
  const cases = [
    [{ entry: "Bare" }, /Qubit\[\] as its last parameter, but it has no parameters/],
    [{ entry: "First" }, /but that is n : Int/],
    [{ args: {} }, /no value for n\./],
    [{ gradient: "m" }, /no parameter 'm'.*it takes n/],
    [{ gradient: "n" }, /Double or a Double\[\], but the entry has n : Int/],
    [{ qubits: undefined }, /--qubits/],
    [{ qubits: 0 }, /qubits must be a whole number/],
    [{ hamiltonian: undefined }, /--hamiltonian/],
    [{ hamiltonian: 3 }, /a list of terms or a path/],
    [
      {
        hamiltonian: [
          [1, "Z0"],
          [NaN, "Z1"],
        ],
      },
      /hamiltonian\[1\]: a coefficient must be a real number/,
    ],
    [{ exact: true, shots: 5 }, /no shots/],
    [{ cutoff: 0.1 }, /only to an exact run/],
    [{ gradients: "n" }, /does not apply/],
  ];
  for (const [options, message] of cases) {
    await t.throwsAsync(program.observe({ ...feedback, args: { n: 1 }, ...options }), { name: "UsageError", message });
  }
});
