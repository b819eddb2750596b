import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ava from "ava";
import { Redis } from "ioredis";
import { compile, version, work } from "../../host";
import { root } from "../support/command";
import { ensureRedis, freePort, password, startRedis } from "./redis";
import {
  coin,
  collect,
  compileText,
  ketvm,
  launch,
  linesIn,
  rowsIn,
  scratch,
  start,
  startSlowly,
  until,
} from "./support";

// CI must not pass without these tests.
const test = ensureRedis() || process.env.CI ? ava : ava.skip;

const slow = { args: { work: 100_000 }, grid: { angle: "0.01..0.01..1.5" }, shots: 50, seed: 7 };
const expected = compileText(coin).then((program) => collect(program.sweep(slow)));

async function setUp(t) {
  const [file, redis] = [scratch(t), await startRedis(t)];
  const out = file("out.jsonl");
  const options = ["--arg", "work=100000", "--grid", `angle=${slow.grid.angle}`, "--shots", "50", "--seed", "7"];
  return {
    file,
    redis,
    out,
    submit: () => start(t, "sweep", file("coin.qs"), ...options, "--out", out, "--queue", redis.url),
    worker: (...args) => start(t, "worker", "--queue", redis.url, "--threads", "1", ...args),
    slowWorker: () => startSlowly(t, "worker", "--queue", redis.url, "--threads", "1"),
    async someRows() {
      const before = linesIn(out).length;
      await until(() => linesIn(out).length > before + 5);
    },
  };
}

function inspect(t, redis) {
  const client = new Redis(redis.url);
  t.teardown(() => client.disconnect());
  return client.on("error", () => {});
}

const leaks = (text) => text.includes(password.slice(0, 6));

test("a killed worker's points are redone, and the password is neither printed nor stored", async (t) => {
  const { redis, out, submit, worker, slowWorker, someRows } = await setUp(t);
  const [submitter, doomed, client] = [submit(), slowWorker(), inspect(t, redis)];
  await someRows();
  // Frozen, it is sure to hold a point when it dies.
  doomed.child.kill("SIGSTOP");
  await until(async () => (await client.llen(`bull:ketvm-${version}:active`)) > 0);
  doomed.child.kill("SIGKILL");
  const [submission] = await client.keys("ketvm:sweep:*");
  t.false(leaks(await client.get(submission)));
  const rescuer = worker();

  const submitted = await submitter.exited;
  t.is(submitted.code, 0);
  t.deepEqual(rowsIn(out), await expected);
  t.deepEqual(await client.keys("ketvm:*"), []);
  rescuer.child.kill("SIGINT");
  const stopped = await rescuer.exited;
  t.is(stopped.code, 130);
  t.false(leaks(JSON.stringify([submitted, stopped, linesIn(out)])));
});

test("a restart of Redis loses nothing", async (t) => {
  const { redis, out, submit, worker, slowWorker, someRows } = await setUp(t);
  const submitter = submit();
  slowWorker();
  await someRows();
  await redis.kill();
  await until(() => submitter.printed.stderr.includes("Lost the connection"));
  await redis.start();
  // The first worker finds its way back before a quicker one joins it.
  await someRows();
  worker();
  t.is((await submitter.exited).code, 0);
  t.deepEqual(rowsIn(out), await expected);
});

test("workers go on without a killed submitter, and the next one collects their rows", async (t) => {
  const { redis, out, submit, worker, slowWorker, someRows } = await setUp(t);
  const submitter = submit();
  await until(() => submitter.printed.stderr.includes("Waiting for workers"));
  slowWorker();
  await someRows();
  submitter.child.kill("SIGKILL");
  await submitter.exited;
  const [client, written] = [inspect(t, redis), rowsIn(out).length];
  t.true(written < 150);
  t.regex((await worker("--idle-timeout", "1").exited).stderr, /Computed \d+ points/);
  // On a busy machine that worker may go idle before its first point, and leave them all to the slow one.
  await until(async () => {
    const [answers] = await client.keys("ketvm:answers:*");
    return answers && (await client.hlen(answers)) > (150 - written) / 2;
  });
  t.is((await submit().exited).code, 0);
  t.deepEqual(rowsIn(out), await expected);
});

test("Ctrl-C ends a submitter and a worker while Redis is down", async (t) => {
  const { redis, submit, slowWorker, someRows } = await setUp(t);
  const processes = [submit(), slowWorker()];
  await someRows();
  await redis.kill();
  for (const { child, printed, exited } of processes) {
    await until(() => printed.stderr.includes("Lost the connection"));
    child.kill("SIGINT");
    t.is((await exited).code, 130);
  }
});

test("a worker of another version refuses the sweep, and leaves its points for others", async (t) => {
  const { file, redis, out, submit, worker } = await setUp(t);
  for (const folder of ["bin", "dist"]) cpSync(join(root, folder), file(folder), { recursive: true });
  symlinkSync(join(root, "node_modules"), file("node_modules"));
  for (const name of readdirSync(file("dist")).filter((name) => name.endsWith(".js"))) {
    file(`dist/${name}`, readFileSync(file(`dist/${name}`), "utf8").replaceAll(`"${version}"`, '"99.0.0"'));
  }
  const submitter = submit();
  const other = launch(t, process.execPath, [file("bin/ketvm.js"), "worker", "--queue", redis.url]);
  await until(() => other.printed.stderr.includes(`Refusing a sweep from ketvm version ${version}`));
  t.is(rowsIn(out).length, 0);
  worker();
  await submitter.exited;
  t.deepEqual(rowsIn(out), await expected);
  t.notRegex(other.printed.stderr, /Working on/);
});

test("through the API, a worker takes a project with a dependency from the queue", async (t) => {
  const { file, redis } = await setUp(t);
  for (const [name, manifest, text] of [
    ["app", { dependencies: { Lib: { path: "../lib" } } }, "operation Main(a : Double) : Result { Lib.Toss(a, 0) }"],
    ["lib", {}, `${coin.replace("Main", "Toss")} export Toss;`],
  ]) {
    mkdirSync(file(`${name}/src`), { recursive: true });
    writeFileSync(file(`${name}/qsharp.json`), JSON.stringify(manifest));
    writeFileSync(file(`${name}/src/Main.qs`), text);
  }
  const program = await compile(file("app"));
  const controller = new AbortController();
  const working = work({ queue: redis.url, signal: controller.signal });
  for (const method of [{ shots: 100, seed: 1, noise: [0.1, 0, 0] }, { exact: true }]) {
    const options = { grid: { a: "-1.0..0.5..1.0" }, ...method };
    t.deepEqual(await collect(program.sweep({ ...options, queue: redis.url })), await collect(program.sweep(options)));
  }
  controller.abort();
  await t.throwsAsync(working, { name: "AbortError" });
});

test("a wrong address or password is named, but not shown", async (t) => {
  const { url } = await startRedis(t);
  const cases = [
    [["--queue", url.replace("@", "x@")], /password is wrong/],
    [["--queue", url.replace(/\d+$/, await freePort())], /Cannot reach Redis at 127\.0\.0\.1/],
    [["--queue", decodeURIComponent(url)], /Percent-encode/],
    [[`--queu=${url}`], /queu/],
    [[url], /./],
  ];
  for (const [args, message] of cases) {
    const { code, stdout, stderr } = await ketvm(t, "worker", ...args);
    t.is(code, 2);
    t.regex(stderr, message);
    t.false(leaks(stdout + stderr));
  }
});
