import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { merge, RunError, UsageError } from "../../host";
import { launcher, root } from "../support/command";
import {
  anotherBuild,
  coin,
  collect,
  compileText,
  ketvm,
  launch,
  linesIn,
  rowsIn,
  scratch,
  startSlowly,
  until,
  wide,
} from "./support";

const program = compileText(coin);
const small = { args: { work: 0 }, grid: { angle: "0.5..0.5..2.0" }, shots: 100, seed: 7 };
const sweep = async (options) => collect((await program).sweep({ ...small, ...options }));

test("a file cut within or beside any line resumes to the same file", async (t) => {
  const out = scratch(t)("out.jsonl");
  const rows = await sweep({ out });
  const whole = readFileSync(out);
  const nearLineEnd = (at) => whole.subarray(Math.max(0, at - 2), at + 2).includes("\n");
  for (const length of [...whole.keys(), whole.length].filter((at) => at < 3 || at % 29 === 0 || nearLineEnd(at))) {
    writeFileSync(out, whole.subarray(0, length));
    t.deepEqual(await sweep({ out }), rows);
    t.is(readFileSync(out, "utf8"), whole.toString());
  }
});

test("only missing points are computed, under the file's seed", async (t) => {
  const file = scratch(t);
  const rows = await sweep({ out: file("out.jsonl"), seed: undefined });
  const [header, , second, , fourth] = linesIn(file("out.jsonl"));
  const marked = { ...JSON.parse(second), mean: 99 };
  const out = file(
    "out.jsonl",
    `\ufeff${[header, fourth, "", JSON.stringify(marked), '{"point":\0\0'].join("\r\n")}\r\n`,
  );
  let resumed;
  const expected = rows.with(1, marked);
  t.deepEqual(await sweep({ out, seed: undefined, threads: 1, onStart: (_, count) => (resumed = count) }), expected);
  t.is(resumed, 2);
  t.deepEqual(await collect(merge([out])), expected);
});

test("another sweep's file is refused and left as it is", async (t) => {
  const out = scratch(t)("out.jsonl");
  await sweep({ out });
  appendFileSync(out, '{"poi');
  const before = readFileSync(out, "utf8");
  for (const [options, message] of [
    [{ seed: 8 }, /seed 7 in place of 8/],
    [{ shots: 99 }, /shots 100 in place of 99/],
    [{ noise: [0.1, 0, 0] }, /noise none in place of \[0.1,0,0\]/],
    [{ precision: "single" }, /precision/],
    [{ args: { work: 1 } }, /args {"work":0}/],
    [{ grid: { angle: "0.5..0.5..2.5" } }, /other points/],
    [{ shard: "1/2" }, /every point in place of shard 1\/2/],
  ]) {
    await t.throwsAsync(sweep({ out, ...options }), { instanceOf: UsageError, message });
  }
  const edited = await compileText(coin.replace("Ry", "Rx"));
  await t.throwsAsync(collect(edited.sweep({ ...small, out })), { message: /another program/ });
  t.is(readFileSync(out, "utf8"), before);
});

test("a foreign, damaged or later file is refused and left as it is", async (t) => {
  const file = scratch(t);
  await sweep({ out: file("good") });
  const [header, row] = linesIn(file("good"));
  for (const [content, message] of [
    ["my notes", /not a sweep file/],
    ["\n\nmy notes\n", /not a sweep file/],
    ['{"format":"other"}\n', /not a sweep file/],
    [header.replace('"version":1', '"version":3'), /version 3.*later ketvm/],
    [header.replace('"points":4', '"points":"4"'), /header is damaged/],
    [header.replace('"entry":"Main"', '"entry":null'), /header is damaged/],
    ...[{ mean: null }, { args: {} }, { counts: { One: "1" } }, { failures: [{}] }].map((change) => [
      `${header}\n${JSON.stringify({ ...JSON.parse(row), ...change })}\n${row}\n`,
      /line 2/,
    ]),
    [`${header}\nnoise\n${row}\n`, /line 2/],
  ]) {
    await t.throwsAsync(sweep({ out: file("out", content) }), { instanceOf: UsageError, message });
    t.is(readFileSync(file("out"), "utf8"), content);
  }
  await t.throwsAsync(sweep({ out: file("") }), { message: /not a regular file/ });
  await t.throwsAsync(sweep({ out: file("out.csv") }), { message: /--format csv/ });
  await t.throwsAsync(sweep({ out: file("new"), grid: { angle: "x" } }), { instanceOf: UsageError });
  t.false(existsSync(file("new")));
});

test("a file of version 1 still opens and resumes, with the same seeds", async (t) => {
  const fixture = join(root, "spec-tests/sweep/fixtures/version-1.jsonl");
  const rows = rowsIn(fixture);
  t.deepEqual(await collect(merge([fixture])), rows);
  const old = await compileText(readFileSync(join(root, "spec-tests/sweep/fixtures/version-1.qs"), "utf8"));
  const out = scratch(t)("out.jsonl", `${linesIn(fixture).slice(0, 3).join("\n")}\n`);
  const options = { points: [{ label: "a" }, { label: "a" }], grid: { angle: "-1.0..1.5..2.0" }, shots: 50, out };
  t.deepEqual(await collect(old.sweep(options)), rows);
});

test("a point that ran out of memory is redone, also where ketvm 0.1 wrote its row", async (t) => {
  const file = scratch(t);
  const program = await compileText(wide);
  const run = (options) => collect(program.sweep({ grid: { n: [2, 15, 3] }, seed: 1, simulator: "dense", ...options }));
  const rows = await run({ out: file("roomy"), threads: 1 });
  for (let time = 0; time < 2; time++) {
    const cramped = await run({ out: file("cramped"), maxMemory: "64K" });
    t.deepEqual(
      cramped.map(({ outOfMemory }) => outOfMemory),
      [undefined, true, undefined],
    );
    t.deepEqual(rowsIn(file("cramped")), cramped);
    t.deepEqual(await collect(merge([file("cramped")])), cramped);
  }
  file("old", readFileSync(file("cramped"), "utf8").replace(',"outOfMemory":true', ""));
  for (const out of [file("cramped"), file("old")]) {
    t.deepEqual(await collect(merge([out, file("roomy")])), rows);
    t.deepEqual(await collect(merge([file("roomy"), out])), rows);
    t.deepEqual(await run({ out }), rows);
    t.deepEqual(linesIn(out), linesIn(file("roomy")));
  }
});

test("another build reads a file, but adds to it only when told to", async (t) => {
  const file = scratch(t);
  const build = anotherBuild(t);
  const other = (...args) => launch(t, process.execPath, [build, ...args]).exited;
  const command = ["sweep", file("coin.qs"), "--arg", "work=0", "--grid", "angle=1,2,3", "--seed", "1"];
  await ketvm(t, ...command, "--shard", "0/2", "--out", file("ours"));
  await other(...command, "--shard", "1/2", "--out", file("theirs"));
  const cut = file("cut", `${linesIn(file("ours")).slice(0, 2).join("\n")}\n`);
  t.like(await other("merge", cut, "--partial"), { code: 0 });
  for (const words of [
    ["merge", file("ours"), file("theirs")],
    [...command, "--shard", "0/2", "--out", cut],
  ]) {
    const { code, stderr } = await other(...words);
    t.is(code, 2);
    t.regex(stderr, /build \w+.*build \w+.*--mix-builds/);
    t.like(await other(...words, "--mix-builds"), { code: 0 });
  }
});

// Node 22 does not fill up the name of a socket, as Node 20 does.
(process.platform === "linux" ? test : test.skip)("the lock's name fills a socket's address", async (t) => {
  const out = scratch(t)("out.jsonl");
  const rows = (await program).sweep({ ...small, out });
  await rows.next();
  const { dev, ino } = statSync(out, { bigint: true });
  const [name] = new RegExp(`@ketvm-sweep-${dev}-${ino}@*$`, "m").exec(readFileSync("/proc/net/unix", "utf8"));
  t.is(name.length, 108);
  await rows.return();
});

test("a second writer is refused, and one that the lock cannot see stops the first", async (t) => {
  const out = scratch(t)("out.jsonl");
  const first = (await program).sweep({ ...small, out, threads: 1 });
  await first.next();
  if (process.platform === "linux") await t.throwsAsync(sweep({ out }), { message: /Another sweep is writing/ });
  const rows = await sweep({});
  appendFileSync(out, `${JSON.stringify(rows[1])}\n`);
  await t.throwsAsync(collect(first), { instanceOf: RunError, message: /Another process has changed/ });
  await sweep({ out });
  t.deepEqual(rowsIn(out), rows);
});

test("a sweep with a drawn seed survives Ctrl-C, SIGTERM, kill -9, a timeout and a full disk", async (t) => {
  const file = scratch(t);
  const out = file("out.jsonl");
  const command = [
    "sweep",
    file("coin.qs"),
    "--arg",
    "work=100000",
    "--grid",
    "angle=0.01..0.01..2.0",
    "--shots",
    "50",
    "--out",
    out,
  ];

  // A limit on the size of files fails a write part of the way through, as a full disk does.
  const full = await launch(t, "sh", ["-c", 'ulimit -f 2 && exec "$@"', "sh", process.execPath, launcher, ...command])
    .exited;
  t.is(full.code, 1);
  t.regex(full.stderr, /Cannot write .*the same command resumes/);

  for (const [signal, ending] of [
    ["SIGINT", { code: 130 }],
    ["SIGTERM", { code: 143 }],
    ["SIGKILL", { code: null }],
  ]) {
    const before = linesIn(out).length;
    const { child, exited } = startSlowly(t, ...command);
    await until(() => linesIn(out).length > before + 5);
    child.kill(signal);
    t.like(await exited, ending);
  }
  t.is((await startSlowly(t, ...command, "--timeout", "0.1").exited).code, 1);
  t.like(await ketvm(t, ...command), { code: 0, stdout: "" });

  const { seed } = JSON.parse(linesIn(out)[0]);
  t.deepEqual(
    rowsIn(out),
    await sweep({ args: { work: 100_000 }, grid: { angle: "0.01..0.01..2.0" }, shots: 50, seed }),
  );
});
