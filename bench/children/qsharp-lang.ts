// The QDK as WebAssembly. See `runPeer` in ../peers.ts for the request and the answer.
import { readFileSync } from "node:fs";
import { join } from "node:path";

interface Instance {
  readonly source: string;
  readonly entry: string;
  readonly shots: number;
}

interface Run {
  readonly seconds: number;
  readonly counts: Record<string, number>;
}

async function main(): Promise<void> {
  const { instances, enough } = JSON.parse(readFileSync(0, "utf8")) as { instances: Instance[]; enough: number };
  const { getCompiler, loadWasmModule, QscEventTarget } = await import("qsharp-lang");
  const wasm = readFileSync(join(__dirname, "../../node_modules/qsharp-lang/lib/web/qsc_wasm_bg.wasm"));
  await loadWasmModule(new Uint8Array(wasm).buffer);
  const compiler = await getCompiler();

  async function run({ source, entry, shots }: Instance): Promise<Run> {
    const counts: Record<string, number> = {};
    const events = new QscEventTarget(false);
    events.addEventListener("Result", ({ detail }) => {
      const value = detail.success ? detail.value : JSON.stringify(detail.value);
      counts[value] = (counts[value] ?? 0) + 1;
    });
    const sources: [string, string][] = [["Workload.qs", source]];
    const start = performance.now();
    await compiler.run({ sources, languageFeatures: [], profile: "unrestricted" }, `Workload.${entry}`, shots, events);
    return { seconds: (performance.now() - start) / 1000, counts };
  }

  // What an empty program takes, once the standard library is compiled, is set-up and not simulation.
  let setUp = Infinity;
  for (let time = 0; time < 3; time++) {
    setUp = Math.min(setUp, (await run({ source: "function Main() : Unit {}", entry: "Main()", shots: 1 })).seconds);
  }
  const runs: Run[] = [];
  for (const instance of instances) {
    // WebAssembly speeds up as it runs, so shots get a warm-up and a short run is repeated.
    if (instance.shots > 1) await run({ ...instance, shots: Math.min(instance.shots, 1000) });
    const first = await run(instance);
    const { seconds, counts } = first.seconds > 0.5 ? first : await run(instance);
    runs.push({ seconds: Math.max(seconds - setUp, 0.001), counts });
    if (seconds - setUp > enough) break;
  }
  console.log(JSON.stringify({ setting: "WebAssembly", runs }));
}

void main();
