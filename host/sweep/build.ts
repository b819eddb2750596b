// Tells apart builds whose rows may differ, whatever their version says.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { distFolder } from "../paths";

/** The command's bundle has the code of these as well. */
const repeats = ["index.js", "worker.js", "server.js"];
/** What differs between builds of the same sources: a checkout's line ends, and where it keeps its packages. */
const ofTheMachine = /\r|^(\/\/ | *").*node_modules\//gm;

let id: string | undefined;

/** A hash of all that computes: the code, the Q# libraries, and the addon's sources, whether or not it is built. */
export function buildId(): string {
  if (id === undefined) {
    const libraries = readdirSync(join(distFolder, "library"), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".qs"))
      .map((path) => `library/${path.replaceAll("\\", "/")}`);
    const hash = createHash("sha256");
    const bundles = readdirSync(distFolder).filter((name) => /\.(js|sha256)$/.test(name) && !repeats.includes(name));
    for (const path of [...bundles.sort(), ...libraries.sort()]) {
      const bytes = readFileSync(join(distFolder, path));
      const local = bytes.includes("\r") || bytes.includes("node_modules/");
      hash.update(local ? Buffer.from(bytes.toString("latin1").replace(ofTheMachine, ""), "latin1") : bytes);
    }
    id = hash.digest("hex").slice(0, 12);
  }
  return id;
}
