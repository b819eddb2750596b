// Microsoft's QDK, as the npm package qsharp-lang, for comparison.
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const referenceRoot = join(__dirname, "..", "node_modules", "qsharp-lang");

let loading;

function load() {
  loading ??= (async () => {
    const qsharp = await import("qsharp-lang");
    await qsharp.loadWasmModule(readFileSync(join(referenceRoot, "lib", "web", "qsc_wasm_bg.wasm")));
    return { qsharp, compiler: await qsharp.getCompiler() };
  })();
  return loading;
}

/**
 * Runs one source text, or [path, text] pairs. Gives a record a shot: `value` as printed or `error` with a `code` and
 * a `message`, and the `messages`, `states` and `matrices` that it put out. A compile error is one failed shot.
 */
export async function runReference(source, entry = "", shots = 1) {
  const { qsharp, compiler } = await load();
  const sources = typeof source === "string" ? [["main.qs", source]] : source;
  const events = new qsharp.QscEventTarget(true);
  await compiler.run({ sources, languageFeatures: [], profile: "unrestricted" }, entry, shots, events).catch(() => {});
  return events.getResults().map((shot) => {
    const ofType = (type) => shot.events.filter((event) => event.type === type);
    return {
      value: shot.success ? shot.result : undefined,
      error: shot.success ? undefined : (shot.result.errors?.[0]?.diagnostic ?? shot.result),
      messages: ofType("Message").map((event) => event.message),
      states: ofType("DumpMachine").map((event) => event.state),
      matrices: ofType("Matrix").map((event) => event.matrix),
    };
  });
}
