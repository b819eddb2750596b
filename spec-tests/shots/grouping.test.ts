import test from "ava";
import { runExact, runShots } from "../../vm";
import { bytecodeOf, program, settingsOf, shotsOf } from "../support/vm";
import { ENGINES, PROGRAMS, SCRAMBLE, workload } from "./programs";

const SHOTS = 200;

function oneAtATime(bytecode, { shots, firstShot = 0, ...options }) {
  return Array.from({ length: shots }, (_, i) => shotsOf(bytecode, { ...options, firstShot: firstShot + i }).shots[0]);
}

function textsOf(shots) {
  return shots.map((shot) => shot.text);
}

for (const [name, [source, entry]] of Object.entries(PROGRAMS)) {
  test(`grouped shots equal single shots on every engine: ${name}`, (t) => {
    const bytecode = bytecodeOf(source, entry);
    const alone = textsOf(oneAtATime(bytecode, { shots: SHOTS, translate: false }));
    t.true(new Set(alone).size > 1);
    for (const engine of ENGINES) t.deepEqual(shotsOf(bytecode, { shots: SHOTS, engine }).texts, alone);
    t.deepEqual(shotsOf(bytecode, { shots: SHOTS, translate: "eager" }).texts, alone);
    t.deepEqual(shotsOf(bytecode, { shots: 25 * SHOTS }).texts.slice(0, SHOTS), alone);
    t.deepEqual(shotsOf(bytecode, { shots: 7, firstShot: 101 }).texts, alone.slice(101, 108));
  });
}

test("continuous and wide draws are the same grouped and alone, past shot 2^32 too", (t) => {
  const draws = "(DrawRandomDouble(-1.0, 3.0), DrawRandomInt(-0x7fffffffffffffff, 0x7fffffffffffffff))";
  const bytecode = bytecodeOf(program("(Double, Int)", draws));
  const options = { shots: 300, firstShot: 2 ** 32 - 100, seed: 2 ** 53 - 1 };
  const { texts } = shotsOf(bytecode, options);
  t.deepEqual(texts, textsOf(oneAtATime(bytecode, options)));
  t.is(new Set(texts).size, 300);
});

test("a certain measurement uses up a draw, as an uncertain one does", (t) => {
  const after = (first) => {
    const source = program("Result", `use (a, b) = (Qubit(), Qubit()); ${first}; Reset(a); H(b); MResetZ(b)`);
    return shotsOf(bytecodeOf(source), { shots: 200 }).texts;
  };
  t.deepEqual(after("X(a)"), after("H(a)"));
  t.notDeepEqual(after("X(a)"), after("Reset(a)"));
});

test("shots share one path for each outcome", (t) => {
  const cat = program("Int", "use qs = Qubit[9]; H(qs[0]); ApplyCNOTChain(qs); MeasureInteger(qs)");
  t.is(shotsOf(bytecodeOf(cat), { shots: 10_000 }).groups, 2);
});

test("resetting all that is in superposition splits no path", (t) => {
  const body = `use qs = Qubit[12]; ${SCRAMBLE} let first = M(qs[0]); ResetAll(qs); first`;
  t.is(shotsOf(bytecodeOf(program("Result", body)), { shots: 10_000 }).groups, 2);
});

test("paths that meet again go on as one", (t) => {
  t.true(shotsOf(bytecodeOf(workload("teleport"), "Main(10)"), { shots: 20_000 }).groups < 10);
});

const TALKATIVE = program(
  "Unit",
  `use (q, phased) = (Qubit(), Qubit());
  for i in 1..5 {
    H(q);
    if MResetZ(q) == One { R(PauliI, 1.0, phased); if i == 2 { Message("one"); } }
  }
  DumpMachine();
  Message("end");`,
);

function rounded(output) {
  return output.map((item) => item.text ?? [...item.amplitudes.values].map((part) => Math.round(part * 1e9) + 0));
}

test("each shot keeps its own messages and global phase", (t) => {
  const bytecode = bytecodeOf(TALKATIVE);
  const options = { shots: 2000, keepOutput: "all" };
  t.deepEqual(
    shotsOf(bytecode, options).shots.map((shot) => rounded(shot.output)),
    oneAtATime(bytecode, options).map((shot) => rounded(shot.output)),
  );
});

test("the listener hears the first shot and no other", (t) => {
  const bytecode = bytecodeOf(TALKATIVE);
  for (let firstShot = 0; firstShot < 20; firstShot++) {
    const heard = [];
    shotsOf(bytecode, { shots: 2000, firstShot, onOutput: (output) => heard.push(output) });
    t.deepEqual(rounded(heard), rounded(shotsOf(bytecode, { firstShot, keepOutput: "all" }).shots[0].output));
  }
});

// These programs end with `fail`, which spares them the resets and their thousands of paths.
const STARTED = "function Started() : Unit { body intrinsic; }";
const WIDE = program(
  "Int",
  `Message("start");
  Started();
  use qs = Qubit[14]; ${SCRAMBLE}
  for q in qs[0..2] { if M(q) == One { S(qs[5]); } H(q); CNOT(q, qs[13]); }
  let n = MeasureInteger(qs[4..6]);
  Message($"{n}");
  fail $"{n} {M(qs[0])}";`,
  STARTED,
);

for (const backend of ["ts", "native"]) {
  test(`with no memory for copies, parts are replayed to the same result: ${backend}`, (t) => {
    const bytecode = bytecodeOf(WIDE, "Main()");
    const run = (maxMemory, shots) => {
      let starts = 0;
      const heard = [];
      const intrinsics = new Map([["main.Started", () => (starts++, [])]]);
      const engine = { backend, simulator: "dense", maxMemory };
      const options = { shots, engine, intrinsics, onOutput: ({ text }) => heard.push(text) };
      const messages = shotsOf(bytecode, options).shots.map(({ outcome }) => outcome.failure.message);
      return { messages, heard, starts };
    };
    const roomy = run(2 ** 30, 200);
    t.is(roomy.starts, 1);
    // The least memory in which one shot runs.
    let tight = 2 ** 18;
    while (run(tight, 1).messages[0] !== roomy.messages[0]) tight *= 1.05;
    const replayed = run(Math.ceil(tight), 200);
    t.true(replayed.starts > 1);
    t.deepEqual({ ...replayed, starts: 1 }, roomy);
  });
}

test("exact weights are the same when paths are replayed", (t) => {
  const body = `Started(); use qs = Qubit[14]; ${SCRAMBLE}
    for q in qs[0..2] { let _ = M(q); H(q); CNOT(q, qs[13]); }
    fail $"{DrawRandomInt(0, 2) + MeasureInteger(qs[0..0])}";`;
  const bytecode = bytecodeOf(program("Unit", body, STARTED));
  const run = (maxMemory) => {
    let starts = 0;
    const intrinsics = new Map([["main.Started", () => (starts++, [])]]);
    const { outcomes } = runExact(bytecode, settingsOf({ engine: { simulator: "dense", maxMemory }, intrinsics }));
    return {
      starts,
      weights: outcomes.map(({ outcome, weight }) => `${outcome.failure.message} ${weight.toFixed(10)}`).sort(),
    };
  };
  const tight = run(1.7 * 2 ** 18);
  t.true(tight.starts > 1);
  t.deepEqual({ ...tight, starts: 1 }, run(2 ** 30));
});

test("a shot that does not fit in memory fails, and the others go on", (t) => {
  const body = `if DrawRandomBool(0.5) { use qs = Qubit[16]; ${SCRAMBLE} ResetAll(qs); }`;
  const { shots } = shotsOf(bytecodeOf(program("Unit", body)), {
    shots: 50,
    engine: { maxMemory: 2 ** 16, simulator: "dense" },
  });
  t.deepEqual([...new Set(textsOf(shots))].sort(), ["!OutOfMemory", "()"]);
  t.is(shots.find(({ text }) => text !== "()").outcome.failure.stack.at(-1).callable, "main.Main");
});

test("a stop keeps the groups that had finished", (t) => {
  const bytecode = bytecodeOf(program("Int", "let n = DrawRandomBool(0.1) ? 1 | 3; while n > 2 {} n"));
  let polls = 0;
  const groups = runShots(bytecode, settingsOf({ shots: 1000, shouldStop: () => ++polls > 100 }));
  const values = [];
  let next = groups.next();
  for (; !next.done; next = groups.next()) if (next.value) values.push(next.value.outcome.value);
  t.is(next.value, "stopped");
  t.deepEqual(values, [1]);
});
