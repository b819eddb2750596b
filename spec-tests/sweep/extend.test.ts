import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { merge, UsageError } from "../../host";
import { launcher, root } from "../support/command";
import { coin, collect, compileText, ketvm, launch, linesIn, rowsIn, scratch, startSlowly, until } from "./support";

const program = compileText(coin);
const small = { args: { work: 0 }, grid: { angle: "-1.0,1.0,2.0" }, shots: 100, seed: 7, threads: 1 };
const large = { args: {}, grid: { work: "1,0", angle: "-1.0,0.5,1.0,2.0" }, shots: 250 };
const sweep = async (options) => collect((await program).sweep({ ...small, ...options }));
const exact = { exact: true, shots: undefined, seed: undefined };

for (const [how, before, after] of [
  ["shots", {}, { shots: 101 }],
  ["points", {}, { grid: { angle: "2.0,0.5,1.0,-1.0" } }],
  ["shots, points and a parameter", {}, large],
  ["replicates", { grid: { angle: "1.0,1.0" } }, { grid: { angle: "1.0,2.0,1.0,1.0" }, shots: 200 }],
  ["a finer logarithmic grid", { grid: { angle: "log:0.03..2:4" } }, { grid: { angle: "log:0.03..2:7" } }],
  ["exact points", exact, { ...large, ...exact }],
]) {
  test(`a sweep that grows by ${how} ends as the file of the larger sweep`, async (t) => {
    const file = scratch(t);
    await sweep({ ...before, out: file("grown") });
    t.deepEqual(
      await sweep({ ...after, out: file("grown"), extend: true }),
      await sweep({ ...after, out: file("direct") }),
    );
    t.deepEqual(linesIn(file("grown")), linesIn(file("direct")));
    t.deepEqual(readdirSync(file("")).sort(), ["coin.qs", "direct", "grown"]);
  });
}

test("only the missing shots are run", async (t) => {
  const out = scratch(t)("out");
  const counted = await compileText(
    "operation See(x : Int) : Unit { body intrinsic; } operation Main(n : Int) : Int { let x = Std.Random.DrawRandomInt(0, 1 <<< 40); See(x); x }",
  );
  const seen = new Set();
  const options = { grid: { n: "1,2" }, shots: 10, seed: 1, out, intrinsics: { See: ([x]) => void seen.add(x) } };
  await collect(counted.sweep(options));
  seen.clear();
  await collect(counted.sweep({ ...options, grid: { n: "0..2" }, shots: 15, extend: true }));
  t.is(seen.size, 15 + 5 + 5);
});

test("a file of ketvm 0.1 grows, through a link and with its permissions", async (t) => {
  const file = scratch(t);
  const fixture = (name) => readFileSync(join(root, "spec-tests/sweep/fixtures", name), "utf8");
  const old = await compileText(fixture("version-1.qs"));
  chmodSync(file("real", fixture("version-1.jsonl")), 0o640);
  symlinkSync(file("real"), file("link"));
  const options = { points: [{ label: "a" }, { label: "a" }], grid: { angle: "-1.0..0.5..2.0" }, shots: 80 };
  await collect(old.sweep({ ...options, out: file("link"), extend: true }));
  t.deepEqual(rowsIn(file("real")), await collect(old.sweep({ ...options, seed: 7 })));
  t.deepEqual([lstatSync(file("link")).isSymbolicLink(), statSync(file("real")).mode & 0o777], [true, 0o640]);
});

test("what is no growth is refused, and the file is left as it is", async (t) => {
  const file = scratch(t);
  const out = file("out");
  await sweep({ out });
  const before = readFileSync(out, "utf8");
  for (const [options, message] of [
    [{ shots: 99 }, /cannot be extended: it has shots 100 in place of 99/],
    [{ shots: 200, seed: 8 }, /it has seed 7 in place of 8\./],
    [{ shots: 200, noise: [0.1, 0, 0] }, /noise/],
    [{ shots: 200, shard: "1/2" }, /shard 1\/2/],
    [{ grid: { angle: "-1.0,1.0,3.0" } }, /a row for {"angle":2,"work":0}, which is not among the new points/],
    [{ args: { work: 1 } }, /not among the new points/],
    [{ shots: 200, extend: false }, /add --extend/],
    [{ out: undefined }, /--extend needs/],
  ]) {
    await t.throwsAsync(sweep({ out, extend: true, ...options }), { instanceOf: UsageError, message });
  }
  t.is(readFileSync(out, "utf8"), before);
  t.deepEqual(readdirSync(file("")).sort(), ["coin.qs", "out"]);
});

test("an extension that is cut off anywhere keeps the old rows, and resumes to the same file", async (t) => {
  const file = scratch(t);
  const out = file("out");
  const old = await sweep({ out });
  const rows = await sweep({ ...large, out: file("direct") });
  let [begun, whole] = [];
  const onProgress = () => (begun ??= whole = readFileSync(out)) && (whole = readFileSync(out));
  await sweep({ ...large, out, extend: true, onProgress });
  t.true(whole.length > begun.length);

  writeFileSync(out, begun);
  await t.throwsAsync(collect(merge([out])), { message: /missing 8 of its 8 rows/ });
  const kept = await collect(merge([out], { partial: true, out: file("copy") }));
  t.deepEqual(
    kept,
    old.map((row, i) => ({ ...row, point: [4, 6, 7][i], shots: 100, unfinished: true })),
  );
  t.deepEqual(await sweep({ ...large, out: file("copy") }), rows);
  for (let length = begun.length; length < whole.length + 97; length += 97) {
    writeFileSync(out, whole.subarray(0, length));
    t.deepEqual(await sweep({ ...large, out, extend: length % 2 === 0 }), rows);
    t.deepEqual(linesIn(out), linesIn(file("direct")));
  }
});

test("an extension survives a full disk and kill -9, and keeps a second sweep out", async (t) => {
  const file = scratch(t);
  const out = file("out");
  const options = { args: { work: 100_000 }, grid: { angle: "0.01..0.01..1.0" } };
  await sweep({ ...options, out });
  const before = readFileSync(out, "utf8");
  const command = [
    "sweep",
    file("coin.qs"),
    "--arg",
    "work=100000",
    "--grid",
    "angle=0.01..0.01..1.0",
    "--shots",
    "150",
    "--out",
    out,
    "--extend",
  ];
  const full = launch(t, "sh", ["-c", 'ulimit -f 2 && exec "$@"', "sh", process.execPath, launcher, ...command]);
  t.is((await full.exited).code, 1);
  t.is(readFileSync(out, "utf8"), before);

  const { child, exited } = startSlowly(t, ...command);
  await until(() => linesIn(out).length > 105);
  child.kill("SIGSTOP");
  if (process.platform === "linux") t.regex((await ketvm(t, ...command)).stderr, /Another sweep is writing/);
  child.kill("SIGKILL");
  await exited;
  t.is((await collect(merge([out], { partial: true }))).length, 100);
  t.like(await ketvm(t, ...command), { code: 0 });
  t.deepEqual(rowsIn(out), await sweep({ ...options, shots: 150 }));
});

test("shards grow one by one, and keep the rows that move to other shards", async (t) => {
  const file = scratch(t);
  const paths = [0, 1, 2].map((index) => file(`${index}`));
  const runAll = async (options) => {
    for (const [index, out] of paths.entries()) await sweep({ ...options, shard: `${index}/3`, out, extend: true });
  };
  await runAll({});
  const more = { grid: { angle: "0.1,-1.0,1.0,2.0,3.0" } };
  await runAll(more);
  t.deepEqual(
    rowsIn(paths[0]).map(({ point }) => point),
    [0, 1, 3],
  );
  t.deepEqual(await collect(merge(paths)), await sweep(more));
  await runAll({ ...more, shots: 300 });
  t.deepEqual(
    await collect(merge(paths, { out: file("merged") })),
    await sweep({ ...more, shots: 300, out: file("direct") }),
  );
  t.deepEqual(linesIn(file("merged")), linesIn(file("direct")));
});
