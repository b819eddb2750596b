import { join } from "node:path";
import test from "ava";
import { compile } from "../../host";
import { root } from "../support/command";

const example = (name: string) => compile(join(root, "examples", name));

test("the surface code's detectors are deterministic, and fire as often in its export", async (t) => {
  const program = await example("surface.qs");
  const point = { args: { distance: 3 }, noiseModel: { rules: [{ on: ["h", "cx", "idle"], depolarizing: 0.02 }] } };
  const { stim } = await program.trace({ ...point, stim: true });
  const options = { detectors: true, shots: 20_000, seed: 1, threads: 1 };
  const original = await program.sample({ ...point, ...options });
  const readBack = await (await compile({ sources: { "surface.stim": stim as string } })).sample(options);
  t.like(readBack, { detectors: 24, observables: 1 });
  const rate = ({ bits, bytesPerShot }, bit: number) =>
    bits.filter((byte, at) => at % bytesPerShot === bit >> 3 && (byte >> (bit & 7)) & 1).length / options.shots;
  for (let bit = 0; bit < 25; bit++) {
    t.true(rate(original, bit) > 0.02 && Math.abs(rate(original, bit) - rate(readBack, bit)) < 0.02, `bit ${bit}`);
  }
});

test("testing the blocks of the Steane code makes it fail less often, and Stim cannot express it", async (t) => {
  const program = await example("steane.qs");
  const errors = async (p: number, tested: boolean, shots: number) =>
    (await program.run({ args: { p, rounds: 1, tested }, shots, seed: 1, threads: 1 })).counts.true ?? 0;
  t.is(await errors(0, true, 100), 0);
  const [without, withTest] = [await errors(3e-4, false, 40_000), await errors(3e-4, true, 40_000)];
  t.true(without > 3 * withTest && withTest > 0, `${without}, ${withTest}`);
  await t.throwsAsync(program.trace({ args: { p: 0, rounds: 1, tested: true }, stim: true }), {
    message: /on a result/,
  });
});
