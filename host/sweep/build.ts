// Tells apart builds whose rows may differ, whatever their version says.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { distFolder } from "../paths";

let id: string | undefined;

/** A hash of all that computes: the code, the Q# libraries, and the addon's sources, whether or not it is built. */
export function buildId(): string {
  if (id === undefined) {
    const libraries = readdirSync(join(distFolder, "library"), { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".qs"))
      .map((path) => `library/${path.replaceAll("\\", "/")}`);
    const hash = createHash("sha256");
    // The command's bundle has the code of the others too, and unlike them holds no path of the machine that built it.
    for (const path of ["cli.js", "native.sha256", ...libraries.sort()].map((path) => join(distFolder, path))) {
      if (existsSync(path)) hash.update(readFileSync(path, "latin1").replaceAll("\r\n", "\n"), "latin1");
    }
    id = hash.digest("hex").slice(0, 12);
  }
  return id;
}
