import { existsSync, readFileSync } from "node:fs";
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

test("a plot that cannot be drawn is refused before any point is computed", async (t) => {
  const file = scratch(t);
  const options = { grid: { label: "a" }, args: { count: 1 }, out: file("out"), plot: file("plot.svg") };
  for (const [change, message] of [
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
