// The code behind the instructions. Each is a routine that loops over a table of targets, so a line of any length is one
// call, and the routine soon runs as translated code. It takes the circuit's qubits, the table and the line's numbers.
import type { Shape } from "../../vm/bytecode/program";
import { libraryCode } from "../circuit/dialect";
import { builtin, integer, item, itemAt, lengthOf, measure, range, reset, unitShape } from "../circuit/fold";
import { block, choose, constant, declare, drop, forEach, int, load, type Node, one, pack } from "../circuit/nodes";
import { type Routine, table, unit, variable, zero } from "../circuit/nodes";
import { type ChannelRow, type CollapseRow, fromZ, type Step, toZ, type UnitaryRow, word } from "./gates";
import { pauliCodes } from "./operands";

const arrayOf = (kind: "Qubit" | "Pauli" | "Result"): Shape => ({ kind: "array", item: { kind } });
const [qubitArray, pauliArray] = [arrayOf("Qubit"), arrayOf("Pauli")];
export const resultArray = arrayOf("Result");
const terms: Shape = { kind: "array", item: { kind: "tuple", items: [{ kind: "Double" }, pauliArray] } };

const measureAndReset = builtin("MResetZ", ["Qubit"], "Result");
const depolarize = builtin("Depolarize", ["Double", qubitArray], unitShape);
const recordResult = builtin("RecordResult", ["Result"], unitShape);
export const measureProduct = builtin("MeasureProduct", [pauliArray, qubitArray, "Double", "Bool"], "Result");
export const exp = builtin("Exp", [pauliArray, "Double", qubitArray], unitShape);
export const pauliError = builtin("PauliError", [terms, qubitArray], unitShape);
export const heraldedError = builtin("HeraldedError", [terms, qubitArray], "Bool");
export const detector = builtin("Detector", [resultArray], unitShape);
export const observable = builtin("Observable", ["Int", resultArray], unitShape);
export const pauliObservable = builtin("PauliObservable", ["Int", pauliArray, qubitArray], unitShape);

export function gatesOf(steps: readonly Step[], qubits: readonly Node[], angles = unit, span = libraryCode): Node[] {
  return steps.map(({ gate, adjoint = false, on, controlled = 0, angle }) => {
    const operands = on.map((place) => qubits[place]);
    const args = operands.splice(controlled);
    if (typeof angle === "number") args.unshift(constant(Math.PI * angle));
    else if (angle !== undefined) args.unshift(item(angles, angle.argument));
    return { kind: "gate", gate, adjoint, controls: operands, args, span };
  });
}

/** Adds a result that no measurement gave to those that `sample` writes, and gives it. */
export function recorded(isOne: Node): Node {
  const result = variable();
  return block([declare(result, choose(isOne, one, zero)), drop(recordResult(load(result))), load(result)]);
}

/** `each` gives a statement for one group of qubits or, if the routine `hasResults`, its result. */
function routine(name: string, size: number, hasResults: boolean, each: (qubits: Node[], args: Node) => Node): Routine {
  const [all, ids, args, results] = [variable(), variable(), variable(), variable(true)];
  const group = Array.from({ length: size }, () => variable());
  const loop = forEach(range(int(0), int(size), integer("-", lengthOf(load(ids)), int(1))), (first) => {
    const idAt = (place: number): Node => itemAt(load(ids), place === 0 ? first : integer("+", first, int(place)));
    const value = each(group.map(load), load(args));
    return block([
      ...group.map((qubit, place) => declare(qubit, itemAt(load(all), idAt(place)))),
      hasResults ? { kind: "update", variable: results, value } : value,
    ]);
  });
  const body = hasResults ? block([declare(results, unit), loop, { kind: "return", value: load(results) }]) : loop;
  return { name, kind: "operation", span: libraryCode, parameters: [all, ids, args], body };
}

/** Its numbers are angles in radians. */
export function unitaryRoutine(name: string, row: UnitaryRow): Routine {
  return routine(name, row.qubits, false, (qubits, angles) => block(gatesOf(row.steps, qubits, angles)));
}

export function isDepolarizing({ args, errors, heralded }: ChannelRow): boolean {
  return args === 1 && errors.length > 1 && !heralded;
}

/** Its numbers are the one probability of depolarizing noise, or else the terms of a `PauliError`. */
export function channelRoutine(name: string, row: ChannelRow): Routine {
  return routine(name, row.qubits, row.heralded === true, (qubits, args) => {
    if (row.heralded) return recorded(heraldedError(args, pack(qubits)));
    return drop(isDepolarizing(row) ? depolarize(item(args, 0), pack(qubits)) : pauliError(args, pack(qubits)));
  });
}

/** Unless it `isPlain`, its numbers are the probability that a result is wrong, and whether it is inverted. */
export function collapseRoutine(name: string, row: CollapseRow, isPlain: boolean): Routine {
  const { axis, measures, resets } = row;
  return routine(name, row.qubits, measures, (qubits, args) => {
    const [before, after] = [toZ, fromZ].map((words) => gatesOf(word(words[axis]), qubits));
    if (!measures) return block([drop(reset(qubits[0])), ...after]);
    if (isPlain && qubits.length === 1) {
      return block([...before, followedBy((resets ? measureAndReset : measure)(qubits[0]), after)]);
    }
    const paulis = table(qubits.map(() => pauliCodes[axis]));
    const result = measureProduct(paulis, pack(qubits), item(args, 0), item(args, 1));
    return followedBy(result, resets ? [drop(reset(qubits[0])), ...after] : []);
  });
}

function followedBy(value: Node, statements: readonly Node[]): Node {
  const holder = variable();
  return statements.length === 0 ? value : block([declare(holder, value), ...statements, load(holder)]);
}
