// What the benchmark measures. A target is `{ faster: k }`, k times the other's speed, or `{ within: k }`, at most k
// times its time. `tune` is a smaller instance on which a peer's settings are chosen; `quick` replaces `args` under
// --quick; `check` is an instance small enough to compare distributions on.
import { chartRow, denseRow, memoryRow, programRow, sharedShotsRow, startUpRow, sweepRow } from "./measures.mjs";

const layersCheck = { args: [4, 3], shots: 2000 };
const layers18 = { workload: "layers", args: [18, 20], tune: [15, 20], quick: [10, 20], check: layersCheck };
const neighbours = { double: { within: 1 }, single: { within: 0.55 } };

export const rows = {
  "start-up": startUpRow({ workload: "layers", args: [4, 2], target: { within: 2.5 } }),

  "layers-18": programRow({ ...layers18, targets: { "qsharp-lang": { faster: 50 }, qdk: undefined } }),
  "layers-18-ts": programRow({ ...layers18, flags: ["--backend", "ts"], targets: { "qsharp-lang": { faster: 10 } } }),
  search: programRow({
    workload: "search",
    args: [15, 4321],
    tune: [13, 1234],
    quick: [10, 321],
    check: { args: [3, 5], shots: 2000 },
    targets: { "qsharp-lang": { faster: 25 }, qdk: undefined },
  }),
  adder: programRow({
    workload: "adder",
    args: [40, 16, 150],
    tune: [40, 12, 5],
    quick: [40, 8, 10],
    certain: true,
    targets: { "qsharp-lang": { faster: 20 }, qdk: undefined },
  }),
  classical: programRow({
    workload: "classical",
    args: [16],
    tune: [1],
    quick: [1],
    certain: true,
    targets: { "qsharp-lang": { faster: 20 }, qdk: undefined },
  }),

  layers: denseRow({ workload: "layers", args: [26, 20], tune: [22, 20], quick: [14, 6], qsim: neighbours }),
  fourier: denseRow({ workload: "fourier", args: [26], tune: [22], quick: [14], qsim: neighbours }),
  ising: denseRow({
    workload: "ising",
    args: [5, 5, 10, "1.0"],
    tune: [3, 7, 10, "1.0"],
    quick: [3, 4, 5, "1.0"],
    qsim: neighbours,
  }),
  pairs: denseRow({
    workload: "pairs",
    args: [26, 16],
    tune: [22, 16],
    quick: [14, 6],
    qsim: { double: { within: 1.25 }, single: { within: 0.7 } },
  }),
  // ketvm measures the first qubits of layers.qs before the last have joined, so it never holds that whole vector.
  // The rows about size use circuits that leave it no such way out.
  "30-qubits": memoryRow({ workload: "fourier", args: [30], quick: [22] }),

  "layers-shots": sharedShotsRow({
    workload: "layers",
    args: [24, 20],
    tune: [18, 20],
    quick: [12, 6],
    shots: 10_000,
    check: layersCheck,
    target: { within: 2 },
  }),
  teleport: programRow({
    workload: "teleport",
    args: [10],
    shots: 500_000,
    check: { args: [3], shots: 2000 },
    targets: { "qsharp-lang": { faster: 15 }, qdk: undefined, aer: undefined },
  }),
  memory: programRow({
    workload: "memory",
    args: [7, 7, 0.001],
    shots: 500_000,
    check: { args: [3, 2, 0.05], shots: 8000 },
    targets: { "qsharp-lang": { faster: 100 }, qdk: undefined, aer: undefined },
  }),
  sweep: sweepRow({ points: 1000, quickPoints: 40, shots: 1000, aer: { within: 1 }, twoThreads: { faster: 1.7 } }),
  "long-sweep": sweepRow({ points: 10_000, quickPoints: 100, shots: 1000 }),

  chart: chartRow({ workload: "pairs", depth: 16, qubits: [12, 14, 16, 18, 20, 22, 24, 26], quick: [8, 10, 12] }),
};
