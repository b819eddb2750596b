// Gates: their definitions, and their applications with modifiers and over whole registers.
import { compare, itemAt, knownItems, lengthOf, upTo } from "../circuit/fold";
import { Gate } from "../../vm/bytecode/gates";
import { maxExpansion } from "../circuit/limits";
import { block, choose, constantOf, declarations, fail, forEach, type GateNode, int, isFixed } from "../circuit/nodes";
import { kept, load, type Node, nothing, type Routine, variable } from "../circuit/nodes";
import type { Span } from "../source";
import { constantInt } from "./casts";
import { openqasm2 } from "./dialects";
import { checkAs, checkExpression, checkQubits } from "./expressions";
import { type GateDefinition, standardGate, standardGateNames } from "./library";
import { checkPower, type Power, powered } from "./powers";
import type { Scope } from "./scope";
import { checkStatements } from "./statements";
import type { Name, StatementOf } from "./tree";
import { counted, durationType, floatType, qubitType, refusal, type Value } from "./types";

const none: readonly never[] = [];

/** How many gates each defined one stands for. */
const sizes = new WeakMap<Routine, number>();

export function defineGate(scope: Scope, { name, angles, qubits, body }: StatementOf<"gate">): GateDefinition {
  const shape = { adjoint: false, angles: angles.length, qubits: qubits.length, controls: 0 };
  if (!body) {
    // Qiskit declares its `delay` in this way.
    const standard = standardGate(name.text === "delay" ? "u0" : name.text);
    return standard?.angles === shape.angles && standard.qubits === shape.qubits ? standard : { ...shape, size: 1 };
  }
  const parameters = [...angles, ...qubits].map(() => variable());
  const checkBody = (): Node => {
    [...angles, ...qubits].forEach((parameter, i) =>
      scope.declare(parameter, () => ({ type: i < angles.length ? floatType : qubitType, node: load(parameters[i]) })),
    );
    return block(checkStatements(scope, body));
  };
  const code = scope.nested(checkBody, { kind: "gate" });
  const gate: Routine = { name: name.text, kind: "operation", span: name.span, parameters, body: code };
  const size = Math.max(1, sizeOf(code));
  sizes.set(gate, size);
  return { ...shape, gate, size };
}

/** A loop whose length is unknown counts as one turn. */
function sizeOf(node: Node): number {
  switch (node.kind) {
    case "gate":
      return typeof node.gate === "object" ? (sizes.get(node.gate) ?? 1) : 1;
    case "block":
      return node.items.reduce((sum, item) => sum + sizeOf(item), 0);
    case "if":
      return node.branches.reduce((most, { body }) => Math.max(most, sizeOf(body)), sizeOf(node.otherwise ?? nothing));
    case "for": {
      const { over } = node;
      if (over.kind !== "op" || over.args.length !== 3 || !over.args.every(isFixed)) {
        return (knownItems(over)?.length ?? 1) * sizeOf(node.body);
      }
      const [start, step, end] = over.args.map((arg) => Number(constantOf(arg)));
      return Math.max(0, Math.floor((end - start) / step) + 1) * sizeOf(node.body);
    }
    default:
      return 0;
  }
}

function findGate(scope: Scope, name: Name): GateDefinition {
  const { text, span } = name;
  const isOld = span.file.dialect === openqasm2;
  const isVisible = scope.hasLibrary || text === "U" || text === (isOld ? "CX" : "gphase");
  const definition = scope.gates.get(text) ?? (isVisible ? standardGate(text) : undefined);
  if (definition) return definition;
  const hint = standardGate(text) && `add \`include "${isOld ? "qelib1.inc" : "stdgates.inc"}";\``;
  throw scope.unknown(name, "gate", [...scope.gates.keys(), ...standardGateNames], hint);
}

export function checkApplication(scope: Scope, statement: StatementOf<"apply">): Node {
  const { name, modifiers, span } = statement;
  const definition = findGate(scope, name);
  const { gate, adjoint } = definition;
  if (gate === undefined) {
    throw refusal(name.span, "OpaqueGate", `\`${name.text}\` is opaque: it has no definition to simulate`);
  }
  const setup: Node[] = [];
  // For each control that a modifier adds, whether it is active on 1.
  const polarities: boolean[] = [];
  const powers: Power[] = [];
  for (const modifier of modifiers) {
    const { name: kind, argument } = modifier;
    if (kind === "inv" || kind === "pow") {
      powers.unshift(checkPower(scope, modifier, setup));
      continue;
    }
    const count = argument ? constantInt(checkExpression(scope, argument), argument.span, "a number of controls") : 1;
    if (count < 1 || count > statement.operands.length) {
      const message = `this asks for ${count} controls, but needs at least 1 and has ${counted(statement.operands.length, "qubit")}`;
      throw refusal(modifier.span, "WrongArgumentCount", message);
    }
    for (let i = 0; i < count; i++) polarities.push(kind === "ctrl");
  }

  const wanted = polarities.length + definition.qubits;
  checkCount(name, "angle", definition.angles, statement.args.length, span);
  // A global phase may name the qubits that it stands beside.
  if (gate !== "phase" || statement.operands.length < wanted) {
    checkCount(name, "qubit", wanted, statement.operands.length, span);
  }
  if (statement.duration) checkAs(scope, statement.duration, durationType);
  let angles = statement.args.map((arg) => {
    const angle = checkAs(scope, arg, floatType);
    if (Number.isFinite(constantOf(angle) ?? 0)) return angle;
    throw refusal(arg.span, "InvalidRotationAngle", `an angle must be finite, not ${constantOf(angle)}`);
  });
  let operands = statement.operands.map((operand) => checkQubits(scope, operand));
  if (operands.length > wanted) operands.length = wanted;
  checkDistinct(operands, span, true);

  const controlCount = polarities.length + definition.controls;
  const plain = (qubits: readonly Node[]): GateNode => {
    const controls = controlCount === 0 ? none : qubits.slice(0, controlCount);
    return { kind: "gate", gate, adjoint, controls, args: angles.concat(qubits.slice(controlCount)), span };
  };
  let code: Node;
  if (modifiers.length === 0 && operands.every(({ type }) => type.kind === "qubit")) {
    code = plain(operands.map(({ node }) => node));
  } else {
    angles = angles.map((angle) => kept(angle, setup));
    operands = operands.map(({ type, node }) => ({ type, node: node.kind === "load" ? node : kept(node, setup) }));
    const applications = broadcast(operands, span, (qubits) => {
      const flips = qubits.filter((_, i) => polarities[i] === false).map((qubit) => flip(qubit, span));
      return block([...flips, powered(plain(qubits), powers, name, wanted - controlCount), ...flips]);
    });
    code = block([declarations(setup), applications], span);
  }
  if (scope.frame.kind !== "gate" && (code.kind === "gate" ? definition.size : sizeOf(code)) > maxExpansion) {
    const message = `this stands for too many gates: the limit is ${counted(maxExpansion, "gate")} in one statement`;
    throw refusal(span, "TooManyGates", message);
  }
  return code;
}

function flip(qubit: Node, span: Span): Node {
  return { kind: "gate", gate: Gate.X, adjoint: false, controls: none, args: [qubit], span };
}

function checkCount({ text }: Name, noun: string, wanted: number, given: number, span: Span): void {
  if (wanted === given) return;
  throw refusal(span, "WrongArgumentCount", `\`${text}\` takes ${counted(wanted, noun)} here, not ${given}`);
}

/** A statement for each position of the registers among the operands, with each lone qubit in all of them. */
export function broadcast(operands: readonly Value[], span: Span, apply: (qubits: Node[]) => Node): Node {
  const registers = operands.flatMap(({ type, node }) => (type.kind === "array" ? [{ ...type, node }] : []));
  const at = (index: Node): Node =>
    apply(operands.map(({ type, node }) => (type.kind === "array" ? itemAt(node, index) : node)));
  if (registers.length === 0) return at(nothing);
  const lengths = new Set(registers.flatMap(({ length }) => length ?? []));
  if (lengths.size > 1) {
    throw refusal(span, "LengthMismatch", `these registers differ in length: ${[...lengths].join(" and ")}`);
  }
  const [count, ...others] = registers.map(({ length, node }) => (length === undefined ? lengthOf(node) : int(length)));
  const uneven = fail("these registers differ in length");
  const checks = others.map((other) => choose(compare("!=", other, count), uneven));
  return block([declarations(checks), constantOf(count) === 1 ? at(int(0)) : forEach(upTo(count), at)]);
}

function isSame(a: Node, b: Node): boolean {
  if (a.kind === "load") return b.kind === "load" && a.variable === b.variable;
  return a.kind === "qubit" && b.kind === "qubit" && a.index === b.index && a.array === b.array;
}

/**
 * Refuses a qubit that is seen to be given twice; the run finds the other cases. Registers that are `broadcast` meet
 * only position by position.
 */
export function checkDistinct(operands: readonly Value[], span: Span, broadcast: boolean): void {
  if (operands.length < 2) return;
  let repeats: boolean;
  if (operands.length === 2 && operands[0].node.kind !== "pack" && operands[1].node.kind !== "pack") {
    repeats = isSame(operands[0].node, operands[1].node);
  } else {
    const lists = operands.map(({ node }) => (node.kind === "pack" ? node.items : [node]));
    const length = lists.reduce((most, list) => Math.max(most, list.length), 0);
    const column = (i: number): Node[] => lists.flatMap((list) => list[list.length === 1 ? 0 : i] ?? []);
    repeats = broadcast ? Array.from({ length }).some((_, i) => hasRepeat(column(i))) : hasRepeat(lists.flat());
  }
  if (repeats) throw refusal(span, "DuplicateQubit", "the same qubit is given twice");
}

export function hasRepeat(qubits: readonly Node[]): boolean {
  if (qubits.length <= 8) return qubits.some((a, i) => qubits.some((b, j) => j < i && isSame(a, b)));
  const seen = new Map<object, Set<number>>();
  return qubits.some((node) => {
    if (node.kind !== "qubit" && node.kind !== "load") return false;
    const [owner, index] = node.kind === "qubit" ? [node.array, node.index] : [node.variable, -1];
    const indices = seen.get(owner) ?? new Set();
    seen.set(owner, indices);
    return indices.size === indices.add(index).size;
  });
}
