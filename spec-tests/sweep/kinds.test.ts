import { readFileSync } from "node:fs";
import test from "ava";
import { parse } from "csv-parse/sync";
import { merge, UsageError } from "../../host";
import { collect, compileText, ketvm, ladder, linesIn, scratch } from "./support";

const counting = compileText(ladder);

test("a sweep of logical counts has the figures of count, and none where the program fails", async (t) => {
  const program = await counting;
  const [failed, ...rows] = await collect(program.sweep({ count: true, grid: { n: "1,3,1000" } }));
  t.deepEqual(failed, { point: 0, args: { n: 1 }, kind: "count", failures: [{ message: "too small" }] });
  t.like(rows[1], { numQubits: 1000, tCount: 1000, cczCount: 998 });
  for (const row of rows) {
    const { output, seed, ...figures } = await program.count({ args: row.args });
    t.deepEqual([output, seed], [[], 0]);
    t.like(row, figures);
  }
  for (const [options, message] of [
    [{ count: true, shots: 5 }, /--shots is for a sweep of shots, and this is a sweep of logical counts/],
    [{ count: true, exact: true }, /--exact/],
    [{ cczTDepth: 1 }, /--ccz-t-depth is for a sweep of logical counts/],
  ]) {
    await t.throwsAsync(collect(program.sweep({ grid: { n: "3" }, ...options })), { instanceOf: UsageError, message });
  }
});

test("logical counts go through shards, an extension, CSV and a plot", async (t) => {
  const file = scratch(t);
  const command = ["sweep", file("ladder.qs", ladder), "--count", "--grid"];
  for (const shard of ["1", "2"]) {
    for (const n of ["n=4,16", "n=log:4..64:5"]) {
      t.like(await ketvm(t, ...command, n, "--shard", `${shard}/2`, "--out", file(shard), "--extend"), { code: 0 });
    }
  }
  t.like(JSON.parse(linesIn(file("1"))[0]), { version: 2 });
  const { stdout } = await ketvm(t, "merge", file("1"), file("2"), "--format", "summary", "--plot", file("all.svg"));
  t.deepEqual(
    parse(stdout, { columns: true }).map(({ n, cczCount }) => `${n}: ${cczCount}`),
    ["4: 2", "8: 6", "16: 14", "32: 30", "64: 62"],
  );
  t.regex(readFileSync(file("all.svg"), "utf8"), />T gates<.*>Toffoli gates</);
  t.notRegex(readFileSync(file("all.svg"), "utf8"), /Rotations/);
  await collect(merge([file("1"), file("2")], { plot: file("one.svg"), plotY: "depth" }));
  t.regex(readFileSync(file("one.svg"), "utf8"), /Depth from Main/);
  t.regex(
    (await ketvm(t, ...command, "n=4", "--outcomes", "one", "--shard", "1/2", "--out", file("1"))).stderr,
    /another sweep: it has count/,
  );
});
