import { existsSync, mkdirSync, readFileSync } from "node:fs";
import test from "ava";
import { parse } from "csv-parse/sync";
import { XMLValidator } from "fast-xml-parser";
import { DOMParser } from "linkedom";
import { sweepCsv, UsageError } from "../../host";
import { coin, collect, compileText, ketvm, scratch } from "./support";

const labelled = compileText(`
    function Main(label : String, count : Int) : Int { if count == 0 { fail label; } -count }
    function Text(label : String) : String { label }`);

function readSvg(t, path) {
  const text = readFileSync(path, "utf8");
  t.is(XMLValidator.validate(text), true);
  const document = new DOMParser().parseFromString(text, "image/svg+xml");
  const all = (selector) => [...document.querySelectorAll(selector)];
  return { all, texts: all("text").map(({ textContent }) => textContent) };
}

test("CSV has a line for each value and failure, and text stays text", async (t) => {
  const label = '=1+2,"x"\ny';
  const rows = (await labelled).sweep({ points: [{ label }], grid: { count: [0, 3] }, shots: 5 });
  const [headings, failed, passed] = parse((await collect(sweepCsv(rows))).join(""));
  t.deepEqual(headings, ["point", "label", "args.count", "value", "count", "error", "mean", "standardError"]);
  t.deepEqual(passed, ["1", `'${label}`, "3", "-3", "5", "", "-3", "0"]);
  t.deepEqual(failed.slice(2, 5), ["0", "", "5"]);
  t.true(failed[5].endsWith(label) && !failed[5].startsWith("="));
});

test("a finished file exports as CSV and as a plot with a line and error bars for each series", async (t) => {
  const file = scratch(t);
  const grid = ["--grid", "angle=1.0..0.25..2.0", "--grid", "work=1,2"];
  const swept = await ketvm(
    t,
    "sweep",
    file("coin.qs"),
    ...grid,
    "--shots",
    "99",
    "--out",
    file("out"),
    "--format",
    "csv",
  );
  const merged = await ketvm(t, "merge", file("out"), "--format", "csv", "--plot", file("plot.svg"));
  t.is(merged.stdout, swept.stdout);
  t.is(
    parse(merged.stdout, { columns: true }).reduce((sum, { count }) => sum + Number(count), 0),
    990,
  );
  const { all, texts } = readSvg(t, file("plot.svg"));
  t.deepEqual(
    ["line", "rule", "dot"].map((mark) => all(`[aria-label="${mark}"] > :not(marker)`).length),
    [2, 10, 10],
  );
  for (const text of ["work = 1", "work = 2", "angle →"]) t.true(texts.includes(text), text);
});

for (const plotX of ["label", "count"]) {
  test(`text stays text in a plot against ${plotX}`, async (t) => {
    const plot = scratch(t)("plot.svg");
    const label = ["<script>a&b</script>", "red", "bell\u0007 \u00a0]]>"];
    await collect((await labelled).sweep({ grid: { label, count: [1, 2] }, plot, plotX }));
    const { all, texts } = readSvg(t, plot);
    t.is(all("script").length, 0);
    t.true(texts.some((text) => text.endsWith(label[0])));
    t.false(/&nbsp;|[^\P{Cc}\n]/u.test(readFileSync(plot, "utf8")));
  });
}

test("a logarithmic axis leaves out zeros", async (t) => {
  const plot = scratch(t)("plot.svg");
  const options = { args: { work: 0 }, grid: { angle: [0, 0.01, 0.1, 1] }, exact: true, plot, plotLog: "xy" };
  await collect((await compileText(coin)).sweep(options));
  t.is(readSvg(t, plot).all("circle").length, 3);
});

test("a point with no errors is drawn as its upper bound on a logarithmic axis", async (t) => {
  const plot = scratch(t)("plot.svg");
  const options = { args: { work: 0 }, grid: { angle: [1e-9, 1, 2] }, shots: 100, seed: 1, plot, plotLog: "xy" };
  await collect((await compileText(coin)).sweep(options));
  const { all, texts } = readSvg(t, plot);
  const [bound, ...others] = all('[aria-description="upper bounds"] path');
  t.deepEqual([all("circle").length, others.length], [2, 0]);
  t.regex(texts.join(), /95% intervals.*upper bound/);
  // Its height lies on the scale that the two dots give.
  const [lower, upper] = all("circle").map((dot) => Number(dot.getAttribute("cy")));
  const [first, second] = (await collect((await compileText(coin)).sweep(options))).slice(1).map((row) => row.mean);
  const height = Number(/,([\d.]+)\)/.exec(bound.getAttribute("transform"))[1]);
  t.true(Math.abs(first * (second / first) ** ((height - lower) / (upper - lower)) - 0.036993) < 1e-4);
});

test("a summary has a line a point, with Wilson's interval for a proportion", async (t) => {
  const row = (n, counts, mean, standardError) => ({
    point: 0,
    args: { n },
    counts,
    failures: [],
    mean,
    standardError,
  });
  const rows = [
    row(0, { false: 100 }, 0, 0),
    row(1, { One: 81, Zero: 182, Loss: 7 }, 81 / 263, 0.03),
    row(2, { true: 29 }, 1, 0),
    row(3, { 2: 50, 4: 50 }, 3, 0.1),
    row(4, { "[1]": 5 }),
  ];
  const [headings, ...lines] = parse((await collect(sweepCsv(rows, { format: "summary" }))).join(""));
  t.deepEqual(headings, ["n", "shots", "mean", "standardError", "low", "high"]);
  t.deepEqual(
    lines.map((line) => line.map((cell) => cell && Number(Number(cell).toFixed(4)))),
    [
      [0, 100, 0, 0, 0, 0.037],
      [1, 270, 0.308, 0.03, 0.2553, 0.3662],
      [2, 29, 1, 0, 0.883, 1],
      [3, 100, 3, 0.1, 2.804, 3.196],
      [4, 5, "", "", "", ""],
    ],
  );
  const file = scratch(t);
  const { stdout } = await ketvm(
    t,
    "sweep",
    file("coin.qs"),
    "--arg",
    "work=0",
    "--grid",
    "angle=0",
    "--exact",
    "--format",
    "summary",
  );
  t.is(stdout, "angle,work,shots,mean,standardError,low,high\n0,0,,0,0,0,0\n");
});

test("-0.0 keeps its sign in JSON Lines", async (t) => {
  const { stdout } = await ketvm(t, "eval", "(-0.0, [0.0, -0.0], 0 * -1)", "--format", "jsonl");
  t.deepEqual(JSON.parse(stdout).value, [-0, [0, -0], 0]);
});

test("a plot that cannot be drawn is refused before any point is computed", async (t) => {
  const file = scratch(t);
  const options = { grid: { label: "a" }, args: { count: 1 }, out: file("out"), plot: file("plot.svg") };
  mkdirSync(file("folder.svg"));
  for (const [change, message] of [
    [{ plot: file("folder.svg") }, /it is a folder/],
    [{ plot: file("coin.qs/plot.svg") }, /not a folder/],
    [{ grid: { count: "-3..0" }, args: { label: "a" }, plotLog: "x" }, /count has none/],
    [{ entry: "Text", args: {} }, /returns String/],
    [{ plot: file("plot.png") }, /\.svg/],
    [{ plot: file("absent/plot.svg") }, /Cannot write/],
    [{ plotX: "size" }, /one of label/],
    [{ out: file("plot.svg") }, /one file/],
  ]) {
    await t.throwsAsync(collect((await labelled).sweep({ ...options, ...change })), {
      instanceOf: UsageError,
      message,
    });
  }
  t.false(existsSync(file("out")));
});
