// Says the VM's gates in Stim's. Any global phase is dropped.
import { Gate, gateTable, pauliAxis } from "../bytecode/gates";
import type { Ids } from "../engines/engine";
import { Pauli } from "../values";
import { type Line, pauliTargets } from "./writer";

/** An angle this close to a number of quarter turns, relative to its size, is that but for rounding. */
const ROUNDING = 1e-14;

/** Undefined if it is not a Clifford gate. The arguments are those of `Engine.gate`. */
export function gateLines(
  gate: Gate,
  adjoint: boolean,
  angle: number,
  targets: Ids,
  controls: Ids,
): Line[] | undefined {
  if (gate === Gate.I) return [];
  const { rotation } = gateTable[gate];
  if (rotation === undefined) return controls.length === 0 ? [[Gate[gate], targets.join(" ")]] : undefined;
  const axis = pauliAxis(gate);
  if (axis !== undefined && controls.length <= 1) {
    return [[controls.length === 0 ? axis : `C${axis}`, [...controls, ...targets].join(" ")]];
  }
  const turn = rotation.turn === undefined ? angle : adjoint ? -rotation.turn : rotation.turn;
  const paulis = targets.map(() => Pauli[rotation.axis]);
  return both(
    expLines(paulis, -turn / 2, targets, controls),
    rotation.phased ? expLines([], turn / 2, [], controls) : [],
  );
}

/** e^(i·angle·P). Under a control c it is e^(i·angle·P/2) times e^(-i·angle·Z_c·P/2). */
export function expLines(paulis: readonly Pauli[], angle: number, qubits: Ids, controls: Ids): Line[] | undefined {
  if (qubits.length + controls.length === 0) return [];
  const exact = (-4 * angle) / Math.PI;
  const whole = Math.round(exact);
  if (!(Math.abs(exact - whole) <= ROUNDING * Math.min(1e4, Math.max(1, Math.abs(whole))))) return undefined;
  if (whole % 8 === 0) return [];
  if (controls.length > 0) {
    const [control, ...rest] = controls;
    const first = expLines(paulis, angle / 2, qubits, rest);
    return first && both(first, expLines([Pauli.Z, ...paulis], -angle / 2, [control, ...qubits], rest));
  }
  const quarters = ((whole % 4) + 4) % 4;
  if (quarters % 2 === 0) return quarters === 0 ? [] : qubits.map((qubit, i) => [Pauli[paulis[i]], String(qubit)]);
  const letters = paulis.map((pauli) => Pauli[pauli]).join("");
  const suffix = quarters === 3 ? "_DAG" : "";
  if (!/^(.)\1?$/.test(letters)) return [[`SPP${suffix}`, pauliTargets(paulis, qubits).join("*")]];
  return [[(letters === "Z" ? "S" : `SQRT_${letters}`) + suffix, qubits.join(" ")]];
}

function both(first: Line[] | undefined, second: Line[] | undefined): Line[] | undefined {
  return first && second && [...first, ...second];
}
