import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import { installPythonPeers } from "./peers.mjs";
import { benchPath } from "./processes.mjs";
import { chart, markdown } from "./report.mjs";
import { rows } from "./rows.mjs";

const usage = `Usage: npm run bench -- [ROW...] [options]

Times ketvm beside other simulators, and prints every result so far as Markdown.
Results gather in bench/results/ after each row, as JSON, Markdown and the chart.
A row that runs again replaces its own.

  --peers       Add the QDK, qsim, Qulacs and Aer, installed from PyPI into bench/.venv
  --quick       Run small instances, to try the benchmark itself; their results are kept apart
  --threads N   For every simulator (default: ${availableParallelism()})
  --limit S     Ends a Python peer's run after S seconds, and reports its time as "over" that (default: 120)
  --report      Print the results so far, and run nothing

Rows: ${Object.keys(rows).join(", ")}`;

function readCommandLine() {
  const flag = { type: "boolean", default: false };
  const threads = { type: "string", default: String(availableParallelism()) };
  const limit = { type: "string", default: "120" };
  const options = { peers: flag, quick: flag, report: flag, help: flag, threads, limit };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const unknown = positionals.find((name) => !(name in rows));
    if (unknown) throw new Error(`There is no row "${unknown}".`);
    if (!/^[1-9]\d*$/.test(values.threads)) throw new Error("--threads takes a whole number.");
    if (!(Number(values.limit) > 0)) throw new Error("--limit takes a number of seconds.");
    const selected = positionals.length > 0 ? positionals : Object.keys(rows);
    return {
      ...values,
      threads: Number(values.threads),
      limit: Number(values.limit),
      selected: values.report ? [] : selected,
    };
  } catch (error) {
    console.error(`${error.message}\n\n${usage}`);
    process.exit(2);
  }
}

const { selected, help, peers, quick, threads, limit } = readCommandLine();
if (help) {
  console.log(usage);
  process.exit(0);
}
if (peers) installPythonPeers();

mkdirSync(benchPath("results"), { recursive: true });
const resultsPath = (extension) => benchPath(`results/${quick ? "quick" : "full"}.${extension}`);
const results = existsSync(resultsPath("json")) ? JSON.parse(readFileSync(resultsPath("json"), "utf8")) : {};
const machine = `${cpus()[0].model}, ${threads} threads, Node.js ${process.versions.node}`;

// Targets are set for the full sizes.
const tables = () =>
  markdown(
    Object.keys(rows).flatMap((name) => results[name] ?? []),
    { targets: !quick },
  );

function save() {
  writeFileSync(resultsPath("json"), JSON.stringify(results, undefined, 2));
  writeFileSync(resultsPath("md"), `${tables()}\n`);
  if (results.chart) writeFileSync(resultsPath("svg"), chart(results.chart.curves));
}

for (const name of selected) {
  const start = Date.now();
  process.stderr.write(`${name}: `);
  try {
    results[name] = { machine, ...(await rows[name]({ peers, quick, threads, limit })) };
    console.error(results[name].skipped ?? `done in ${Math.round((Date.now() - start) / 1000)} s`);
  } catch (error) {
    console.error(error.message);
    delete results[name];
    process.exitCode = 1;
  }
  save();
}

console.log(tables());
if (results.chart) console.error(`The chart is in ${resultsPath("svg")}`);
