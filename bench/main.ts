import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { chart } from "./chart";
import { readCommandLine, usage } from "./command-line";
import { benchPath } from "./instances";
import { report, reportAgainstCheckout, type Results } from "./report";
import { groups } from "./rows";
import type { Outcome, Row, Settings } from "./types";

function resultsPath({ quick, against }: Settings, extension: string): string {
  return benchPath(`results/${quick ? "quick" : "full"}${against ? "-against" : ""}.${extension}`);
}

function load(settings: Settings): Results {
  const path = resultsPath(settings, "json");
  return existsSync(path) ? (JSON.parse(readFileSync(path, "utf8")) as Results) : {};
}

function markdown(results: Results, { quick, against }: Settings): string {
  // Targets are set for the full sizes.
  return against ? reportAgainstCheckout(groups, results) : report(groups, results, !quick);
}

async function save(row: Row, outcome: Outcome, settings: Settings): Promise<void> {
  const threads = `${settings.threads} of ${availableParallelism()} threads`;
  const machine = `${cpus()[0].model}, ${threads}, Node.js ${process.versions.node}`;
  const results = { ...load(settings), [row.name]: { machine, ...outcome } };
  const withoutOutput = (key: string, value: unknown): unknown => (/^std(out|err)$/.test(key) ? undefined : value);
  mkdirSync(benchPath("results"), { recursive: true });
  writeFileSync(resultsPath(settings, "json"), JSON.stringify(results, withoutOutput, 2));
  writeFileSync(resultsPath(settings, "md"), `${markdown(results, settings)}\n`);
  if (outcome.curves) writeFileSync(resultsPath(settings, "svg"), await chart(outcome.curves));
}

async function main(): Promise<void> {
  const request = readCommandLine();
  if (!request) return console.log(usage);
  const { rows, settings } = request;
  for (const row of rows) {
    const start = Date.now();
    process.stderr.write(`${row.name}: `);
    const outcome = await row.measure(settings).catch((error: Error): Outcome => {
      process.exitCode = 1;
      return { problem: error.message };
    });
    console.error(outcome.problem ?? `done in ${Math.round((Date.now() - start) / 1000)} s`);
    await save(row, outcome, settings);
  }
  console.log(markdown(load(settings), settings));
}

main().catch((error: Error) => {
  console.error(`${error.message}\nSee 'npm run bench -- --help'.`);
  process.exitCode = 2;
});
