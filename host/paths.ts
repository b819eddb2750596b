import { join } from "node:path";

/** Every bundle sits one folder below the package root. */
export const packageRoot = join(__dirname, "..");
export const distFolder = join(packageRoot, "dist");
