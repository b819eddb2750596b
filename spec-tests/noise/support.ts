import { compile } from "../../host";

export const ENGINES = ["native", "ts"].flatMap((backend) =>
  ["auto", "dense", "sparse", "stabilizer"].map((simulator) => ({ backend, simulator, threads: 1 })),
);

export function programOf(source) {
  return compile({ sources: { "main.qs": `import Ketvm.*, Std.Diagnostics.*, Std.Random.*; ${source}` } });
}

/** A program with the qubits a, b and c. */
export function onQubits(type, body, declarations = "") {
  return programOf(
    `operation Main() : ${type} { use (a, b, c) = (Qubit(), Qubit(), Qubit()); ${body} } ${declarations}`,
  );
}

export async function shotsOf(program, options) {
  const shots = [];
  for await (const { value, error } of program.shots({ seed: 5, threads: 1, ...options }))
    shots.push(error ?? String(value));
  return shots;
}

export function assertClose(t, found, expected, tolerance = 1e-12) {
  const keys = [...new Set([...Object.keys(found), ...Object.keys(expected)])];
  const worst = Math.max(...keys.map((key) => Math.abs((found[key] ?? 0) - (expected[key] ?? 0))));
  t.true(worst <= tolerance, `${JSON.stringify(found)} is not ${JSON.stringify(expected)}`);
}
