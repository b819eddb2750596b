// Runs the tests of the Python package on a checkout that is built. Arguments go to pytest.
import { spawnSync } from "node:child_process";
import { developmentPython, pythonFolder } from "./python-environment.mjs";

const args = ["-m", "pytest", "--quiet", ...process.argv.slice(2)];
process.exitCode = spawnSync(developmentPython(), args, { cwd: pythonFolder, stdio: "inherit" }).status ?? 1;
