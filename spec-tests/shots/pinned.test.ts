// pinned.json holds the first shots of seed 2026 as version 0.1.0 gave them. It must never change.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { bytecodeOf, shotsOf } from "../support/vm";

const read = (name) => readFileSync(join(__dirname, "..", "spec-tests", "shots", name), "utf8");

for (const [entry, listed] of Object.entries(JSON.parse(read("pinned.json")))) {
  const expected = listed.split(" ");
  const bytecode = bytecodeOf(read("pinned.qs"), entry);
  for (const backend of ["native", "ts"]) {
    for (const simulator of ["auto", "dense", "sparse", "stabilizer"]) {
      test(`${entry} gives the released shots: ${backend}, ${simulator}`, (t) => {
        const run = (range) => shotsOf(bytecode, { seed: 2026, engine: { backend, simulator }, ...range }).texts;
        t.deepEqual(run({ shots: expected.length }), expected);
        t.deepEqual(run({ shots: entry === "Draws" ? 300 : 4500 }).slice(0, expected.length), expected);
        t.deepEqual(run({ firstShot: 41, shots: 1 }), [expected[41]]);
      });
    }
  }
}
