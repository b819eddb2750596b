import test from "ava";
import { logicalCounts, referenceCounts } from "./compare";
import { gates, library, mixture, probe } from "./programs";

async function agrees(t, source) {
  t.deepEqual(await logicalCounts(source), await referenceCounts(source), source);
}

for (const [group, calls] of Object.entries({ gates, library })) {
  test.serial(`${group}: each operation costs what it does in the QDK, under every functor`, async (t) => {
    const makers = Object.values(calls);
    // The reference takes longer to start on a program than to count it.
    for (let i = 0; i < makers.length; i += 5) await agrees(t, probe(makers.slice(i, i + 5), i, 12));
  });
}

test.serial("branches, and repeated, cached and declared blocks cost what they do in the QDK", async (t) => {
  for (let seed = 0; seed < 12; seed++) await agrees(t, mixture(seed));
});

test.serial("an automatic memory reads and writes as often as the QDK's", async (t) => {
  for (let seed = 0; seed < 6; seed++) {
    const first = `EnableMemoryComputeArchitecture(${3 + seed}, ${seed % 2});`;
    await agrees(t, mixture(seed, first, Object.values(gates)));
  }
});

test.serial("a manual memory has the QDK's figures", (t) =>
  agrees(
    t,
    `import Std.ResourceEstimation.*, Std.Memory.*;
    operation Main() : Unit {
        EnableManualMemoryComputeArchitecture();
        use q = Qubit[9];
        for i in 0..5 { H(q[i]); Store(q[i]); }
        within { RepeatEstimates(5); } apply {
            for i in 0..3 { Load(q[i]); Controlled T([q[i], q[6]], q[7]); Store(q[i]); }
        }
        for i in 0..2 {
            if BeginEstimateCaching("a", 0) { Load(q[5]); T(q[5]); Store(q[5]); EndEstimateCaching(); }
        }
        Reset(q[6]);
        let _ = MResetZ(q[7]);
        for i in 0..2 { Load(q[i]); }
    }`,
  ),
);
