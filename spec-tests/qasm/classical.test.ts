// The classical part of OpenQASM 3. The expected values are worked out from the specification's rules.
import test from "ava";
import { compileQasm, valueOf, version2 } from "./support";

const bits = (digits: string) =>
  `[${[...digits]
    .reverse()
    .map((digit) => (digit === "1" ? "One" : "Zero"))
    .join(", ")}]`;

// Each is computed twice: from constants while compiling, and from variables by the VM.
const expressions: [declarations: string, type: string, expression: string, value: string][] = [
  ["int a = -7; int b = 2;", "int", "a / b * 10 + a % b", "-31"],
  ["int a = 2;", "int", "-a ** 3 ** 2 + (1 << a + 1)", "-504"],
  ["uint[8] a = 200;", "uint[8]", "a + a", "144"],
  ["uint[8] a = 200;", "int", "(a + a) / 2", "200"],
  ["int[8] a = 127;", "int[8]", "a + 1", "-128"],
  ["int[4] a = -3;", "uint[4]", "uint[4](a)", "13"],
  ["uint[4] a = 5;", "int", "~a * 100 + (a << 2)", "1004"],
  ["int[8] a = -8; int n = 70;", "int", "(a >> 1) * 100 + (a >> n) * 10 + (a << n)", "-410"],
  ["uint[64] a = 0xffff_ffff_ffff_ffff;", "uint[64]", "a * a + (a >> 60)", "16"],
  ["uint[100] a = 1;", "uint[100]", "(a << 99) - 1", String(2n ** 99n - 1n)],
  ["int[70] a = -5;", "float", "float(a << 60) / 2.0 ** 60", "-5.0"],
  ["uint[70] a = 3; int b = -1;", "bool", "a > b && int[8](a << 7) == -128", "true"],
  ["float a = -2.7;", "int", "int(a) * 100 + int(floor(a)) * 10 + int(ceiling(a))", "-232"],
  ["float a = 7.5;", "float", "mod(a, 2) + sqrt(a - 3.5) + log(exp(a - a)) + cos(0 * a)", "4.5"],
  ["int a = 1;", "float", "a * pi / 2 ** 70 * 2.0 ** 70", String(Math.PI)],
  ['bit[8] a = "1000_1111";', "bit[8]", "a << 1", bits("00011110")],
  ['bit[8] a = "10001111";', "bit[8]", "rotl(a, 2)", bits("00111110")],
  ['bit[8] a = "10001111";', "bit[8]", "rotr(a, -10)", bits("00111110")],
  ['bit[4] a = "0011"; bit[4] b = "0101";', "bit[12]", "(a & b) ++ (a | ~b) ++ (a ^ b)", bits("011010110001")],
  ["uint[6] a = 37;", "int", "rotl(a, 3) * 10 + popcount(a)", "443"],
  ['bit[4] a = "1101";', "int", "int[4](a) * 100 + uint[4](a) + int(a[1:2])", "-285"],
  ['bit[2] a = "11";', "bool", "int[2](a) == 3 && int[2](a) == -1 && a == 3 && a != 7 && a > 2", "true"],
  ["bit[70] a = bit[70](uint[70](1) << 69);", "bool", "a == 2 ** 69 && a[-1] && !a[0] && bool(a)", "true"],
  ["int[32] a = 15;", "bit[8]", "a[0:2:7] ++ a[{4, 0}] ++ a[-1] ++ a[3]", bits("10100011")],
  ['bit[4] a = "0011"; int i = 1;', "bit[6]", "a[i:i + 1] ++ a[:-1:]", bits("110001")],
  ["bit a = 1; bool b = false;", "bit", "(a ^ b) & ~b | (a == b)", "One"],
  ["angle[4] a = 7 * (pi / 8); angle[4] b = pi / 8;", "bit[8]", "bit[4](a + b) ++ bit[4](b - a)", bits("10101000")],
  ["angle[4] a = 7 * (pi / 8); uint[4] n = 2;", "bit[8]", "bit[4](a / n) ++ bit[4](3 * a)", bits("01010011")],
  ["angle[4] a = 5 * (pi / 4); angle[4] b = pi / 8;", "int", "a / b", "10"],
  ["angle[4] a = 9 * (pi / 8);", "angle[4]", "-(a << 2)", String(1.5 * Math.PI)],
  ["float a = tau * (127.0 / 512);", "bit[8]", "bit[8](angle[8](a))", bits("01000000")],
  ["float a = -tau * (131.0 / 512);", "bit[8]", "bit[8](angle[8](a))", bits("10111110")],
  [
    'angle[4] a = angle[4]("0110"); angle[4] b = angle[4]("1111");',
    "bit[4]",
    "bit[2](angle[2](a)) ++ bit[2](angle[2](b))",
    bits("0010"),
  ],
  ["angle[80] a = pi / 2; angle b = -pi;", "bool", "a + a == b && b == pi && a < b && a[78]", "true"],
  ["complex a = 10.0 + 5.0im; complex b = -2 - 7 im;", "complex", "a * b - (a + b)", "(7.0, -78.0)"],
  ["complex a = -4; complex b = 2im;", "complex", "sqrt(a) / b + sqrt(b)", "(2.0, 1.0)"],
  [
    "complex a = 10.0 + 5.0im; complex b = -2 - 7im;",
    "int",
    "int(1e9 * real(a ** b)) + int(1e3 * imag(a ** b))",
    "106947131",
  ],
  ["duration a = 500ns; duration b = 10dt;", "float", "(a + 1.5us) / 1ns + 3 * b / 4dt", "2007.5"],
  ["duration a = 2ms;", "bool", "a > 1999µs && -a < 0s", "true"],
];

for (const [declarations, type, expression, value] of expressions) {
  test(`${declarations} ${expression}`, async (t) => {
    const constants = declarations.replace(/(^|; )(?=\w)/g, "$1const ");
    t.is(await valueOf(`${declarations} output ${type} out; out = ${expression};`), value);
    t.is(await valueOf(`${constants} const ${type} c = ${expression}; output ${type} out; out = c;`), value);
  });
}

const programs: Record<string, [text: string, value: string]> = {
  "the value is the globals in order": [
    "const int n = 2; qubit q; bit[n] c; duration d; float f = 1.5; angle[2] a = pi; let e = c; { int hidden; }",
    `(2, [Zero, Zero], 1.5, ${Math.PI})`,
  ],
  "outputs take the place of the globals": ["int a = 1; output bool b; output uint[3] c; c = a + 8;", "(false, 1)"],
  "a program with no classical globals gives Unit": ["qubit q; h q;", "()"],
  "variables may have the names of gates": ["qubit h; int x = 1; bit t; x h; t = measure h;", "(1, One)"],
  "loops run over sets, ranges, arrays and registers": [
    `output int sum; array[float, 2] xs = {0.5, 1.5};
     for int i in {1, 5, 10} sum += i;
     for uint[2] i in [10:-3:3] { sum += 100 * i; i = 0; }
     for float x in xs { sum += int(2000 * x); }
     for bit b in "0110" sum += 10000 * b;
     for i in [1:0] sum = 0;`,
    "24516",
  ],
  "break and continue": [
    "int i; int sum; while (true) { i += 1; if (i % 2 == 0) continue; else if (i > 400) break; sum += i; }",
    "(401, 40000)",
  ],
  switch: [
    `output int s; const int two = 2; bit[2] c = "11";
     for int i in [0:5] switch (i) { case 1, 3 { s += 1; } case two { continue; } default { s += 10; } }
     switch (int[2](c)) { case 3 { s += 100; } }`,
    "132",
  ],
  "blocks hide names": ["int a = 1; { a *= 2; int a = a + 5; a *= 2; } a += 1;", "3"],
  "assignment copies": [
    "array[int, 2] a = {1, 2}; a[0] = 3; array[int, 2] b = a; a[0] = 4; b[-1] = 5; bit[2] c; c[0] = 1; bit[2] d = c; c[1] = 1;",
    "([4, 2], [3, 5], [One, One], [One, Zero])",
  ],
  "parts of arrays": [
    `array[int[8], 3, 2] a = {{1, 2}, {3, 4}, {5, 6}}; int i = -1;
     a[i, 0] += 10; a[0] = a[1]; a[1:2, 1] = a[0:1, 0]; a[0, 0][7] = 1;
     array[int[8], 4] b = a[2] ++ a[1]; b[0:2:3] = b[2:-2:0]; int n = sizeof(a) * 10 + sizeof(a, 1);`,
    "([[-125, 4], [3, 3], [15, 3]], -1, [3, 3, 15, 3], 32)",
  ],
  "bits of numbers": ['int[32] a = 15; a[4:7] = "1010"; angle[2] b; b[1] = 1;', `(175, ${Math.PI})`],
  "an alias of bits writes through": [
    'bit[2] a; bit[3] b; int i = 0; let both = a[i] ++ b[1:2]; i = 1; both = "011"; both[2] ^= 1;',
    "([One, Zero], [Zero, One, One], 1)",
  ],
  "aliases and slices of qubits": [
    `qubit[2] a; qubit[4] b; let all = a ++ b; let odd = all[1:2:5]; x odd[{0, -1}]; bit[6] c;
     for int i in [2:2] { let pair = all[i:i + 1]; x pair; } measure all[3:5] -> c[3:5]; c[0:2] = measure all[0:2];`,
    bits("101110"),
  ],
  "recursion, and arguments by value": [
    "def fib(int n) -> int { if (n < 2) return n; n -= 1; return fib(n) + fib(n - 1); } int n = 20; int f = fib(n);",
    "(20, 6765)",
  ],
  "mutable arrays": [
    `def bump(mutable array[int, #dim = 1] xs, readonly array[int, 2] by) -> int {
       for int i in [0:sizeof(xs) - 1] { xs[i] += by[1]; if (i == 1) return sizeof(xs[1:]); }
       return -1;
     }
     array[int, 2, 4] a; array[int, 2] by = {0, 7}; a[0, 0] = bump(a[1, 1:3], by);`,
    "([[2, 0, 0, 0], [0, 7, 7, 0]], [0, 7])",
  ],
  "subroutines on qubits, also in the early form": [
    `def flip(int i, qubit[2] q) { x q[i]; } def read(qubit[2] q) -> bit[2] { return measure q; }
     qubit[2] q; flip(0, q); bit[2] a = read(q); flip(1) q; bit[2] b = read q;`,
    "([One, Zero], [One, One])",
  ],
  "physical qubits, in a subroutine too": [
    "def inner() { cx $5, $1; } def outer() { inner(); } qubit q; x $5; outer(); bit a = measure $1; bit b = measure q;",
    "(One, Zero)",
  ],
  "end leaves later variables at their defaults": [
    "int a; for int i in [1:1000] { a = i; if (i == 500) end; } bit[2] b = 3; end; float c = 2;",
    "(500, [Zero, Zero], 0.0)",
  ],
  "end in a subroutine": [
    "def f(int n) -> int { if (n == 0) end; return 1 + f(n - 1); } int a = 1; a = a + 2 * f(3); a = 9;",
    "1",
  ],
  "timing is accepted": [
    `qubit[2] q; stretch s; duration d = durationof({ x q; }) + 2 * s; barrier; barrier q[0], q[1];
     box[1us] { delay[d] q; x[20ns] q[0]; nop q[1]; } bit[2] c = measure q;`,
    "[One, Zero]",
  ],
  "the QDK's include": [
    'include "qdk.inc"; qubit q; h q; postselectz(1, q); int a = mresetz_checked(q); int b = mresetz_checked(q);',
    "(1, 0)",
  ],
  "pragmas and annotations": [
    "pragma it's /* free\n#pragma text\nqubit q;\n@a.b \"c\nx q; inv @x q; bit b = measure q;",
    "Zero",
  ],
  "OpenQASM 2 has real division, `^` and few keywords": [
    `${version2}qreg input[1]; creg bit[1]; gate box(angle) end { rx(angle) end; }
     box(1/2 * pi * 2^2 * -2^-1 * ln(exp(1))) input; measure input -> bit;`,
    "[One]",
  ],
  "OpenQASM 2 compares whole registers of any length": [
    `${version2}qreg q[2]; creg c[80]; creg d[2]; x q[0]; measure q[0] -> c[70];
     if (c == 0) x q[0]; if (c == ${2n ** 70n}) x q[1]; if (d == 4) reset q; if (d == 0) measure q -> d;`,
    `(${bits(`${"0".repeat(9)}1${"0".repeat(70)}`)}, [One, One])`,
  ],
};

for (const [name, [text, value]] of Object.entries(programs)) {
  test(name, async (t) => t.is(await valueOf(text), value));
}

test("inputs are the entry's parameters, and are checked against their types", async (t) => {
  const text = "input uint[3] n; input angle[2] a; input bit[2] b; output float f; f = n + float(a) + int(b);";
  const args = { n: 7, a: 3, b: [0, 1] };
  t.is(await valueOf(text, { args }), String(9 + Math.PI));
  await t.throwsAsync(valueOf(text, { args: { ...args, n: 8 } }), { message: /`n` must fit in `uint\[3\]`/ });
  await t.throwsAsync(valueOf(text, { args: { ...args, b: [1] } }), { message: /`b` must have 2 items/ });
  await t.throwsAsync(valueOf(text), { message: /--arg n=VALUE/ });
});

test("the host supplies an extern", async (t) => {
  const text = 'extern vote(bit[3], angle[4]) -> int[8]; int v = vote("011", pi);';
  const vote = ([votes, angle]) => votes[0] + votes[1] + votes[2] + Math.round(angle);
  t.is(await valueOf(text, { intrinsics: { vote } }), "5");
});

const failures: [text: string, message: RegExp][] = [
  ["qubit[2] q; int i = 2;\nx q[i];", /out of range/],
  ["bit[2] c; int i = -3;\nc[i] = 1;", /out of range/],
  ["int[4] a; int i = 4;\nbit b = a[i];", /out of range/],
  ["bit[4] c; int i = 2;\nc[0:i] = c[0:1];", /lengths differ/],
  ["qubit[4] q; int i = 0;\ncx q[0:i], q[2:3];", /differ in length/],
  ["qubit[2] q; int i;\ncx q[i], q[0];", /same qubit|distinct|unique|twice/i],
  ["int a;\na = 1 / a;", /by zero/],
  ["def f() -> int { }\nf();", /without a `return`/],
  ["stretch s;\nfloat f = s / 1ns;", /timing of hardware/],
  ["duration d = 1dt;\nbool b = d < 1ns;", /timing of hardware/],
];

for (const [text, message] of failures) {
  test(`fails at its line: ${text}`, async (t) => {
    const [failure] = (await (await compileQasm(text)).run()).failures;
    t.regex(failure.message, message);
    t.is(failure.stack.findLast(({ place }) => place)?.place?.line, 4);
  });
}
