import test from "ava";
import { folderWith, ketvm } from "../support/command";
import { compileStim, distributionOf, problemsOf, randomFrom } from "./support";

const mistakes: [text: string, place: string, message: RegExp][] = [
  ["H 0; FOO 1", "2:2", /no instruction `FOO`/],
  ["LOSS(0.1) 0", "1:1", /no instruction `LOSS`/],
  ["H q", "1:3", /expected a target/],
  ["H -1", "1:3", /expected a target/],
  ["MPP X0X1", "1:5", /expected a target/],
  ["5 H", "1:1", /name of an instruction/],
  ["H(0.1) 0", "1:1", /takes no numbers/],
  ["X_ERROR 0", "1:1", /takes 1 number/],
  ["X_ERROR (0.1) 0", "1:9", /straight after/],
  ["X_ERROR(1.5) 0", "1:1", /from 0 to 1/],
  ["R_X(pi) 0", "1:5", /finite number/],
  ["R_X(1e999) 0", "1:5", /finite number/],
  ["PAULI_CHANNEL_1(0.5, 0.5, 0.5) 0", "1:1", /add up to 1.5/],
  ["CX 0 1 2", "1:8", /2 at a time/],
  ["CX 0 0", "1:6", /twice/],
  ["H !0", "1:3", /no result/],
  ["H X0", "1:3", /by number/],
  ["TICK 0", "1:6", /no targets/],
  ["MPP X0*Z0", "1:5", /not Hermitian/],
  ["MPP X0*", "1:7", /on each side/],
  ["MPP 0", "1:5", /Pauli targets/],
  ["MPAD 2", "1:6", /bits/],
  ["M 0;CX 1 rec[-1]", "2:6", /only be a control/],
  ["M 0;DETECTOR rec[-0]", "2:10", /no measurement/],
  ["REPEAT 9 {;M 0;DETECTOR rec[-2];}", "3:10", /before the first/],
  ["REPEAT 3 {;M 0;};DETECTOR rec[-3] rec[-4]", "4:18", /has had 3/],
  ["OBSERVABLE_INCLUDE(0.5)", "1:1", /index of an observable/],
  ["REPEAT 0 {;}", "1:1", /at least 1/],
  ["REPEAT 2 {;H 0", "1:1", /no `}`/],
  ["H 0;}", "2:1", /closes no block/],
  ["H 1000000", "1:3", /1,000,000 qubits/],
  ["REPEAT 100000 {;REPEAT 100000 {;H 0;};}", "1:1", /repeats too much/],
  ["REPEAT 100000000 {;M 0;}", "1:1", /measures too often/],
  [`${"REPEAT 1 {;".repeat(5000)}H 0${";}".repeat(5000)}`, "101:1", /deeply nested/],
];

for (const [text, place, message] of mistakes) {
  test(`${text.slice(0, 50)} is refused at its place`, async (t) => {
    const problems = await problemsOf(text);
    t.deepEqual(
      problems.map(({ line, column }) => `${line}:${column}`),
      [place],
    );
    t.regex(problems[0].message, message);
  });
}

test("a loop is not unrolled", async (t) => {
  const sizeOf = async (count: number) =>
    (await compileStim(`REPEAT ${count} {; H 0; M 0;}`)).disassemble().split("\n").length;
  t.is(await sizeOf(10_000_000), await sizeOf(2));
});

test("an empty file has no measurements, and a probe draws a warning", async (t) => {
  t.deepEqual(await distributionOf(""), { "": 1 });
  t.like((await problemsOf("EXP_VAL X0*Z1"))[0], { severity: "warning" });
});

test("a byte-order mark, CRLF and a missing last newline change nothing", async (t) => {
  const cwd = folderWith(t, { "a.stim": "\uFEFFX 1 # flips\r\nREPEAT 2 {\r\n\tM 0 1\r\n}" });
  const { code, stdout } = await ketvm(["sample", "a.stim", "--seed", "1", "--format", "01"], { cwd });
  t.deepEqual([code, stdout], [0, "0101\n"]);
});

test("a damaged file gives diagnostics or runs", async (t) => {
  const random = randomFrom(7);
  const pieces =
    `R 0 1 2;REPEAT 2 {;CX 0 1;DEPOLARIZE2(0.1) 0 1;MR(0.1) !1;CZ rec[-1] 2 sweep[0] 1;DETECTOR(1,2) rec[-1];};E(0.1) X0 Z2;ELSE_CORRELATED_ERROR(0.2) Y1;MPP X0*Y2;R_PAULI(0.1) X1*Z2;MPAD 1;OBSERVABLE_INCLUDE(0) rec[-2] Z0`.split(
      /\b/,
    );
  let ran = 0;
  for (let round = 0; round < 400; round++) {
    const damaged = pieces.slice();
    for (let i = random(2); i >= 0; i--)
      damaged.splice(random(damaged.length), random(3), pieces[random(pieces.length)]);
    const text = damaged.join("");
    if (/\d{3}/.test(text) || (await problemsOf(text)).length > 0) continue;
    t.deepEqual((await (await compileStim(text)).run({ shots: 2, seed: 1, threads: 1 })).failures, [], text);
    ran++;
  }
  t.true(ran > 10);
});
