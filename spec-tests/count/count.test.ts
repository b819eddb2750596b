import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { compile, StoppedError, UsageError } from "../../host";
import { Gate } from "../../vm/bytecode/gates";
import { classicalBuiltins } from "../../vm/builtins";
import { countBuiltins } from "../../vm/count/builtins";
import { folderWith, ketvm, root } from "../support/command";
import { compileSource, evaluate, runSnippet } from "../support/run";

const imports = "import Std.Arithmetic.*, Std.Diagnostics.*, Std.Math.*, Std.ResourceEstimation.*, Std.TableLookup.*;";

async function count(body, options?) {
  return (await compileSource(`${imports} operation Main() : Unit { ${body} }`)).count(options);
}

test("gate counts and depths of native gates are those of a trace", async (t) => {
  const program = await compileSource(`operation Main() : Unit {
    use q = Qubit[4];
    H(q[0]); T(q[0]); CNOT(q[0], q[1]); Adjoint T(q[1]); T(q[2]); CCNOT(q[1], q[2], q[3]); CCNOT(q[0], q[1], q[3]);
    Rzz(0.3, q[2], q[3]); SWAP(q[0], q[2]); Adjoint S(q[0]); let _ = MResetZ(q[0]); ResetAll(q);
  }`);
  const [counted, traced] = [await program.count(), await program.trace({ seed: 1 })];
  t.like(counted, { counts: traced.counts, gates: traced.gates, depth: traced.depth, tDepth: 2, cczDepth: 2 });
  t.is((await program.count({ cczTDepth: 3 })).tDepth, 8);
});

test("a controlled gate is taken apart, with its work qubits", async (t) => {
  const { counts, numQubits } = await count("use q = Qubit[6]; Controlled Z(q[1...], q[0]);");
  t.deepEqual([counts, numQubits], [{ H: 2, CCX: 7 }, 9]);
});

test("repeated and cached blocks add their gates and depths", async (t) => {
  const block =
    "H(q[0]); T(q[0]); CCNOT(q[0], q[1], q[2]); Rz(0.1, q[2]); Reset(q[2]); CNOT(q[2], q[0]); CNOT(q[0], q[1]);";
  const plain = await count(`use q = Qubit[3]; for _ in 1..6 { ${block} }`);
  const cached = `if BeginEstimateCaching("a", 0) { ${block} EndEstimateCaching(); }`;
  t.deepEqual(await count(`use q = Qubit[3]; within { RepeatEstimates(6); } apply { ${block} }`), plain);
  t.deepEqual(
    await count(`use q = Qubit[3]; within { RepeatEstimates(2); } apply { for _ in 1..3 { ${cached} } }`),
    plain,
  );
});

test("a lookup has a CNOT gate for each bit that it writes, though its parts are recalled", async (t) => {
  const cnots = async (table) => (await count(`use q = Qubit[5]; Select(${table}, q[0..2], q[3..4]);`)).counts.CX;
  const empty = await cnots("[[false, false], size = 8]");
  t.is(await cnots("[[false, false], size = 3] + [[true, true], size = 5]"), empty + 10);
  t.is(await cnots("[[true, true]] + [[false, true], size = 7]"), empty + 9);
});

test("figures past 2^53 are exact, and the command writes them as numbers", async (t) => {
  const body = `use q = Qubit(); Rz(0.1, q);
    within { RepeatEstimates(2^62 + 1); RepeatEstimates(1001); } apply { T(q); }`;
  const expected = String((2n ** 62n + 1n) * 1001n);
  t.like(await count(body), { tCount: expected, tDepth: expected, counts: { T: expected, Rz: 1 }, rotationDepth: 1 });
  const cwd = folderWith(t, { "big.qs": `${imports} operation Main() : Unit { ${body} }` });
  const { code, stdout } = await ketvm(["count", "big.qs", "--format", "json"], { cwd });
  t.is(code, 0);
  t.true(stdout.includes(`"tCount":${expected},`));
  t.is(JSON.parse(stdout).rotationCount, 1);
});

test("layers that are only declared take no memory", async (t) => {
  const { rotationDepth, rotationCount } = await count(
    "use q = Qubit(); within { RepeatEstimates(10^14); } apply { Rz(0.1, q); T(q); Rx(0.1, q); } Ry(0.1, q);",
  );
  t.deepEqual([rotationDepth, rotationCount], [2e14 + 1, 2e14 + 1]);
});

test("a measurement is a seeded coin, or what the caller or the program asks for", async (t) => {
  const body = "use q = Qubit(); for _ in 1..200 { if M(q) == One { T(q); } }";
  const ones = async (options) => (await count(body, options)).tCount;
  const tosses = [await ones({}), await ones({ seed: 0 }), await ones({ seed: 1 }), await ones({ seed: 2 })];
  t.is(tosses[0], tosses[1]);
  t.true(new Set(tosses).size > 1 && tosses.every((n) => n > 70 && n < 130));
  t.deepEqual([await ones({ outcomes: "zero" }), await ones({ outcomes: "one" })], [0, 200]);
  t.is((await count(`use p = Qubit(); PostSelectZ(One, p); if M(p) == One { T(p); }`, { outcomes: "zero" })).tCount, 1);
});

test("the program's own draws cover their ranges", async (t) => {
  const { counts } = await count(`import Std.Random.*; use q = Qubit();
    for _ in 1..3000 {
      [X, Y, Z][DrawRandomInt(-1, 1) + 1](q);
      if DrawRandomBool(0.1) { H(q); }
      if DrawRandomDouble(2.0, 4.0) < 2.5 { T(q); }
    }`);
  for (const [name, mean] of Object.entries({ X: 1000, Y: 1000, Z: 1000, H: 300, T: 750 })) {
    t.true(Math.abs(counts[name] - mean) < 120, name);
  }
});

test("dumps, checks and noise pass, and messages are kept", async (t) => {
  const result = await count(`use q = Qubit[2]; ConfigurePauliNoise(1.0, 0.0, 0.0); ConfigureQubitLoss(1.0); X(q[0]);
    ApplyIdleNoise(q[0]); DumpMachine(); DumpRegister(q); Fact(CheckAllZero(q), "zero"); Message($"{IsResourceEstimating()}");`);
  t.deepEqual([result.failure, result.counts, result.output], [undefined, { X: 1 }, [{ message: "true" }]]);
});

test("a simulation ignores every hint", async (t) => {
  const hints = `${imports} use q = Qubit(); mutable runs = 0; EnableManualMemoryComputeArchitecture(); Std.Memory.Store(q);
    for _ in 1..3 { if BeginEstimateCaching("a", 0) { set runs += 1; EndEstimateCaching(); } }
    within { RepeatEstimates(4); } apply { X(q); AccountForEstimates([TCount(1)], 7, [q]); }
    (runs, MResetZ(q), IsResourceEstimating())`;
  t.is(await evaluate(hints), "(3, One, false)");
  const { counts } = await (await compile({ snippet: "use q = Qubit[3]; Adjoint AND(q[0], q[1], q[2]);" })).trace();
  t.deepEqual(counts, { CCX: 1, Reset: 1 });
  t.is((await runSnippet(`${imports} EndEstimateCaching();`)).failures.length, 0);
});

test("a classic program has its estimation calls, its assertions pass, and ApplyAnd is undone by measuring", async (t) => {
  const program = await compileSource(
    `namespace Old {
      open Microsoft.Quantum.Arithmetic; open Microsoft.Quantum.Canon; open Microsoft.Quantum.Diagnostics;
      open Microsoft.Quantum.Intrinsic; open Microsoft.Quantum.ResourceEstimation;
      @EntryPoint() operation Main() : Unit {
        use q = Qubit[3];
        for _ in 1..5 {
          if BeginEstimateCaching("and", SingleVariant()) {
            within { ApplyAnd(q[0], q[1], q[2]); } apply { T(q[2]); }
            EndEstimateCaching();
          }
        }
        AssertQubit(One, q[0]); AssertProbInt(3, 0.5, LittleEndian(q), 0.0);
        AccountForEstimates([CczCount(100)], PSSPCLayout(), q);
        borrow b = Qubit() { X(b); }
      }
    }`,
    "classic",
  );
  t.like(await program.count(), { numQubits: 4, tCount: 5, cczCount: 105, measurementCount: 5, failure: undefined });
});

test("a failure names its cause and place, beside the figures so far", async (t) => {
  const cases = {
    "CNOT(q[0], q[0]);": "QubitUniqueness",
    "Controlled CNOT([q[1]], (q[0], q[1]));": "QubitUniqueness",
    "X({ use gone = Qubit(); gone });": "QubitUsedAfterRelease",
    "Rx(0.0 / 0.0, q[0]);": "InvalidRotationAngle",
    "Exp([PauliX], 0.1, q);": "Fail",
    "ApplyUnitary([[Complex(1.0, 0.0)]], []);": "NotCountable",
    "EndEstimateCaching();": "InvalidEstimate",
    "BeginRepeatEstimates(-1);": "InvalidEstimate",
    "AccountForEstimates([TCount(-1)], PSSPCLayout(), q);": "InvalidEstimate",
    "AccountForEstimates([(9, 1)], PSSPCLayout(), q);": "InvalidEstimate",
    "AccountForEstimates([], 2, q);": "InvalidEstimate",
    "AccountForEstimates([RotationCount(5), RotationDepth(2)], PSSPCLayout(), q);": "InvalidEstimate",
    "within { RepeatEstimates(2^60); } apply { Rz(0.1, q[0]); }": "CountTooLarge",
    "EnableManualMemoryComputeArchitecture(); use p = Qubit(); Std.Memory.Store(p); H(p);": "MemoryCompute",
    "use many = Qubit[2^40];": "OutOfMemory",
  };
  for (const [statement, code] of Object.entries(cases)) {
    const { failure, tCount } = await count(`use q = Qubit[2]; T(q[0]); ${statement}`);
    t.deepEqual([failure?.code, failure?.stack.at(-1)?.place?.path, tCount], [code, "Test.qs", 1], statement);
  }
});

test("a count can be stopped, and refuses the options of a simulation", async (t) => {
  const endless = "use q = Qubit(); repeat { T(q); } until M(q) == One;";
  const signal = new AbortController().signal;
  for (const options of [{}, { signal }]) {
    const error = await t.throwsAsync(count(endless, { outcomes: "zero", timeout: 0.2, ...options }), {
      instanceOf: StoppedError,
    });
    t.is(error.reason, "timeout");
  }
  for (const options of [{ noise: [0, 0, 0] }, { outcomes: "half" }, { seed: -1 }]) {
    await t.throwsAsync(count("", options), { instanceOf: UsageError });
  }
});

test("the command ends with 1 and a warning when the program fails", async (t) => {
  const cwd = folderWith(t, { "a.qs": 'operation Main(n : Int) : Unit { use q = Qubit[n]; fail "no"; }' });
  const { code, stdout, stderr } = await ketvm(["count", "a.qs", "--arg", "n=5000"], { cwd });
  t.is(code, 1);
  t.regex(stdout, /numQubits +5000/);
  t.regex(stderr, /cover only a part[^]*error\[Fail\]: no/);
});

test("a count provides every intrinsic of the libraries", (t) => {
  const folder = join(root, "library");
  const files = readdirSync(folder, { recursive: true }).filter((path) => path.endsWith(".qs"));
  const declaration = /(?:operation|function) (\w+)[^{]*\{\s*body intrinsic/g;
  const names = files.flatMap((path) =>
    [...readFileSync(join(folder, path), "utf8").matchAll(declaration)].map(([, name]) => name),
  );
  const compiled = (name) => name in Gate || name === "CX" || name === "Default";
  t.true(names.length > 100);
  t.deepEqual(
    names.filter((name) => !compiled(name) && !(name in countBuiltins) && !(name in classicalBuiltins)),
    [],
  );
});
