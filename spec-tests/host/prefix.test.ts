// A run that ends early, by a stop or by its errors, has exactly the first shots of its seed.
import test from "ava";
import { StoppedError, UsageError } from "../../host";
import { workload } from "../shots/programs";
import { compileSource } from "../support/run";

const memory = compileSource(workload("memory"));
const options = { entry: "Main(7, 7, 0.02)", seed: 3 };

/** Stops a call ever later in its progress, until it has some shots to report, and gives what it reports. */
async function stoppedMidway(t, call) {
  for (let patience = 8; ; patience *= 2) {
    const controller = new AbortController();
    let heard = 0;
    const stop = {
      shots: 1e11,
      signal: controller.signal,
      onProgress: () => ++heard === patience && controller.abort(),
    };
    const { partial } = await t.throwsAsync(() => call(stop), { instanceOf: StoppedError });
    if (partial.shots > 0) return partial;
  }
}

for (const simulator of ["auto", "sparse"]) {
  for (const threads of [1, 2]) {
    test.serial(`a stopped run equals a run of that many shots: ${simulator}, ${threads} threads`, async (t) => {
      const program = await memory;
      const partial = await stoppedMidway(t, (stop) => program.run({ ...options, simulator, threads, ...stop }));
      t.deepEqual(partial.counts, (await program.run({ ...options, shots: partial.shots })).counts);
    });
  }
}

test.serial("a run that times out equals a run of that many shots", async (t) => {
  const program = await memory;
  const stopped = program.run({ ...options, threads: 1, shots: 1e11, timeout: 3 });
  const { partial } = await t.throwsAsync(stopped, { instanceOf: StoppedError });
  t.deepEqual(
    partial.counts,
    partial.shots === 0 ? {} : (await program.run({ ...options, shots: partial.shots })).counts,
  );
});

test.serial("a stopped stream has no gaps", async (t) => {
  const program = await memory;
  let next = 0;
  const reading = async (stop) => {
    next = 0;
    for await (const batch of program.batches({ ...options, simulator: "sparse", ...stop })) {
      t.is(batch.firstShot, next);
      t.true(batch.indices.every((index) => index in batch.outcomes));
      next += batch.indices.length;
    }
  };
  t.is((await stoppedMidway(t, reading)).shots, next);
});

for (const [maxErrors, settings] of [
  [1, {}],
  [37, { simulator: "dense" }],
  [3000, { threads: 1 }],
  [400_000, { threads: 2 }],
]) {
  test.serial(`a run ends with the shot that brings its errors to ${maxErrors}`, async (t) => {
    const program = await memory;
    const { shots, counts } = await program.run({ ...options, ...settings, shots: 1e11, maxErrors });
    t.is(counts.true, maxErrors);
    t.deepEqual(counts, (await program.run({ ...options, shots })).counts);
    t.is((await program.run({ ...options, shot: shots - 1 })).value, true);
  });
}

test("errors end a stream too, and the shots end a run with too few", async (t) => {
  const program = await memory;
  const values = [];
  for await (const { value } of program.shots({ ...options, shots: 1e6, maxErrors: 3 })) values.push(value);
  t.deepEqual([values.filter(Boolean).length, values.at(-1)], [3, true]);
  t.is((await program.run({ ...options, shots: 50, maxErrors: 1000 })).shots, 50);
});

test("errors are counted only in values that can be errors", async (t) => {
  const program = await compileSource("operation Main() : Double { 1.0 }");
  await t.throwsAsync(program.run({ maxErrors: 1 }), { instanceOf: UsageError, message: /it returns Double/ });
});

test("noise that the program replaces, and shots beside one shot, each get one notice", async (t) => {
  const notices = [];
  const onNotice = (text) => notices.push(text);
  await (await memory).run({ ...options, noise: [0.1, 0, 0], shots: 5000, onNotice });
  await (await memory).run({ ...options, shots: 10, shot: 2, onNotice });
  t.is(notices.length, 2);
  t.regex(notices[0], /ConfigurePauliNoise.*--noise/);
  t.regex(notices[1], /--shots is ignored/);
});
