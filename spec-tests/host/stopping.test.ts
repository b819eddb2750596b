import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import test from "ava";
import { folderWith, ketvm, launcher, root, start, startKetvm } from "../support/command";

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

  // At once, no watchdog thread can be running yet.
  for (const delay of [0, 500]) {
    test.serial(`Ctrl-C stops ${name} after ${delay} ms`, async (t) => {
      const { child, ended } = startKetvm(["eval", `Message("started"); ${code}`]);
      await once(child.stdout!, "data");
      await setTimeout(delay);
      child.kill("SIGINT");
      const { code: exit, stderr } = await ended;
      t.is(exit, 130);
      t.regex(stderr, /interrupted/);
    });
  }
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
    t.true(stdout.endsWith("\n") && shots.every((shot, i) => i === 0 || shot > shots[i - 1]));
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
