// Whole programs that are sparse, dense, or each in turn. They check their own results.
import { join } from "node:path";
import test from "ava";
import { compile } from "../../host";
import { loadAddon } from "../../native/addon";
import { root } from "../support/command";
import { BACKENDS } from "./circuits";

const compileProgram = (name) => compile(join(root, "spec-tests", "engine", "programs", `${name}.qs`));

const ENTRIES = {
  arithmetic: [
    "Sums(40, 9, 5)",
    "Product(12, 4)",
    "FourierSums(7, 3, 5)",
    "Powers(101, 7, 6)",
    "Order(17, 3, 6, 16)",
    "OrderByFeedback(257, 3, 8, 256)",
  ],
  codes: ["Cats(200, 3)", "Repetition(71, 10)", "Surface(5, 2)", "Steane(3, 2)", "Relay(10, 2)"],
  mixed: [
    "Root(8, 201)",
    "Swing(9, 3, 5)",
    "Swing(9, 30, 5)",
    "Echo(12, 30, 2)",
    "Hopping(40, 2, 8)",
    "W(100, 2)",
    "Lookup(6, 20)",
    "CompiledSums(20, 7, 3)",
  ],
};

for (const [name, entries] of Object.entries(ENTRIES)) {
  const compiling = compileProgram(name);
  const settings = BACKENDS.flatMap((backend) => [
    { backend },
    { backend, simulator: "sparse" },
    { backend, precision: "single" },
  ]);
  for (const entry of entries) {
    test.serial(`${name}.qs ${entry}`, async (t) => {
      const program = await compiling;
      for (const setting of settings) {
        const { counts, failures } = await program.run({ entry, shots: 3, seed: 1, threads: 1, ...setting });
        t.deepEqual({ counts, failures }, { counts: { true: 3 }, failures: [] }, JSON.stringify(setting));
      }
    });
  }
}

for (const backend of BACKENDS) {
  test.serial(`200 qubits in a cat state and 26 in a dense one need no options: ${backend}`, async (t) => {
    const program = await compileProgram("codes");
    t.like(await program.run({ entry: "Cats(200, 1) and Cluster(26)", backend }), { counts: { true: 1 } });
  });
}

if (BACKENDS.includes("native")) {
  test.serial("runs leave no store behind, whether they end well or not", async (t) => {
    const program = await compileProgram("codes");
    const tight = { entry: "Cluster(24)", maxMemory: 2 ** 20, shots: 4, threads: 1 };
    const failing = await program.run({ ...tight, simulator: "dense" });
    t.deepEqual((await program.run(tight)).failures, []);
    t.regex(failing.failures[0].message, /raise --max-memory/);
    for (let seed = 0; seed < 1000; seed++) await program.run({ entry: "Cluster(7)", shots: 4, seed, threads: 1 });
    t.is(loadAddon().liveCount(), 0);
  });
}
