import test from "ava";
import { UsageError } from "../../host";
import { collect, compileText, scratch } from "./support";

const program = compileText(`
    function Ints(n : Int) : Int { n }
    function Doubles(x : Double) : Double { x }
    function Texts(label : String) : String { label }
    function Lists(xs : Int[]) : Int { Length(xs) }
    function Bases(basis : Pauli) : Pauli { basis }
    function Ranges(r : Range) : Range { r }
    function Cased(n : Int, N : Int) : Int { n - N }
    function Main(size : Int, theta : Double, label : String) : Int { size }`);

const argsOf = async (options) => (await collect((await program).sweep(options))).map(({ args }) => args);
const valuesOf = async (entry, name, values) =>
  (await argsOf({ entry, grid: { [name]: values } })).map((args) => args[name]);

for (const [entry, name, text, expected] of [
  ["Ints", "n", "4,8, 12", [4, 8, 12]],
  ["Ints", "n", "[4,8]", [4, 8]],
  ["Ints", "n", "-1..2", [-1, 0, 1, 2]],
  ["Ints", "n", "10..-4..0", [10, 6, 2]],
  ["Ints", "n", "1..2,10,1e2..1e2..2e2", [1, 2, 10, 100, 200]],
  ["Ints", "n", "9007199254740991..9007199254740993", [9007199254740991, "9007199254740992", "9007199254740993"]],
  ["Doubles", "x", "0.0..0.1..0.7", [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]],
  ["Doubles", "x", "0.3..-0.1..-0.1", [0.3, 0.2, 0.1, 0, -0.1]],
  ["Doubles", "x", "1e-3..1e-3..3e-3", [0.001, 0.002, 0.003]],
  ["Doubles", "x", "0..0.4..1", [0, 0.4, 0.8]],
  ["Doubles", "x", "2.5..2.5", [2.5]],
  ["Doubles", "x", "log:1e-4..1e-2:5", [1e-4, 3.162277660168e-4, 1e-3, 3.162277660168e-3, 1e-2]],
  ["Doubles", "x", "0,log:0.8..0.1:4", [0, 0.8, 0.4, 0.2, 0.1]],
  ["Doubles", "x", "-0.0,0.0", [-0, 0]],
  ["Ints", "n", "log:2..1024:4", [2, 16, 128, 1024]],
  ["Ints", "n", "log:1..4:9", [1, 2, 3, 4]],
  ["Texts", "label", 'a..b,"c, d",[e]', ["a..b", "c, d", "[e]"]],
  ["Lists", "xs", "[1,2],[],[3]", [[1, 2], [], [3]]],
  ["Bases", "basis", "PauliX,Z", ["X", "Z"]],
  ["Ranges", "r", "0..3", ["0..3"]],
]) {
  test(`the grid ${name}=${text}`, async (t) => t.deepEqual(await valuesOf(entry, name, text), expected));
}

test("a range that may be a slip still runs, with a notice", async (t) => {
  for (const [x, values, notice] of [
    ["0.1..0.5", 1, /only one value.*needs a step/],
    ["0.0..3.14", 4, /4 values.*needs a step/],
    ["0..1..0.1", 1, /only one value.*in the middle/],
    ["1..5", 5, /^$/],
    ["0.1..0.2..0.5", 3, /^$/],
  ]) {
    const notices = [];
    t.is((await argsOf({ entry: "Doubles", grid: { x }, onNotice: (text) => notices.push(text) })).length, values);
    t.regex(notices.join(), notice);
  }
});

test("a long decimal range does not drift", async (t) => {
  const expected = Array.from({ length: 301 }, (_, i) => Number((i / 100).toFixed(2)));
  t.deepEqual(await valuesOf("Doubles", "x", "0.0..0.01..3.0"), expected);
});

test("grids multiply with each other and with points, and the last varies fastest", async (t) => {
  const args = await argsOf({ points: [{ label: "a" }, { label: "b" }], grid: { theta: [1, 2], size: "5,6" } });
  const order = args.map(({ label, theta, size }) => `${label}${theta}${size}`);
  t.deepEqual(order, ["a15", "a16", "a25", "a26", "b15", "b16", "b25", "b26"]);
});

test("a grid of 10^15 points starts at once, anywhere", async (t) => {
  const grid = { size: "1..1000000000", theta: "0.000001..0.000001..1.0" };
  const rows = (await program).sweep({ grid, args: { label: "" }, seed: 1, shard: "123456789/999999999" });
  t.like((await rows.next()).value, { point: 123456789, args: { size: 124, theta: 0.45679 } });
  await rows.return();
});

for (const [options, message] of [
  [{ entry: "Ints", grid: { n: "3..1" } }, /is empty.*START\.\.STEP\.\.END/],
  [{ entry: "Ints", grid: { n: "1..0..3" } }, /step of zero/],
  [{ entry: "Ints", grid: { n: "0..0.5..3" } }, /whole numbers/],
  [{ entry: "Ints", grid: { n: "1,,2" } }, /Each value of n must have the type Int/],
  [{ entry: "Ints", grid: { n: "0..1e18..1e19" } }, /type Int/],
  [{ entry: "Ints", grid: { n: [] } }, /no values/],
  [{ entry: "Texts", grid: { label: ":(,b" } }, /never closed/],
  [{ entry: "Ints", grid: { m: "1" } }, /'m'.*parameters are n/],
  [{ entry: "Doubles", grid: { x: "log:0..1:3" } }, /above zero/],
  [{ entry: "Doubles", grid: { x: "log:0.1..1" } }, /log:START..END:COUNT/],
  [{ entry: "Doubles", grid: { x: "log:0.1..1:1" } }, /from 2 to/],
  [{ entry: "Doubles", grid: { x: "0...5" } }, /START\.\.END/],
  [{ entry: "Doubles", grid: { x: "0..1e-30..1" } }, /more than 2\^53/],
  [{ entry: "Ints", grid: { n: "1" }, args: { n: 1 } }, /more than one of/],
  [{ entry: "Ints", args: { n: 1 } }, /needs points/],
  [{ grid: { size: "1" } }, /no value for theta, label/],
  [{ entry: "Ints", grid: { n: "1" }, shard: "3/2", seed: 1 }, /I from 0 to N/],
  [{ entry: "Ints", grid: { n: "1" }, shard: "1/2" }, /--seed/],
  [{ entry: "Ints", grid: { n: "1" }, shot: 3 }, /'shot'/],
]) {
  test(`refuses ${JSON.stringify(options)}`, (t) =>
    t.throwsAsync(argsOf(options), { instanceOf: UsageError, message }));
}

const clean = [
  { size: 4, theta: 0.5, label: "naïve" },
  { size: 12, theta: -1.25, label: "b c" },
];
const csv = "size,theta,label\n4,0.5,naïve\n12,-1.25,b c\n";
const jsonl = clean.map((point) => `${JSON.stringify(point)}\n`).join("");

for (const [how, content] of Object.entries({
  clean: csv,
  "with a byte-order mark and CRLF": `\ufeff${csv.replaceAll("\n", "\r\n")}`,
  "in UTF-16 with tabs": Buffer.from(`\ufeff${csv.replaceAll(",", "\t")}`, "utf16le"),
  "in Windows-1252 with CR": Buffer.from(csv.replaceAll("\n", "\r"), "latin1"),
  "with semicolons and decimal commas": "sep=;\nsize;theta;label\n4;0,5;naïve\n12,0;−1,250;b c",
  "with quoted cells": '"size","theta","label"\n"4","0,5","naïve"\n12, "-1,25" , "b c"\n',
  "with a title and empty rows": 'Run "7, by size\n,,\n\nsize,theta,label,\n4,0.5,naïve,\n,,,\n\n12,-1.25,b c,\n\n',
  "with other case, order and stray spaces": " Label ,SIZE,\u00a0Theta\nnaïve, 4 ,0.5\nb c,12,-1.25\n",
  "from pandas": ",size,theta,label\n0,4,0.5,naïve\n1,12,-1.25,b c\n",
  "from pandas, saved twice": ",Unnamed: 0,size,theta,label\n0,0,4.0,0.5,naïve\n1,1,12.0,-1.25,b c\n",
  "from pandas as JSON": '{"size":{"0":4,"1":12},"theta":{"0":0.5,"1":-1.25},"label":{"0":"naïve","1":"b c"}}',
  "from R's write.csv": '"","size","theta","label"\n"1",4,0.5,"naïve"\n"2",1.2e+01,-1.25,"b c"\n',
  "from R's write.csv2": '"";"size";"theta";"label"\n"1";4;0,5;"naïve"\n"2";12;-1,25;"b c"\n',
  "from R's write.table": '"size" "theta" "label"\n"1" 4 0.5 "naïve"\n"2" 12 -1.25 "b c"\n',
  "lined up with spaces": 'size  theta label\n   4   0.5  naïve \n  12 -1.25  "b c"\n',
  "under a title that names the parameters": `size theta label\n# size, theta, label\n${csv}`,
  "joined from two files": csv.replace("12,", "size,theta,label\n12,"),
  "as JSON Lines": `\ufeff\n${jsonl.replace("size", "Size ").replaceAll("\n", "\r\n\r\n")}`,
  "as a JSON array": JSON.stringify(clean, undefined, 2),
})) {
  test(`reads points ${how}`, async (t) =>
    t.deepEqual(await argsOf({ points: scratch(t)("points.txt", content) }), clean));
}

test("reads what NumPy saves", async (t) => {
  const numbers = [
    "3.000000000000000000e+00 1.000000000000000021e-03",
    "1.100000000000000000e+01 1.000000000000000056e-01",
  ];
  const text = `# a study\n# size theta\n${numbers.join("\n")}\n# the end\n`;
  for (const content of [text, text.replace(/(?<=\d|size) /g, ",")]) {
    t.deepEqual(await argsOf({ points: scratch(t)("points.txt", content), args: { label: "" } }), [
      { size: 3, theta: 0.001, label: "" },
      { size: 11, theta: 0.1, label: "" },
    ]);
  }
  t.deepEqual(await argsOf({ entry: "Ints", points: scratch(t)("n.txt", "# n\n2.0e+00\n") }), [{ n: 2 }]);
});

test("reads one column with decimal commas, arrays in quotes, and names that differ only in case", async (t) => {
  const read = (entry, content) => argsOf({ entry, points: scratch(t)("points.csv", content) });
  t.deepEqual(await read("Doubles", "x\n0,5\n1,125\n"), [{ x: 0.5 }, { x: 1.125 }]);
  t.deepEqual(await read("Lists", 'xs\n"[1,2]"\n'), [{ xs: [1, 2] }]);
  t.deepEqual(await read("Texts", "label\na\nlabel\n"), [{ label: "a" }, { label: "label" }]);
  t.deepEqual(await read("Cased", "N,n\n1,2\n"), [{ n: 2, N: 1 }]);
});

for (const [content, message] of [
  ["title\nsize,thta,label\n1,2,a\n", /line 2: the column 'thta' is unknown.*size, theta, label/],
  ["size,Size,theta,label\n1,1,2,a\n", /gives size a second time/],
  ["4,0.5,a\n", /no header/],
  ["PK\u0003\u0004\u0014\0\0\0\b", /Save a spreadsheet as CSV/],
  ["“size”,“theta”,“label”\n4,0.5,a\n", /curly quotes/],
  ["size,theta,label\n", /no points/],
  ["size,theta,label\n1,2,a\n\n1,,a\n", /line 4: there is no value for theta/],
  ["size,theta,label\n1,0,5,a\n", /line 2: 'a' is in column 4/],
  ["size,theta,label\n1.5,2,a\n", /line 2: size must have the type Int/],
  ["# size theta label\n1.5e+00 2 a\n", /line 2: size must have the type Int/],
  ["# size thta label\n1 2 a\n", /line 1: the column 'thta' is unknown/],
  ["size theta label\n1 2 a b\n", /line 2: 'b' is in column 4/],
  ["size;theta;label\n1.000;2;a\n", /line 2: size must have the type Int/],
  ['size,theta,label\n1,"1,234",a\n', /line 2: theta is '1,234', which could be 1234 or 1\.2340/],
  ["size;theta;label\n1;0,5;a\n1;1.234;a\n", /line 3: theta is '1\.234'/],
  ['size,theta,label\n1,2,"a\n', /not valid CSV/],
  [`${jsonl}{“size”: 1}\n`, /line 3: this is not JSON.*curly quotes/],
  [`${jsonl}{"size": 1, "theta": 1}\n`, /line 3: there is no value for label/],
  [`${jsonl}[1]\n`, /line 3: a point must be an object/],
]) {
  test(`refuses the points ${JSON.stringify(content)}`, (t) =>
    t.throwsAsync(argsOf({ points: scratch(t)("points.csv", content) }), { instanceOf: UsageError, message }));
}

test("says so where a guess at the code page decides a value, and only there", async (t) => {
  const noticesOf = async (content) => {
    const notices = [];
    await argsOf({ points: scratch(t)("points.csv", content), onNotice: (message) => notices.push(message) });
    return notices.join();
  };
  t.regex(await noticesOf(Buffer.from(csv, "latin1")), /line 2: label was read as "naïve".*Windows-1252.*UTF-8/);
  t.is(await noticesOf(Buffer.from(`Résumé\n${csv.replace("ï", "i")}`, "latin1")), "");
  t.is(await noticesOf(Buffer.from(`\ufeff${csv}`, "utf16le")), "");
  t.is(await noticesOf(csv), "");
});
