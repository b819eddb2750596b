// The native gates that an operation stands for. Operations of one shape, such as Rz under three controls, differ only
// in their qubits and their angle. So a shape's circuit is built once, on wires counted from 0, and packed into arrays.
import { Gate, gateTable, qubitCount } from "../bytecode/gates";
import { expCircuit, gateCircuit, measureCircuit } from "../runtime/noisy-circuits";
import { type GateStep, gateStep, type Step } from "../runtime/steps";
import type { Pauli } from "../values";
import { Figure, figureOf } from "./tally";

/** What a step of a circuit costs. */
export enum Kind {
  Clifford,
  T,
  Rotation,
  PairClifford,
  PairRotation,
  Toffoli,
  Measure,
  MeasureAndReset,
  Allocate,
  Release,
}

/** A step is its kind, its figure in the tally, and three wires. */
export const stepWidth = 5;

export interface Circuit {
  readonly steps: Int32Array;
  /** Two for each step: its angle is the first times the operation's angle, plus the second. */
  readonly angles: Float64Array;
  /** The operation's controls come first, then its targets, then work qubits. */
  readonly wires: number;
  /** The kind of its one step, if it has no other. */
  readonly soleKind: Kind | undefined;
}

const gateKinds = Object.keys(gateTable).length;
/** Past this many steps in all, the circuits are dropped and built again as they are needed. */
const mostKeptSteps = 1 << 21;

let gateCircuits: (Circuit | undefined)[] = [];
const productCircuits = new Map<number | string, Circuit>();
let keptSteps = 0;

/** The angle of an adjoint is to be negated by the caller. */
export function circuitOfGate(gate: Gate, adjoint: boolean, controls: number): Circuit {
  const shape = 2 * (controls * gateKinds + gate) + (adjoint ? 1 : 0);
  return gateCircuits[shape] ?? buildGate(shape, gate, adjoint, controls);
}

function buildGate(shape: number, gate: Gate, adjoint: boolean, controls: number): Circuit {
  const { base, targets, takesAngle } = gateTable[gate];
  const width = controls + qubitCount(gate);
  const [controlWires, targetWires] = [range(0, width - targets), range(width - targets, width)];
  const circuit = pack(width, (angle) => {
    const steps = gateCircuit(gateStep(base, targetWires, controlWires, angle, adjoint), width);
    const joined = controlWires.length + (base === Gate.SWAP ? 1 : 0);
    const endsInTwo = joined > 2 && joined % 2 === 0 && !takesAngle && base !== Gate.T && base !== Gate.I;
    return endsInTwo ? withCountedMiddle(steps, width + joined - 3, base === Gate.H) : steps;
  });
  return (gateCircuits[shape] = circuit);
}

/**
 * An even number of controls is joined into two work qubits, `last` and the one before. Here the QDK differs from the
 * simulated circuit, which is fixed by the shots of every seed: it takes the two the other way round, and for H it
 * joins them into one more, which it never uses.
 */
function withCountedMiddle(steps: readonly Step[], last: number, joinsAgain: boolean): Step[] {
  const setsLast = (step: Step): boolean =>
    step.kind === "gate" && step.controls.length === 2 && step.targets[0] === last;
  const [start, end] = [steps.findIndex(setsLast) + 1, steps.findLastIndex(setsLast)];
  const turned = (wires: readonly number[]): number[] =>
    wires.map((wire) => (wire === last ? last - 1 : wire === last - 1 ? last : wire));
  const middle = steps
    .slice(start, end)
    .map((step) =>
      step.kind === "gate" ? { ...step, controls: turned(step.controls), targets: turned(step.targets) } : step,
    );
  if (!joinsAgain) return [...steps.slice(0, start), ...middle, ...steps.slice(end)];
  const [qubit, join] = [last + 1, gateStep(Gate.X, [last + 1], [last - 1, last])];
  const [before, after] = [steps.slice(0, start), steps.slice(end)];
  return [{ kind: "allocate", qubit }, ...before, join, ...middle, join, ...after, { kind: "discard", qubit }];
}

/** None of the Paulis is the identity. */
export function circuitOfExp(paulis: readonly Pauli[], controls: number): Circuit {
  const shape = shapeOf(paulis, controls + 1);
  return productCircuits.get(shape) ?? buildExp(shape, paulis, controls);
}

function buildExp(shape: number | string, paulis: readonly Pauli[], controls: number): Circuit {
  const width = controls + paulis.length;
  const circuit = pack(width, (angle) => expCircuit(paulis, angle, range(controls, width), range(0, controls), width));
  productCircuits.set(shape, circuit);
  return circuit;
}

export function circuitOfMeasure(paulis: readonly Pauli[]): Circuit {
  const shape = shapeOf(paulis, 0);
  let circuit = productCircuits.get(shape);
  if (circuit === undefined) {
    circuit = pack(paulis.length, () => measureCircuit(paulis, range(0, paulis.length), paulis.length));
    productCircuits.set(shape, circuit);
  }
  return circuit;
}

/** A small integer where one will do, since a string takes longer to make than most circuits take to count. */
function shapeOf(paulis: readonly Pauli[], variant: number): number | string {
  if (paulis.length > 12 || variant >= 16) return `${variant}:${paulis.join("")}`;
  let digits = 1;
  for (let i = 0; i < paulis.length; i++) digits = 4 * digits + paulis[i];
  return 16 * digits + variant;
}

/** A step's angle is either fixed, or the operation's times a power of two, so two builds give it exactly. */
function pack(width: number, build: (angle: number) => Step[]): Circuit {
  const atOne = inOrderOfWires(build(1));
  const turns = atOne.some((step) => step.kind === "gate" && step.angle !== 0);
  const atZero = turns ? build(0) : atOne;
  const steps: number[] = [];
  const angles: number[] = [];
  let wires = width;
  atOne.forEach((step, i) => {
    if (step.kind === "gate") {
      const [a, b = 0, c = 0] = [...step.controls, ...step.targets];
      const offset = (atZero[i] as GateStep).angle;
      steps.push(kindOf(step), figureOf(step), a, b, c);
      angles.push(step.angle - offset, offset);
    } else if (step.kind === "measure" || step.kind === "allocate" || step.kind === "discard") {
      const measure = step.kind === "measure" && step.reset ? Kind.MeasureAndReset : Kind.Measure;
      const kind = step.kind === "measure" ? measure : step.kind === "allocate" ? Kind.Allocate : Kind.Release;
      steps.push(kind, Figure.M, step.qubit, 0, 0);
      angles.push(0, 0);
      wires = Math.max(wires, step.qubit + 1);
    }
  });
  if ((keptSteps += atOne.length + 16) > mostKeptSteps) {
    gateCircuits = [];
    productCircuits.clear();
    keptSteps = 0;
  }
  const soleKind = steps.length === stepWidth && atOne.length === 1 ? steps[0] : undefined;
  return { steps: new Int32Array(steps), angles: new Float64Array(angles), wires, soleKind };
}

/** An inverted circuit has its work qubits backwards, but Q# allocates and releases an array from its first item on. */
function inOrderOfWires(steps: readonly Step[]): Step[] {
  const ordered: Step[] = [];
  for (let start = 0, end = 1; start < steps.length; start = end++) {
    const { kind } = steps[start];
    if (kind === "allocate" || kind === "discard") while (steps[end]?.kind === kind) end++;
    const run = steps.slice(start, end).sort((a, b) => ("qubit" in a && "qubit" in b ? a.qubit - b.qubit : 0));
    for (const step of run) ordered.push(step);
  }
  return ordered;
}

function kindOf({ gate, controls, targets }: GateStep): Kind {
  const qubits = controls.length + targets.length;
  if (gateTable[gate].takesAngle) return qubits === 1 ? Kind.Rotation : Kind.PairRotation;
  if (qubits === 1) return gate === Gate.T ? Kind.T : Kind.Clifford;
  return qubits === 2 ? Kind.PairClifford : Kind.Toffoli;
}

function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, i) => start + i);
}
