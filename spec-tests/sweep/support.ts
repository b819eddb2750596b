import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { compile } from "../../host";
import { folderWith, launcher, root, start as startProcess } from "../support/command";

/** A biased coin. `work` makes a point slow, and a negative angle makes its Ones fail. */
export const coin = `operation Main(angle : Double, work : Int) : Result {
    use q = Qubit();
    mutable sum = 0;
    for i in 1..work { set sum = (sum + i) % 7; }
    Ry(angle, q);
    let result = MResetZ(q);
    if angle < 0.0 and result == One { fail "negative"; }
    result
}`;

/** A dense state of `n` entangled qubits. */
export const wide = `operation Main(n : Int) : Int {
    use qs = Qubit[n];
    for q in qs { Ry(1.0, q); }
    for i in 1..n - 1 { CNOT(qs[i - 1], qs[i]); }
    for i in n - 1..-1..1 { CNOT(qs[i], qs[i - 1]); }
    MeasureInteger(qs)
}`;

export const ladder = `operation Main(n : Int) : Unit {
    if n < 3 { fail "too small"; }
    use qs = Qubit[n];
    for q in qs { T(q); }
    for i in 2..n - 1 { CCNOT(qs[i - 2], qs[i - 1], qs[i]); }
}`;

/** Its energy is cos(angle) + 0.5 sin(angle), times a coin's sign where `toss` is set. */
export const tilted = `operation Main(angle : Double, toss : Bool, qs : Qubit[]) : Unit {
    if angle < 0.0 { fail "negative"; }
    Ry(angle, qs[0]);
    if toss { H(qs[1]); if MResetZ(qs[1]) == One { Y(qs[0]); } }
}`;
export const field = {
  qubits: 2,
  hamiltonian: [
    [1, "Z0"],
    [0.5, "X0"],
  ],
};

export const compileText = (text) => compile({ sources: [{ path: "main.qs", text }] });

export async function collect(rows) {
  const all = [];
  for await (const row of rows) all.push(row);
  return all;
}

/** A folder that holds coin.qs and goes when the test ends, as a function that writes a file there and gives its path. */
export function scratch(t) {
  const folder = folderWith(t, { "coin.qs": coin });
  return (name, content = undefined) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

/** The launcher of a copy of ketvm that has the same version, and one more line in a library. */
export function anotherBuild(t) {
  const file = scratch(t);
  for (const folder of ["bin", "dist"]) cpSync(join(root, folder), file(folder), { recursive: true });
  symlinkSync(join(root, "node_modules"), file("node_modules"));
  const library = readdirSync(file("dist/library"), { recursive: true }).find((name) => name.endsWith(".qs"));
  appendFileSync(file(`dist/library/${library}`), "// changed\n");
  return file("bin/ketvm.js");
}

export const linesIn = (path) => (existsSync(path) ? readFileSync(path, "utf8").split("\n").slice(0, -1) : []);

/** The rows of a sweep file, by point. One that is there twice is given twice. */
export const rowsIn = (path) =>
  linesIn(path)
    .slice(1)
    .map((line) => JSON.parse(line))
    .sort((a, b) => a.point - b.point);

/** Starts a process that ends with the test at the latest. `printed` grows as it runs. */
export function launch(t, command, args) {
  const { child, ended } = startProcess(command, args);
  t.teardown(() => child.kill("SIGKILL"));
  const printed = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (data) => (printed[stream] += data));
  return { child, printed, exited: ended };
}

export const start = (t, ...args) => launch(t, process.execPath, [launcher, ...args]);
/** Gives the same rows a hundred times more slowly, so that a test is sure to catch it at work. */
export const startSlowly = (t, ...args) => launch(t, process.execPath, ["--jitless", launcher, ...args]);
export const ketvm = (t, ...args) => start(t, ...args).exited;

export async function until(condition) {
  for (const deadline = Date.now() + 120_000; !(await condition()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
  }
}
