import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { reading } from "../errors";

/** What builds and package managers leave behind. */
const skippedFolders: ReadonlySet<string> = new Set(["bin", "obj", "node_modules", "site-packages"]);

export function statOf(path: string): Stats {
  return reading(path, () => statSync(path));
}

/** The same for every path to one file. A pipe, such as /dev/stdin, has only the path given. */
export function identityOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** In an order that depends on neither the file system nor the locale. */
export function entriesOf(folder: string): Dirent[] {
  const entries = reading(folder, () => readdirSync(folder, { withFileTypes: true }));
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function isQsharpFile(path: string): boolean {
  return /\.qs$/i.test(path);
}

/** Every `.qs` file below a folder, but for hidden ones and build output. */
export function qsharpFilesIn(folder: string, skipped = skippedFolders, visited = new Set<string>()): string[] {
  const identity = identityOf(folder);
  if (visited.has(identity)) return [];
  visited.add(identity);
  return entriesOf(folder).flatMap((entry) => {
    if (entry.name.startsWith(".")) return [];
    const path = join(folder, entry.name);
    const isFolder = entry.isSymbolicLink() ? leadsToFolder(path) : entry.isDirectory();
    if (isFolder) return skipped.has(entry.name) ? [] : qsharpFilesIn(path, skipped, visited);
    return isQsharpFile(path) ? [path] : [];
  });
}

function leadsToFolder(link: string): boolean {
  try {
    return statSync(link).isDirectory();
  } catch {
    return false;
  }
}

/** Keeps the first path to each file. */
export function distinctFiles<File>(files: readonly File[], pathOf: (file: File) => string): File[] {
  const seen = new Set<string>();
  return files.filter((file) => {
    const identity = identityOf(pathOf(file));
    return !seen.has(identity) && seen.add(identity);
  });
}
