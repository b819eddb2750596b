import { Gate, gateTable } from "../bytecode/gates";
import { AmplitudeEngine } from "../engines/amplitude-engine";
import type { Chance } from "../engines/chance";
import { type Ids, NO_QUBITS, ONE_Z } from "../engines/engine";
import { LazyState } from "../engines/lazy-state";
import { SplittingSampler } from "../engines/splitting-sampler";
import { reserve } from "../meter";
import type { QuantumState } from "../quantum/state";
import { Pauli, type Value } from "../values";
import type { Link, Step } from "./steps";
import { notDifferentiable, tooLong } from "./tape";

const MOST_STEPS = 2 ** 22;
/** What a step takes of the heap, with its share of the rounds that undo it. */
const WORDS_PER_STEP = 40;

export const NOISY = "the program has noise";

/** A recorded run has one path, so whatever is left to chance is an error. */
const certainty: Chance = {
  ask({ kind }) {
    if (kind === "fault") throw notDifferentiable(NOISY);
    throw notDifferentiable(
      kind === "bit" ? "a measurement or a draw has a random outcome" : "a number is drawn at random",
    );
  },
  crosses() {
    throw notDifferentiable(NOISY);
  },
  skipDraws() {},
  neglect() {},
};

class CertainSampler extends SplittingSampler {
  constructor(
    private readonly recorder: Recorder,
    tolerance: number,
  ) {
    super(recorder, certainty, tolerance);
  }

  override measure(paulis: readonly Pauli[], qubits: Ids, reset: boolean): Value | undefined {
    // Even a certain outcome removes part of the state's derivative.
    if (paulis !== ONE_Z && this.recorder.steps.length > 0) {
      throw notDifferentiable("the program measures a product of Paulis");
    }
    return super.measure(paulis, qubits, reset);
  }
}

/** An engine that notes what it does, from the first gate whose angle depends on the parameter. */
export class Recorder extends AmplitudeEngine {
  readonly steps: Step[] = [];
  /** Above every qubit that has been allocated. */
  extent = 0;
  private link: Link | undefined = undefined;

  constructor(
    state: QuantumState,
    private readonly tolerances: { readonly certain: number; readonly zero: number },
  ) {
    const source = { create: () => state, tolerance: tolerances.certain, futile: new Set<number>() };
    super(new LazyState(source, state), undefined, (own) => new CertainSampler(own as Recorder, tolerances.certain));
  }

  linkNextAngle(node: number, slope: number): void {
    this.link = { node, slope };
  }

  override allocate(qubit: number): void {
    super.allocate(qubit);
    this.extent = Math.max(this.extent, qubit + 1);
    this.noteValue(qubit, false);
  }

  override release(qubit: number): void {
    super.release(qubit);
    this.noteValue(qubit, false);
  }

  override gate(gate: Gate, adjoint: boolean, angle: number, target: number, second: number, given: Ids): void {
    super.gate(gate, adjoint, angle, target, second, given);
    if (gate === Gate.I) return;
    const { targets, rotation } = gateTable[gate];
    const { link } = this;
    const controls = copy(given);
    if (targets === 1) return this.note({ kind: "gate", targets: [target], controls, gate, adjoint, angle, link });
    if (rotation === undefined) return this.note({ kind: "swap", targets: [target, second], controls });
    const paulis = [Pauli[rotation.axis], Pauli[rotation.axis]];
    const halved = link && { node: link.node, slope: -link.slope / 2 };
    this.note({ kind: "exp", targets: [target, second], controls, paulis, angle: -angle / 2, link: halved });
  }

  override exp(paulis: readonly Pauli[], angle: number, qubits: Ids, controls: Ids): void {
    super.exp(paulis, angle, qubits, controls);
    const { link } = this;
    this.note({ kind: "exp", targets: copy(qubits), controls: copy(controls), paulis: copy(paulis), angle, link });
  }

  override unitary(matrix: Float64Array, qubits: Ids): void {
    super.unitary(matrix, qubits);
    this.note({ kind: "unitary", targets: copy(qubits), controls: NO_QUBITS, matrix: matrix.slice() });
  }

  override project(paulis: readonly Pauli[], qubits: Ids, one: boolean): void {
    if (this.steps.length > 0) {
      const ofOther = Math.abs((this.probability(paulis, qubits) as number) - Number(one));
      if (ofOther > this.tolerances.zero) throw notDifferentiable("a qubit is post-selected");
    }
    super.project(paulis, qubits, one);
    this.noteValue(qubits[0], one);
  }

  /** It would replace the state. */
  override prepareReset(): void {}

  private noteValue(qubit: number, one: boolean): void {
    this.note({ kind: "projection", targets: [qubit], controls: NO_QUBITS, one });
  }

  private note(step: Step): void {
    if (this.steps.length === 0 && this.link === undefined) return;
    if (this.steps.length === MOST_STEPS) throw tooLong(`applies more than ${MOST_STEPS} gates`);
    reserve(WORDS_PER_STEP + 2 * step.targets.length + step.controls.length);
    this.steps.push(step);
    this.link = undefined;
  }
}

function copy(items: Ids): Ids {
  return items.length === 0 ? NO_QUBITS : items.slice();
}
