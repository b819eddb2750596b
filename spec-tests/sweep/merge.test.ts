import test from "ava";
import { merge, UsageError } from "../../host";
import { coin, collect, compileText, ketvm, linesIn, rowsIn, scratch } from "./support";

const program = compileText(coin);
const sweep = async (options) =>
  collect(
    (await program).sweep({ args: { work: 0 }, grid: { angle: "0.1..0.1..1.0" }, shots: 100, seed: 7, ...options }),
  );

async function shards(file, indices, count, options = {}) {
  const paths = indices.map((index) => file(`${index}-of-${count}.jsonl`));
  for (const [i, out] of paths.entries()) await sweep({ shard: { index: indices[i], count }, out, ...options });
  return paths;
}

for (const [indices, count] of [
  [[0, 1, 2], 3],
  [[3, 1, 2], 3],
  [[1], 1],
  [[...Array(12).keys()], 12],
]) {
  test(`shards ${indices} of ${count} merge to the whole sweep`, async (t) => {
    const paths = await shards(scratch(t), indices, count);
    t.is(paths.flatMap(rowsIn).length, 10);
    t.deepEqual(await collect(merge([...paths, paths[0]])), await sweep({}));
  });
}

test("merge names missing and unfinished shards, and --partial gives what there is", async (t) => {
  const file = scratch(t);
  const [first, second] = await shards(file, [1, 3], 4);
  const paths = [first, file("cut", linesIn(second).slice(0, 2).join("\n")), file("empty", "")];
  const { code, stderr } = await ketvm(t, "merge", ...paths);
  t.is(code, 2);
  t.regex(stderr, /Missing shards: 0\/4 \(or 4\/4\), 2\/4\.\n.*cut, shard 3\/4, is missing 1 of its 2 rows/);
  const rows = await collect(merge(paths, { partial: true }));
  t.deepEqual(
    rows.map(({ point }) => point),
    [1, 3, 5, 9],
  );
});

test("merge refuses shards of different sweeps", async (t) => {
  const file = scratch(t);
  const [ours] = await shards(file, [0], 2);
  for (const [[other], message] of [
    [await shards(file, [1], 2, { seed: 8 }), /seed 8 in place of 7/],
    [await shards(file, [1], 3), /3 shards in place of 2/],
    [[file("coin.qs")], /not a sweep file/],
    [[file("absent")], /no such file/],
  ]) {
    await t.throwsAsync(collect(merge([ours, other])), { instanceOf: UsageError, message });
  }
});

test("a merged file is the file of the whole sweep, and takes the place of no other", async (t) => {
  const file = scratch(t);
  const paths = await shards(file, [0, 1], 2);
  await sweep({ out: file("whole"), threads: 1 });
  for (let time = 0; time < 2; time++) t.is((await ketvm(t, "merge", ...paths, "--out", file("merged"))).code, 0);
  t.deepEqual(linesIn(file("merged")), linesIn(file("whole")));
  const shard = linesIn(paths[0]);
  t.is((await ketvm(t, "merge", ...paths, "--out", paths[0])).code, 2);
  t.deepEqual(linesIn(paths[0]), shard);
});

test("two partial files that together hold every row are whole", async (t) => {
  const file = scratch(t);
  const rows = await sweep({ out: file("whole") });
  const [header, ...lines] = linesIn(file("whole"));
  const parts = [lines.slice(0, 6), lines.slice(4)].map((part, i) => file(`${i}`, [header, ...part, ""].join("\n")));
  t.deepEqual(await collect(merge(parts)), rows);
  const short = file("short", [header, ...lines.slice(8), ""].join("\n"));
  await t.throwsAsync(collect(merge([parts[0], short])), { message: /with .*short is missing 2 of its 10 rows/ });
});

test("rows that disagree are named, in either order and within one file", async (t) => {
  const file = scratch(t);
  await sweep({ out: file("a"), threads: 1 });
  const lines = linesIn(file("a"));
  const wrong = JSON.stringify({ ...JSON.parse(lines[3]), counts: { Zero: 1, One: 99 } });
  const [a, b] = [file("a"), file("b", `${lines.with(3, wrong).join("\n")}\n`)];
  for (const paths of [[a, b], [b, a], [file("both", `${[...lines, wrong].join("\n")}\n`)]]) {
    const message = /^Point 2, {"angle":0.3,"work":0}, has rows that disagree, (in .*a and .*b|twice in .*both)\./;
    await t.throwsAsync(collect(merge(paths, { out: file("out") })), { instanceOf: UsageError, message });
  }
  t.deepEqual(linesIn(file("out")), []);
  await t.throwsAsync(collect(merge([a], { out: b })), { message: /Point 2/ });
});

test("probabilities that differ only by rounding merge the same in either order", async (t) => {
  const file = scratch(t);
  const [row] = await sweep({ out: file("a"), exact: true, shots: undefined, seed: undefined, threads: 1 });
  const near = JSON.stringify({ ...row, mean: row.mean * (1 + 1e-15) });
  const [a, b] = [file("a"), file("b", `${linesIn(file("a")).with(1, near).join("\n")}\n`)];
  t.deepEqual(await collect(merge([a, b])), await collect(merge([b, a])));
});
