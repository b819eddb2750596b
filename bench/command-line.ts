import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { installPythonPeers } from "./peers";
import { groups } from "./rows";
import { type Peer, peerTitles, type Row, type Settings } from "./types";

const allPeers = Object.keys(peerTitles) as Peer[];

export const usage = `Usage: npm run bench -- [GROUP|ROW...] [options]

Times ketvm beside other simulators, and prints every result so far as Markdown.
Results gather in bench/results/ after each row, as JSON, Markdown and the chart.
A row that runs again replaces its own. One that fails is reported, and the rest still run.

  --peers         Add the Python peers, installed from PyPI into bench/.venv
  --python PATH   Add the Python peers of this interpreter, and install nothing
  --clifft DIR    Add the circuits of this folder, workloads/circuits in a clone of unitaryfoundation/clifft-bench
  --clifft-python PATH  The interpreter that has Clifft, which needs Python 3.12 (default: that of the other peers)
  --brief         Leave out what takes minutes: Qulacs and Aer on the dense rows, 30-qubits and the chart
  --skip A,B      Leave out these groups, rows or peers
  --against PATH  Time ketvm in alternation with another built checkout, and run no peers
  --quick         Run small instances, to try the benchmark itself
  --threads N     For the rows that do not fix their own (default: ${availableParallelism()})
  --limit S       End a run of ketvm or of a Python peer after S seconds (default: 60)
  --report        Print the results so far, and run nothing

The results of --against and of --quick are kept apart from the others.

${groups.map(({ name, rows }) => `  ${name.padEnd(11)} ${rows.map((row) => row.name).join(", ")}`).join("\n")}

Peers: ${allPeers.join(", ")}`;

function rowsNamed(name: string): readonly Row[] {
  const rows = groups.flatMap((group) => group.rows.filter((row) => group.name === name || row.name === name));
  if (rows.length === 0) throw new Error(`There is no group or row "${name}".`);
  return rows;
}

function selectRows(names: readonly string[], skipped: readonly string[], brief: boolean): Row[] {
  const left = skipped.filter((name) => !(name in peerTitles)).flatMap(rowsNamed);
  const rows = new Set(names.length > 0 ? names.flatMap(rowsNamed) : groups.flatMap((group) => group.rows));
  return [...rows].filter((row) => !left.includes(row) && !(brief && row.slow && !names.includes(row.name)));
}

/** The rows to run and how, or nothing for --help. Installs the Python peers if they are asked for. */
export function readCommandLine(): { rows: readonly Row[]; settings: Settings } | undefined {
  const flag = { type: "boolean", default: false } as const;
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      peers: flag,
      python: { type: "string" },
      clifft: { type: "string" },
      "clifft-python": { type: "string" },
      brief: flag,
      skip: { type: "string", multiple: true, default: [] },
      against: { type: "string" },
      quick: flag,
      threads: { type: "string", default: String(availableParallelism()) },
      limit: { type: "string", default: "60" },
      report: flag,
      help: flag,
    },
  });
  if (values.help) return undefined;
  const { quick, brief } = values;
  const [threads, limit] = [Number(values.threads), Number(values.limit)];
  if (!Number.isInteger(threads) || threads < 1) throw new Error("--threads takes a whole number.");
  if (!(limit > 0 && limit < Infinity)) throw new Error("--limit takes a number of seconds.");
  const against = values.against && resolve(values.against);
  if (against !== undefined && !existsSync(join(against, "dist", "cli.js"))) {
    throw new Error(`--against takes a built checkout, and "${against}" has no dist/cli.js.`);
  }
  const skipped = values.skip.flatMap((list) => list.split(","));
  const rows = values.report ? [] : selectRows(positionals, skipped, brief);
  const runsPeers = rows.length > 0 && against === undefined;
  const python = values.python ?? (values.peers && runsPeers ? installPythonPeers() : "");
  const peers = allPeers.filter((peer) => runsPeers && !skipped.includes(peer) && (python || peer === "qsharp-lang"));
  const clifftPython = runsPeers && !skipped.includes("clifft") ? (values["clifft-python"] ?? python) : "";
  const clifft = values.clifft === undefined ? undefined : { circuits: resolve(values.clifft), python: clifftPython };
  return { rows, settings: { quick, brief, threads, limit, peers, python, clifft, against } };
}
