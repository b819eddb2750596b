// Seeded programs for comparing counts. Rotation depth is the only figure that sees the order of gates and the reuse
// of qubits, so each operation comes between runs of rotations and T gates that put its qubits on different layers.
import { Choices } from "../differential/choices";

const width = 14;
const namespaces = "Arithmetic Arrays Diagnostics Math Memory ResourceEstimation StatePreparation TableLookup";
const imports = namespaces.replace(/\w+/g, "import Std.$&.*;");

/** Hands out the register's qubits in a random order, each at most once. */
class Deal {
  private readonly left = Array.from({ length: width }, (_, i) => `q[${i}]`);

  constructor(private readonly c: Choices) {}

  one = () => this.left.splice(this.c.below(this.left.length), 1)[0];
  many = (count: number) => `[${Array.from({ length: count }, this.one)}]`;
  some = (low: number, high: number) => this.many(this.c.between(low, high));
}

const list = (count: number, make: () => unknown) => `[${Array.from({ length: count }, make)}]`;
const pauli = (c: Choices) => c.pick(["PauliX", "PauliY", "PauliZ", "PauliZ", "PauliI"]);
const angle = (c: Choices) =>
  c.oneIn(2) ? `${c.between(-30, 30)}.5 / 7.0` : `PI() * ${c.between(-9, 9)}.0 / ${c.pick([1, 2, 4, 8])}.0`;
const action = (c: Choices) => c.pick(["X", "Y", "T", "Ry(0.3, _)"]);

/** An operation, its arguments, and the most controls that it may get. -1 is for none, and -2 for no adjoint either. */
type Call = (c: Choices, q: Deal) => [name: string, args: unknown[], controls: number];

const named = (names: string, args: (c: Choices, q: Deal) => unknown[], controls = 5) =>
  Object.fromEntries(names.split(" ").map((name): [string, Call] => [name, (c, q) => [name, args(c, q), controls]]));

const product = (c: Choices, q: Deal, ...between: string[]) => {
  const size = c.between(1, 6);
  return [list(size, () => pauli(c)), ...between, q.many(size)];
};

export const gates = {
  ...named("I X Y Z H S T SX", (_, q) => [q.one()], 7),
  ...named("Rx Ry Rz R1", (c, q) => [angle(c), q.one()]),
  ...named("Rxx Ryy Rzz", (c, q) => [angle(c), q.one(), q.one()]),
  ...named("CNOT CX CY CZ SWAP", (_, q) => [q.one(), q.one()]),
  ...named("CCNOT MAJ", (_, q) => [q.one(), q.one(), q.one()]),
  ...named("R", (c, q) => [pauli(c), angle(c), q.one()]),
  ...named("RFrac", (c, q) => [pauli(c), c.between(-5, 5), c.between(0, 4), q.one()]),
  ...named("R1Frac", (c, q) => [c.between(-5, 5), c.between(0, 4), q.one()]),
  ...named("Exp", (c, q) => product(c, q, angle(c))),
  ...named("Measure", (c, q) => product(c, q), -2),
  ...named("M MResetX MResetY MResetZ Reset", (_, q) => [q.one()], -2),
  ...named("MeasureAllZ MeasureEachZ MResetEachZ MeasureInteger ResetAll", (_, q) => [q.some(1, 4)], -2),
  Relabel: ((c, q) => {
    const qubits = c.several(1, 5, q.one);
    const shuffled = qubits.map((qubit) => [c.below(100), qubit] as const).sort(([a], [b]) => a - b);
    return ["Relabel", [`[${qubits}]`, `[${shuffled.map(([, qubit]) => qubit)}]`], -1];
  }) as Call,
};

const number = (c: Choices, q: Deal, suffix = "") => {
  const size = c.between(1, 6);
  return [c.below(2 ** size) + suffix, q.many(size)];
};
const summands = (c: Choices, q: Deal) => {
  const size = c.between(1, 4);
  return [q.many(size), q.many(size + c.below(3))];
};
const pair = (c: Choices, q: Deal, most = 4) => {
  const size = c.between(1, most);
  return [q.many(size), q.many(size)];
};
const adder = (c: Choices) => c.pick(["RippleCarryCGAddLE", "LookAheadDKRSAddLE"]);
const comparisons = ["Less", "LessOrEqual", "Equal", "GreaterOrEqual", "Greater"];

export const library = {
  ...named("AND", (_, q) => [q.one(), q.one(), q.one()], -1),
  ...named("ApplyQFT SwapReverseRegister ApplyCNOTChain", (_, q) => [q.some(1, 5)], 3),
  ...named("ApplyPauli", (c, q) => product(c, q), 3),
  ...named("ApplyXorInPlace IncByI ReflectAboutInteger", (c, q) => number(c, q), 3),
  ...named("ApplyXorInPlaceL IncByL", (c, q) => number(c, q, "L"), 3),
  ...named("ApplyPauliFromInt", (c, q) => [pauli(c), c.oneIn(2), ...number(c, q)], 3),
  ...named("ApplyControlledOnInt", (c, q) => [c.below(8), action(c), q.some(3, 5), q.one()], 3),
  ...named("ApplyControlledOnBitString", (c, q) => [list(3, () => c.oneIn(2)), action(c), q.many(3), q.one()], 3),
  ...named("ApplyQPE", (_, q) => ["(n, qs) => ApplyOperationPowerCA(n, T, qs[0])", q.many(1), q.some(1, 3)], 2),
  ...named("IncByLE RippleCarryTTKIncByLE FourierTDIncByLE", summands, 3),
  ...named("RippleCarryCGIncByLE", summands, 1),
  ...named("IncByLUsingIncByLE", (c, q) => ["RippleCarryCGIncByLE", ...number(c, q, "L")], 1),
  ...named("IncByLEUsingAddLE", (c, q) => [adder(c), adder(c), ...pair(c, q, 5)], 3),
  ...named(
    "AddLE RippleCarryCGAddLE LookAheadDKRSAddLE",
    (c, q) => {
      const size = c.between(1, 4);
      return [q.many(size), q.many(size), q.many(size + c.below(3))];
    },
    -1,
  ),
  ...named(
    comparisons.map((name) => `ApplyIf${name}L`).join(" "),
    (c, q) => [action(c), ...number(c, q, "L"), q.one()],
    3,
  ),
  ...named(comparisons.map((name) => `ApplyIf${name}LE`).join(" "), (c, q) => [action(c), ...pair(c, q), q.one()], 3),
  ...named(
    "Select",
    (c, q) => {
      const [bits, size] = [c.between(1, 6), c.between(1, 3)];
      return [list(c.between(1, 2 ** bits), () => list(size, () => c.oneIn(2))), q.many(bits), q.many(size)];
    },
    4,
  ),
  ...named("PrepareUniformSuperposition", (c, q) => [c.between(1, 32), q.some(5, 6)], 2),
  ...named("PreparePureStateD", (c, q) => [list(c.between(1, 8), () => `${c.between(-2, 3)}.0`), q.many(3)], 2),
  ...named(
    "ApproximatelyPreparePureStateCP",
    (c, q) => {
      const amplitudes = list(c.between(1, 8), () => `ComplexPolar(${c.below(4)}.0 / 4.0, ${angle(c)})`);
      return [c.pick(["0.0", "0.1", "0.4"]), amplitudes, q.many(3)];
    },
    2,
  ),
};

function call(c: Choices, make: Call): string {
  const q = new Deal(c);
  const [name, args, most] = make(c, q);
  if (most === -2) return `let _ = ${name}(${args});`;
  const callee = c.oneIn(2) ? `Adjoint ${name}` : name;
  return most < 0 || c.oneIn(2) ? `${callee}(${args});` : `Controlled ${callee}(${q.some(1, most)}, (${args}));`;
}

/** Moves some qubits on by some layers, free ones among them. */
function stagger(c: Choices): string {
  const run = (qubit: string) =>
    `for _ in 1..${c.between(1, 9)} { ${c.oneIn(2) ? `T(${qubit})` : `Rz(0.1, ${qubit})`}; }`;
  const spare = c.between(1, 4);
  const onSpare = `{ use w = Qubit[${spare}]; ${run(`w[${c.below(spare)}]`)} }`;
  return [...c.several(2, 8, () => run(`q[${c.below(width)}]`)), c.oneIn(2) ? onSpare : ""].join(" ");
}

/** The QDK's estimator refuses a program with no T gate. */
function programOf(statements: readonly string[], first = ""): string {
  return [imports, "operation Main() : Unit {", first, `use q = Qubit[${width}];`, ...statements, "T(q[0]);", "}"].join(
    "\n",
  );
}

/** Some calls of each operation, with a barrier after each so that none hides in the shadow of another. */
export function probe(makers: readonly Call[], seed: number, calls: number): string {
  const c = new Choices(seed);
  const barrier = "within { RepeatEstimates(2); } apply {}";
  return programOf(
    makers.flatMap((make) =>
      c.several(calls, calls, () => [stagger(c), call(c, make), stagger(c), barrier].join("\n")),
    ),
  );
}

/** Any operations, in scopes, branches on measurements, and blocks that are repeated, cached or only declared. */
export function mixture(seed: number, first = "", makers = Object.values({ ...gates, ...library })): string {
  const c = new Choices(seed);
  const block = (depth: number): string => `{\n${c.several(1, 4, () => statement(depth + 1)).join("\n")}\n}`;
  const statement = (depth: number): string => {
    if (depth > 2 || c.oneIn(2)) return c.oneIn(3) ? stagger(c) : call(c, c.pick(makers));
    const qubit = `q[${c.below(width)}]`;
    const rotations = c.below(3) * c.below(5);
    return c.either(
      () => `if M(${qubit}) == One ${block(depth)} else ${block(depth)}`,
      () => `PostSelectZ(${c.pick(["Zero", "One"])}, ${qubit});`,
      () => `within { RepeatEstimates(${c.pick([0, 1, 1, 2, 3, 50])}); } apply ${block(depth)}`,
      () => `if BeginEstimateCaching("${depth}", ${c.below(2)}) { ${block(depth)} EndEstimateCaching(); }`,
      () => `for _ in 1..3 ${block(depth)}`,
      () =>
        `{ use (a, b) = (Qubit(), Qubit[2]); use d = Qubit(); Rx(0.2, a); CCNOT(d, b[1], ${qubit}); ${block(depth)} }`,
      () => `{ borrow b = Qubit[2]; Rzz(0.2, b[0], ${qubit}); ${block(depth)} }`,
      () =>
        `AccountForEstimates([TCount(${c.below(9)}), CczCount(${c.below(9)}), MeasurementCount(${c.below(9)}), ` +
        `AuxQubitCount(${c.below(12)}), RotationCount(${rotations}), ` +
        `RotationDepth(${Math.ceil(rotations / 2) + c.below(3)})], PSSPCLayout(), ${new Deal(c).some(2, 4)});`,
    );
  };
  return programOf(
    c.several(12, 20, () => statement(0)),
    first,
  );
}
