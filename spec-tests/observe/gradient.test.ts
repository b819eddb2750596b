import { join } from "node:path";
import test from "ava";
import { compile } from "../../host";
import { BACKENDS, range } from "../engine/circuits";
import { root } from "../support/command";
import { centralDifferences, largestGap, programOf } from "./support";

const ising = (n) => [...range(n - 1).map((i) => [-1, `Z${i} Z${i + 1}`]), ...range(n).map((i) => [-0.7, `X${i}`])];

/** The body is on line 2. */
async function differentiate(body, x, options = {}) {
  const program = await programOf(`operation Main(x : Double, qs : Qubit[]) : Unit {\n${body}\n}`);
  return program.observe({ qubits: 2, hamiltonian: [[1, "Z0"]], args: { x }, gradient: "x", ...options });
}

for (const backend of BACKENDS) {
  test(`the ansatz has the energy and the gradient that PennyLane Lightning gives: ${backend}`, async (t) => {
    const program = await compile(join(root, "bench/workloads/ansatz.qs"));
    const args = { angles: range(64).map((i) => 0.1 + 0.37 * i) };
    const options = { entry: "Prepare", qubits: 8, hamiltonian: ising(8), args, gradient: "angles", backend };
    const expected = [-0.7996662457298784, 0.029010301590646242, 0.01395486069361529, -0.12835538519490222];
    for (const [precision, tolerance] of Object.entries({ double: 1e-12, single: 1e-5 })) {
      const { value, gradient } = await program.observe({ ...options, precision });
      t.true(largestGap([value, gradient[0], gradient[1], gradient[62]], expected) < tolerance);
    }
  });

  test(`a gradient fits in three vectors, and says so if it has no room: ${backend}`, async (t) => {
    const program = await compile(join(root, "bench/workloads/ansatz.qs"));
    const args = { angles: range(64).map((i) => 0.1 + i) };
    const options = { entry: "Prepare", qubits: 16, hamiltonian: ising(16), args, gradient: "angles", backend };
    const vector = 16 * 2 ** 16;
    const [one, two] = await Promise.all(
      [1, 2].map((threads) => program.observe({ ...options, threads, maxMemory: 3 * vector })),
    );
    t.deepEqual(one, two);
    const message = /OutOfMemory.*one more qubit.*17 entangled qubits/;
    await t.throwsAsync(program.observe({ ...options, maxMemory: 1.5 * vector }), { name: "RunError", message });
  });

  test(`a wide sparse state beside idle qubits has a gradient: ${backend}`, async (t) => {
    const hamiltonian = [
      [2, "Z199"],
      [
        1,
        range(200)
          .map((i) => `X${i}`)
          .join(" "),
      ],
      ...range(300).map((i) => [1, `X${200 + i}`]),
    ];
    const body = "Ry(x, qs[0]); for i in 1..199 { CNOT(qs[i - 1], qs[i]); }";
    const { value, gradient } = await differentiate(body, 0.4, { qubits: 500, hamiltonian, backend, maxMemory: "4M" });
    t.true(
      largestGap([value, gradient], [2 * Math.cos(0.4) + Math.sin(0.4), Math.cos(0.4) - 2 * Math.sin(0.4)]) < 1e-12,
    );
  });
}

test("a Double has a number for its gradient, and may be printed", async (t) => {
  const { value, gradient, output } = await differentiate('Message($"{x} {[x]}"); Rx(3.0 * x, qs[0]);', 0.5);
  t.true(largestGap([value, gradient], [Math.cos(1.5), -3 * Math.sin(1.5)]) < 1e-14);
  t.deepEqual(output, [{ message: "0.5 [0.5]" }]);
});

test("a gate whose angle is 0 still has its derivative", async (t) => {
  const { gradient } = await differentiate("Ry(x, qs[0]); CNOT(qs[0], qs[1]);", 0, { hamiltonian: [[1, "X0 X1"]] });
  t.true(Math.abs(gradient - 1) < 1e-14);
});

test("the derivative follows a loop that is long enough to be translated", async (t) => {
  const body = `function Step(sum : Double, y : Double) : Double { sum + y * y / 20000.0 }
    mutable (sum, parts) = (0.0, []);
    for i in 1..20000 { set sum = Step(sum, i % 2 == 0 ? x | 1.0); set parts += [x / 20000.0]; }
    for part in parts { Rx(part, qs[0]); }
    Rx(sum, qs[0]);`;
  const { gradient } = await differentiate(body, 0.6);
  t.true(Math.abs(gradient + 1.6 * Math.sin(0.6 + 0.18 + 0.5)) < 1e-9);
});

test("an OpenQASM input has a gradient", async (t) => {
  const source =
    'OPENQASM 3; include "stdgates.inc"; input float x; qubit[2] q; h q[1]; cry(2 * x) q[1], q[0]; U(x, x, 0) q[1];';
  const program = await compile({ sources: { "trial.qasm": source } });
  const { value, gradient } = await program.observe({
    qubits: 2,
    hamiltonian: [[2, "Z0"]],
    args: { x: 0.3 },
    gradient: "x",
  });
  t.true(largestGap([value, gradient], [1 + Math.cos(0.6), -2 * Math.sin(0.6)]) < 1e-14);
});

test("the gradient is 0 where nothing depends on the parameter", async (t) => {
  t.is((await differentiate("H(qs[0]);", 1)).gradient, 0);
  t.is((await differentiate("Rx(x, qs[0]);", 1, { hamiltonian: [[5, ""]] })).gradient, 0);
  t.like(await differentiate("Rx(x, qs[0]);", 1, { hamiltonian: [] }), { value: 0, gradient: 0 });
});

test("a certain measurement removes the part of the derivative that it would have seen", async (t) => {
  // Without the measurement the derivative would be 1.
  const options = { hamiltonian: [[1, "X0"]] };
  t.true(Math.abs((await differentiate("Ry(x, qs[0]); let _ = M(qs[0]);", 0, options)).gradient) < 1e-14);
  const body = "Ry(x, qs[0]); CNOT(qs[0], qs[1]); Ry(x, qs[1]); Ry(-x, qs[1]); CNOT(qs[0], qs[1]); Reset(qs[1]);";
  t.true(Math.abs((await differentiate(body, 0.3, options)).gradient - Math.cos(0.3)) < 1e-14);
});

test("the derivative follows a library's state preparation", async (t) => {
  const program = await programOf(`operation Main(xs : Double[], qs : Qubit[]) : Unit {
    Std.StatePreparation.PreparePureStateD(PNormalized(2.0, xs), qs);
  }`);
  const options = { qubits: 2, hamiltonian: ising(2), args: { xs: [0.3, 0.9, 0.5, 0.2] } };
  const { gradient } = await program.observe({ ...options, gradient: "xs" });
  t.true(largestGap(gradient, await centralDifferences(program, options)) < 1e-9);
  t.true(Math.abs(gradient[0]) > 0.1);
});

test("a classic program has a gradient", async (t) => {
  const source = `namespace Old { open Microsoft.Quantum.Intrinsic; open Microsoft.Quantum.Math;
    operation Trial(x : Double, qs : Qubit[]) : Unit { using (q = Qubit()) { Rx(ExpD(x), qs[0]); } } }`;
  const program = await compile({ sources: { "old.qs": source }, dialect: "classic" });
  const options = { entry: "Trial", qubits: 1, hamiltonian: [[1, "Z0"]], args: { x: 0.2 }, gradient: "x" };
  t.true(Math.abs((await program.observe(options)).gradient + Math.sin(Math.exp(0.2)) * Math.exp(0.2)) < 1e-14);
});

const refusals = [
  ["Rx(x, qs[0]); let _ = M(qs[0]);", /random outcome/],
  ["Rx(x, qs[0]); ResetAll(qs);", /random outcome/],
  ["Rx(x, qs[0]); let _ = Measure([PauliZ, PauliZ], qs);", /product of Paulis/],
  ["Rx(x, qs[0]); PostSelectZ(Zero, qs[0]);", /post-selected/],
  ["Rx(x + Std.Random.DrawRandomDouble(0.0, 1.0), qs[0]);", /drawn at random/],
  ["let _ = Std.Random.DrawRandomBool(x);", /reaches DrawRandomBool/],
  ["ConfigurePauliNoise(0.1, 0.0, 0.0); Rx(x, qs[0]);", /has noise/],
  ["Rx(IntAsDouble(Round(10.0 * x)), qs[0]);", /rounded to an Int/],
  ["Rx(RealMod(x, 0.25, 0.0), qs[0]);", /RealMod jumps/],
  ["Rx(x % 0.25, qs[0]);", /% has no derivative at \(0.5, 0.25\)/],
  ["Rx(Sqrt(x - 0.5), qs[0]);", /Sqrt has no derivative at 0/],
  ["Rx(ArcCos(2.0 * x), qs[0]);", /ArcCos has no derivative at 1/],
  ["Rx(ArcTan2(x - 0.5, -1.0), qs[0]);", /ArcTan2 has no derivative at \(0, -1\)/],
  ["Rx(AbsD(x - 0.5), qs[0]);", /equal sides/],
  ["if x != 0.5 { Rx(x - 0.5, qs[0]); }", /equal sides/],
  ["if (x, 1) != (0.5, 1) { Rx(x - 0.5, qs[0]); }", /equal sides/],
  ["ApplyUnitary([[Complex(Cos(x), Sin(x))]], []);", /reaches ApplyUnitary/],
];
for (const [body, cause] of refusals) {
  test(`the error names the place and the cause: ${body}`, async (t) => {
    const { message } = await t.throwsAsync(differentiate(body, 0.5), { name: "RunError", message: cause });
    t.regex(message, /^error\[NotDifferentiable\].*\(main.qs:2:\d+\)/s);
  });
}

test("noise and a host's intrinsic cannot be differentiated", async (t) => {
  await t.throwsAsync(differentiate("Rx(x, qs[0]);", 1, { noise: [0.1, 0, 0] }), { message: /has noise/ });
  const body = "function Host(y : Double) : Double { body intrinsic; } Rx(Host(x), qs[0]);";
  const intrinsics = { Host: ([y]) => y };
  await t.throwsAsync(differentiate(body, 1, { intrinsics }), { message: /Host, which the host provides/ });
});

test("a gradient stops at its timeout", async (t) => {
  const body = "mutable n = 0; while true { set n += 1; }";
  await t.throwsAsync(differentiate(body, 1, { timeout: 0.05 }), { name: "TimeoutError" });
});
