// Programs whose paths split, join and fail in every way, each with finitely many likely outcomes.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { program } from "../support/vm";

export const ENGINES = ["ts", "native"].flatMap((backend) =>
  ["auto", "dense", "sparse", "stabilizer"].map((simulator) => ({ backend, simulator })),
);

export function workload(name) {
  return readFileSync(join(__dirname, "..", "bench", "workloads", `${name}.qs`), "utf8");
}

/** Entangles all of `qs`, with no two amplitudes alike. */
export const SCRAMBLE = `
  for layer in 1..2 {
    for i in IndexRange(qs) { Ry(0.4 + 0.3 * IntAsDouble(i * layer), qs[i]); Rz(0.7, qs[i]); }
    for i in 1..Length(qs) - 1 { CNOT(qs[i - 1], qs[i]); }
  }`;

export const PROGRAMS = {
  teleportation: [workload("teleport"), "Main(4)"],
  "a noisy repetition code": [workload("memory"), "Main(3, 2, 0.05)"],
  "repeat until success": [
    program(
      "(Int, Result)",
      `use (q, flag) = (Qubit(), Qubit());
      mutable tries = 0;
      repeat { tries += 1; Ry(2.0, flag); Controlled Rx([flag], (0.9, q)); } until MResetZ(flag) == One;
      (tries, MResetZ(q))`,
    ),
  ],
  "array updates on both sides of a split": [
    program(
      "(Int[], Int[], Int[])",
      `use q = Qubit();
      mutable (counts, log, early) = ([0, 0, 0], [], []);
      for i in 0..4 {
        counts w/= i % 3 <- counts[i % 3] + 1;
        H(q);
        if MResetZ(q) == One { counts w/= 0 <- 10 * i; log += [i]; }
        if i == 2 { early = counts; }
      }
      (counts, log, early)`,
    ),
  ],
  "failures among values": [
    program(
      "Int",
      `use qs = Qubit[3];
      ApplyToEach(H, qs);
      let n = MeasureInteger(qs);
      if n == 1 { fail "one"; }
      if n == 2 { X(qs[0]); }
      [1, 2, 3, 4, 5, 6][n] / (n - 3)`,
    ),
  ],
  "classical draws": [
    program(
      "(Int, Bool, Int)",
      `let n = DrawRandomInt(-2, 4);
      (n, DrawRandomBool(0.1 * IntAsDouble(n + 2)), DrawRandomInt(0x7ffffffffffffffd, 0x7fffffffffffffff))`,
    ),
  ],
  "joint measurements": [
    program(
      "Result[]",
      `use qs = Qubit[3]; ${SCRAMBLE}
      let first = Measure([PauliX, PauliY, PauliI], qs);
      if first == One { T(qs[2]); }
      [first, Measure([PauliY], [qs[2]]), MeasureAllZ(qs)] + MResetEachZ(qs)`,
    ),
  ],
  "a register measured out of order": [
    program(
      "Result[]",
      `use qs = Qubit[8]; ${SCRAMBLE}
      use spare = Qubit();
      let first = M(qs[3]);
      let order = first == One ? [7, 0, 5, 3] | [1, 6, 3, 2];
      let results = ForEach(MResetZ, Subarray(order, qs) + [spare]);
      H(qs[4]);
      let last = M(qs[4]);
      ResetAll(qs);
      results + [last]`,
    ),
  ],
  "a borrowed qubit left entangled": [
    program(
      "Result",
      `use q = Qubit();
      borrow others = Qubit[2] { Ry(1.0, others[0]); H(others[1]); CCNOT(others[0], others[1], q); }
      MResetZ(q)`,
    ),
  ],
  "noise that changes, on gates with work qubits": [
    program(
      "Int",
      `use qs = Qubit[4];
      ApplyToEach(H, qs[0..2]);
      ConfigurePauliNoise(0.01, 0.02, 0.01);
      Controlled X(qs[0..2], qs[3]);
      if M(qs[0]) == One { ConfigurePauliNoise(0.2, 0.0, 0.0); } else { ConfigurePauliNoise(NoNoise()); }
      ApplyIdleNoise(qs[1]);
      MeasureInteger(qs)`,
    ),
  ],
  "noisy teleportation": [
    workload("teleport").replace("Ry(1.0", "Std.Diagnostics.ConfigurePauliNoise(0.01, 0.005, 0.02); Ry(1.0"),
    "Main(3)",
  ],
  "qubit loss": [
    program(
      "(Result[], Bool)",
      `ConfigureQubitLoss(0.08);
      ConfigurePauliNoise(0.03, 0.0, 0.0);
      use qs = Qubit[3];
      H(qs[0]); X(qs[1]); CCNOT(qs[0], qs[1], qs[2]); Rxx(1.0, qs[0], qs[1]); SWAP(qs[1], qs[2]);
      Relabel(qs, qs[1...] + qs[...0]);
      (MeasureEachZ(qs), M(qs[0]) == One)`,
    ),
  ],
  "counted calls": [
    program(
      "Int",
      `use q = Qubit();
      StartCountingOperation(X);
      for _ in 1..4 { H(q); if M(q) == One { X(q); } }
      StopCountingOperation(X)`,
    ),
  ],
};
