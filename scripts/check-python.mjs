// Checks the Python code and its installs. Arguments choose among: lint types wheel git sdist.
// `git` installs the committed tree. It and `sdist` build the addon afresh, and need the npm registry.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { root } from "./bundle-options.mjs";
import { createEnvironment, developmentPython, pip, pythonFolder } from "./python-environment.mjs";

const scratch = mkdtempSync(join(tmpdir(), "ketvm-python-"));

function tool(cwd, ...args) {
  execFileSync(developmentPython(), ["-m", ...args], { cwd, stdio: "inherit" });
}

/** Installs in a new environment, and uses the package from a folder that knows nothing of the checkout. */
function installAndUse(name, requirement) {
  const python = createEnvironment(join(scratch, `user of ${name}`));
  pip(python, "install", "--no-compile", requirement);
  cpSync(join(pythonFolder, "tests", "installed.py"), join(scratch, "installed.py"));
  const said = execFileSync(python, ["-m", "ketvm", "installed.py"], { cwd: scratch, encoding: "utf8" });
  assert.equal(said.trim(), "native");
  return takeBuildOf(join(scratch, "sweep.jsonl"));
}

/** The build that began a sweep file, which is then removed. */
function takeBuildOf(path) {
  const { build } = JSON.parse(readFileSync(path, "utf8").split("\n")[0]);
  rmSync(path);
  return build;
}

function built(ending) {
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(ending)),
  );
}

const checks = {
  lint() {
    tool(root, "ruff", "check");
    tool(root, "ruff", "format", "--check");
  },
  types: () => tool(pythonFolder, "mypy"),
  wheel() {
    pip(developmentPython(), "wheel", "--no-deps", "--wheel-dir", scratch, pythonFolder);
    const build = installAndUse("wheel", built(".whl"));
    // The command must be able to resume what the package began.
    const out = join(scratch, "command.jsonl");
    const sweep = ["sweep", "examples/steane.qs", "--arg", "rounds=1", "--arg", "tested=false", "--grid", "p=0.0,0.1"];
    execFileSync(process.execPath, ["bin/ketvm.js", ...sweep, "--out", out], { cwd: root, stdio: "pipe" });
    assert.equal(build, takeBuildOf(out));
  },
  git: () => installAndUse("git", `git+${pathToFileURL(root).href.replace(/\/$/, "")}#subdirectory=python`),
  sdist() {
    tool(pythonFolder, "hatchling", "build", "--target", "sdist", "--directory", scratch);
    installAndUse("sdist", built(".tar.gz"));
  },
};

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(checks)) {
    checks[name]();
    console.log(`ok ${name}`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
