// The QDK as WebAssembly. See `runPeer` in ../peers.mjs for the request and the answer.
import { readFileSync } from "node:fs";
import { performance } from "node:perf_hooks";
import { getCompiler, loadWasmModule, QscEventTarget } from "qsharp-lang";

const { instances, enough } = JSON.parse(readFileSync(0, "utf8"));
await loadWasmModule(readFileSync(new URL("../../node_modules/qsharp-lang/lib/web/qsc_wasm_bg.wasm", import.meta.url)));
const compiler = await getCompiler();

async function run({ source, entry, shots }) {
  const counts = {};
  const events = new QscEventTarget(false);
  events.addEventListener("Result", ({ detail }) => {
    const value = detail.success ? detail.value : JSON.stringify(detail.value);
    counts[value] = (counts[value] ?? 0) + 1;
  });
  const program = { sources: [["Workload.qs", source]], languageFeatures: [], profile: "unrestricted" };
  const start = performance.now();
  await compiler.run(program, `Workload.${entry}`, shots, events);
  return { seconds: (performance.now() - start) / 1000, counts };
}

// What an empty program takes, once the standard library is compiled, is set-up and not simulation.
let setUp = Infinity;
for (let time = 0; time < 3; time++) {
  setUp = Math.min(setUp, (await run({ source: "function Main() : Unit {}", entry: "Main()", shots: 1 })).seconds);
}
const runs = [];
for (const instance of instances) {
  // WebAssembly speeds up as it runs, so shots get a warm-up and a short run is repeated.
  if (instance.shots > 1) await run({ ...instance, shots: Math.min(instance.shots, 1000) });
  const first = await run(instance);
  const { seconds, counts } = first.seconds > 0.5 ? first : await run(instance);
  runs.push({ seconds: Math.max(seconds - setUp, 0.001), counts });
  if (runs.at(-1).seconds > enough) break;
}
console.log(JSON.stringify({ setting: "WebAssembly", runs }));
