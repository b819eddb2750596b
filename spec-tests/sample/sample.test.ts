import test from "ava";
import { RunError, StoppedError } from "../../host";
import { rowsOf as transposed } from "../../vm/sampling/transpose";
import { ENGINES, onQubits, programOf, shotsOf } from "../noise/support";
import { folderWith, ketvm } from "../support/command";

function rowsOf({ shots, bits, bitsPerShot, bytesPerShot }) {
  const bit = (shot, i) => (bits[shot * bytesPerShot + (i >> 3)] >> (i & 7)) & 1;
  return Array.from({ length: shots }, (_, shot) => Array.from({ length: bitsPerShot }, (_, i) => bit(shot, i)).join());
}

/** It returns what is sampled. Its shots branch apart around measurements and detectors, and join again. */
const memory = (turn) => `
  function Parity(results : Result[]) : Result { Std.Arrays.Count(r -> r == One, results) % 2 == 1 ? One | Zero }
  operation Main(detectors : Bool) : Result[] {
    use (data, probe, coin) = (Qubit[7], Qubit(), Qubit());
    mutable (all, parities, before) = ([], [], [Zero, size = 6]);
    X(data[0]);
    for round in 0..5 {
      for q in data { PauliError([(0.03, [PauliX])], [q]); }
      H(coin);
      ${turn}
      let side = MResetZ(coin);
      set all += [side];
      for i in 0..5 {
        mutable now = Zero;
        if side == One and i == 2 {
          set now = Measure([PauliZ, PauliZ], data[i..i + 1]);
          Detector([before[i], now]);
        } else {
          CNOT(data[i], probe);
          CNOT(data[i + 1], probe);
          set now = MResetZ(probe);
          Detector([now, before[i]]);
        }
        set parities += [Parity([before[i], now, round == 0 and i == 0 ? One | Zero])];
        set all += [now];
        set before w/= i <- now;
      }
      if side == One { Observable(2, [before[1]]); Observable(2, [before[1], One]); Observable(2, [One]); }
    }
    let last = MResetEachZ(data);
    Observable(2, last[0..0]);
    Observable(0, last[1..2]);
    detectors ? parities + [Parity(last[1..2]), Zero, Parity([last[0], One])] | all + last
  }`;

const noiseModel = { rules: [{ on: "measure", readout: [0.02, 0.05] }] };

for (const detectors of [false, true]) {
  test(`the ${detectors ? "detectors" : "measurements"} are those of the seed's shots, on every engine`, async (t) => {
    for (const turn of ["", "T(coin); H(coin);"]) {
      const program = await programOf(memory(turn));
      const options = { shots: 70, seed: 5, args: { detectors }, noiseModel };
      const expected = await shotsOf(program, options);
      for (const engine of ENGINES)
        t.deepEqual(rowsOf(await program.sample({ ...options, ...engine, detectors })), expected);
    }
  });
}

test("many shots come in order", async (t) => {
  const program = await programOf(memory(""));
  const options = { shots: 5000, seed: 5, args: { detectors: true }, threads: 1 };
  const samples = await program.sample({ ...options, detectors: true });
  t.like(samples, { shots: 5000, measurements: 0, detectors: 36, observables: 3, bitsPerShot: 39, bytesPerShot: 5 });
  t.deepEqual(rowsOf(samples), await shotsOf(program, options));
});

test("a table is transposed alike by both back ends, whatever its shape", (t) => {
  for (const [shots, width] of [
    [1, 1],
    [63, 3],
    [65, 8],
    [700, 9],
    [1500, 21],
  ]) {
    const stride = 2 * Math.ceil(shots / 64);
    const table = new Int32Array(64 * Math.ceil(width / 8) * stride).map((_, i) => Math.imul(i * i + 7, 0x9e3779b9));
    table.fill(0, 8 * width * stride);
    const bit = (shot, row) => (table[row * stride + (shot >> 5)] >> shot) & 1;
    const expected = new Uint8Array(shots * width).map((_, i) =>
      [0, 1, 2, 3, 4, 5, 6, 7].reduce((byte, k) => byte | (bit(Math.floor(i / width), 8 * (i % width) + k) << k), 0),
    );
    for (const backend of ["native", "ts"]) t.deepEqual(transposed(table, stride, shots, width, { backend }), expected);
  }
});

test("a block of shots may begin anywhere in its batch", async (t) => {
  // A tight memory limit cuts the batch into blocks of odd sizes.
  const program = await programOf(memory("T(coin); H(coin);"));
  const options = { shots: 3001, seed: 5, args: { detectors: true }, detectors: true, threads: 1 };
  const whole = await program.sample({ ...options, simulator: "dense" });
  const blocks = await program.sample({ ...options, simulator: "stabilizer", maxMemory: "60K" });
  t.true(Buffer.from(whole.bits).equals(blocks.bits));
});

test("a dense register is sampled as it is read out", async (t) => {
  const program = await programOf(`operation Main() : Result[] {
    use qs = Qubit[9];
    for i in 0..8 { Ry(1.0, qs[i]); CNOT(qs[i], qs[(i + 1) % 9]); }
    MResetEachZ(qs)
  }`);
  const options = { shots: 300, seed: 5, noiseModel, simulator: "dense" };
  t.deepEqual(rowsOf(await program.sample(options)), await shotsOf(program, options));
});

test("an observable is relative to the likelier outcome, and to Zero on a tie", async (t) => {
  const body = "H(a); Ry(2.5, b); let (x, y) = (MResetZ(a), MResetZ(b)); Observable(0, [x]); Observable(1, [y]);";
  const program = await onQubits("Result[]", `${body} [x, y == One ? Zero | One]`);
  t.deepEqual(
    rowsOf(await program.sample({ shots: 99, seed: 5, detectors: true })),
    await shotsOf(program, { shots: 99 }),
  );
});

test("a rare draw counts as noise", async (t) => {
  const program = await onQubits("Result", "if DrawRandomBool(0.2) { X(a); } let r = MResetZ(a); Detector([r]); r");
  t.deepEqual(
    rowsOf(await program.sample({ shots: 99, seed: 5, detectors: true })),
    await shotsOf(program, { shots: 99 }),
  );
});

test("a detector that is random without noise is named, with its place", async (t) => {
  const program = await onQubits("Unit", "Detector([M(b)]); H(a);\nDetector([MResetZ(a)]);");
  for (const engine of ENGINES) {
    const message = /detector 1 is not deterministic.*\n {4}at .*Main \(.*:2:1\)/;
    await t.throwsAsync(program.sample({ detectors: true, ...engine }), { instanceOf: RunError, message });
  }
});

test("the first shot that fails or has another length ends the run, after the rows before it", async (t) => {
  for (const [odd, message] of [
    ['fail "odd";', "odd"],
    ["let _ = M(b);", "it has 2 measurements where shot 0 has 1"],
    ["ConfigureQubitLoss(1.0);", "a measurement gave Loss"],
  ]) {
    const program = await onQubits("Bool", `let isOdd = DrawRandomBool(0.02); if isOdd { ${odd} } let _ = M(a); isOdd`);
    const first = (await shotsOf(program, { shots: 600 })).findIndex((shot) => shot !== "false");
    let rows = 0;
    const sampling = program.sample({ shots: 600, seed: 5, onRows: ({ shots }) => void (rows += shots) });
    await t.throwsAsync(sampling, { instanceOf: RunError, message: new RegExp(`^Shot ${first} failed: ${message}`) });
    t.is(rows, first);
  }
});

test("a stopped run keeps its first rows", async (t) => {
  const program = await onQubits("Unit", "H(a); let _ = MResetZ(a);");
  const controller = new AbortController();
  const options = { seed: 5, threads: 1, signal: controller.signal, onProgress: () => controller.abort() };
  const { partial } = await t.throwsAsync(program.sample({ ...options, shots: 2 ** 26 }), { instanceOf: StoppedError });
  t.true(partial.shots < 2 ** 26);
  const again = await program.sample({ seed: 5, threads: 1, shots: Math.max(1, partial.shots) });
  t.true(Buffer.from(partial.bits).equals(again.bits.subarray(0, partial.shots)));
});

test("the command writes 01 and b8", async (t) => {
  const cwd = folderWith(t, {
    "bits.qs": `operation Main() : Unit {
      use q = Qubit();
      for bit in [1, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0] { if bit == 1 { X(q); } let _ = MResetZ(q); }
    }`,
  });
  const run = async (...more) => (await ketvm(["sample", "bits.qs", "--shots", "2", ...more], { cwd })).stdout;
  t.is(await run(), "10000010100\n10000010100\n");
  t.is(await run("--format", "b8"), "A\x01A\x01");
});
