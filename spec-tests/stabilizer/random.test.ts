import test from "ava";
import { randomRun, STYLES } from "./random-run";
import { CONFIGURATIONS } from "./reference";

const RUNS = Number(process.env.KETVM_STABILIZER_RUNS ?? 24);

for (const [name, options] of CONFIGURATIONS) {
  for (const style of Object.keys(STYLES)) {
    test(`${name}: each shot of a ${style} circuit is what it would be alone`, (t) => {
      let joins = 0;
      for (let seed = 1; seed <= RUNS; seed++) {
        const lanes = seed % 24 === 0 ? 1100 : [1, 5, 9, 33, 70][seed % 5];
        const width = lanes > 100 ? 3 : 2 + (seed % 6) - (lanes > 10 && seed % 6 > 3 ? 2 : 0);
        const run = { seed, width, lanes, steps: 120, style, padding: [0, 0, 30, 0, 62, 0, 126][seed % 7] };
        t.notThrows(() => (joins += randomRun(options, run).joins), JSON.stringify(run));
      }
      t.true(joins > 0);
    });
  }
}
