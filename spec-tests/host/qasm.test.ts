// Reads the circuits of `trace` back with a plain OpenQASM 2 simulator, and compares the state with ketvm's own.
import test from "ava";
import { compileSource } from "../support/run";

const r = Math.SQRT1_2;
const phase = (a: number, b: number) => [Math.cos(a), Math.sin(a), 0, 0, 0, 0, Math.cos(b), Math.sin(b)];

/** The gates of qelib1.inc, row by row with parts interleaved. Each leading `c` of a name is a control. */
const matrices: Record<string, (angle: number) => number[]> = {
  id: () => phase(0, 0),
  x: () => [0, 0, 1, 0, 1, 0, 0, 0],
  y: () => [0, 0, 0, -1, 0, 1, 0, 0],
  z: () => phase(0, Math.PI),
  h: () => [r, 0, r, 0, r, 0, -r, 0],
  s: () => phase(0, Math.PI / 2),
  sdg: () => phase(0, -Math.PI / 2),
  t: () => phase(0, Math.PI / 4),
  tdg: () => phase(0, -Math.PI / 4),
  u1: (a) => phase(0, a),
  rx: (a) => [Math.cos(a / 2), 0, 0, -Math.sin(a / 2), 0, -Math.sin(a / 2), Math.cos(a / 2), 0],
  ry: (a) => [Math.cos(a / 2), 0, -Math.sin(a / 2), 0, Math.sin(a / 2), 0, Math.cos(a / 2), 0],
  rz: (a) => phase(-a / 2, a / 2),
};
const controlled = ["cx", "cy", "cz", "ch", "ccx", "crz", "cu1"];

/** The state before the first reset. */
function simulate(qasm: string, width: number) {
  const state = new Float64Array(2 << width).fill(1, 0, 1);
  const definitions = new Map([...qasm.matchAll(/^gate (\w+)\S* (\S+) \{(.*)\}$/gm)].map((match) => [match[1], match]));

  function run(text: string, bitOf: (name: string) => number, a = 0) {
    for (const [, name, expression = "0", operands] of text.matchAll(/(\w+)(?:\((.*?)\))? (\S+);/g)) {
      const angle = new Function("a", "pi", `return ${expression}`)(a, Math.PI);
      const bits = operands.split(",").map(bitOf);
      const definition = definitions.get(name);
      if (definition) run(definition[3], (formal) => bits[definition[2].split(",").indexOf(formal)], angle);
      else apply(matrices[controlled.includes(name) ? name.replace(/^c+/, "") : name](angle), bits.pop()!, bits);
    }
  }

  function apply(m: number[], target: number, controls: number[]) {
    for (let i = 0; i < 1 << width; i++) {
      if (i & target || !controls.every((bit) => i & bit)) continue;
      const [a, b, c, d] = [i, i + target].flatMap((at) => [state[2 * at], state[2 * at + 1]]);
      [i, i + target].forEach((at, row) => {
        const [p, q, s, t] = m.slice(4 * row);
        state.set([p * a - q * b + s * c - t * d, p * b + q * a + s * d + t * c], 2 * at);
      });
    }
  }

  run(/^qreg.*?\n(.*?)^reset/ms.exec(qasm)![1], (wire) => 1 << (width - 1 - Number(wire.slice(2, -1))));
  return state;
}

const source = `
  import Std.Math.Complex;
  operation Every(q : Qubit[]) : Unit is Adj + Ctl {
    H(q[0]); X(q[1]); Y(q[2]); Z(q[0]); S(q[1]); T(q[2]); SX(q[0]); I(q[1]);
    Rx(0.3, q[0]); Ry(-1e-9, q[1]); Ry(0.8, q[1]); Rz(1.1, q[2]); R1(0.4, q[0]); R(PauliI, 0.6, q[0]);
    Rxx(0.2, q[0], q[1]); Ryy(0.5, q[2], q[1]); Rzz(0.7, q[0], q[2]); SWAP(q[0], q[2]);
    CNOT(q[0], q[1]); CY(q[1], q[2]); CZ(q[2], q[0]); CCNOT(q[0], q[1], q[2]);
    Exp([PauliX, PauliY, PauliZ], 0.37, q); Exp([PauliI, size = 3], 0.2, q); Exp([PauliI, PauliY, PauliI], 0.2, q);
  }
  operation Main(controls : Int) : Unit {
    use q = Qubit[3 + controls];
    for i in 0..2 + controls { Ry(2.0 + 0.1 * Std.Convert.IntAsDouble(i), q[i]); }
    Controlled Every(q[3...], q[0..2]);
    Controlled Adjoint Every(q[3...], [q[1], q[2], q[0]]);
    let (o, a, b) = (Complex(0.0, 0.0), Complex(0.6, 0.0), Complex(0.0, 0.8));
    ApplyUnitary([[o, a, b, o], [Complex(0.0, 1.0), o, o, o], [o, o, o, Complex(-1.0, 0.0)], [o, b, a, o]], [q[2], q[0]]);
    Std.Diagnostics.DumpMachine();
    ResetAll(q);
  }
  operation Joint() : Result { use q = Qubit[2]; let result = Measure([PauliX, PauliZ], q); ResetAll(q); result }`;

for (const controls of [0, 1, 2, 4]) {
  test(`every gate with ${controls} controls gives the same state, up to a phase`, async (t) => {
    const program = await compileSource(source);
    const { qasm, width } = await program.trace({ args: { controls }, qasm: true });
    const expected = (await program.run({ args: { controls } })).dumps[0].vector();
    const actual = simulate(qasm!, width);
    const re = actual.reduce((sum, part, i) => sum + part * expected[i], 0);
    const im = actual.reduce((sum, part, i) => sum + part * expected[i ^ 1] * (i % 2 ? -1 : 1), 0);
    t.true(Math.abs(Math.hypot(re, im) - 1) < 1e-10);
    t.notRegex(qasm!, /\(-?\d+e/);
  });
}

test("a joint measurement reads one parity, and undoes its change of basis", async (t) => {
  const { qasm } = await (await compileSource(source)).trace({ entry: "Joint", qasm: true });
  t.true(qasm!.includes("creg c[1];\nh q[0];\ncx q[0],q[1];\nmeasure q[1] -> c[0];\ncx q[0],q[1];\nh q[0];\n"));
});
