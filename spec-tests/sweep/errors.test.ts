import test from "ava";
import { merge, UsageError } from "../../host";
import { coin, collect, compileText, linesIn, scratch } from "./support";

const program = compileText(coin);
const study = { args: { work: 0 }, grid: { angle: "0,0.05,0.5,3" }, shots: 5000, maxErrors: 10, seed: 7, threads: 1 };
const sweep = async (options) => collect((await program).sweep({ ...study, ...options }));

// Quick points and long ones are computed in different ways.
for (const shots of [5000, 300_000]) {
  test(`a point of up to ${shots} shots ends with the shot of its last error, wherever it runs`, async (t) => {
    const rows = await sweep({ shots });
    t.like(rows[0], { shots, errors: 0 });
    for (const row of rows.slice(1)) {
      let [seen, errors] = [0, 0];
      for await (const { value } of (await program).shots({ args: row.args, seed: row.seed, shots })) {
        seen++;
        if ((errors += value) === 10) break;
      }
      t.like(row, { shots: seen, errors, mean: errors / seen });
    }
    t.deepEqual(await sweep({ shots, threads: 2, backend: "ts" }), rows);
    const paths = ["0", "1"].map((name) => scratch(t)(name));
    for (const [index, out] of paths.entries()) await sweep({ shots, shard: `${index}/2`, out });
    t.deepEqual(await collect(merge(paths)), rows);
  });
}

for (const [how, before, after] of [
  ["more errors", {}, { maxErrors: 25 }],
  ["more shots", {}, { shots: 200_000 }],
  ["no limit on errors", {}, { maxErrors: undefined }],
  ["a limit that no row has reached", { shots: 5, maxErrors: undefined }, {}],
]) {
  test(`a study that is extended to ${how} ends as the file of the larger study`, async (t) => {
    const file = scratch(t);
    await sweep({ ...before, out: file("grown") });
    await sweep({ ...after, out: file("grown"), extend: true });
    await sweep({ ...after, out: file("direct") });
    t.deepEqual(linesIn(file("grown")), linesIn(file("direct")));
  });
}

test("a limit on errors is refused where it cannot hold", async (t) => {
  const out = scratch(t)("out");
  await sweep({ out });
  for (const [options, message] of [
    [{ out, maxErrors: 11 }, /maxErrors 10 in place of 11.*--extend/],
    [{ out, maxErrors: 9, extend: true }, /with 10 errors, which --max-errors 9 would have ended sooner/],
    [{ maxErrors: 0 }, /maxErrors must be/],
    [{ exact: true, shots: undefined, seed: undefined }, /--max-errors is for a sweep of shots/],
  ]) {
    await t.throwsAsync(sweep(options), { instanceOf: UsageError, message });
  }
});

test("progress has the errors so far, and the part of a long point that is done", async (t) => {
  const states = [];
  const controller = new AbortController();
  const onProgress = (state) => states.push(state) && state.done === 1 && state.errors > 1e6 && controller.abort();
  const options = { grid: { angle: "3,1e-3" }, shots: 1e15, maxErrors: 1e6, onProgress, signal: controller.signal };
  await t.throwsAsync(sweep(options), { name: "AbortError" });
  t.deepEqual(
    states.find(({ done }) => done === 1),
    { done: 1, total: 2, errors: 1e6 },
  );
  const { errors, underWay } = states.at(-1);
  t.is(underWay, (errors - 1e6) / 1e6);
});

test("a notice that every point raises is passed on once", async (t) => {
  const noisy = await compileText(`operation Main(n : Int) : Result {
      Std.Diagnostics.ConfigurePauliNoise(0.0, 0.0, 0.0);
      use q = Qubit();
      MResetZ(q)
  }`);
  const notices = [];
  await collect(noisy.sweep({ grid: { n: "1..5" }, noise: [0.1, 0, 0], onNotice: (text) => notices.push(text) }));
  t.deepEqual(
    notices.map((text) => text.includes("ConfigurePauliNoise")),
    [true],
  );
});
