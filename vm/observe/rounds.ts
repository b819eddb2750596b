// Orders the backward pass. A gate's derivative is the mean of its generator, taken once the later gates are undone.
// Each such mean would cost a pass over the state, and would cut short the runs of gates that the engine plans. So
// they wait, for as long as the gates that are undone commute with them, and are taken together at the end of a round.
// A gate on one qubit waits too, until that qubit meets another: its generator is turned into the basis of that moment.
import { gateTable } from "../bytecode/gates";
import { adjoint, IDENTITY, type Matrix, matrixOf, multiply, rotation, X, Y, Z } from "../quantum/matrix";
import { Pauli } from "../values";
import type { Step } from "./steps";

/** The derivative in `node` gains `weight` times the mean of the Paulis, projected on the controls being One. */
export interface Probe {
  readonly node: number;
  readonly weight: number;
  readonly paulis: readonly Pauli[];
  readonly targets: readonly number[];
  readonly controls: readonly number[];
}

export interface Round {
  /** In the order in which they are undone. */
  readonly steps: Step[];
  readonly probes: Probe[];
}

/** What an operator on a qubit commutes with: everything for I, its own axis for X, Y or Z, and else nothing. */
type Axis = Pauli | typeof MIXED;
const MIXED = 4;

const PAULI_MATRICES = [IDENTITY, X, Z, Y];
const SINGLES = [[Pauli.I], [Pauli.X], [Pauli.Z], [Pauli.Y]];

interface Wire {
  round: number;
  /** That of this round's probes. */
  probed: Axis;
  /** The gates on this qubit alone that are yet to be undone, their axis, and their product as the program ran them. */
  held: Step[];
  heldAxis: Axis;
  heldMatrix: Matrix;
}

/** Steps that no probe comes after are left out. */
export function planRounds(steps: readonly Step[], qubits: number): Round[] {
  const rounds: Round[] = [];
  const roundAt = (index: number): Round => (rounds[index] ??= { steps: [], probes: [] });
  const wires: (Wire | undefined)[] = new Array(qubits).fill(undefined);
  const wireOf = (qubit: number): Wire =>
    (wires[qubit] ??= { round: 0, probed: Pauli.I, held: [], heldAxis: Pauli.I, heldMatrix: IDENTITY });

  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    const probe = probeOf(step);
    const matrix = matrixOnOneQubit(step);
    if (matrix !== undefined) {
      const wire = wireOf(step.targets[0]);
      if (probe !== undefined) addTurned(probe, wire, roundAt(wire.round).probes);
      wire.held.push(step);
      wire.heldAxis = join(wire.heldAxis, axisOf(step, 0));
      wire.heldMatrix = multiply(wire.heldMatrix, matrix);
      continue;
    }

    const touched = step.targets.concat(step.controls).map(wireOf);
    let round = 0;
    touched.forEach((wire, i) => {
      const commutes = wire.probed === Pauli.I || join(wire.probed, join(wire.heldAxis, axisOf(step, i))) !== MIXED;
      round = Math.max(round, commutes ? wire.round : wire.round + 1);
    });
    touched.forEach((wire, i) => {
      for (const held of wire.held) roundAt(round).steps.push(held);
      wire.held.length = 0;
      wire.heldAxis = Pauli.I;
      wire.heldMatrix = IDENTITY;
      if (wire.round < round) wire.probed = Pauli.I;
      if (probe !== undefined) wire.probed = join(wire.probed, axisOf(step, i));
      wire.round = round;
    });
    roundAt(round).steps.push(step);
    if (probe !== undefined) roundAt(round).probes.push(probe);
  }
  return rounds.slice(0, rounds.findLastIndex(({ probes }) => probes.length > 0) + 1);
}

function join(a: Axis, b: Axis): Axis {
  return a === Pauli.I || a === b ? b : b === Pauli.I ? a : MIXED;
}

/** On the step's i-th qubit, counting its targets and then its controls. */
function axisOf(step: Step, i: number): Axis {
  if (i >= step.targets.length || step.kind === "projection") return Pauli.Z;
  if (step.kind === "exp") return step.paulis[i];
  const axis = step.kind === "gate" ? gateTable[step.gate].rotation?.axis : undefined;
  return axis === undefined ? MIXED : Pauli[axis];
}

function matrixOnOneQubit(step: Step): Matrix | undefined {
  if (step.targets.length !== 1 || step.controls.length > 0) return undefined;
  if (step.kind === "exp") return rotation(PAULI_MATRICES[step.paulis[0]], step.angle);
  return step.kind === "gate" ? matrixOf(step.gate, step.adjoint, step.angle) : undefined;
}

/** Writes the step as e^(i·φ·G). The probe is G, and its weight the slope of φ. */
function probeOf(step: Step): Probe | undefined {
  if ((step.kind !== "gate" && step.kind !== "exp") || step.link === undefined) return undefined;
  const { targets, controls } = step;
  const { node, slope } = step.link;
  if (step.kind === "exp") {
    // A global phase changes no mean.
    if (targets.length + controls.length === 0) return undefined;
    return { node, weight: slope, paulis: step.paulis, targets, controls };
  }
  // Without controls, R1 differs from Rz by a global phase.
  if (gateTable[step.gate].rotation?.phased && controls.length > 0) {
    return { node, weight: slope, paulis: [], targets: [], controls: [...controls, ...targets] };
  }
  return { node, weight: -slope / 2, paulis: SINGLES[axisOf(step, 0)], targets, controls };
}

/** The state is still ahead of the gate by the held gates U, so the generator G becomes U·G·U†. */
function addTurned(probe: Probe, wire: Wire, probes: Probe[]): void {
  const { node, weight, paulis, targets, controls } = probe;
  const commutes = join(wire.heldAxis, paulis[0]) !== MIXED;
  const given = PAULI_MATRICES[paulis[0]];
  const turned = commutes ? given : multiply(wire.heldMatrix, multiply(given, adjoint(wire.heldMatrix)));
  for (let pauli = Pauli.X; pauli <= Pauli.Y; pauli++) {
    const share = turned[pauli === Pauli.X ? 4 : pauli === Pauli.Y ? 5 : 0];
    if (share === 0) continue;
    probes.push({ node, weight: weight * share, paulis: SINGLES[pauli], targets, controls });
    wire.probed = join(wire.probed, pauli);
  }
}
