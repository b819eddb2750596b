// Bundles the ava tests. Arguments keep only the files whose path contains one of them.
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { bundleOptions, root } from "./bundle-options.mjs";

const filters = process.argv.slice(2);
const entryPoints = readdirSync(join(root, "spec-tests"), { recursive: true })
  .filter((path) => path.endsWith(".test.ts"))
  .filter((path) => filters.length === 0 || filters.some((filter) => path.includes(filter)))
  .map((path) => ({ in: join("spec-tests", path), out: path.replace(/[\\/]/g, "-").replace(/\.ts$/, "") }));

rmSync(join(root, ".test-build"), { recursive: true, force: true });
await build({ ...bundleOptions, entryPoints, outdir: ".test-build" });
