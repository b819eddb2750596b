// Gradients of seeded random programs, against central differences of their energies.
import test from "ava";
import { BACKENDS, range, seededRandom } from "../engine/circuits";
import { centralDifferences, largestGap, programOf, randomHamiltonian } from "./support";

const PROGRAMS = Number(process.env.KETVM_GRADIENT_PROGRAMS ?? 60);
const PARAMETERS = 4;

const HELPERS = `
  function Twice(f : Double -> Double, x : Double) : Double { f(f(x)) }
  operation Layer(t : Double, a : Qubit, b : Qubit) : Unit is Adj + Ctl { Ry(t, a); CNOT(a, b); Rz(t * t, b); }
  operation ViaAncilla(t : Double, a : Qubit, b : Qubit) : Unit is Adj + Ctl {
    use ancilla = Qubit();
    within { CCNOT(a, b, ancilla); } apply { R1(t, ancilla); }
  }`;

/** Every form is smooth near a random point, and keeps its value small. */
function angleOf(random, depth) {
  if (depth === 0) return random.real() < 0.8 ? `xs[${random.below(PARAMETERS)}]` : (2 * random.real()).toFixed(3);
  const [a, b] = [angleOf(random, depth - 1), angleOf(random, random.below(depth))];
  return random.pick([
    ...["+", "-", "*"].map((operator) => `(${a} ${operator} ${b})`),
    ...["-", "Sin", "Cos", "Tanh", "ArcTan", "ArcSinh"].map((name) => `(${name}(${a}))`),
    ...["Sqrt", "Log", "Lg", "ArcCosh"].map((name) => `${name}(2.5 + Sin(${a}))`),
    ...["Tan", "Sinh", "Cosh", "ArcSin", "ArcCos", "ArcTanh"].map((name) => `${name}(0.5 * Cos(${a}))`),
    `(${a} / (2.0 + Cos(${b})))`,
    `((1.5 + Sin(${a})) ^ Cos(${b}))`,
    `((9.0 + Sin(${a})) % (3.6 + 0.1 * Sin(${b})))`,
    `RealMod(9.0 + Sin(${a}), 3.6, 0.1)`,
    `ArcTan2(${a}, 2.0 + Sin(${b}))`,
    `AbsD(Sin(${a}) - 2.0)`,
    `MaxD(Sin(${a}), Cos(${b}) - 2.5)`,
    `TimesC(Complex(${a}, 1.0), Complex(0.3, ${b})).Imag`,
    `Twice(y -> Sin(y + ${a}), ${b})`,
    `Fold((sum, y) -> 0.5 * sum + y, ${a}, xs)`,
    `(Mapped(Cos, xs) w/ 1 <- ${a})[${random.below(2)}]`,
  ]);
}

function statementOf(random, width) {
  const free = random.shuffled(range(width)).map((qubit) => `qs[${qubit}]`);
  const [a, b] = [free.pop(), free.pop()];
  const angle = angleOf(random, random.pick([0, 0, 1, 2]));
  const pauli = () => `Pauli${random.pick(["I", "X", "Y", "Z"])}`;
  const [name, args] = random.pick([
    ...["Rx", "Ry", "Rz", "R1", "Rx", "Ry", "Rz"].map((gate) => [gate, `${angle}, ${a}`]),
    ...["Rxx", "Ryy", "Rzz", "Layer", "ViaAncilla"].map((gate) => [gate, `${angle}, ${a}, ${b}`]),
    ...["H", "S", "T", "X", "Y", "SX"].map((gate) => [gate, a]),
    ...["CNOT", "CNOT", "CZ", "CY", "SWAP"].map((gate) => [gate, `${a}, ${b}`]),
    ["R", `${pauli()}, ${angle}, ${a}`],
    ["Exp", `[${pauli()}, ${pauli()}], ${angle}, [${a}, ${b}]`],
    ["Exp", `[${pauli()}, ${pauli()}], ${angle}, [${a}, ${b}]`],
    ["ApplyToEachCA", `Ry(${angle}, _), [${a}, ${b}]`],
  ]);
  if (random.real() < 0.1) {
    return random.pick([
      `Relabel([${a}, ${b}], [${b}, ${a}]);`,
      `ApplyUnitary([[Complex(0.6, 0.0), Complex(0.0, 0.8)], [Complex(0.8, 0.0), Complex(0.0, -0.6)]], [${a}]);`,
      `{ use spare = Qubit(); X(spare); Controlled Ry([spare], (${angle}, ${a})); Reset(spare); }`,
      `QIR.Intrinsic.__quantum__qis__rzz__body(${angle}, ${a}, ${b});`,
    ]);
  }
  const callee = random.real() < 0.3 ? `Adjoint ${name}` : name;
  if (random.real() < 0.65) return `${callee}(${args});`;
  return `Controlled ${callee}([${free.slice(0, random.below(free.length + 1))}], (${args}));`;
}

const engines = BACKENDS.flatMap((backend) => ["auto", "dense", "sparse"].map((simulator) => ({ backend, simulator })));

for (const seed of range(PROGRAMS)) {
  test.serial(`the gradient of random program ${seed} equals central differences`, async (t) => {
    const random = seededRandom(seed);
    const qubits = 2 + (seed % 7);
    const start = seed % 3 === 0 ? "" : "ApplyToEach(Ry(1.9, _), qs);";
    const body = range(4 + (seed % 30)).map(() => statementOf(random, qubits));
    const source = `${HELPERS} operation Main(xs : Double[], qs : Qubit[]) : Unit { ${start}\n${body.join("\n")} }`;
    const program = await programOf(source);
    const xs = range(PARAMETERS).map(() => 3 * random.real() - 1.5);
    const options = { qubits, hamiltonian: randomHamiltonian(random, qubits, 12), args: { xs } };
    const [plain, expected] = [await program.observe(options), await centralDifferences(program, options)];
    for (const engine of engines) {
      const { value, terms, gradient } = await program.observe({ ...options, ...engine, gradient: "xs" });
      t.true(largestGap([value, ...terms], [plain.value, ...plain.terms]) < 1e-11, source);
      t.true(
        largestGap(gradient, expected) < 1e-8,
        `${JSON.stringify(engine)}: ${gradient} for ${expected}\n${source}`,
      );
    }
  });
}
