import test from "ava";
import { coin, collect, compileText, ketvm, scratch } from "./support";

const program = compileText(coin);
const sweep = async (options) => collect((await program).sweep({ args: { work: 0 }, shots: 200, seed: 7, ...options }));

test("a row is what run gives with the row's seed", async (t) => {
  const rows = await sweep({ grid: { angle: [-1, 0.5, 2] } });
  t.is(rows[0].failures[0].message.includes("negative"), true);
  for (const { args, seed, counts, failures, mean, standardError } of rows) {
    t.like(await (await program).run({ args, seed, shots: 200 }), {
      counts,
      mean,
      standardError,
      ...(failures[0] && { failures }),
    });
  }
});

test("a point has the same row in any grid, and a repeated point has a seed of its own", async (t) => {
  const [first, second, repeat] = await sweep({ grid: { angle: [1, 2, 1] } });
  t.deepEqual({ ...(await sweep({ points: [{ angle: "2.0" }] }))[0], point: 1 }, second);
  const [reseeded] = await sweep({ grid: { angle: [1] }, seed: 8 });
  t.is(new Set([first, second, repeat, reseeded].map(({ seed }) => seed)).size, 4);
});

test("the errors of neighbouring points are independent, and have the size that the rows state", async (t) => {
  const rows = await sweep({ args: { angle: Math.PI / 2 }, grid: { work: "1..400" } });
  const z = rows.map(({ mean, standardError }) => (mean - 0.5) / standardError);
  const average = (values) => values.reduce((sum, value) => sum + value) / values.length;
  t.true(Math.abs(average(z.map((value) => value * value)) - 1) < 0.3);
  t.true(Math.abs(average(z.slice(1).map((value, i) => value * z[i]))) < 0.2);
});

test("an exact sweep gives probabilities", async (t) => {
  const rows = await sweep({ grid: { angle: [1, -2] }, exact: true, shots: undefined, seed: undefined });
  t.true(Math.abs(rows[0].probabilities.One - Math.sin(0.5) ** 2) < 1e-12);
  t.true(Math.abs(rows[1].failures[0].probability - Math.sin(1) ** 2) < 1e-12);
});

// A slow first point sends the others to threads, many at a time, and each later slow one cuts such a series short.
const uneven = Array.from({ length: 400 }, (_, i) => ({ angle: (i - 20) / 100, work: i % 150 === 0 ? 1e7 : 0 }));

for (const method of [{ shots: 200 }, { exact: true, shots: undefined, seed: undefined }]) {
  test(`threads change no row of ${method.exact ? "probabilities" : "counts"}`, async (t) => {
    const options = { args: {}, points: uneven, ...method };
    t.deepEqual(await sweep({ ...options, threads: 2 }), await sweep({ ...options, threads: 1 }));
  });
}

test("back ends change no row", async (t) => {
  const grid = { angle: "-0.5..0.1..1.5" };
  t.deepEqual(await sweep({ grid }), await sweep({ grid, backend: "ts" }));
});

test("a point that needs more than a thread's share of the memory is run with all of it", async (t) => {
  const wide = await compileText(`operation Main(n : Int, copy : Int) : Int {
      mutable sum = 0;
      if n == 3 { for i in 1..10000000 { set sum = (sum + i) % 7; } }
      use qs = Qubit[n];
      for q in qs { Ry(1.0, q); }
      for i in 1..n - 1 { CNOT(qs[i - 1], qs[i]); }
      for i in n - 1..-1..1 { CNOT(qs[i], qs[i - 1]); }
      MeasureInteger(qs)
  }`);
  const points = Array.from({ length: 200 }, (_, copy) => ({ copy, n: copy === 0 ? 3 : copy % 60 === 0 ? 16 : 2 }));
  const run = (options) => collect(wide.sweep({ points, seed: 1, simulator: "dense", threads: 1, ...options }));
  const failed = (rows) => rows.filter(({ failures }) => failures.length > 0).length;
  t.is(failed(await run({ maxMemory: "0.95M" })), 3);
  const rows = await run({ maxMemory: "1.9M", threads: 2 });
  t.is(failed(rows), 0);
  t.deepEqual(rows, await run({ maxMemory: "1.9M" }));
});

test("a signal ends a sweep after the finished rows, and progress counts them", async (t) => {
  const controller = new AbortController();
  const [rows, progress] = [[], []];
  const options = { args: { angle: 1 }, grid: { work: [1, 2, 1e15] }, onProgress: (state) => progress.push(state) };
  const run = async () => {
    for await (const row of (await program).sweep({ ...options, signal: controller.signal, threads: 1 })) {
      if (rows.push(row) === 2) setTimeout(() => controller.abort(), 50);
    }
  };
  await t.throwsAsync(run, { name: "AbortError" });
  t.is(rows.length, 2);
  t.deepEqual(progress.at(-1), { done: 2, total: 3 });
});

test("the command prints a table, JSON and JSON Lines, and exits with 1 where shots fail", async (t) => {
  const command = ["sweep", scratch(t)("coin.qs"), "--arg", "work=0", "--shots", "200", "--seed", "7", "--grid"];
  const rows = await sweep({ grid: { angle: [0, 1] } });
  const text = await ketvm(t, ...command, "angle=0,1");
  t.is(text.code, 0);
  t.regex(text.stdout, /^point +angle +mean +std. error +counts\n0 +0 +0 +0 +Zero: 200\n1 +1 +0\.2/);
  t.like(JSON.parse((await ketvm(t, ...command, "angle=0,1", "--format", "json")).stdout), {
    seed: 7,
    entry: "Main",
    rows,
  });
  const lines = (await ketvm(t, ...command, "angle=0,1", "--format", "jsonl")).stdout.trim().split("\n");
  t.deepEqual(
    lines.slice(1).map((line) => JSON.parse(line)),
    rows,
  );
  t.like(await ketvm(t, ...command, "angle=-3,1"), { code: 1, stderr: "Shots failed at 1 of 2 points.\n" });
});
