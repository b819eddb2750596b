// Programs made from seeds: circuits that go out through `trace` and back in, and damaged files.
import test from "ava";
import { CompileError } from "../../host";
import { Choices } from "../differential/choices";
import { compileSource } from "../support/run";
import { compileQasm, distance, distributionOf, valueOf, version2, version3 } from "./support";

const width = 5;
const gates = "H X Y Z S T SX Rx: Ry: Rz: R1: Rxx:: Ryy:: Rzz:: SWAP. CNOT. CY. CZ.".split(" ");

function randomOperation(choices: Choices): string {
  const qubits = Array.from({ length: width }, (_, i) => `q[${i}]`);
  const take = () => qubits.splice(choices.below(qubits.length), 1)[0];
  const angle = ((choices.below(1400) - 700) / 100).toFixed(2);
  const pauli = () => choices.pick(["PauliX", "PauliY", "PauliZ"]);
  const [, name, kind] = /(\w+)(.*)/.exec(choices.pick([...gates, "Exp*"]))!;
  const args =
    kind === "*"
      ? [`[${pauli()}, ${pauli()}]`, angle, `[${take()}, ${take()}]`]
      : [...(kind.includes(":") ? [angle] : []), take(), ...(kind === "." || kind === "::" ? [take()] : [])];
  const controls = Array.from({ length: choices.pick([0, 0, 0, 1, 2, 3]) }, take);
  return `Controlled ${choices.pick(["", "Adjoint "])}${name}([${controls}], (${args}));`;
}

test("the circuit that trace writes reads back to the same distribution", async (t) => {
  for (let seed = 0; seed < 15; seed++) {
    const choices = new Choices(seed);
    const some = () => Array.from({ length: 12 }, () => randomOperation(choices)).join(" ");
    const program = await compileSource(`operation Main() : Result[] {
      use q = Qubit[${width}]; ApplyToEach(H, q); ${some()}
      let joint = Measure([PauliX, PauliY], q[1..2]); Reset(q[0]); ${some()}
      [joint] + MResetEachZ(q)
    }`);
    const { qasm } = await program.trace({ qasm: true, seed });
    const { probabilities } = await program.run({ exact: true, threads: 1 });
    const readBack = await distributionOf(qasm!);
    t.true(distance(readBack, probabilities) < 1e-9, `seed ${seed}`);
    const again = await (await compileQasm(qasm!)).trace({ qasm: true, seed });
    t.true(distance(await distributionOf(again.qasm!), probabilities) < 1e-9, `seed ${seed}`);
  }
});

const originals = [
  `${version2}gate g(t, u) a, b { rz(t / 2 ^ u) a; cx a, b; barrier a; } opaque o a; qreg q[3]; creg c[3];
   u3(0.1, -pi, sin(2)) q[0]; g(1, 2) q[0], q[1]; h q; measure q -> c; if (c == 5) reset q[2];`,
  `${version3}const int n = 3; qubit[n] q; bit[n] c = "010"; angle[4] a = pi / 2; uint[70] w = 5; complex z = 1 + 2im;
   array[int[8], 2, 2] m = {{1, 2}, {3, 4}}; duration d = 5ns * 2; let r = q[0:1] ++ q[2]; let e = c[{0, 2}];
   gate g(t) x { for int i in [0:1] { U(t, i, 0) x; } gphase(t); }
   def f(mutable array[int[8], #dim = 1] v, qubit p) -> bit { v[0] += sizeof(v); if (v[1] > 9) end; return measure p; }
   ctrl @ pow(0.5) @ inv @ g(a) q[0], r[-1]; negctrl(2) @ x q[0], q[1], $1; box { delay[d] q; }
   for uint i in [0:n - 1] { c[i] = f(m[1], q[i]); if (c[i] && !c[0]) continue; else w <<= i; m[0:1, 0] = m[1]; }
   while (int(c) < 2) { c = rotl(~c, 1) ^ "001"; break; } e = measure q[1:2]; a[0] = bool(real(z ** 2));
   switch (popcount(w) % 2) { case 0, 1 { w = w * uint[3](c); } default { a -= a / 2; } }`,
];

test("a damaged file is refused or runs, and never crashes", async (t) => {
  const split = (text: string) => text.match(/"[^"]*"|[\w.$#]+|[-+*<>=&|]+|\S/g)!;
  const spare = [
    ...originals.flatMap(split),
    "-1",
    "0",
    "64",
    "1e999",
    "99999999999999999999",
    "/*",
    "'",
    "@",
    "\0",
    "θ",
  ];
  const isWord = (token: string) => /\w/.test(token);
  let ran = 0;
  for (let seed = 0; seed < Number(process.env.KETVM_MUTANTS ?? 800); seed++) {
    const choices = new Choices(seed);
    const tokens = split(originals[Math.min(seed % 4, 1)]);
    for (let edits = seed < 2 ? 0 : 1 + choices.below(2); edits > 0; edits--) {
      const at = 6 + choices.below(tokens.length - 6);
      const alike = spare.filter((token) => isWord(token) === isWord(tokens[at]));
      if (choices.below(4) > 0) tokens[at] = choices.pick(alike);
      else tokens.splice(at, choices.below(3), ...(choices.below(2) ? [choices.pick(spare)] : []));
    }
    const text = tokens.join(" ");
    try {
      const { failures } = await (await compileQasm(text)).run({ seed, shots: 2, threads: 1, timeout: 2 });
      if (seed < 2) t.deepEqual(failures, []);
      ran++;
    } catch (error) {
      const isRefusal = error instanceof CompileError && error.diagnostics.every(({ code }) => code !== "TooDeep");
      if (seed < 2 || (!isRefusal && error.name !== "StoppedError")) t.fail(`${text}\n${error.stack}`);
    }
  }
  t.true(ran > 15);
});

test("integers of any width agree with exact arithmetic, as constants and as variables", async (t) => {
  const operators: Record<string, (a: bigint, b: bigint) => bigint> = {
    "+": (a, b) => a + b,
    "-": (a, b) => a - b,
    "*": (a, b) => a * b,
    "/": (a, b) => a / b,
    "%": (a, b) => a % b,
    "&": (a, b) => a & b,
    "|": (a, b) => a | b,
    "^": (a, b) => a ^ b,
    "<": (a, b) => BigInt(a < b),
    "<<": (a, b) => a << b,
    ">>": (a, b) => a >> b,
  };
  for (let seed = 0; seed < 150; seed++) {
    const choices = new Choices(seed);
    const width = choices.pick([2, 7, 31, 32, 33, 53, 54, 63, 64, 65, 130]);
    const [type, wrap] = choices.oneIn(2) ? [`int[${width}]`, BigInt.asIntN] : [`uint[${width}]`, BigInt.asUintN];
    const large = () => choices.several(1, 7, () => BigInt(choices.below(2 ** 20))).reduce((a, b) => (a << 20n) + b);
    const draw = () => wrap(width, choices.pick([large(), -large(), -1n, 1n << BigInt(width - 1)])) || 1n;
    const [a, b, count] = [draw(), draw(), BigInt(choices.below(width + 3))];
    const expected = Object.entries(operators).map(([name, f]) => wrap(width, f(a, name.length > 1 ? count : b)));
    const expressions = Object.keys(operators).map((name) => `${type}(a ${name} ${name.length > 1 ? "n" : "b"})`);
    expressions.push(`${type}(bit[${width}](a))`, "rotr(rotl(a, n), n)", "~a");
    expected.push(a, a, wrap(width, ~a));
    for (const role of ["", "const"]) {
      const text = `${role} ${type} a = ${a}; ${role} ${type} b = ${b}; ${role} int n = ${count};
        output array[${type}, ${expected.length}] all; all = {${expressions}};`;
      t.is(await valueOf(text, { shots: 1 }), `[${expected.join(", ")}]`, text);
    }
  }
});
