// What stays in lockstep, what joins again, and which engine `auto` takes. Results are checked against shots run alone.
import test from "ava";
import { workload } from "../shots/programs";
import { bytecodeOf, exactOf, program, shotsOf } from "../support/vm";

const STABILIZER = { backend: "native", simulator: "stabilizer" };
const AUTO = { backend: "native", simulator: "auto" };

/** Runs a batch, checks some of its shots against their replays, and gives it. */
function checked(t, bytecode, options, replayOn = { simulator: "sparse" }) {
  const run = shotsOf(bytecode, options);
  const last = options.shots - 1;
  for (const shot of [0, 1, 2, 3, 5, 8, 13, 21, last >> 1, last]) {
    t.is(run.texts[shot], shotsOf(bytecode, { ...options, firstShot: shot, shots: 1, engine: replayOn }).texts[0]);
  }
  return run;
}

const PREPARE = `use qs = Qubit[4]; use extra = Qubit(); ConfigurePauliNoise(0.02, 0.01, 0.02);
  ApplyToEach(H, qs); let results = MeasureEachZ(qs); let bits = ResultArrayAsBoolArray(results); mutable n = 0;`;
const FINISH = "n + 100 * MeasureInteger(qs + [extra])";

const IN_LOCKSTEP = {
  "a count": "for bit in bits { if bit { n += 1; } }",
  "Pauli gates and noise under a condition":
    "if bits[0] and not bits[1] { X(extra); ApplyIdleNoise(qs[0]); } else { Z(extra); }",
  "a decoder's qubit": "let at = ResultArrayAsInt(results) % 5 - 1; if at >= 0 { Y(qs[at]); }",
  "a table of corrections": "[I, X, Y, Z][BoolArrayAsInt(bits[0..1])](extra);",
  "a list of the checks that fired": "for at in Where(bit -> bit, bits) { X(qs[at]); n = 3 * n + at; }",
  "a loop whose length varies": "mutable k = BoolArrayAsInt(bits); while k > 0 { k /= 2; n += k; X(extra); }",
  "a sort": "n = Fold((a, b) -> 5 * a + b, 0, Sorted((a, b) -> a >= b, Where(bit -> bit, bits)));",
  "draws under a condition": "if bits[2] { n = DrawRandomInt(1, 6); if DrawRandomBool(0.3) { X(extra); } }",
  "a message": 'if bits[0] { Message($"{results}"); }',
  "Toffoli gates on measured qubits": "CCNOT(qs[0], qs[1], extra);",
};

const JOINING = {
  "an S that keeps the group": "for bit in bits { if bit { S(extra); } } let _ = M(extra);",
  "a preparation that is repeated":
    "for _ in 1..6 { repeat { Reset(extra); H(extra); n += 1; } until M(extra) == One; }",
  "a basis that is chosen by shot": "for bit in bits { if bit { H(extra); } if MResetZ(extra) == One { n += 1; } }",
  "teleported T gates": `H(extra);
    for _ in 1..12 { use magic = Qubit(); H(magic); T(magic); CNOT(extra, magic); if MResetZ(magic) == One { S(extra); } }
    H(extra);`,
  "a lost qubit":
    "ConfigureQubitLoss(0.05); for _ in 1..8 { X(extra); if IsLossResult(M(extra)) { n += 1; } } ConfigureQubitLoss(0.0);",
};

for (const [name, body] of Object.entries({ ...IN_LOCKSTEP, ...JOINING })) {
  test(`${name} ends on one path`, (t) => {
    const bytecode = bytecodeOf(program("Int", `${PREPARE}\n${body}\n${FINISH}`));
    const { paths, texts } = checked(t, bytecode, { shots: 2000, engine: STABILIZER, keepOutput: "all" });
    t.deepEqual(paths, ["stabilizer"]);
    t.true(new Set(texts).size > 8);
  });
}

for (const [name, body] of Object.entries(IN_LOCKSTEP)) {
  test(`${name} never splits`, (t) => {
    // With nothing measured after it, parts could not join again.
    const bytecode = bytecodeOf(program("Int", `${PREPARE}\n${body}\nn`));
    t.deepEqual(shotsOf(bytecode, { shots: 2000, engine: STABILIZER }).paths, ["stabilizer"]);
  });
}

test("a gate other than a Pauli under a condition splits", (t) => {
  const bytecode = bytecodeOf(program("Int", `${PREPARE} if bits[0] { H(extra); } n`));
  t.is(shotsOf(bytecode, { shots: 2000, engine: STABILIZER }).paths.length, 2);
});

test("every phrasing of the surface code stays in lockstep, with the same shots", (t) => {
  const run = (name) => shotsOf(bytecodeOf(workload(name), "Main(5, 4, 0.004)"), { shots: 5000, engine: AUTO });
  const plain = run("surface");
  for (const name of ["surface-mapped", "surface-structs", "surface-events", "surface-fired"]) {
    const { texts, paths } = run(name);
    t.deepEqual(paths, ["stabilizer"], name);
    t.deepEqual(texts, plain.texts, name);
  }
});

test("counts of many rows are exact, with sums worked out on the way", (t) => {
  const body = `use q = Qubit(); mutable (a, b, big) = (0, 5, 1 <<< 52);
    for i in 1..700 { H(q); let one = MResetZ(q) == One; a += one ? 1 | 0; if one { b -= i % 3; big += 1 <<< 44; } }
    (a, b, a - b, big)`;
  checked(t, bytecodeOf(program("(Int, Int, Int, Int)", body)), { shots: 600, engine: STABILIZER });
});

test("rows of a table stay apart when shots update different ones", (t) => {
  const body = `use q = Qubit(); H(q); let i = MResetZ(q) == One ? 1 | 0;
    mutable (a, b) = ([[0, 0], [0, 0]], [[0, 0], [0, 0]]);
    a[i][0] = 0; a[0][1] = 7;
    b[0][0] = 0; b[i][1] = 7;
    (a, b)`;
  const { texts } = shotsOf(bytecodeOf(program("(Int[][], Int[][])", body)), { shots: 40, engine: STABILIZER });
  t.deepEqual([...new Set(texts)].sort(), [
    "([[0, 7], [0, 0]], [[0, 0], [0, 7]])",
    "([[0, 7], [0, 0]], [[0, 7], [0, 0]])",
  ]);
});

test("a code whose checks take one ancilla at a time leaves amplitudes before they grow", (t) => {
  const body = `use data = Qubit[120]; mutable odd = false;
    for i in 0..59 { use a = Qubit(); H(a); CNOT(a, data[2 * i]); CNOT(a, data[2 * i + 1]); H(a); odd = odd != (MResetZ(a) == One);
      CNOT(data[2 * i], a); CNOT(data[2 * i + 1], a); Reset(a); }
    ResetAll(data); odd`;
  const heard = [];
  const engine = { ...AUTO, beforeLongWork: (work) => heard.push(work) };
  t.deepEqual([shotsOf(bytecodeOf(program("Bool", body)), { engine }).paths, heard], [["stabilizer"], []]);
});

test("auto takes amplitudes for a small program whose every shot has angles of its own", (t) => {
  const body = "use q = Qubit(); Ry(DrawRandomDouble(0.0, 3.0), q); MResetZ(q)";
  const { paths } = checked(t, bytecodeOf(program("Result", body)), { shots: 5000, engine: AUTO });
  t.is(paths.at(-1), "amplitudes");
});

test("a dense register that is measured at the end takes one path", (t) => {
  const { paths } = checked(t, bytecodeOf(workload("qaoa"), "Main(10, 2, 0.0)"), { shots: 5000, engine: AUTO });
  t.deepEqual(paths, ["amplitudes"]);
});

test("auto leaves the stabilizer engine where most gates are not Clifford", (t) => {
  const { paths } = checked(t, bytecodeOf(workload("qaoa"), "Main(12, 3, 0.00005)"), { shots: 4500, engine: AUTO });
  t.deepEqual([...new Set(paths)], ["amplitudes"]);
});

test("a dump that is shown gets amplitudes, and the other shots stay in lockstep", (t) => {
  const bytecode = bytecodeOf(program("Int", `${PREPARE} DumpMachine(); ${FINISH}`));
  const heard = [];
  const { paths } = checked(t, bytecode, { shots: 5000, engine: AUTO, onOutput: (output) => heard.push(output.kind) });
  t.deepEqual(paths, ["stabilizer", "amplitudes"]);
  t.is(heard.length, 1 + 10);
});

const CLUSTER = `use qs = Qubit[300]; ApplyToEach(H, qs); for i in 1..299 { CZ(qs[i - 1], qs[i]); }
  let parity = Measure([PauliZ, PauliX, PauliZ], qs[6..8]); let coin = M(qs[100]);
  for i in 1..299 { CZ(qs[i - 1], qs[i]); }
  for i in 0..299 { if i != 100 { H(qs[i]); } } ResetAll(qs[99..101]);`;

test("an exact run of a wide Clifford program takes the stabilizer engine", (t) => {
  const bytecode = bytecodeOf(program("(Result, Result)", `${CLUSTER} (parity, coin)`));
  for (const backend of ["native", "ts"]) {
    const { probabilities } = exactOf(bytecode, { engine: { backend, maxMemory: 2 ** 24 } });
    t.deepEqual(Object.fromEntries(probabilities), { "(Zero, Zero)": 0.5, "(Zero, One)": 0.5 });
  }
});

test("a start again on another engine repeats neither messages nor the host's intrinsics", (t) => {
  const source = program(
    "Unit",
    `Note(1); Message("a"); ${CLUSTER} Note(2); Message("b");`,
    "function Note(n : Int) : Unit { body intrinsic; }",
  );
  const seen = [];
  const intrinsics = new Map([["main.Note", ([n]) => (seen.push(n), [])]]);
  const { paths } = shotsOf(bytecodeOf(source), { intrinsics, onOutput: ({ text }) => seen.push(text) });
  t.deepEqual([paths, seen], [["stabilizer"], [1, "a", 2, "b"]]);
});

test("a block that outgrows the memory limit gets smaller", (t) => {
  const bytecode = bytecodeOf(workload("surface"), "Main(5, 2, 0.01)");
  const small = shotsOf(bytecode, { shots: 20_000, engine: { ...AUTO, maxMemory: 2 ** 18 } });
  t.true(small.paths.length > 1);
  t.deepEqual(small.texts, shotsOf(bytecode, { shots: 20_000, engine: AUTO }).texts);
});

test("a block whose columns outgrow their room gets smaller", (t) => {
  const body =
    "use q = Qubit(); mutable all = []; for _ in 1..40000 { H(q); all += [MResetZ(q)]; } all[7] == all[39999]";
  const options = { shots: 65_536, engine: { ...STABILIZER, maxMemory: 2 ** 26 } };
  t.true(checked(t, bytecodeOf(program("Bool", body)), options).paths.length > 1);
});

test("paths that hold different released qubits are not joined", (t) => {
  const bytecode = bytecodeOf(
    program(
      "Bool",
      "let (a, b) = Pair(); let _ = DrawRandomBool(0.5); a == b",
      `operation Fresh() : Qubit { use q = Qubit(); q }
      operation Pair() : (Qubit, Qubit) { let a = Fresh(); let b = Fresh(); DrawRandomBool(0.5) ? (a, a) | (a, b) }`,
    ),
  );
  t.deepEqual(Object.fromEntries(exactOf(bytecode).probabilities), { true: 0.5, false: 0.5 });
  for (const simulator of ["sparse", "stabilizer"]) checked(t, bytecode, { shots: 64, engine: { simulator } });
});

for (const [name, idle] of Object.entries({
  "idle qubits": "use pad = Qubit[700];",
  "many qubits that are set": "use pad = Qubit[5000]; within { ApplyToEachA(X, pad); } apply",
  "a large table": "let table = SequenceI(0, 100000);",
})) {
  test(`${name} do not stop paths from joining`, (t) => {
    const loop = "{ for _ in 1..60 { H(a); if MResetZ(a) == One { Z(q); } } }";
    const uses = idle.includes("table") ? "if table[7] != 7 { X(q); }" : "";
    const body = `use (q, a) = (Qubit(), Qubit()); X(q); ${idle} ${loop} ${uses} MResetZ(q)`;
    const { probabilities, unexplored } = exactOf(bytecodeOf(program("Result", body)));
    t.deepEqual([[...probabilities], unexplored], [[["One", 1]], 0]);
  });
}
