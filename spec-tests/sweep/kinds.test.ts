import { readFileSync } from "node:fs";
import test from "ava";
import { parse } from "csv-parse/sync";
import { merge, UsageError } from "../../host";
import { collect, compileText, field, ketvm, ladder, linesIn, scratch, tilted } from "./support";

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

test("a sweep of a Hamiltonian gives the energy and its slope at each point", async (t) => {
  const program = await compileText(tilted);
  const [failed, ...rows] = await collect(
    program.sweep({ ...field, gradient: "angle", args: { toss: false }, grid: { angle: "-1,0.5,1,2,3" } }),
  );
  t.like(failed, { kind: "observe", value: undefined, failures: [{ message: "negative" }] });
  t.is(rows.length, 4);
  for (const { args, value, mean, gradient, standardError } of rows) {
    const [cos, sin] = [Math.cos(args.angle), Math.sin(args.angle)];
    t.true(Math.abs(value - cos - 0.5 * sin) + Math.abs(gradient + sin - 0.5 * cos) < 1e-12);
    t.deepEqual([mean, standardError], [value, 0]);
  }
  const [exact] = await collect(program.sweep({ ...field, exact: true, points: [{ angle: 1, toss: true }] }));
  t.true(Math.abs(exact.value) < 1e-12);
});

test("a sampled energy is what observe gives with the row's seed, also after an extension", async (t) => {
  const [program, out] = [await compileText(tilted), scratch(t)("out")];
  const options = { ...field, grid: { toss: "false,true", angle: "1,2" }, seed: 3, out };
  await collect(program.sweep({ ...options, shots: 50 }));
  const rows = await collect(program.sweep({ ...options, shots: 200, extend: true }));
  t.deepEqual(
    rows.map(({ shots }) => shots),
    [undefined, undefined, 200, 200],
  );
  for (const { args, seed, value, standardError, terms } of rows) {
    t.like(await program.observe({ ...field, args, seed, shots: 200 }), { value, standardError, terms });
  }
  const other = { ...options, shots: 200, extend: true, hamiltonian: [[1, "Z0"]] };
  await t.throwsAsync(collect(program.sweep(other)), { message: /cannot be extended: it has observe/ });
});

test("an energy landscape is one command, or one a shard", async (t) => {
  const file = scratch(t);
  const command = [
    "sweep",
    file("tilted.qs", tilted),
    "--qubits",
    "2",
    "--hamiltonian",
    file("h.txt", "1 Z0\n0.5 X0\n"),
  ];
  command.push("--arg", "toss=false", "--grid", "angle=0..0.5..2");
  const whole = await ketvm(t, ...command, "--format", "csv", "--plot", file("plot.svg"));
  t.regex(whole.stdout, /^point,angle,toss,value,standardError,gradient,error\n0,0,false,1,0,,\n/);
  t.regex(readFileSync(file("plot.svg"), "utf8"), /Mean of the Hamiltonian/);
  for (const shard of ["1", "2"]) await ketvm(t, ...command, "--shard", `${shard}/2`, "--out", file(shard));
  t.is((await ketvm(t, "merge", file("1"), file("2"), "--format", "csv")).stdout, whole.stdout);
});
