// Rare outcomes keep their digits, whichever of Zero and One they are, wherever the qubit is held.
import test from "ava";
import { compile } from "../../host";
import { BACKENDS } from "../engine/circuits";

const programOf = (output, body) =>
  compile({
    sources: { "main.qs": `import Std.Math.*; import Std.Diagnostics.*; operation Main() : ${output} { ${body} }` },
    dialect: "modern",
  });

const enginesOf = (simulators) =>
  BACKENDS.flatMap((backend) => simulators.map((simulator) => ({ backend, simulator })));
const engines = enginesOf(["auto", "dense", "sparse", "stabilizer"]);

/** Each follows a rotation of qs[0], and gives its value. */
const READINGS = {
  alone: "M(qs[0])",
  entangled: "{ CNOT(qs[0], qs[1]); M(qs[1]) }",
  "flipped twice over": "{ X(qs[0]); CNOT(qs[0], qs[1]); X(qs[1]); M(qs[1]) }",
  jointly: "{ H(qs[1]); CNOT(qs[1], qs[0]); Measure([PauliZ, PauliZ], qs[0..1]) }",
  "jointly with a bit": "{ X(qs[0]); X(qs[1]); Measure([PauliZ, PauliZ], qs[0..1]) }",
  "in a register": `{
    for q in qs[1...] { H(q); CZ(qs[0], q); }
    for q in qs[1..3] { let _ = M(q); }
    M(qs[0])
  }`,
};

for (const [name, reading] of Object.entries(READINGS)) {
  for (const [rare, flip] of Object.entries({ One: "", Zero: "X(qs[0]);" })) {
    test(`a rare ${rare} is kept: ${name}`, async (t) => {
      const body = `use qs = Qubit[8]; Ry(2e-9, qs[0]); ${flip} let result = ${reading}; ResetAll(qs); result`;
      const program = await programOf("Result", body);
      for (const engine of engines) {
        const { probabilities } = await program.run({ ...engine, exact: true, cutoff: 1e-30 });
        t.true(Math.abs(probabilities[rare] / 1e-18 - 1) < 1e-5, `${JSON.stringify(engine)}: ${probabilities[rare]}`);
        const { unexplored } = await program.run({ ...engine, exact: true });
        t.true(Math.abs(unexplored / 1e-18 - 1) < 1e-5, `${JSON.stringify(engine)}: ${unexplored} is unexplored`);
      }
    });
  }
}

test("a turn just short of a half leaves a rare Zero, and a small one a rare One", async (t) => {
  for (const [angle, rare, expected] of [
    ["PI() - 2e-9", "Zero", 1e-18],
    ["6e-7", "One", 9e-14],
  ]) {
    const program = await programOf("Result", `use q = Qubit(); Ry(${angle}, q); MResetZ(q)`);
    const { probabilities } = await program.run({ exact: true, cutoff: 1e-30 });
    t.true(Math.abs(probabilities[rare] / expected - 1) < 1e-6);
  }
});

test("a rare outcome can be post-selected, and an impossible one cannot", async (t) => {
  for (const [rare, flip] of Object.entries({ One: "", Zero: "X(a);" })) {
    const selecting = (angle) =>
      programOf(
        "Result",
        `use (a, b) = (Qubit(), Qubit()); Ry(${angle}, a); Ry(0.3, a); CZ(b, a); Ry(-0.3, a); ${flip} CNOT(a, b);
         PostSelectZ(${rare}, a); Reset(a); MResetZ(b)`,
      );
    const [possible, impossible] = [await selecting("2e-8"), await selecting("0.0")];
    for (const engine of engines) {
      t.deepEqual((await possible.run(engine)).counts, { [rare]: 1 }, JSON.stringify(engine));
      t.is((await impossible.run(engine)).failures[0]?.code, "PostSelectionFailed", JSON.stringify(engine));
    }
  }
});

test("single precision gives a rare click in the same shots as double", async (t) => {
  const program = await programOf(
    "Bool",
    `use q = Qubit();
     for _ in 1..3000 { Ry(2.0 * ArcSin(Sqrt(9e-7)), q); if MResetZ(q) == One { return true; } }
     false`,
  );
  const [single, double] = await Promise.all(
    ["single", "double"].map((precision) =>
      program.run({ precision, simulator: "dense", shots: 3000, seed: 1, threads: 1 }),
    ),
  );
  t.true(double.counts.true > 2);
  t.deepEqual(single.counts, double.counts);
});

test("tiny rotations add up on a sparse state in single precision", async (t) => {
  const program = await programOf(
    "Result",
    `use (a, b) = (Qubit(), Qubit());
     H(a);
     for _ in 1..5000 { Controlled Ry([a], (2e-7, b)); }
     Reset(a); MResetZ(b)`,
  );
  for (const engine of enginesOf(["sparse"])) {
    const { probabilities } = await program.run({ ...engine, precision: "single", exact: true });
    t.true(Math.abs(probabilities.One / (Math.sin(5e-4) ** 2 / 2) - 1) < 1e-6);
  }
});
