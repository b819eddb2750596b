// The QDK builds most operations from a few native gates, and noise strikes after each of those. For error rates to
// agree, a noisy run takes every operation apart into the same gates. `spare` is the first id free for work qubits.
import { type Axis, Gate, gateTable, rotationGate } from "../bytecode/gates";
import { Pauli } from "../values";
import { hasDistinctAdjoint, PAULI_GATES } from "../engines/gates";
import { AFTER_M, AFTER_MRESETZ, UNNAMED } from "../noise/operations";
import { type GateStep, gateStep, type Step } from "./steps";

type Ids = readonly number[];

/** A native gate has noise sites of its own. */
export function isNative(gate: Gate, adjoint: boolean, controls: number): boolean {
  if (gate === Gate.X) return controls <= 2;
  if (gate === Gate.Y || gate === Gate.Z) return controls <= 1;
  return controls === 0 && gate !== Gate.I && gate !== Gate.R1 && !(gate === Gate.SX && adjoint);
}

export function gateCircuit(step: GateStep, spare: number): Step[] {
  const { gate, adjoint, angle, targets, controls } = step;
  const [target, second] = targets;
  if (isNative(gate, adjoint, controls.length)) return [step];
  if (gate === Gate.I) return [];
  if (adjoint && hasDistinctAdjoint(gate)) {
    if (controls.length > 0) return inverse(gateCircuit({ ...step, adjoint: false }, spare));
    // To a noise model these two are one gate.
    return [
      { ...gateStep(Gate.X, targets), noiseOf: UNNAMED },
      { ...gateStep(Gate.SX, targets), noiseOf: "sx_adj" },
    ];
  }
  const lower = (inner: Gate, qubits: Ids, innerControls = controls): Step[] =>
    gateCircuit(gateStep(inner, qubits, innerControls, angle), spare);
  switch (gate) {
    case Gate.R1: {
      const phase = phaseCircuit(angle / 2, controls, spare);
      return adjoint ? [...phase, ...lower(Gate.Rz, targets)] : [...lower(Gate.Rz, targets), ...phase];
    }
    case Gate.Rx:
    case Gate.Ry:
      return conjugate(turnAxis(Pauli.Z, axisOf(gate), target), lower(Gate.Rz, targets));
    case Gate.SWAP:
      return conjugate([cnot(target, second)], lower(Gate.X, [target], [...controls, second]));
    case Gate.X:
    case Gate.Y:
    case Gate.Z:
    case Gate.H:
    case Gate.S:
    case Gate.SX:
      return withFewControls(controls, 2, spare, (few) => withTwoControls(gate, target, few));
    default:
      return withFewControls(controls, 1, spare, ([control]) => withOneControl(gate, angle, targets, control));
  }
}

export function expCircuit(paulis: readonly Pauli[], angle: number, qubits: Ids, controls: Ids, spare: number): Step[] {
  const rotate = (gate: Gate): Step[] => gateCircuit(gateStep(gate, qubits.slice(0, 2), controls, -2 * angle), spare);
  if (qubits.length === 0) return phaseCircuit(angle, controls, spare);
  if (qubits.length === 1) return rotate(rotationGate(Pauli[paulis[0]] as Axis, 1));
  if (qubits.length === 2)
    return conjugate(turnAxis(paulis[0], paulis[1], qubits[1]), rotate(rotationGate(Pauli[paulis[0]] as Axis, 2)));
  const toZ = qubits.flatMap((qubit, i) => turnAxis(Pauli.Z, paulis[i], qubit));
  return conjugate([...toZ, ...gatherParity(qubits[1], qubits.slice(2))], rotate(Gate.Rzz));
}

export function measureCircuit(paulis: readonly Pauli[], qubits: Ids, spare: number): Step[] {
  if (qubits.length === 1 && paulis[0] !== Pauli.I) {
    return conjugate(turnAxis(Pauli.Z, paulis[0], qubits[0]), readout(qubits[0], false));
  }
  const h = gateStep(Gate.H, [spare]);
  const kicks = qubits
    .map((qubit, i) => gateStep(PAULI_GATES[paulis[i]], [qubit], [spare]))
    .filter((kick) => kick.gate !== Gate.I);
  return withWorkQubits([spare], [h, ...kicks, h, ...readout(spare, true)]);
}

/** Noise strikes before a measurement. After it come only misreading and the noise of a reset. */
export function readout(qubit: number, reset: boolean): Step[] {
  return [
    { kind: "sites", name: reset ? "mresetz" : "mz", qubit },
    { kind: "measure", qubit, reset },
    { kind: "sites", name: reset ? AFTER_MRESETZ : AFTER_M, qubit },
    { kind: "record" },
  ];
}

/** A gate on a lost qubit does nothing, but a Toffoli or a two-qubit rotation goes on with the qubits that are left. */
export function withoutLost(step: GateStep, lost: Ids): GateStep | undefined {
  const targets = step.targets.filter((qubit) => !lost.includes(qubit));
  const controls = step.controls.filter((qubit) => !lost.includes(qubit));
  if (targets.length === 0 || (controls.length === 0 && step.controls.length > 0)) return undefined;
  if (targets.length === step.targets.length) return { ...step, controls };
  const { rotation } = gateTable[step.gate];
  return rotation && { ...step, targets, gate: rotationGate(rotation.axis, 1) };
}

function phaseCircuit(angle: number, controls: Ids, spare: number): Step[] {
  if (controls.length === 0) return [{ kind: "phase", angle, controls }];
  const [first, ...rest] = controls;
  return [
    ...gateCircuit(gateStep(Gate.Rz, [first], rest, angle), spare),
    { kind: "phase", angle: angle / 2, controls: rest },
  ];
}

function withTwoControls(gate: Gate, target: number, controls: Ids): Step[] {
  const on = (...gates: Gate[]): Step[] => gates.map((each) => gateStep(each, [target]));
  const flip = [gateStep(Gate.X, [target], controls)];
  switch (gate) {
    case Gate.Y:
      return conjugate(turnAxis(Pauli.X, Pauli.Y, target), flip);
    case Gate.Z:
      return conjugate(on(Gate.H), flip);
    case Gate.H:
      return conjugate(on(Gate.S, Gate.H, Gate.T), flip);
    case Gate.SX:
      return conjugate(on(Gate.H), withTwoControls(Gate.S, target, controls));
    case Gate.S: {
      const outer = controls.slice(0, -1);
      const control = controls[outer.length];
      const t = (qubit: number): Step[] =>
        outer.length === 0 ? [gateStep(Gate.T, [qubit])] : withOneControl(Gate.T, 0, [qubit], outer[0]);
      return [...t(control), ...t(target), ...conjugate(flip, inverse(t(target)))];
    }
    default:
      return flip;
  }
}

function withOneControl(gate: Gate, angle: number, targets: Ids, control: number): Step[] {
  const [target, second] = targets;
  const rz = (qubit: number, by: number): Step => gateStep(Gate.Rz, [qubit], [], by);
  switch (gate) {
    case Gate.Rz:
      return [rz(target, angle / 2), ...conjugate([cnot(control, target)], [rz(target, -angle / 2)])];
    case Gate.T:
      return [
        rz(control, Math.PI / 8),
        ...withOneControl(Gate.Rz, Math.PI / 4, targets, control),
        { kind: "phase", angle: Math.PI / 16, controls: [] },
      ];
    case Gate.Rzz:
      return conjugate([cnot(second, target)], withOneControl(Gate.Rz, angle, targets, control));
    default: {
      const toZ = targets.flatMap((qubit) => turnAxis(Pauli.Z, axisOf(gate), qubit));
      return conjugate(toZ, withOneControl(Gate.Rzz, angle, targets, control));
    }
  }
}

/** Pairs off controls with Toffoli gates, as a balanced tree, until at most `most` stand for all. An odd one joins last. */
function withFewControls(controls: Ids, most: number, spare: number, body: (few: Ids) => Step[]): Step[] {
  const odd = controls.slice(controls.length & ~1);
  const queue = controls.slice(0, controls.length & ~1);
  const work: number[] = [];
  const toffolis: Step[] = [];
  while (queue.length + odd.length > most) {
    if (queue.length === 1) queue.unshift(...odd.splice(0));
    const product = spare + work.length;
    toffolis.push(gateStep(Gate.X, [product], queue.splice(0, 2)));
    work.push(product);
    queue.push(product);
  }
  return withWorkQubits(work, conjugate(toffolis, body([...odd, ...queue])));
}

function withWorkQubits(work: Ids, body: readonly Step[]): Step[] {
  const each = (kind: "allocate" | "discard"): Step[] => work.map((qubit) => ({ kind, qubit }));
  return [...each("allocate"), ...body, ...each("discard")];
}

/** Adds the parity of `qubits` to `sum`, in logarithmic depth. */
function gatherParity(sum: number, qubits: Ids): Step[] {
  if (qubits.length === 0) return [];
  const middle = (qubits.length >> 1) + 1;
  const [first] = qubits;
  return [
    ...gatherParity(first, qubits.slice(middle)),
    ...gatherParity(sum, qubits.slice(1, middle)),
    cnot(first, sum),
  ];
}

/** Conjugating with these gates makes an operation about the axis `from` one about `to`. */
function turnAxis(from: Pauli, to: Pauli, qubit: number): Step[] {
  if (from === to) return [];
  if (from === Pauli.Y) return inverse(turnAxis(to, from, qubit));
  const h = gateStep(Gate.H, [qubit]);
  if (to !== Pauli.Y) return [h];
  const unphase = gateStep(Gate.S, [qubit], [], 0, true);
  return from === Pauli.X ? [unphase] : [unphase, h];
}

function axisOf(rotation: Gate): Pauli {
  return Pauli[gateTable[rotation].rotation?.axis ?? "I"];
}

function cnot(control: number, target: number): Step {
  return gateStep(Gate.X, [target], [control]);
}

function conjugate(outer: readonly Step[], inner: readonly Step[]): Step[] {
  return [...outer, ...inner, ...inverse(outer)];
}

function inverse(steps: readonly Step[]): Step[] {
  return steps.toReversed().map((step): Step => {
    switch (step.kind) {
      case "gate":
        return { ...step, angle: -step.angle, adjoint: hasDistinctAdjoint(step.gate) && !step.adjoint };
      case "phase":
        return { ...step, angle: -step.angle };
      case "allocate":
        return { ...step, kind: "discard" };
      case "discard":
        return { ...step, kind: "allocate" };
      default:
        return step;
    }
  });
}
