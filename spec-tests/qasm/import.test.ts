// OpenQASM code that Q# calls, in a session and through `observe`.
import test, { type ExecutionContext } from "ava";
import { CompileError, createSession } from "../../host";
import { compileQasm, version3 } from "./support";

async function sessionOf(t: ExecutionContext) {
  const session = await createSession({ seed: 1 });
  t.teardown(() => session.close());
  return { session, valueOf: async (text: string) => (await session.eval(text)).value };
}

const flipper = `${version3}input int n; qubit set; qubit[2] r; output bit[2] c; output float turns;
  for int i in [1:n] { x set; turns += 0.5; } cx set, r[1]; c = measure r; reset r; reset set;`;

test("an operation takes the inputs, and then the qubits as they are declared", async (t) => {
  const { session, valueOf } = await sessionOf(t);
  await session.importOpenQasm(flipper, { name: "Flip" });
  const call = (n: number, size = 2) => `{ use (a, b) = (Qubit(), Qubit[${size}]); X(b[0]); Flip(${n}, a, b) }`;
  t.deepEqual(await valueOf(call(1001)), [[1, 1], 500.5]);
  t.deepEqual((await session.program.run({ entry: call(2), shots: 5 })).counts, { "([One, Zero], 1.0)": 5 });
  await t.throwsAsync(valueOf(call(1, 3)), { message: /r must have 2 qubits/ });
});

test("a file has qubits of its own, and a later import leaves earlier callers alone", async (t) => {
  const { session, valueOf } = await sessionOf(t);
  await session.importOpenQasm(flipper, { as: "file" });
  await session.importOpenQasm("output int a; a = 1;");
  await session.eval("operation Old() : Int { program() }");
  await session.importOpenQasm("output int a; a = 2;");
  t.deepEqual(await valueOf("(qasm_import.program(1), Old(), program())"), [[[0, 1], 0.5], 1, 2]);
});

test("fragments declare gates with their functors, subroutines and variables", async (t) => {
  const { session, valueOf } = await sessionOf(t);
  const text = `${version3}gate quarter(t) a { h a; rz(t) a; h a; } int one = 1; const int two = 2; bool mutable_ = true;
    def scale(complex z, angle[2] a) -> complex { return z * float(a) / pi; }
    def first(mutable array[int, #dim = 1] xs) -> int { xs[0] += two; return xs[0]; }`;
  await session.importOpenQasm(text, { as: "fragments" });
  t.deepEqual(await valueOf("(one + two, scale(Complex(2.0, 4.0), 1.5).Imag, first([5]))"), [3, 2, 7]);
  const turned = `{ use (c, q) = (Qubit(), Qubit()); X(c); let half = Std.Math.PI() / 2.0;
    Controlled quarter([c], (half, q)); Adjoint quarter(-half, q); X(c); MResetZ(q) }`;
  t.is(await valueOf(turned), 1);
  await session.importOpenQasm("", { as: "fragments" });
  await session.importOpenQasm("int alone = 42;", { as: "fragments" });
  t.is(await valueOf("alone"), 42);
});

test("errors point into the OpenQASM text", async (t) => {
  const { session, valueOf } = await sessionOf(t);
  await t.throwsAsync(session.importOpenQasm("\nint a = b;"), {
    instanceOf: CompileError,
    message: /program.qasm:2:9/,
  });
  await session.importOpenQasm("int a;\n\na = 1 / a;", { path: "zero.qasm" });
  const { failure } = await t.throwsAsync(valueOf("program()"));
  t.like(failure.stack[0].place, { path: "zero.qasm", line: 3 });
});

test("observe takes a circuit's state, and a gradient in its input", async (t) => {
  const program = await compileQasm("input float a; qubit[2] q; ry(2 * a) q[0]; cx q[0], q[1];");
  const options = { args: { a: 0.3 }, hamiltonian: [[1, "Z1"]], gradient: "a" } as const;
  const { value, gradient } = await program.observe({ ...options, qubits: 2 });
  t.true(Math.abs(value - Math.cos(0.6)) < 1e-12);
  t.true(Math.abs(Number(gradient) + 2 * Math.sin(0.6)) < 1e-6);
  await t.throwsAsync(program.observe({ qubits: 1, args: { a: 0 }, hamiltonian: [[1, "Z0"]] }), {
    message: /2 qubits/,
  });
});
