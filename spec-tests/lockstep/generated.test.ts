// A shot that runs alone has no columns, masks or joins. Every way of running many must give each of them that result.
import test from "ava";
import { bytecodeOf, exactOf, shotsOf } from "../support/vm";
import { randomProgram } from "./generate";

const [FIRST, LAST] = (process.env.KETVM_SEEDS ?? "0..39").split("..").map(Number);
const SHOTS = 150;

const on = (backend, simulator) => ({ engine: { backend, simulator } });
const WAYS = {
  "stabilizer, native": on("native", "stabilizer"),
  "stabilizer, TypeScript, interpreted": { ...on("ts", "stabilizer"), translate: false },
  "stabilizer, translated at once": { ...on("native", "stabilizer"), translate: "eager" },
  "stabilizer, splitting at every branch": { ...on("native", "stabilizer"), lockstep: "split" },
  "stabilizer, functions by argument": { ...on("native", "stabilizer"), lockstep: "per-argument", translate: "eager" },
  "dense, native": on("native", "dense"),
  "dense, TypeScript": { ...on("ts", "dense"), translate: "eager" },
  "sparse, native": on("native", "sparse"),
  "sparse, TypeScript": on("ts", "sparse"),
  auto: on("native", "auto"),
};

/** All that a user can see of a shot. */
function seen({ text, outcome, output }) {
  return JSON.stringify([text, outcome.failure, output]);
}

for (let seed = FIRST; seed <= LAST; seed++) {
  test(`every engine gives each shot what it gets alone: program ${seed}`, (t) => {
    const source = randomProgram(seed);
    const bytecode = bytecodeOf(source);
    const run = (options) => shotsOf(bytecode, { seed, keepOutput: "all", ...options }).shots.map(seen);
    const alone = Array.from({ length: SHOTS }, (_, firstShot) => run({ firstShot, ...on("ts", "dense") })[0]);
    for (const [name, way] of Object.entries(WAYS)) {
      const together = run({ shots: SHOTS, ...way });
      const shot = alone.findIndex((expected, i) => together[i] !== expected);
      t.is(together[shot], alone[shot], `${name}, shot ${shot}\n${source}`);
    }
    t.is(run({ firstShot: 77, ...on("native", "stabilizer") })[0], alone[77]);
    t.deepEqual(run({ firstShot: 100, shots: 33, ...on("native", "stabilizer") }), alone.slice(100, 133));
  });
}

test("exact probabilities are the same on the stabilizer engine", (t) => {
  const isSmall = (source) => /Qubit\[[34]\]/.test(source) && !/DrawRandomDouble|<<< 60|Configure|repeat/.test(source);
  const sources = Array.from({ length: 200 }, (_, seed) => randomProgram(seed)).filter(isSmall);
  t.true(sources.length > 10);
  for (const source of sources) {
    const [dense, stabilizer] = ["dense", "stabilizer"].map(
      (simulator) => exactOf(bytecodeOf(source), on("native", simulator)).probabilities,
    );
    const differs = (text) => Math.abs((dense.get(text) ?? 0) - (stabilizer.get(text) ?? 0)) > 1e-9;
    t.deepEqual([...dense.keys(), ...stabilizer.keys()].filter(differs), [], source);
  }
});
