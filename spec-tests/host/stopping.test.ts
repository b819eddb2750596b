import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import test from "ava";
import { ketvm, launcher, start, startKetvm } from "../support/command";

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

  // At once there is no watchdog thread yet, and later there is.
  for (const delay of [0, 800]) {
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
      "1",
      "--format",
      "json",
      "--threads",
      threads,
    ]);
    const { shots, counts } = JSON.parse(stdout);
    t.true(shots > 0);
    t.is(counts.Zero + counts.One, shots);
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
    const args = ["--max-old-space-size=256", launcher, "eval", ...words, "--format", "json", "--threads", "1"];
    const { code, stdout, stderr } = await start(process.execPath, args).ended;
    t.is(code, 1);
    t.is(JSON.parse(stdout).stopped, "limit");
    t.regex(stderr, /no longer fit in memory/);
  }
});
