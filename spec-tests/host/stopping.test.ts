import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import test from "ava";
import { folderWith, ketvm, launcher, root, start, startKetvm } from "../support/command";

const withoutAddon = { ...process.env, KETVM_ADDON: "absent.node" };
const coin = "use q = Qubit(); H(q); MResetZ(q)";

/** Each would run for hours. */
const endless = {
  "an interpreted loop": "use q = Qubit(); while true { X(q); }",
  "a translated function": "function Spin() : Int { mutable n = 0; while n >= 0 { n = (n + 1) % 7; } n } Spin()",
  "a large state":
    "use qs = Qubit[23]; for i in 0..1000000 { H(qs[i % 23]); CNOT(qs[i % 23], qs[(i * i + 1) % 22 + (i % 23 <= (i * i + 1) % 22 ? 1 | 0)]); T(qs[i % 23]); }",
};

for (const [name, code] of Object.entries(endless)) {
  test.serial(`--timeout stops ${name}`, async (t) => {
    const {
      code: exit,
      stdout,
      stderr,
    } = await ketvm(["eval", `Message("kept"); ${code}`, "--timeout", "0.5", "--format", "json"]);
    t.is(exit, 1);
    t.like(JSON.parse(stdout), { shots: 0, stopped: "timeout", output: [{ message: "kept" }] });
    t.regex(stderr, /timed out after 0.5 s/);
  });

  // Without the addon, the work is on the main thread at first and in the pool later.
  for (const [signal, exitCode, how, env, delay] of [
    ["SIGINT", 130, "with the addon", process.env, 0],
    ["SIGTERM", 143, "with the addon", process.env, 500],
    ["SIGTERM", 143, "at once without the addon", withoutAddon, 0],
    ["SIGINT", 130, "later without the addon", withoutAddon, 1200],
  ] as const) {
    test.serial(`${signal} stops ${name}, ${how}`, async (t) => {
      const { child, ended } = startKetvm(["eval", `Message("started"); ${code}`], { env });
      await once(child.stdout!, "data");
      await setTimeout(delay);
      child.kill(signal);
      const { code: exit, stdout, stderr } = await ended;
      t.deepEqual([exit, stdout], [exitCode, "started\n"]);
      t.regex(stderr, /interrupted/);
    });
  }
}

test.serial("SIGUSR1 neither opens a debugger nor ends the run", async (t) => {
  const { child, ended } = startKetvm(["eval", 'Message("started"); while true {}', "--seed", "1"]);
  await once(child.stdout!, "data");
  child.kill("SIGUSR1");
  await setTimeout(500);
  child.kill("SIGTERM");
  const { code, stderr } = await ended;
  t.is(code, 143);
  t.notRegex(stderr, /debugger|inspector/i);
});

test.serial("a second signal ends a run that cannot report, because nobody reads its output", async (t) => {
  const code = 'mutable text = "y"; for _ in 1..23 { text += text; } Message(text);';
  const child = spawn(process.execPath, [launcher, "eval", code], { timeout: 120_000, killSignal: "SIGKILL" });
  await once(child.stdout, "readable");
  const repeating = setInterval(() => child.kill("SIGTERM"), 300);
  t.deepEqual(await once(child, "exit"), [null, "SIGTERM"]);
  clearInterval(repeating);
});

test.serial("work that moves to the pool without the addon gives each message once, and the same result", async (t) => {
  const code =
    'for i in 1..4 { Message($"{i}"); mutable n = 0; for j in 1..1000000 { n = (n + j) % 7; } } DrawRandomInt(0, 99)';
  const words = ["eval", code, "--seed", "1"];
  // Without its compilers, V8 is slow enough for that on any machine.
  const moved = await start(process.execPath, ["--jitless", launcher, ...words], { env: withoutAddon }).ended;
  t.like(moved, { code: 0, stdout: (await ketvm(words)).stdout });
});

for (const [how, env] of Object.entries({ with: process.env, without: withoutAddon })) {
  test.serial(`stopOnSigint stops a run that has intrinsics, ${how} the addon`, async (t) => {
    const text = `
      function Twice(n : Int) : Int { body intrinsic; }
      function Ready(n : Int) : Unit { body intrinsic; }
      function Refused() : Int { Twice(-1) }
      function Main() : Unit { Ready(Twice(21)); while true {} }`;
    const script = `
      const intrinsics = {
        Twice: ([n]) => { if (n < 0) throw new Error("negative"); return 2 * n; },
        Ready: ([n]) => { console.log(n); process.kill(process.pid, "SIGINT"); },
      };
      require(${JSON.stringify(root)}).compile({ sources: [${JSON.stringify(text)}] }).then(async (program) => {
        console.log((await program.run({ entry: "Refused", intrinsics, stopOnSigint: true })).failures[0].message);
        await program.run({ intrinsics, stopOnSigint: true }).catch((error) => console.log(error.reason, error.signal));
      });`;
    const ended = await start(process.execPath, ["--pending-deprecation", "-e", script], { env }).ended;
    t.deepEqual(ended, { code: 0, stdout: "negative\n42\ninterrupted SIGINT\n", stderr: "" });
  });
}

for (const threads of ["1", "2"]) {
  test.serial(`Ctrl-C leaves whole lines in order, with --threads ${threads}`, async (t) => {
    const { child, ended } = startKetvm([
      "eval",
      `${coin}`,
      "--shots",
      "1e15",
      "--format",
      "jsonl",
      "--threads",
      threads,
    ]);
    await once(child.stdout!, "data");
    child.kill("SIGINT");
    const { code, stdout } = await ended;
    const shots = stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line).shot);
    t.is(code, 130);
    t.true(stdout.endsWith("\n") && shots.every((shot, i) => shot === i));
  });

  test.serial(`--timeout keeps the counts, with --threads ${threads}`, async (t) => {
    const { stdout } = await ketvm([
      "eval",
      coin,
      "--shots",
      "1e15",
      "--timeout",
      "2",
      "--format",
      "json",
      "--threads",
      threads,
    ]);
    const { shots, counts } = JSON.parse(stdout);
    t.true(shots > 0);
    t.is((counts.Zero ?? 0) + (counts.One ?? 0), shots);
  });
}

test.serial("a closed pipe ends the command quietly", async (t) => {
  for (const words of [[coin, "--shots", "1e15", "--format", "jsonl"], ['while true { Message("y"); }']]) {
    const { child, ended } = startKetvm(["eval", ...words, "--seed", "1", "--backend", "ts"]);
    await once(child.stdout!, "data");
    child.stdout!.destroy();
    t.like(await ended, { code: 0, stderr: "" });
  }
});

test.serial("results that outgrow the heap end in a message, and what fits is kept", async (t) => {
  for (const words of [["DrawRandomInt(0, 1 <<< 60)", "--shots", "1e9"], ['while true { Message("again"); }']]) {
    const args = ["--max-old-space-size=128", launcher, "eval", ...words, "--format", "json", "--threads", "1"];
    const { code, stdout, stderr } = await start(process.execPath, args).ended;
    t.is(code, 1);
    t.is(JSON.parse(stdout).stopped, "limit");
    t.regex(stderr, /no longer fit in memory/);
  }
});

test.serial("a stream of large values stays in order within a small heap", async (t) => {
  const code = "[DrawRandomInt(0, 1000000000), size = 5000]";
  const script = `
    (async () => {
      const program = await require(${JSON.stringify(root)}).compile({ snippet: "${code}" });
      const firsts = [];
      for await (const { shot, value } of program.shots({ shots: 5000, seed: 1 })) firsts.push([shot, value[0]]);
      const { value } = await program.run({ seed: 1, shot: 4321 });
      console.log(firsts.length, firsts.every(([shot], i) => shot === i), firsts[4321][1] === value[0]);
    })();`;
  const ended = await start(process.execPath, ["--max-old-space-size=128", "-e", script]).ended;
  t.deepEqual(ended, { code: 0, stdout: "5000 true true\n", stderr: "" });
});

test.serial("a script gets its own Ctrl-C listener back after a call that took it over", async (t) => {
  const script = `
    const alive = setInterval(() => {}, 1000);
    process.on("SIGINT", () => (console.log("heard"), clearInterval(alive)));
    require(${JSON.stringify(root)}).compile({ snippet: "1" })
      .then((program) => program.run({ stopOnSigint: true }))
      .then(() => process.kill(process.pid, "SIGINT"));`;
  t.like(await start(process.execPath, ["-e", script]).ended, { code: 0, stdout: "heard\n" });
});

test.serial("a stopped test run keeps its verdicts, and names the test that was running", async (t) => {
  const text = "@Test() function Quick() : Unit {} @Test() function Endless() : Unit { while true {} }";
  const { child, ended } = startKetvm(["test", "T.qs"], { cwd: folderWith(t, { "T.qs": text }) });
  await once(child.stdout!, "data");
  await setTimeout(1500);
  child.kill("SIGINT");
  const { code, stdout, stderr } = await ended;
  t.is(code, 130);
  t.regex(stdout, /^passed {2}T.Quick\n1 passed/);
  t.regex(stderr, /T.Endless was still running/);
});
