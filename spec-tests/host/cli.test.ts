import { openSync } from "node:fs";
import { join } from "node:path";
import test, { type ExecutionContext } from "ava";
import { parse } from "csv-parse/sync";
import { renderDiagnostic, version } from "../../host";
import { folderWith, ketvm, launcher, root, start } from "../support/command";

function onFile(t: ExecutionContext, text: string, command: string, ...options: string[]) {
  return ketvm([command, "my file.qs", ...options], { cwd: folderWith(t, { "my file.qs": text }) });
}

const bell = `
  operation Main() : (Result, Result) {
    use (a, b) = (Qubit(), Qubit());
    H(a); CNOT(a, b);
    Message("hello");
    Std.Diagnostics.DumpMachine();
    (MResetZ(a), MResetZ(b))
  }`;

const sometimesFails = `operation Flip() : Unit {
  use q = Qubit(); H(q);
  if MResetZ(q) == One { fail "heads"; }
}
operation Main() : Int { Flip(); -3 }`;

test("text has the output, then a histogram", async (t) => {
  const { code, stdout, stderr } = await onFile(t, bell, "run", "--shots", "100");
  t.is(code, 0);
  t.regex(
    stdout,
    /^hello\nState of 2 qubits:\n {2}\|00⟩ {2}0.7071 \+ 0.0000i +50.0000%\n.*\n\(Zero, Zero\) +\d+ .*█\n\(One, One\) .*\n$/,
  );
  t.regex(stderr, /^seed \d+$/m);
});

test("json is one object", async (t) => {
  const { stdout } = await onFile(t, bell, "run", "--shots=1e3", "--seed", "7", "--format", "json", "--backend", "ts");
  const { counts, output, ...rest } = JSON.parse(stdout);
  t.deepEqual(rest, { shots: 1000, seed: 7, dialect: "modern", backend: "ts", failures: [] });
  t.is(counts["(Zero, Zero)"] + counts["(One, One)"], 1000);
  t.deepEqual(output[0], { message: "hello" });
  t.regex(stdout, /"state":\{"00":\[0.70710678118654\d+,0\],"11":/);
});

test("failed shots are counted, shown with their stack, and can be replayed", async (t) => {
  const run = (...options: string[]) => onFile(t, sometimesFails, "run", "--seed", "3", ...options);
  const json = await run("--shots", "20", "--format", "json");
  const lines = await run("--shots", "20", "--format", "jsonl");
  const shots = lines.stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  const failed = shots.filter(({ error }) => error === "heads");
  t.deepEqual([json.code, lines.code], [1, 1]);
  t.deepEqual(
    shots,
    shots.map(({ error }, shot) => (error ? { shot, error } : { shot, value: -3 })),
  );
  t.like(JSON.parse(json.stdout), { counts: { "-3": 20 - failed.length } });
  t.deepEqual(JSON.parse(json.stdout).failures, [
    { message: "heads", count: failed.length, firstShot: failed[0].shot },
  ]);
  const replay = await run("--shot", String(failed.at(-1).shot));
  t.is(replay.code, 1);
  t.regex(replay.stderr, /error\[Fail\]: heads\n {4}at .*Flip \(my file.qs:3:26\)\n {4}at .*Main \(my file.qs:5:26\)/);
});

test("JSON Lines number their shots across powers of ten and chunks", async (t) => {
  const { stdout } = await ketvm(["eval", '"é"', "--shots", "10002", "--format", "jsonl"]);
  t.is(stdout, Array.from({ length: 10_002 }, (_, shot) => `{"shot":${shot},"value":"é"}\n`).join(""));
});

test("long JSON and CSV hold every value and amplitude", async (t) => {
  const code = "use qs = Qubit[12]; ApplyToEach(H, qs); DumpMachine(); MeasureInteger(qs)";
  const run = async (...options: string[]) => (await ketvm(["eval", code, ...options])).stdout;
  const { probabilities, output } = JSON.parse(await run("--exact", "--format", "json"));
  t.deepEqual([Object.keys(probabilities).length, Object.keys(output[0].state).length], [4096, 4096]);
  t.is(parse(await run("--exact", "--format", "csv")).length, 4097);
  t.deepEqual(JSON.parse(await run("--format", "jsonl")).output, output);
});

test("a deep stack is shortened once", async (t) => {
  const { stderr } = await ketvm(["eval", "function F(n : Int) : Int { n == 0 ? 1 / n | 1 + F(n - 1) } F(500)"]);
  const [, hidden] = /^ {4}\.\.\. (\d+) more calls$/m.exec(stderr)!;
  t.is(stderr.match(/^ {4}at /gm)!.length + Number(hidden), 502);
});

test("without the addon, auto falls back and says so, and native fails", async (t) => {
  const env = { ...process.env, KETVM_ADDON: "absent.node" };
  const auto = await ketvm(["eval", "1", "--format", "json"], { env });
  t.is(JSON.parse(auto.stdout).backend, "ts");
  t.regex(auto.stderr, /TypeScript engine/);
  t.like(await ketvm(["eval", "1", "--backend", "native"], { env }), { code: 2, stdout: "" });
  t.regex((await ketvm(["info"], { env })).stdout, /did not load[^]*npm run build:native/);
});

test("V8 accepts the code caches", async (t) => {
  for (const name of ["cli", "server"]) {
    const script = `require(${JSON.stringify(launcher)}).load("${name}").script.cachedDataRejected`;
    t.is((await start(process.execPath, ["-p", script]).ended).stdout, "false\n", name);
  }
});

test("csv keeps text as text and numbers as numbers", async (t) => {
  const cell = async (code: string) => parse((await ketvm(["eval", code, "--format", "csv"])).stdout)[1];
  t.deepEqual(await cell('"=SUM(A1, \\"x\\")\\n"'), ['\'=SUM(A1, "x")\n', "1", ""]);
  t.deepEqual(await cell("-1.5"), ["-1.5", "1", ""]);
  t.deepEqual(await cell('fail "@no";'), ["", "1", "'@no"]);
});

test("--exact gives probabilities in place of counts", async (t) => {
  const { stdout } = await ketvm(["eval", "use q = Qubit(); Ry(1.0, q); MResetZ(q)", "--exact", "--format", "json"]);
  const { probabilities, unexplored, counts } = JSON.parse(stdout);
  t.true(Math.abs(probabilities.One - Math.sin(0.5) ** 2) < 1e-12);
  t.deepEqual([unexplored, counts], [0, undefined]);
});

test("an entry is a name with arguments, or an expression", async (t) => {
  const text = 'namespace Deep { function Say(n : Int, label : String) : String { $"{label}{n}" } }';
  t.is((await onFile(t, text, "run", "--entry", "Say", "--arg", "label=a=b ", "--arg", "n=-2")).stdout, "a=b -2\n");
  t.is((await onFile(t, text, "run", "--entry", 'Deep.Say(1 + 1, "x")')).stdout, "x2\n");
});

test("a compile error shows the line and the dialect", async (t) => {
  const { code, stdout, stderr } = await onFile(t, "function Main() : Int {\n\tlet count = 1;\n\tcuont\n}", "check");
  t.deepEqual([code, stdout], [3, ""]);
  t.regex(
    stderr,
    /^my file.qs:3:2: error\[\w+\]: .*\n {2}3 \| {5}cuont\n {4}\| {5}\^{5}\n {2}hint: .*count.*\n.*modern/,
  );
});

test("the caret stays under the fault in wide text and on very long lines", (t) => {
  const excerpt = (sourceLine: string) => {
    const place = { path: "a.qs", line: 1, column: sourceLine.indexOf("bad") + 1, length: 3, sourceLine };
    return renderDiagnostic({ severity: "error", code: "C", message: "m", ...place })
      .split("\n")
      .slice(1);
  };
  t.is(excerpt("量e\u0301𝜃 bad")[1], `    | ${" ".repeat(5)}^^^`);
  const [line, caret] = excerpt(`${"x".repeat(1e5)}bad${"y".repeat(1e5)}`);
  t.true(line.length < 160);
  t.is(caret.indexOf("^"), line.indexOf("bad"));
});

test("tests are reported as text, TAP and JSON", async (t) => {
  const text = `@Test() function Good() : Unit {}
    @Test() operation Bad() : Unit { fail "two\\nlines"; }
    operation UnmarkedTest() : Unit {}`;
  const file = `namespace T { ${text} }`;
  const json = await onFile(t, file, "test", "--format", "json");
  t.is(json.code, 1);
  t.deepEqual(JSON.parse(json.stdout).tests, [
    { name: "T.Good", status: "passed", message: "" },
    { name: "T.Bad", status: "failed", message: "two\nlines" },
  ]);
  t.regex(
    (await onFile(t, file, "test", "--format", "tap")).stdout,
    /^TAP version 13\nok 1 - T.Good\nnot ok 2 - T.Bad\n.*\n1\.\.2\n$/s,
  );
  t.like(await onFile(t, file, "test", "--filter", "Good", "--seed", "1"), {
    code: 0,
    stdout: "passed  T.Good\n1 passed, 0 failed (seed 1)\n",
  });
  t.is((await onFile(t, file, "test", "--filter", "Absent")).code, 2);
});

test("a test with a parameter is refused by name", async (t) => {
  const { code, stderr } = await onFile(t, "namespace T { @Test() function Odd(n : Int) : Unit {} }", "test");
  t.is(code, 2);
  t.regex(stderr, /T.Odd has @Test, but a test takes no arguments/);
});

test("TAP starts with its version although no test has finished", async (t) => {
  const text = "namespace T { @Test() function Endless() : Unit { while true {} } }";
  const { stdout } = await onFile(t, text, "test", "--format", "tap", "--seed", "1", "--timeout", "0.1");
  t.is(stdout, "TAP version 13\n# seed 1\nBail out! timeout\n");
});

test("a password is hidden however its URL is spelled", async (t) => {
  t.regex((await ketvm(["worker", "REDIS://:my secret@localhost"])).stderr, /'REDIS:\/\/\*\*\*@localhost'/);
});

test("with no @Test, the tests are the operations without arguments that end in Test", async (t) => {
  const text =
    "namespace T { operation ATest() : Unit {} operation BTest(n : Int) : Unit {} function CTest() : Unit {} }";
  t.regex((await onFile(t, text, "test")).stdout, /^passed {2}T.ATest\n1 passed/);
});

test("trace, disasm, info and help", async (t) => {
  t.like(JSON.parse((await onFile(t, bell, "trace", "--format", "json")).stdout), {
    width: 2,
    gates: 2,
    counts: { H: 1, CX: 1 },
  });
  t.regex((await onFile(t, bell, "disasm")).stdout, /Main/);
  t.regex(
    (await ketvm(["info", "--threads", "3", "--max-memory", "1.5G"])).stdout,
    /threads +3\nmemory limit +1.5 GiB/,
  );
  t.is((await ketvm(["--version"])).stdout, `${version}\n`);
  const commands = [...(await ketvm(["--help"])).stdout.matchAll(/^ {2}(\w+) {2}/gm)].map(([, name]) => name);
  t.is(commands.length, 13);
  for (const name of commands)
    t.regex((await ketvm([name, "--help"])).stdout, new RegExp(`^Usage: ketvm ${name} [^]*--`));
});

test("wrong usage exits with 2, and names the cause", async (t) => {
  const cases: [string, RegExp][] = [
    ["rnu", /Did you mean run/],
    ["run", /PATH/],
    ["run gone.qs", /gone.qs: there is no such file/],
    ["run examples/bell.qs --shtos 5", /Did you mean --shots/],
    ["run examples/bell.qs --shots", /needs a value/],
    ["run examples/bell.qs --shots ten", /--shots must be a number/],
    ["run examples/bell.qs --seed 1 --seed 2", /twice/],
    ["run examples/bell.qs --shot 4", /--seed/],
    ["run examples/bell.qs --exact --shots 5", /--exact/],
    ["run examples/bell.qs --format xml", /text, json, jsonl, csv/],
    ["run examples/bell.qs --entry Nope", /Nope/],
    ["run examples/bell.qs --arg n", /NAME=VALUE/],
    ["run examples/bell.qs --noise 0.1", /three probabilities/],
    ["worker redis://:secret@localhost", /redis:\/\/\*\*\*@localhost/],
  ];
  for (const [line, message] of cases) {
    const { code, stdout, stderr } = await ketvm(line.split(" "), { cwd: root });
    t.deepEqual([code, stdout], [2, ""], line);
    t.regex(stderr, message);
  }
});

(process.platform === "linux" ? test : test.skip)("a full disk is reported", async (t) => {
  const { code, stderr } = await ketvm(["eval", "1"], { stdio: ["ignore", openSync("/dev/full", "w"), "pipe"] });
  t.is(code, 1);
  t.regex(stderr, /the disk is full/);
});

test("check refuses an intrinsic specialization that the entry calls", async (t) => {
  const { code, stderr } = await ketvm(["check", join(root, "spec-tests", "cases", "intrinsic-specialization.qs")]);
  t.is(code, 3);
  t.regex(stderr, /error\[InvalidGenerator\]/);
});
