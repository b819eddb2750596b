// The virtual environment of the Python tests and checks, python/.venv. PYTHON names the interpreter to make it with.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./bundle-options.mjs";

export const pythonFolder = join(root, "python");

/** Makes a new environment, and gives its interpreter. */
export function createEnvironment(folder) {
  const base = process.env.PYTHON ?? "python3";
  const probe = spawnSync(base, ["-c", "import sys, venv, ensurepip; sys.exit(sys.version_info < (3, 10))"]);
  if (probe.status !== 0) {
    console.error(
      `This needs Python 3.10 or later with its venv module (Debian: python3-venv), and ${base} is not that.`,
    );
    process.exit(1);
  }
  rmSync(folder, { recursive: true, force: true });
  execFileSync(base, ["-m", "venv", folder], { stdio: "inherit" });
  return join(folder, "bin", "python");
}

export function pip(python, ...args) {
  execFileSync(python, ["-m", "pip", "--quiet", "--disable-pip-version-check", ...args], { stdio: "inherit" });
}

/** Gives the interpreter of python/.venv, which has the tools and sees the checkout's package. */
export function developmentPython() {
  const folder = join(pythonFolder, ".venv");
  const python = join(folder, "bin", "python");
  const requirements = join(pythonFolder, "requirements-dev.txt");
  const stamp = join(folder, "made-from.txt");
  const wanted = [root, process.env.PYTHON ?? "", readFileSync(requirements, "utf8")].join("\n");
  if (existsSync(python) && existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return python;
  console.error("Installing the Python tools in python/.venv...");
  pip(createEnvironment(folder), "install", "--no-compile", "--requirement", requirements);
  const packages = execFileSync(python, ["-c", "import site; print(site.getsitepackages()[0])"], { encoding: "utf8" });
  writeFileSync(join(packages.trim(), "ketvm.pth"), join(pythonFolder, "src"));
  writeFileSync(stamp, wanted);
  return python;
}
