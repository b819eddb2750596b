// The names by which a noise model knows operations. They are those of the QDK's gate set.
import { Gate, gateTable } from "../bytecode/gates";

/** How many qubits each has. */
export const operationWidths: ReadonlyMap<string, number> = new Map(
  [
    "x y z h s s_adj t t_adj sx sx_adj rx ry rz measure mz mresetz reset idle",
    "cx cy cz rxx ryy rzz swap",
    "ccx",
  ].flatMap((names, i) => names.split(" ").map((name) => [name, i + 1] as const)),
);

export const measurementNames: readonly string[] = ["measure", "mz", "mresetz"];

/** A place on one qubit that has the site of uniform noise, and that no rule can name. */
export const UNNAMED = "-";
/** Noise comes before a measurement. What follows it, the misreading and any noise of a reset, goes by these names. */
export const AFTER_M = "mz+";
export const AFTER_MRESETZ = "mresetz+";

/** By gate, the names with no controls, one and two, and that of the adjoint. */
const names = Object.values(gateTable).map(({ inverse }, gate) => {
  const name = Gate[gate].toLowerCase();
  const all = [name, `c${name}`, `cc${name}`, inverse === "distinct" ? `${name}_adj` : name];
  // The very strings of the table are quicker to look up.
  return all.map((text) => [...operationWidths.keys()].find((known) => known === text) ?? text);
});

/** For a native gate. */
export function gateName(gate: Gate, adjoint: boolean, controls: number): string {
  return names[gate][adjoint && controls === 0 ? 3 : controls];
}
