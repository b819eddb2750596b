import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:tls";
import ava from "ava";
import { Redis } from "ioredis";
import { compile, version, work } from "../../host";
import { ensureRedis, freePort, password, startRedis } from "./redis";
import {
  anotherBuild,
  coin,
  collect,
  compileText,
  field,
  ketvm,
  ladder,
  launch,
  linesIn,
  rowsIn,
  scratch,
  start,
  startSlowly,
  tilted,
  until,
  wide,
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
  await until(async () => (await client.llen((await client.keys("bull:*:meta"))[0].replace(/meta$/, "active"))) > 0);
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

test("Ctrl-C and SIGTERM end a submitter and a worker while Redis is down", async (t) => {
  const { redis, submit, slowWorker, someRows } = await setUp(t);
  const processes = [
    [submit(), "SIGINT", 130],
    [slowWorker(), "SIGTERM", 143],
  ];
  await someRows();
  await redis.kill();
  for (const [{ child, printed, exited }, signal, code] of processes) {
    await until(() => printed.stderr.includes("Lost the connection"));
    child.kill(signal);
    t.is((await exited).code, code);
  }
});

test("a Redis that is full, a replica, or loading is waited for", async (t) => {
  const { redis, out, submit, worker, slowWorker, someRows } = await setUp(t);
  const [client, primary] = [inspect(t, redis), await startRedis(t)];
  await client.config("SET", "maxmemory", "1");
  const [submitter, slow] = [submit(), slowWorker()];
  const said = (process, text, times = 1) => until(() => process.printed.stderr.split(text).length > times);
  await said(submitter, "is at its maxmemory");
  await client.config("SET", "maxmemory", "0");
  await someRows();

  await client.config("SET", "maxmemory", "1");
  await Promise.all([said(submitter, "is at its maxmemory", 2), said(slow, "is at its maxmemory")]);
  await client.config("SET", "maxmemory", "0");
  await someRows();

  // Its primary is a server of ours that never lets it in.
  await client.replicaof("127.0.0.1", new URL(primary.url).port);
  await Promise.all([said(submitter, "read-only replica"), said(slow, "read-only replica")]);
  await client.replicaof("NO", "ONE");
  await someRows();

  // A reload keeps its connections, and answers LOADING on them.
  await client.call("DEBUG", "POPULATE", 200, "filler", 1024);
  await client.config("SET", "key-load-delay", "10000", "loading-process-events-interval-bytes", "1024");
  await client.config("SET", "rdbcompression", "no");
  await Promise.all([client.call("DEBUG", "RELOAD"), said(submitter, "is loading its data")]);
  await someRows();

  worker();
  t.like(await submitter.exited, { code: 0 });
  t.deepEqual(rowsIn(out), await expected);
});

test("a Redis that loads for longer than a first contact may take is waited for", async (t) => {
  const { redis, worker } = await setUp(t);
  const client = inspect(t, redis);
  await client.config("SET", "rdbcompression", "no");
  await client.call("DEBUG", "POPULATE", 800, "filler", 1024);
  await client.save();
  await redis.kill();
  await redis.start("--key-load-delay", "10000", "--loading-process-events-interval-bytes", "1024");
  const { code, stderr } = await worker("--idle-timeout", "0.1").exited;
  t.is(code, 0);
  t.regex(stderr, /is loading its data[^]*is taking points/);
});

test("rediss:// tells the server which name it asks for", async (t) => {
  const name = await new Promise((resolve) => {
    const server = createServer({ SNICallback: (name, done) => (resolve(name), done(new Error("seen"))) });
    t.teardown(() => server.close());
    server.listen(0, "localhost", () =>
      start(t, "worker", "--queue", `rediss://localhost:${server.address().port}`).exited.then(resolve),
    );
  });
  t.is(name, "localhost");
});

test("a point that a worker has no memory for goes to another, and fails only if none is left", async (t) => {
  const { file, redis, out, worker } = await setUp(t);
  const command = ["sweep", file("wide.qs", wide), "--grid", "n=2,14,15,16,3", "--simulator", "dense", "--seed", "1"];
  const submit = () => start(t, ...command, "--out", out, "--queue", redis.url);
  const failed = () => rowsIn(out).flatMap(({ args, outOfMemory }) => (outOfMemory ? [args.n] : []));
  worker("--max-memory", "64K");
  t.is((await submit().exited).code, 1);
  t.deepEqual(failed(), [14, 15, 16]);

  // The large worker is known to be alive, but takes nothing until the small one has failed.
  const [large, client] = [worker(), inspect(t, redis)];
  await until(async () => (await client.zcard((await client.keys("*:ketvm-workers"))[0])) === 2);
  large.child.kill("SIGSTOP");
  const second = submit();
  await until(() => second.printed.stderr.includes("offered to the others"));
  large.child.kill("SIGCONT");
  t.is((await second.exited).code, 0);
  await ketvm(t, ...command, "--out", file("local.jsonl"));
  t.deepEqual(rowsIn(out), rowsIn(file("local.jsonl")));
});

test("a sweep is extended through the queue, and -0.0 keeps its sign there", async (t) => {
  const { redis, out, worker } = await setUp(t);
  worker();
  const program = await compileText(coin);
  const options = { args: { work: 0 }, grid: { angle: "-0.0,-1.0,1.0" }, shots: 40, seed: 7 };
  await collect(program.sweep({ ...options, out }));
  const grown = { ...options, grid: { angle: "-0.0,-1.0,0.5,1.0" }, shots: 90 };
  const rows = await collect(program.sweep({ ...grown, out, extend: true, queue: redis.url }));
  t.deepEqual(rows, await collect(program.sweep(grown)));
  t.deepEqual(rowsIn(out), rows);
  t.is(rows[0].args.angle, -0);
});

test("the other kinds of sweep go through the queue", async (t) => {
  const { redis, worker } = await setUp(t);
  worker();
  for (const [text, options] of [
    [ladder, { count: true, cczTDepth: 3, grid: { n: "2..6" } }],
    [tilted, { ...field, grid: { angle: "-1,1", toss: "false,true" }, seed: 1 }],
    [coin, { args: { work: 0 }, grid: { angle: "0,0.1,2" }, shots: 1000, maxErrors: 2, seed: 1 }],
  ]) {
    const program = await compileText(text);
    t.deepEqual(await collect(program.sweep({ ...options, queue: redis.url })), await collect(program.sweep(options)));
  }
});

test("a noise model travels with its sweep, and what never matched on any worker is named", async (t) => {
  const { file, redis, worker } = await setUp(t);
  worker();
  const rules = [
    { on: "measure", readout: ["p", 0] },
    { on: "swap", depolarizing: 0.1 },
  ];
  const noiseModel = file("model.json", JSON.stringify({ parameters: { p: 0 }, rules }));
  const options = {
    args: { angle: 0, work: 0 },
    grid: { "noise.p": "0.1,0.5" },
    shots: 200,
    seed: 1,
    qubitLoss: 0.1,
    noiseModel,
  };
  const [program, notices] = [await compileText(coin), []];
  const rows = await collect(program.sweep({ ...options, queue: redis.url, onNotice: (text) => notices.push(text) }));
  t.deepEqual(rows, await collect(program.sweep(options)));
  t.true(rows[1].counts.One > 0 && rows[1].counts.Loss > 0);
  t.deepEqual(
    notices.flatMap((text) => /rules\[\d\] never matched/.exec(text) ?? []),
    ["rules[1] never matched"],
  );
});

test("a worker of another build refuses the sweep, and leaves its points for others", async (t) => {
  const { redis, out, submit, worker } = await setUp(t);
  const submitter = submit();
  const other = launch(t, process.execPath, [anotherBuild(t), "worker", "--queue", redis.url]);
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
