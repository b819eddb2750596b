import { readFileSync } from "node:fs";
import { join } from "node:path";
import { referenceRoot } from "../support/reference";
import { compileSource } from "../support/run";

let loading;

async function load() {
  const qsharp = await import("qsharp-lang");
  await qsharp.loadWasmModule(readFileSync(join(referenceRoot, "lib", "web", "qsc_wasm_bg.wasm")));
  return qsharp.getCompiler();
}

/** The logical counts that the QDK's estimator starts from. */
export async function referenceCounts(source) {
  const compiler = await (loading ??= load());
  const program = { sources: [["main.qs", source]], languageFeatures: [], profile: "unrestricted" };
  const [estimate] = JSON.parse(await compiler.getEstimates(program, "", "[{}]"));
  return estimate.logicalCounts;
}

const ownFields = ["gates", "depth", "tDepth", "cczDepth", "counts", "seed", "output"];

/** With its failure, if it has one. */
export async function logicalCounts(source) {
  const counts = await (await compileSource(source, "modern")).count();
  return Object.fromEntries(Object.entries(counts).filter(([name]) => !ownFields.includes(name)));
}
