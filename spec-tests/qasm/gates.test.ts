// Compares gates with their definitions. Both sides run under a control in superposition, so global phases count.
import test from "ava";
import { compileQasm, distance, distributionOf, version2 } from "./support";

const names = ["a", "b", "c", "d", "e"];

/** The probability that `left`, followed by the inverse of `right`, changes an arbitrary state. */
async function difference(left: string, right: string, definitions = ""): Promise<number> {
  const qubits = names.filter((name) => new RegExp(`\\b${name}\\b`).test(left + right));
  const all = qubits.map((_, i) => `q[${i + 1}]`);
  const turns = qubits.map((name, i) => `ry(${0.9 + 0.4 * i}) ${name}; rz(${0.5 + 0.7 * i}) ${name};`).join(" ");
  const distribution = await distributionOf(`${definitions}
    gate left ${qubits} { ${left} } gate right ${qubits} { ${right} } gate prepare ${qubits} { ${turns} }
    qubit[${qubits.length + 1}] q; h q[0]; prepare ${all};
    ctrl @ left q[0], ${all}; inv @ ctrl @ right q[0], ${all};
    inv @ prepare ${all}; h q[0]; output bool changed; changed = bool(measure q);`);
  return distribution.true ?? 0;
}

const equalities: [left: string, right: string, definitions?: string][] = [
  // The specification builds these from U and gphase.
  ["U(0.3, 0.4, 0.5) a;", "p(0.5) a; ry(0.3) a; p(0.4) a; gphase(0.15);"],
  ["p(0.7) a; phase(0.1) a; u1(0.2) a;", "ctrl @ gphase(1.0) a;"],
  ["x a;", "U(π, 0, π) a; gphase(-π / 2);"],
  ["y a;", "U(π, π / 2, π / 2) a; gphase(-π / 2);"],
  ["h a;", "U(π / 2, 0, π) a; gphase(-π / 4);"],
  ["z a; s a; t a; id a; u0(3) a;", "U(0, 0, 7 * π / 4) a;"],
  ["sdg a; tdg a;", "U(0, 0, -3 * π / 4) a;"],
  ["rx(0.3) a;", "U(0.3, -π / 2, π / 2) a; gphase(-0.15);"],
  ["rz(-0.3) a;", "U(0, 0, -0.3) a; gphase(0.15);"],
  ["u3(0.3, 0.4, 0.5) a;", "U(0.3, 0.4, 0.5) a; gphase(-0.6);"],
  ["u2(0.4, 0.5) a;", "u3(π / 2, 0.4, 0.5) a;"],
  ["cu(0.3, 0.4, 0.5, 0.6) a, b;", "p(0.45) a; ctrl @ U(0.3, 0.4, 0.5) a, b;"],
  ["swap a, b;", "cx a, b; CX b, a; cx a, b;"],
  ["cy a, b; cz a, b; ch a, b; cs a, b; csx a, b;", "ctrl @ each a, b;", "gate each a { y a; z a; h a; s a; sx a; }"],
  ["crx(1) a, b; cry(2) a, b; crz(7) a, b;", "ctrl @ each a, b;", "gate each a { rx(1) a; ry(2) a; rz(7) a; }"],
  ["cp(1) a, b; cphase(2) a, b; cu1(3) a, b; csdg a, b;", "ctrl(2) @ gphase(6 - π / 2) b, a;"],
  ["cswap a, b, c;", "cx c, b; ccx a, b, c; cx c, b;"],
  // Qiskit's further gates.
  ["u(0.3, 0.4, 0.5) a;", "p(0.5) a; ry(0.3) a; p(0.4) a;"],
  ["cu3(0.3, 0.4, 0.5) a, b;", "cu(0.3, 0.4, 0.5, 0) a, b;"],
  ["r(0.3, 0.4) a;", "u(0.3, 0.4 - π / 2, π / 2 - 0.4) a;"],
  ["sxdg a;", "h a; sdg a; h a;"],
  ["rzz(0.3) a, b;", "cx a, b; rz(0.3) b; cx a, b;"],
  ["rxx(0.3) a, b; ryy(0.4) a, b;", "cx a, b; rx(0.3) a; cx a, b; cy a, b; sdg a; rx(0.4) a; s a; cy a, b;"],
  ["rzx(0.3) a, b;", "cz a, b; rx(0.3) b; cz a, b;"],
  ["ecr a, b;", "rzx(π / 4) a, b; x a; rzx(-π / 4) a, b;"],
  ["iswap a, b;", "s a; s b; h a; dcx a, b; h b;"],
  ["xx_plus_yy(-π, 0) a, b;", "iswap a, b;"],
  ["xx_minus_yy(0.3, 0.4) a, b;", "x a; xx_plus_yy(0.3, 0.4) a, b; x a;"],
  ["rccx a, b, c;", "cz a, c; ccx a, b, c; cs a, b;"],
  ["rc3x a, b, c, d;", "ccz a, b, d; ctrl @ cs a, b, c; c3x a, b, c, d; ctrl(2) @ gphase(π / 2) a, b;"],
  ["c3sqrtx a, b, c, d; c3sqrtx a, b, c, d; c4x a, b, c, d, e;", "ctrl @ ccx a, b, c, d; ctrl(4) @ x a, b, c, d, e;"],
  // Modifiers.
  ["negctrl(2) @ ctrl @ h a, b, c, d;", "x a; x b; ctrl(3) @ h a, b, c, d; x a; x b;"],
  [
    "inv @ g(0.2) a, b;",
    "cx a, b; rx(-0.6) a; cx a, b; rx(-0.4) a; tdg b;",
    "gate g(θ) a, b { t b; for int i in [2:3] { float by = i * θ; rx(by) a; cx a, b; } }",
  ],
  [
    "pow(3) @ g a, b; pow(-2) @ g a, b; pow(0) @ g a, b; pow(2.0) @ inv @ g a, b;",
    "inv @ g a, b;",
    "gate g a, b { ry(1) a; cx a, b; t b; }",
  ],
  ["pow(2 ** 40 + 3) @ t a; pow(3) @ rx(3) a;", "s a; t a; rx(9) a;"],
  ["pow(0.5) @ z a; pow(0.5) @ x a; inv @ pow(0.5) @ s a; pow(0.5) @ inv @ z a;", "s a; sx a; tdg a; s a;"],
  ["pow(0.5) @ p(7) a; pow(0.5) @ rz(7) a; pow(0.5) @ gphase(4);", "p(3.5 - π) a; rz(3.5 - 2 * π) a; gphase(2 - π);"],
  ["pow(0.25) @ y a;", "ry(π / 4) a; gphase(π / 8);"],
  ["pow(0.5) @ ch a, b;", "ry(-π / 4) b; cs a, b; ry(π / 4) b;"],
  ["pow(0.5) @ swap a, b;", "cx a, b; csx b, a; cx a, b;"],
  ["pow(0.5) @ g a;", "sx a;", "gate g a { U(π, 0, π) a; gphase(-π / 2); }"],
  [
    "pow(3) @ pow(1.0 / 3) @ g(0.8) a;",
    "g(0.8) a;",
    "gate g(θ) a { h a; inv @ U(θ, 2, 3) a; ctrl @ gphase(θ) a; pow(0.3) @ sx a; }",
  ],
  ["g(0.5, 2) a, b;", "sx a; dcx a, b; dcx a, b;", "gate g(k, n) a, b { pow(k) @ x a; pow(n) @ dcx a, b; }"],
];

for (const [left, right, definitions] of equalities) {
  test(`${left} is ${right}`, async (t) => t.true((await difference(left, right, definitions)) < 1e-12));
}

test("the comparison sees a global phase", async (t) => t.true((await difference("rz(1) a;", "p(1) a;")) > 0.01));

test("a gate runs over registers position by position", async (t) => {
  const run = (gates: string) =>
    distributionOf(`${version2}qreg a[2]; qreg b[2]; qreg c[1]; creg m[2]; ${gates} measure b -> m;`);
  const spelled = await run("ry(1) a[0]; h c[0]; ccx c[0], a[0], b[0]; ccx c[0], a[1], b[1]; rx(2) b[0]; rx(2) b[1];");
  t.true(distance(await run("ry(1) a[0]; h c; ccx c[0], a, b; rx(2) b;"), spelled) < 1e-12);
});

test("a program's own gate replaces a standard one from there on", async (t) => {
  const text = "qubit[2] q; gate old a { x a; } gate x a { } x q[0]; old q[1]; bit[2] c = measure q;";
  t.deepEqual(await distributionOf(text), { "[Zero, One]": 1 });
});

test("standard gates are the VM's own, and defined ones stay calls", async (t) => {
  const program = await compileQasm(
    "gate g a, b { cx a, b; sdg a; } qubit[3] q; g q[0], q[1]; g q[1], q[2]; ctrl @ cx q[0], q[1], q[2];",
  );
  t.deepEqual(
    (await program.trace()).counts,
    (
      await (
        await compileQasm("qubit[3] q; cx q[0], q[1]; cx q[0], q[1]; sdg q[0]; sdg q[0]; ccx q[0], q[1], q[2];")
      ).trace()
    ).counts,
  );
  t.deepEqual(program.disassemble().match(/(?<=Gate +)\w.*/g)?.length, 3);
});

test("noise strikes after a gate, and not at a barrier or a delay", async (t) => {
  const program = await compileQasm("qubit q; x q; barrier q; delay[1us] q; bit b = measure q;");
  const { probabilities } = await program.run({ exact: true, noise: [0.1, 0, 0] });
  // One chance of a flip at the gate, and one at the measurement.
  t.true(Math.abs(probabilities.Zero - 2 * 0.1 * 0.9) < 1e-12);
});
