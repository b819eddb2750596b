// The QDK's samples, read from its npm package.
import test from "ava";
import { compile } from "../../host";
import { runReference } from "../support/reference";

/** These have too many paths to list every value. */
const unlisted = {
  "Random Number Generator": (value) => BigInt(value) >= 0n && BigInt(value) < 2n ** 63n,
  Shor: (value) => value === "(11, 17)" || value === "(17, 11)",
};

test("the 23 samples run alike on both back ends, and can give what the reference gives", async (t) => {
  const { samples } = await import("qsharp-lang");
  const simulated = samples.filter(({ title }) => !title.includes("Resource Estimation"));
  t.is(simulated.length, 23);
  for (const { title, code } of simulated) {
    const program = await compile({ sources: { "main.qs": code } });
    const native = await program.run({ backend: "native", shots: 3, seed: 1 });
    const ts = await program.run({ backend: "ts", shots: 3, seed: 1 });
    t.deepEqual([...native.failures, ...ts.failures], [], title);
    t.deepEqual(native.counts, ts.counts, title);
    if (title in unlisted) {
      t.true(Object.keys(native.counts).every(unlisted[title]), title);
    } else {
      const { probabilities } = await program.run({ exact: true });
      for (const { value } of await runReference(code, "", 5)) t.true(probabilities[value] > 0, `${title}: ${value}`);
    }
  }
});
