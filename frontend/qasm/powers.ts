// The modifiers `inv` and `pow`.
//
// A whole power repeats a gate or its inverse, or multiplies a rotation's angle. Any other power is the principal one:
// each eigenvalue's phase is taken in (-π, π] and multiplied. That needs the eigenvalues. A gate on one qubit is a
// phase times a rotation about some axis, which is the quaternion (cos(t/2), sin(t/2)·axis). So the body of such a gate
// is turned into a function that multiplies quaternions, and the phases and the axis are read from its result.
import { type Axis, Gate, gateTable } from "../../vm/bytecode/gates";
import { compare, helper, integer, item, negated, real, upTo } from "../circuit/fold";
import * as nodes from "../circuit/nodes";
import { bind, block, choose, constant, constantOf, type GateNode, int, inverse, kept, load } from "../circuit/nodes";
import { type Node, pack, type Routine } from "../circuit/nodes";
import { convert, toInt } from "./casts";
import { arcTan2, floor, math, minus, over, plus, times } from "./complex";
import { checkExpression } from "./expressions";
import { toReal, truncate } from "./integers";
import type { Scope } from "./scope";
import type { Modifier, Name } from "./tree";
import { floatType, intType, refusal } from "./types";

export interface Power {
  /** An Int if it `isWhole`, and otherwise a Double. */
  readonly node: Node;
  readonly isWhole: boolean;
}

const [zero, two] = [constant(0), constant(2)];

export function checkPower(scope: Scope, { argument }: Modifier, setup: Node[]): Power {
  if (!argument) return { node: int(-1), isWhole: true };
  const value = checkExpression(scope, argument);
  if (value.type.kind !== "float" && value.type.kind !== "angle") {
    return { node: kept(toInt(value, argument.span), setup), isWhole: true };
  }
  const node = convert(value, floatType, argument.span);
  const isWhole = Number.isSafeInteger(constantOf(node));
  return { node: isWhole ? truncate(node) : kept(node, setup), isWhole };
}

/** `powers` are in the order in which they apply. The gate's arguments may be used several times. */
export function powered(node: GateNode, powers: readonly Power[], name: Name, targets: number): Node {
  if (powers.every(({ isWhole }) => isWhole)) {
    const exponent = powers.reduce((product, power) => integer("*", product, power.node), int(1));
    return wholePower(node, exponent);
  }
  const { gate, args, adjoint } = node;
  const like = (other: GateNode["gate"], ...given: Node[]): GateNode => ({
    ...node,
    gate: other,
    adjoint: false,
    args: given,
  });
  const raise = (phase: Node): Node =>
    powers.reduce(
      (sofar, power) => times(principal(sofar), power.isWhole ? toReal(power.node, intType) : power.node),
      phase,
    );
  if (gate === "phase") return like(gate, raise(args[0]));
  if (typeof gate === "object" && targets > 1) return ofWideGate(node, powers, name);

  const row = typeof gate === "number" ? gateTable[gate] : undefined;
  if (row?.rotation?.phased === false) return like(gate, times(raise(over(args[0], two)), two), ...args.slice(1));
  if (row?.rotation?.axis === "Z") {
    const turn = row.rotation.turn === undefined ? args[0] : constant(adjoint ? -row.rotation.turn : row.rotation.turn);
    return like(Gate.R1, raise(turn), args[args.length - 1]);
  }
  if (gate === Gate.SWAP) {
    const cnot: Node = { ...like(Gate.X, args[1]), controls: [args[0]] };
    return block([
      cnot,
      powered({ ...like(Gate.X, args[0]), controls: [...node.controls, args[1]] }, powers, name, 1),
      cnot,
    ]);
  }

  const setup: Node[] = [];
  const qubit = args[args.length - 1];
  const spectrum = kept(spectrumOf(actionOf({ ...node, controls: [] })), setup);
  const [ofZero, ofOne] = [0, 1].map((which) => kept(raise(item(spectrum, which)), setup));
  const turn = (rotation: Gate, angle: Node): Node => ({ ...like(rotation, angle, qubit), controls: [] });
  const fromZ = block([turn(Gate.Ry, item(spectrum, 2)), turn(Gate.Rz, item(spectrum, 3))]);
  return block([...setup, inverse(fromZ), like("phase", ofZero), like(Gate.R1, minus(ofOne, ofZero), qubit), fromZ]);
}

function wholePower(node: GateNode, exponent: Node): Node {
  const { gate, args } = node;
  const known = constantOf(exponent);
  if (known === 1 || known === -1) return known === 1 ? node : inverse(node);
  if (gate === "phase" || (typeof gate === "number" && gateTable[gate].takesAngle)) {
    return { ...node, args: [times(args[0], toReal(exponent, intType)), ...args.slice(1)] };
  }
  // The eighth power of each of the VM's other gates does nothing.
  return bind([typeof gate === "number" ? integer("%", exponent, int(8)) : exponent], (count) => {
    const repeated = (turns: Node, each: Node): Node => nodes.forEach(upTo(turns), () => each);
    const backwards = repeated(integer("-", int(0), count), inverse(node));
    return choose(compare("<", count, int(0)), backwards, repeated(count, node));
  });
}

/** A float may still turn out to be whole. */
function ofWideGate(node: GateNode, powers: readonly Power[], { text, span }: Name): Node {
  const message = `\`${text}\` is defined on several qubits, so it takes only whole powers`;
  if (powers.some((power) => !power.isWhole && nodes.isFixed(power.node))) throw refusal(span, "Unsupported", message);
  const whole = (x: Node): Node => choose(compare("==", floor(x), x), truncate(x), nodes.fail(message));
  const exponents = powers.map((power) => (power.isWhole ? power.node : whole(power.node)));
  return wholePower(
    node,
    exponents.reduce((product, each) => integer("*", product, each)),
  );
}

/** The same phase in (-π, π]. What rounding has put just past π still counts as π. */
const principal = helper("pow", (phase) => {
  const turns = floor(over(plus(phase, constant(Math.PI - 1e-12)), constant(2 * Math.PI)));
  return minus(phase, times(turns, constant(2 * Math.PI)));
});

// An action is [phase, w, x, y, z], for e^(i·phase)·(w - i·(x·X + y·Y + z·Z)).

const parts = (action: Node): Node[] => [0, 1, 2, 3, 4].map((index) => item(action, index));

function rotation(phase: Node, angle: Node, axis: readonly number[]): Node {
  const half = over(angle, two);
  return pack([phase, math.cos(half), ...axis.map((part) => times(constant(part), math.sin(half)))]);
}

/** The first action, and then the second. */
const compose = helper("pow", (first, second) => {
  const [[p, w, ...v], [q, s, ...u]] = [parts(first), parts(second)];
  const dot = u.map((each, i) => times(each, v[i])).reduce(plus);
  const cross = (i: number): Node =>
    minus(times(u[(i + 1) % 3], v[(i + 2) % 3]), times(u[(i + 2) % 3], v[(i + 1) % 3]));
  const vector = u.map((each, i) => plus(plus(times(s, v[i]), times(w, each)), cross(i)));
  return pack([plus(p, q), minus(times(s, w), dot), ...vector]);
});

const undo = helper("pow", (action) => pack(parts(action).map((part, i) => (i === 1 ? part : negated(part)))));

/** The phases of the two eigenvalues, then the polar and the azimuthal angle of the first one's eigenvector. */
const spectrumOf = helper("pow", (action) => {
  const [phase, w, x, y, z] = parts(action);
  const size = (...each: Node[]): Node => math.sqrt(each.map((part) => real("*", part, part)).reduce(plus));
  return bind([arcTan2(size(x, y, z), w)], (half) =>
    pack([minus(phase, half), plus(phase, half), arcTan2(size(x, y), z), arcTan2(y, x)]),
  );
});

const axes: Readonly<Record<Axis, readonly number[]>> = { X: [1, 0, 0], Y: [0, 1, 0], Z: [0, 0, 1] };

/** Of a gate on one qubit. That qubit is its only possible control, and then the gate is a phase. */
function actionOf({ gate, adjoint, controls, args }: GateNode): Node {
  const phased = (angle: Node, axis: readonly number[]): Node => rotation(over(angle, two), angle, axis);
  let action: Node;
  if (gate === "phase") action = controls.length > 0 ? phased(args[0], axes.Z) : rotation(args[0], zero, axes.Z);
  else if (typeof gate === "object") action = { kind: "call", callee: actionFunction(gate), args };
  else {
    const row = gateTable[gate].rotation;
    const angle = row?.turn === undefined ? args[0] : constant(row.turn);
    if (row) action = row.phased ? phased(angle, axes[row.axis]) : rotation(zero, angle, axes[row.axis]);
    else action = phased(constant(gate === Gate.H ? Math.PI : 0), [Math.SQRT1_2, 0, Math.SQRT1_2]);
  }
  return adjoint ? undo(action) : action;
}

const actionFunctions = new WeakMap<Routine, Routine>();

function actionFunction(gate: Routine): Routine {
  const known = actionFunctions.get(gate);
  if (known) return known;
  const sofar = nodes.variable();
  const multiplying = (node: Node): Node => {
    if (node.kind === "gate") return nodes.store(sofar, compose(load(sofar), actionOf(node)));
    if (node.kind === "block") return { ...node, items: node.items.map(multiplying) };
    if (node.kind === "for") return { ...node, body: multiplying(node.body) };
    if (node.kind !== "if") return node;
    const branches = node.branches.map(({ condition, body }) => ({ condition, body: multiplying(body) }));
    return { kind: "if", branches, otherwise: node.otherwise && multiplying(node.otherwise) };
  };
  const start = nodes.declare(sofar, rotation(zero, zero, axes.Z));
  const body = block([start, multiplying(gate.body), { kind: "return", value: load(sofar) }]);
  const made: Routine = { ...gate, kind: "function", body };
  actionFunctions.set(gate, made);
  return made;
}
