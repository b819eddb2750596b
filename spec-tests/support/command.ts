// Runs the built command, and makes folders for it to work in.
import { type ChildProcess, spawn, type SpawnOptions } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { ExecutionContext } from "ava";

export const root = join(__dirname, "..");
export const launcher = join(root, "bin", "ketvm.js");

export interface Ended {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** A process that hangs is killed after two minutes, and ends with the code null. */
export function start(file: string, args: readonly string[], options: SpawnOptions = {}) {
  const child: ChildProcess = spawn(file, args, { timeout: 120_000, killSignal: "SIGKILL", ...options });
  const text = { stdout: "", stderr: "" };
  child.stdout?.setEncoding("utf8").on("data", (chunk) => (text.stdout += chunk));
  child.stderr?.setEncoding("utf8").on("data", (chunk) => (text.stderr += chunk));
  const ended = new Promise<Ended>((resolve, reject) =>
    child.on("error", reject).on("close", (code) => resolve({ code, ...text })),
  );
  return { child, ended };
}

export function startKetvm(args: readonly string[], options?: SpawnOptions) {
  return start(process.execPath, [launcher, ...args], options);
}

export function ketvm(args: readonly string[], options?: SpawnOptions): Promise<Ended> {
  return startKetvm(args, options).ended;
}

/** A temporary folder with these files, removed when the test ends. */
export function folderWith(t: ExecutionContext, files: Readonly<Record<string, string | Buffer>>): string {
  const folder = mkdtempSync(join(tmpdir(), "ketvm test "));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}
