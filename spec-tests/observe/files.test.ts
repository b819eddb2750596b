import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { transform } from "esbuild";
import { range, seededRandom } from "../engine/circuits";
import { folderWith, ketvm, root, start } from "../support/command";
import { largestGap, programOf, randomHamiltonian } from "./support";

const BELL = "operation Main(qs : Qubit[]) : Unit { H(qs[0]); CNOT(qs[0], qs[1]); }";

async function observeFile(t, text, source = BELL, qubits = 2) {
  const hamiltonian = join(folderWith(t, { h: text }), "h");
  return (await programOf(source)).observe({ qubits, hamiltonian });
}

const spellings = {
  JSON: '\n[[0.25, ""], [-0.5, "Y0 Y1"], [2e-1, "Z1"]]',
  "a term a line": "# Two qubits\n0.25\n\n-0.5 Y0  Y1  // coupling\n+.2\tI0 Z1\n",
  OpenFermion: "QubitOperator:\n(0.25+0j) [] +\n(-0.5-1e-19j) [Y0 Y1] +\n0.2 [Z1]",
  "one line": "0.25 [] + -0.5 [Y0 Y1] + 0.2 [Z1]",
  "UTF-16 with CRLF": Buffer.from("\ufeff0.25 I\r\n- 0.5 * Y0 Y1\r\n0.2 Z1\r\n", "utf16le"),
};
for (const [name, text] of Object.entries(spellings)) {
  test(`a Hamiltonian file is read: ${name}`, async (t) => {
    const { value, terms } = await observeFile(t, text);
    t.true(largestGap([value, ...terms], [0.75, 1, -1, 0]) < 1e-14);
  });
}

const faults = [
  ["1 Z0\n\n1 X2", /h:3: qubit 2 is out of range: .* from 0 to 1/],
  ["1 Z0\n1 X1 Z1", /h:2: qubit 1 appears twice/],
  ["1 [Z0] +\n(0.5+0.25j) [X1]", /h:2: a coefficient must be a real number, .*0.5\+0.25j/],
  ["0.5j [X1]", /h:1: a coefficient must be a real number/],
  ["1e999 X1", /h:1: a coefficient must be a real number/],
  ["nan X1", /h:1: a coefficient must be a real number/],
  ["X0 X1", /h:1: a coefficient must be a real number/],
  ["1 Z0\n1 [0^ 1]", /h:2: .*0\^.* is not a Pauli/],
  ["1 Z0 + 1 Z1", /h:1: .*\+.* is not a Pauli/],
  ['[\n[1, "Z0"],\n[1,\n"X0"], [1, "Z1"],\n[1, "Z5"]]', /h:5: qubit 5 is out of range/],
  ['[[1, "Z0"],\n[[1, 2], "Z0"]]', /h:2: a coefficient must be a real number/],
  ['[[1, "Z0"],\n"Z0"]', /h:2: a term must be a coefficient and a product/],
  ['[[1, "Z0"]\n[1, "Z1"]]', /h:2: this is not JSON/],
  ["# nothing\n", /h has no terms/],
];
for (const [text, message] of faults) {
  test(`a fault in a file is named with its line: ${JSON.stringify(text)}`, async (t) => {
    await t.throwsAsync(observeFile(t, text), { name: "UsageError", message });
  });
}

test("a hundred thousand terms load and run", async (t) => {
  const terms = randomHamiltonian(seededRandom(1), 10, 100_000);
  const text = terms.map(([coefficient, product]) => `(${coefficient}+0j) [${product}]`).join(" +\n");
  // The two CNOTs cancel, but they leave the qubits in the vector.
  const source = `operation Main(qs : Qubit[]) : Unit {
    ApplyToEach(Ry(0.7, _), qs);
    for i in 1..9 { CNOT(qs[0], qs[i]); CNOT(qs[0], qs[i]); }
  }`;
  const meanOf = { X: Math.sin(0.7), Y: 0, Z: Math.cos(0.7) };
  const result = await observeFile(t, text, source, 10);
  const expected = terms.map(([, product]) => (product.match(/[XYZ]/g) ?? []).reduce((mean, p) => mean * meanOf[p], 1));
  t.true(range(terms.length).every((k) => Math.abs(result.terms[k] - expected[k]) < 1e-13));
});

test("the command prints JSON, and its exit code tells a bad file from a program with no gradient", async (t) => {
  const cwd = folderWith(t, {
    "a.qs": "operation Main(x : Double, qs : Qubit[]) : Unit { Rx(x, qs[0]); if x > 1.0 { Reset(qs[0]); } }",
    "h.txt": "2 Z0\n1 Z1",
  });
  const observe = (...args) =>
    ketvm(["observe", "a.qs", "--hamiltonian", "h.txt", "--gradient", "x", ...args], { cwd });
  const [good, badFile, random] = await Promise.all([
    observe("--qubits", "2", "--arg", "x=0.5", "--format", "json"),
    observe("--qubits", "1", "--arg", "x=0.5"),
    observe("--qubits", "2", "--arg", "x=2"),
  ]);
  const { value, terms, gradient } = JSON.parse(good.stdout);
  t.true(
    largestGap([value, ...terms, gradient], [2 * Math.cos(0.5) + 1, Math.cos(0.5), 1, -2 * Math.sin(0.5)]) < 1e-14,
  );
  t.deepEqual([good.code, badFile.code, random.code], [0, 2, 1]);
  t.regex(badFile.stderr, /h.txt:2: qubit 1 is out of range/);
  t.regex(random.stderr, /random outcome.*a.qs:1:\d+/s);
});

test("the variational search comes close to the ground state from above, and draws its progress", async (t) => {
  const plot = join(folderWith(t, {}), "plot.svg");
  const source = readFileSync(join(root, "examples/variational.mts"), "utf8");
  const { child, ended } = start(process.execPath, ["--input-type=module", "-", plot], { cwd: root });
  child.stdin.end((await transform(source, { loader: "ts" })).code);
  const { code, stdout, stderr } = await ended;
  t.is(code, 0, stderr);
  const [found, ground] = stdout.match(/-\d+\.\d+/g).map(Number);
  t.is(ground, -7.2962);
  t.true(found >= ground && found < ground + 0.07, stdout);
  t.regex(readFileSync(plot, "utf8"), /aria-label="line"/);
});
