import { join } from "node:path";
import test from "ava";
import {
  compile,
  CompileError,
  info,
  type Progress,
  RunError,
  type RunResult,
  StoppedError,
  UsageError,
} from "../../host";
import { machineLimits } from "../../host/machine";
import { root, start } from "../support/command";
import { compileSource, messagesOf, runSnippet, runSource } from "../support/run";

const coin = "operation Main() : Result { use q = Qubit(); Ry(1.0, q); MResetZ(q) }";

/** Every shot takes its own path, and some fail, so that a long run is split over threads. */
const diverging = `
  operation Main() : Int {
    Message("start");
    mutable x = Std.Random.DrawRandomInt(0, 1000000000);
    for i in 1..300 { x = (x * 31 + i) % 1000003; }
    Message($"{x}");
    if x % 50 == 0 { fail "unlucky"; }
    x % 7
  }`;

const usedThreads = () => Object.keys(require.cache).some((path) => path.includes("piscina"));

async function collect<Item>(items: AsyncIterable<Item>) {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

test("sources are given as a list or by path", async (t) => {
  const text = "\ufefffunction Main() : Int { Lib.Two() }";
  const lib = "function Two() : Int { 2 }";
  const byPath = await compile({ sources: { "A.qs": text, "Lib.qs": lib } });
  const listed = await compile({ sources: [text, { path: "Lib.qs", text: lib }] });
  t.like(await byPath.run(), { value: 2, counts: { 2: 1 }, shots: 1, dialect: "modern" });
  t.is((await listed.run()).value, 2);
});

test("a compile error has every diagnostic, with its place", async (t) => {
  const error = await t.throwsAsync(compileSource("function Main() : Int {\n  let a = nope;\n  other\n}"), {
    instanceOf: CompileError,
  });
  t.like(error.diagnostics, [
    { path: "Test.qs", line: 2, column: 11, length: 4, severity: "error" },
    { line: 3, column: 3 },
  ]);
  t.regex(error.message, /^Test.qs:2:11: /);
});

test("options are checked", async (t) => {
  const program = await compileSource(coin);
  const wrong = [
    { shots: 0 },
    { shots: 1.5 },
    { shots: "9" },
    { seed: -1 },
    { shot: 3 },
    { shotz: 5 },
    { threads: 0 },
    { backend: "gpu" },
    { noise: [0.6, 0.6, 0] },
    { maxMemory: "lots" },
    { timeout: 0 },
    { entry: "Nope" },
    { exact: true, shots: 5 },
  ];
  for (const options of wrong)
    await t.throwsAsync(program.run(options as never), { instanceOf: UsageError }, JSON.stringify(options));
  await t.throwsAsync(collect(program.shots({ exact: true } as never)), { instanceOf: UsageError });
  t.throws(() => program.disassemble({ entri: "Main" } as never), { instanceOf: UsageError });
  t.throws(() => info({ thread: 1 } as never), { instanceOf: UsageError });
  await t.throwsAsync(compile({ sources: [coin] }, { dialect: "1.x" }), { instanceOf: UsageError });
});

test("a drawn seed is reported, and repeats the run", async (t) => {
  const program = await compileSource(coin);
  const heard: number[] = [];
  const first = await program.run({ shots: 1000, onSeed: (seed) => heard.push(seed) });
  t.deepEqual(heard, [first.seed]);
  t.deepEqual(await program.run({ shots: 1000, seed: first.seed }), first);
});

test("the mean and its standard error are those of the shots", async (t) => {
  const { counts, mean, standardError } = await runSource(coin, { shots: 4000 });
  const p = counts.One / 4000;
  t.is(mean, p);
  t.true(Math.abs(standardError! - Math.sqrt((p * (1 - p)) / 3999)) < 1e-12);
  t.is((await runSnippet('"1"')).mean, undefined);
});

test("the mean and its standard error hold for very large and very small values", async (t) => {
  const program = await compileSource(
    "operation Main(x : Double) : Double { Std.Random.DrawRandomBool(0.5) ? x | 0.0 }",
  );
  const run = (x: number) => program.run({ args: { x }, shots: 100, seed: 1 });
  const plain = await run(1);
  for (const x of [1e-200, 1e200, -1e308]) {
    const { mean, standardError } = await run(x);
    t.deepEqual([mean, standardError], [x * plain.mean!, Math.abs(x) * plain.standardError!]);
  }
});

test("a value that is named like a property of objects is counted", async (t) => {
  t.deepEqual(Object.entries((await runSnippet('"__proto__"', { shots: 3 })).counts), [["__proto__", 3]]);
});

test.serial("counts, the stream and a replay agree on any number of threads", async (t) => {
  // On a clock that gains a millisecond at each look, these few shots seem worth spreading.
  const { uptime } = process;
  let seconds = uptime();
  process.uptime = () => (seconds += 0.001);
  t.teardown(() => (process.uptime = uptime));
  const program = await compileSource(diverging);
  const options = { shots: 12_000, seed: 5, simulator: "sparse" };
  const progress: Progress[] = [];
  const alone = await program.run({ ...options, threads: 1 });
  const spread = await program.run({ ...options, threads: 4, onProgress: (step) => progress.push(step) });
  t.deepEqual(spread, alone);
  t.is(usedThreads(), machineLimits().cores > 1);
  t.is(messagesOf(spread).length, 2);
  t.true(progress.every(({ done }, i) => i === 0 || done > progress[i - 1].done));
  t.deepEqual(progress.at(-1), { done: 12_000, total: 12_000 });

  const shots = await collect(program.shots({ ...options, threads: 4 }));
  t.true(shots.length === 12_000 && shots.every(({ shot }, i) => shot === i));
  const failed = shots.filter((shot) => "error" in shot);
  t.like(alone.failures, [{ message: "unlucky", count: failed.length, firstShot: failed[0].shot }]);
  t.is(shots.filter((shot) => "value" in shot && shot.value === 3).length, alone.counts[3]);
  t.deepEqual(await collect(program.shots({ seed: 5, shot: 11_111 })), [shots[11_111]]);
});

test("shots go on from one batch to the next", async (t) => {
  const program = await compileSource(coin);
  const options = { shots: 2 ** 21 + 5, seed: 2 };
  let [next, ones] = [0, 0];
  for await (const { firstShot, outcomes, indices } of program.batches(options)) {
    t.is(firstShot, next);
    next += indices.length;
    ones += indices.reduce((sum, index) => sum + (outcomes[index] as { value: number }).value, 0);
  }
  t.deepEqual((await program.run(options)).counts, { One: ones, Zero: options.shots - ones });
});

test("a stream waits for its consumer", async (t) => {
  const program = await compileSource(coin);
  let done = 0;
  for await (const { shot } of program.shots({ shots: 1e15, onProgress: (progress) => (done = progress.done) })) {
    await new Promise((resolve) => setTimeout(resolve, 300));
    if (shot === 1) break;
  }
  t.true(done > 0 && done <= 2 ** 20);
});

test("exact probabilities cover values, failures and what was cut off", async (t) => {
  const program = await compileSource(`
    operation Main() : Int {
      use q = Qubit();
      mutable tries = 0;
      repeat { H(q); tries += 1; } until MResetZ(q) == One;
      if tries == 2 { fail "second"; }
      tries
    }
    operation Continuous() : Double { Std.Random.DrawRandomDouble(0.0, 1.0) }`);
  const { probabilities, failures, unexplored } = await program.run({ exact: true, cutoff: 0.1 });
  const rounded = (weight: number) => Number(weight.toFixed(12));
  t.deepEqual(Object.keys(probabilities), ["1", "3"]);
  t.deepEqual(
    [probabilities[1], failures[0].probability, probabilities[3], unexplored].map(rounded),
    [0.5, 0.25, 0.125, 0.125],
  );
  await t.throwsAsync(program.run({ exact: true, entry: "Continuous" }), {
    instanceOf: RunError,
    message: /Test.qs:9/,
  });
});

test("a dump gives a vector and expectation values, from this thread or a worker", async (t) => {
  const code = "use qs = Qubit[3]; H(qs[0]); CNOT(qs[0], qs[1]); S(qs[0]); X(qs[2]); DumpMachine(); ResetAll(qs);";
  for (const signal of [undefined, new AbortController().signal]) {
    const { dumps, output } = await runSnippet(code, { signal });
    const [dump] = dumps;
    t.deepEqual(
      [...dump.vector()].flatMap((part, i) => (Math.abs(part - Math.SQRT1_2) < 1e-12 ? [i] : [])),
      [2 * 0b001, 2 * 0b111 + 1],
    );
    t.deepEqual(
      ["ZZI", "IIZ", "XYI", "XXI"].map((product) => Number(dump.expectation(product).toFixed(9)) + 0),
      [1, -1, 1, 0],
    );
    t.deepEqual(Object.keys(JSON.parse(JSON.stringify(output))[0].state).sort(), ["001", "111"]);
    t.throws(() => dump.expectation("ZZ"), { instanceOf: UsageError });
  }
});

test("a value that is too large to hand over fails its shot", async (t) => {
  const program = await compile({ snippet: "[[0, size = 100000], size = 100000]" });
  t.like((await program.run()).failures, [{ code: "ValueTooLarge", count: 1 }]);
  t.regex((await collect(program.shots()))[0].error, /too large/);
  t.like((await runSnippet("[1e300, size = 500000]")).failures, [{ code: "StringTooLong" }]);
});

test("the host supplies intrinsics", async (t) => {
  const program = await compileSource(`
    function Lookup(key : String, at : (Int, Pauli)) : Double[] { body intrinsic; }
    function Main() : Double { Lookup("k", (1, PauliX))[1] }`);
  const calls: unknown[] = [];
  t.is((await program.run({ intrinsics: { "Test.Lookup": (args) => (calls.push(args), [1, 2.5]) } })).value, 2.5);
  t.deepEqual(calls, [["k", [1, "X"]]]);
  const failure = async (intrinsics: object) => (await program.run({ intrinsics: intrinsics as never })).failures[0];
  t.regex((await failure({})).message, /intrinsic/);
  t.regex((await failure({ Lookup: () => "no" })).message, /The result of Lookup must have the type Double\[\]/);
  t.regex((await failure({ Lookup: () => JSON.parse("{") })).message, /JSON/);
});

test("what a listener throws reaches the caller", async (t) => {
  const onOutput = () => {
    throw new SyntaxError("mine");
  };
  await t.throwsAsync(runSnippet('while true { Message("a"); }', { onOutput }), { instanceOf: SyntaxError });
});

test("a signal stops an endless loop, and the program runs again afterwards", async (t) => {
  const program = await compileSource('operation Main(spin : Bool) : Int { Message("started"); while spin {} 1 }');
  const controller = new AbortController();
  const options = { signal: controller.signal, onOutput: () => controller.abort() };
  const error = await t.throwsAsync(program.run({ ...options, args: { spin: true } }), { instanceOf: StoppedError });
  t.like(error, { name: "AbortError", reason: "aborted", partial: { shots: 0 } });
  await t.throwsAsync(program.run({ ...options, args: { spin: false } }), { name: "AbortError" });
  t.is((await program.run({ args: { spin: false }, signal: new AbortController().signal })).value, 1);
});

test.serial("a timeout keeps the finished shots", async (t) => {
  // The time is up once a shot has finished, however slow the machine.
  const { uptime } = process;
  t.teardown(() => (process.uptime = uptime));
  const onProgress = () => (process.uptime = () => uptime() + 2000);
  const call = runSource(coin, { shots: 1e15, timeout: 1000, onProgress });
  const error = await t.throwsAsync(call, { instanceOf: StoppedError });
  const { shots, counts } = error.partial as RunResult;
  t.is(error.reason, "timeout");
  t.true(shots > 0);
  t.is((counts.Zero ?? 0) + (counts.One ?? 0), shots);
});

test("thousands of runs leak neither memory nor threads, and the script ends by itself", async (t) => {
  const script = `
    const { compile } = require(${JSON.stringify(join(root, "dist"))});
    const threads = () => (process.platform === "linux" ? require("fs").readdirSync("/proc/self/task").length : 0);
    (async () => {
      const program = await compile({ snippet: "use qs = Qubit[12]; ApplyToEach(H, qs); MResetEachZ(qs)" });
      const { signal } = new AbortController();
      const round = async (runs) => {
        for (let i = 0; i < runs; i++) await program.run({ simulator: "dense", timeout: 100, signal: i % 10 ? undefined : signal });
        gc();
        return [process.memoryUsage().rss, threads()];
      };
      const [before, after] = [await round(2000), await round(8000)];
      console.log(JSON.stringify(after.map((figure, i) => figure - before[i])));
    })();`;
  const { code, stdout, stderr } = await start(process.execPath, ["--expose-gc", "-e", script]).ended;
  t.deepEqual([code, stderr], [0, ""]);
  const [bytes, threads] = JSON.parse(stdout);
  // A state that leaked in every run would add 500 MiB.
  t.true(bytes < 100 * 2 ** 20, `${bytes} bytes`);
  t.true(threads <= 0);
});

test("a host may supply an intrinsic specialization beside a written body", async (t) => {
  const program = await compileSource(`
    operation Turn(q : Qubit) : Unit is Adj { body ... {} adjoint intrinsic; }
    operation Main() : Unit { use q = Qubit(); Adjoint Turn(q); }`);
  const calls = [];
  await program.run({ intrinsics: { Turn: (_, call) => void calls.push(call) } });
  t.deepEqual(calls, [{ adjoint: true, controlled: false }]);
  await t.throwsAsync(program.run(), { instanceOf: CompileError });
});
