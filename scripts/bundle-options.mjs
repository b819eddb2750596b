import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/**
 * Every bundle sits one folder below the package root, so `__dirname/..` finds the addon and the libraries.
 * Bundling also inlines enum members, which turns the interpreter's switch into a jump table.
 */
export const bundleOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  packages: "external",
  logLevel: "warning",
};
