import { existsSync } from "node:fs";
import test from "ava";
import { merge, UsageError } from "../../host";
import { coin, collect, compileText, ketvm, linesIn, scratch } from "./support";

const program = compileText(coin);
const noiseModel = { parameters: { p: 0.5, scale: 1 }, rules: [{ on: "measure", readout: ["p * scale", 0] }] };
const study = { args: { angle: 0, work: 0 }, grid: { "noise.p": "0.1,0.3" }, noiseModel, threads: 1 };
const sweep = async (options) => collect((await program).sweep({ ...study, ...options }));

test("a model's parameters are set by a grid, an argument or a points file, or keep their values", async (t) => {
  const means = async (options) =>
    (await sweep({ exact: true, ...options })).map(({ mean }) => Number(mean.toFixed(12)));
  t.deepEqual(await means({}), [0.1, 0.3]);
  t.deepEqual(await means({ args: { ...study.args, "noise.scale": 2 } }), [0.2, 0.6]);
  t.deepEqual(await means({ grid: {}, points: scratch(t)("points.csv", "noise.scale\n0.5\n") }), [0.25]);
});

test("a row under a model is what run gives, and grows like any other", async (t) => {
  const file = scratch(t);
  const rows = await sweep({ shots: 300, seed: 1, out: file("direct") });
  t.deepEqual(rows[0].args, { angle: 0, work: 0, "noise.p": 0.1 });
  for (const { args, seed, counts } of rows)
    t.like(await (await program).run({ args, seed, shots: 300, noiseModel }), { counts });
  await sweep({ shots: 100, seed: 1, grid: { "noise.p": "0.3" }, out: file("grown") });
  await sweep({ shots: 300, out: file("grown"), extend: true });
  t.deepEqual(linesIn(file("grown")), linesIn(file("direct")));
});

test("a file records its model, and is neither resumed, extended nor merged under another", async (t) => {
  const file = scratch(t);
  const other = { ...noiseModel, parameters: { p: 0.5, scale: 2 } };
  await sweep({ out: file("a"), seed: 1 });
  await sweep({ out: file("b"), seed: 1, noiseModel: other });
  t.deepEqual(JSON.parse(linesIn(file("a"))[0]).options.noiseModel, noiseModel);
  const message = /another noise model/;
  for (const extend of [false, true])
    await t.throwsAsync(sweep({ out: file("a"), noiseModel: other, extend }), { message });
  await t.throwsAsync(collect(merge([file("a"), file("b")])), { message });
  await t.throwsAsync(sweep({ out: file("a"), qubitLoss: 0.1 }), { message: /qubitLoss none/ });
  // The model counts, and not where or how it is written.
  const path = file(
    "model.json",
    JSON.stringify({ rules: noiseModel.rules, parameters: noiseModel.parameters }, null, 2),
  );
  const command = ["sweep", file("coin.qs"), "--arg", "angle=0", "--arg", "work=0", "--grid", "noise.p=0.1,0.3"];
  t.regex((await ketvm(t, ...command, "--noise-model", path, "--out", file("a"))).stderr, /2 of 2 points are done/);
});

test("what the model cannot take is refused before any point runs", async (t) => {
  const out = scratch(t)("out");
  for (const [options, message] of [
    [{ grid: { "noise.p": "0.1,0.6", "noise.scale": "1,2" } }, /^With noise.p = 0.6, noise.scale = 2: .*rules\[0\]/],
    [{ grid: { "noise.q": "0.1" } }, /no parameter 'noise.q'/],
    [{ noiseModel: undefined }, /no --noise-model/],
    [{ count: true }, /take no noise/],
  ]) {
    await t.throwsAsync(sweep({ out, ...options }), { instanceOf: UsageError, message });
  }
  t.false(existsSync(out));
});

test("a rule that matched at no point gets one notice", async (t) => {
  const notices = [];
  const rules = [...noiseModel.rules, { on: "swap", depolarizing: "p" }];
  await sweep({ noiseModel: { ...noiseModel, rules }, onNotice: (text) => notices.push(text) });
  t.regex(notices.join("\n"), /^[^\n]*rules\[1\] never matched[^\n]*$/);
});
