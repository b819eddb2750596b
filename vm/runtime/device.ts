import { Gate, gateTable, rotationGate } from "../bytecode/gates";
import { type Pauli, Result, unit, type Value } from "../values";
import type { Answer, Chance, Question } from "./chance";
import { applyGate, NO_QUBITS } from "./gates";
import type { LazyState } from "./lazy-state";
import { Fault, type Noise } from "./noise";
import { gateCircuit, isNative, readout } from "./noisy-circuits";
import { type GateStep, gateStep, type Step } from "./steps";

/** By `Fault`. */
const FAULT_GATES = [Gate.I, Gate.I, Gate.X, Gate.Y, Gate.Z];

/**
 * Runs operations on qubit ids, with their noise and their random events. A method that returns false has met a
 * question that may split the path: what is left of the operation waits on the agenda, for `proceed`.
 */
export class Device {
  /** What the next step waits for. */
  question: Question | undefined = undefined;
  /** That of the measurement or draw in the operation in hand. */
  private result: Value = unit;
  /** Replaced, never changed, so that copies share it. */
  private lost: readonly number[] = NO_QUBITS;
  /** The next step is the last one. */
  private agenda: Step[] = [];

  constructor(
    readonly state: LazyState,
    private readonly chance: Chance,
    public noise: Noise | undefined,
    /** A probability this close to 0 or 1 is a certainty, and the rest is rounding error. */
    private readonly tolerance: number,
  ) {}

  get isIdeal(): boolean {
    return this.noise === undefined && this.lost.length === 0;
  }

  /** A copy for the other side of a split, given this side's answer if it is known. Undefined if memory is short. */
  fork(chance: Chance, answer: Answer | undefined): Device | undefined {
    const step = this.agenda[this.agenda.length - 1];
    const measures = this.question?.kind === "flip" && "qubit" in step;
    const shots = this.chance.shots + chance.shots;
    const state = measures ? this.state.split(step.qubit, answer === 1, shots) : this.state.copy();
    if (state === undefined) return undefined;
    const copy = new Device(state, chance, this.noise, this.tolerance);
    copy.result = this.result;
    copy.question = this.question;
    copy.lost = this.lost;
    copy.agenda = this.agenda.slice();
    return copy;
  }

  /** All that the device's future depends on, but for the state. */
  describe(): Value {
    const agenda = this.agenda.map((step): Value => Object.values(step.kind === "draw" ? step.question : step));
    return [agenda, this.result, this.lost, this.noise?.pauli ?? unit, this.noise?.loss ?? 0];
  }

  /** The qubits in the state that the program does not hold: work qubits, and those on their way out. */
  hiddenQubits(): number[] {
    const hidden = new Set<number>();
    for (const step of this.agenda) {
      if (step.kind === "discard") hidden.add(step.qubit);
      else if (step.kind === "allocate") hidden.delete(step.qubit);
    }
    return [...hidden];
  }

  takeResult(): Value {
    const { result } = this;
    this.result = unit;
    return result;
  }

  /** The angle of an adjoint is already negated, and `second` is -1 for one target. Keeps no argument. */
  gate(
    gate: Gate,
    adjoint: boolean,
    angle: number,
    target: number,
    second: number,
    controls: readonly number[],
    spare: number,
  ): boolean {
    const sites = controls.length + (second < 0 ? 1 : 2);
    if (!this.isIdeal && !(isNative(gate, adjoint, controls.length) && this.crosses(sites))) {
      const step = gateStep(gate, second < 0 ? [target] : [target, second], controls.slice(), angle, adjoint);
      const circuit = gateCircuit(step, spare);
      if (!this.skips(circuit)) return this.run(circuit);
    }
    if (gate === Gate.X && sites === 1) this.state.flip(target);
    else applyGate(this.state.get(), gate, adjoint, angle, target, second, controls);
    return true;
  }

  measure(qubit: number, reset: boolean): boolean {
    if (!this.crosses(1)) return this.run(readout(qubit, reset));
    if (this.readOut(qubit, reset)) return true;
    this.agenda.push({ kind: "measure", qubit, reset });
    return false;
  }

  draw(question: Question): boolean {
    this.agenda.push({ kind: "draw", question });
    return this.proceed();
  }

  /** Drops a qubit that is known to be in |0⟩. */
  release(qubit: number): void {
    this.state.collapse(qubit, false);
    this.state.get().release(qubit);
    this.reload(qubit);
  }

  /** Drops every qubit, whatever its state. */
  releaseAll(): void {
    this.state.clear();
    this.lost = NO_QUBITS;
  }

  /** Exchanges the names of two qubits. */
  relabel(a: number, b: number): void {
    this.state.get().swap(a, b, NO_QUBITS);
    if (this.lost.length > 0) this.lost = this.lost.map((qubit) => (qubit === a ? b : qubit === b ? a : qubit));
  }

  isLost(qubit: number): boolean {
    return this.lost.includes(qubit);
  }

  /** Passes over the circuit of a unitary operation if no fault can strike it. The caller then applies the operation. */
  skips(circuit: readonly Step[]): boolean {
    let sites = 0;
    let discards = 0;
    for (const step of circuit) {
      if (step.kind === "gate") sites += step.controls.length + step.targets.length;
      else if (step.kind === "discard") discards++;
    }
    if (!this.crosses(sites)) return false;
    this.chance.skipDraws(discards);
    return true;
  }

  run(steps: readonly Step[]): boolean {
    for (let i = steps.length - 1; i >= 0; i--) this.agenda.push(steps[i]);
    return this.proceed();
  }

  proceed(): boolean {
    for (let step = this.agenda.pop(); step !== undefined; step = this.agenda.pop()) {
      if (this.perform(step)) continue;
      this.agenda.push(step);
      return false;
    }
    return true;
  }

  /** Returns false, with no change, if its question has no answer yet. */
  private perform(step: Step): boolean {
    switch (step.kind) {
      case "gate":
        this.applyNative(step);
        return true;
      case "phase":
        if (!step.controls.some((qubit) => this.isLost(qubit))) this.state.get().exp([], step.angle, [], step.controls);
        return true;
      case "site":
        return this.passSite(step.qubit);
      case "measure":
        return this.readOut(step.qubit, step.reset);
      case "joint":
        return this.measureJointly(step.paulis, step.qubits);
      case "draw": {
        const answer = this.ask(step.question);
        if (answer !== undefined) this.result = answer;
        return answer !== undefined;
      }
      case "allocate":
        this.state.get().allocate(step.qubit);
        return true;
      case "discard":
      case "lose":
        if (this.collapse(step.qubit, true) === undefined) return false;
        if (step.kind === "discard") this.release(step.qubit);
        else this.lost = [...this.lost, step.qubit].sort((a, b) => a - b);
        return true;
    }
  }

  /** Passes some noise sites if nothing can go wrong there. */
  private crosses(sites: number): boolean {
    return this.lost.length === 0 && (this.noise === undefined || this.chance.crosses(sites * this.noise.hazard));
  }

  private applyNative(step: GateStep): void {
    const applied = this.lost.length === 0 ? step : this.withoutLost(step);
    if (applied !== undefined) {
      const { gate, adjoint, angle, targets, controls } = applied;
      applyGate(this.state.get(), gate, adjoint, angle, targets[0], targets[targets.length - 1], controls);
    }
    if (this.crosses(step.controls.length + step.targets.length)) return;
    for (const qubit of step.controls.concat(step.targets).reverse()) this.agenda.push({ kind: "site", qubit });
  }

  /** A gate on a lost qubit does nothing, but a Toffoli or a two-qubit rotation goes on with the qubits that are left. */
  private withoutLost(step: GateStep): GateStep | undefined {
    const targets = step.targets.filter((qubit) => !this.isLost(qubit));
    const controls = step.controls.filter((qubit) => !this.isLost(qubit));
    if (targets.length === 0 || (controls.length === 0 && step.controls.length > 0)) return undefined;
    if (targets.length === step.targets.length) return { ...step, controls };
    const { rotation } = gateTable[step.gate];
    return rotation && { ...step, targets, gate: rotationGate(rotation.axis, 1) };
  }

  private passSite(qubit: number): boolean {
    const { noise } = this;
    if (noise === undefined || this.isLost(qubit)) return true;
    const fault = this.ask(this.question ?? { kind: "fault", noise });
    if (fault === undefined) return false;
    if (fault === Fault.Loss) this.agenda.push({ kind: "lose", qubit });
    else if (fault !== Fault.None)
      applyGate(this.state.get(), FAULT_GATES[Number(fault)], false, 0, qubit, -1, NO_QUBITS);
    return true;
  }

  private readOut(qubit: number, reset: boolean): boolean {
    const one = this.collapse(qubit, reset);
    if (one === undefined) return false;
    this.result = this.reload(qubit) ? Result.Loss : one ? Result.One : Result.Zero;
    return true;
  }

  /** Makes a lost qubit usable again, and tells whether it was lost. */
  private reload(qubit: number): boolean {
    if (this.lost.length === 0 || !this.isLost(qubit)) return false;
    this.lost = this.lost.filter((other) => other !== qubit);
    return true;
  }

  private collapse(qubit: number, reset: boolean): boolean | undefined {
    const one = this.flip(this.waitingProbability() ?? this.state.probabilityOfOne(qubit));
    if (one === undefined) return undefined;
    this.state.collapse(qubit, one);
    if (one && reset) this.state.flip(qubit);
    return one;
  }

  private measureJointly(paulis: readonly Pauli[], qubits: readonly number[]): boolean {
    const state = this.state.get();
    const probability = this.waitingProbability() ?? state.probabilityOfPauli(paulis, qubits);
    const one = this.flip(probability);
    if (one === undefined) return false;
    if (probability !== 0 && probability !== 1) state.collapsePauli(paulis, qubits, one);
    this.result = one ? Result.One : Result.Zero;
    return true;
  }

  /** That of the measurement at which the path has split, whose state may already be collapsed. */
  private waitingProbability(): number | undefined {
    return this.question?.kind === "flip" ? this.question.probability : undefined;
  }

  private flip(probability: number): boolean | undefined {
    if (probability <= this.tolerance || probability >= 1 - this.tolerance) {
      this.chance.skipDraws(1);
      return probability > 0.5;
    }
    const answer = this.ask(this.question ?? { kind: "flip", probability });
    return answer === undefined ? undefined : answer === 1;
  }

  private ask(question: Question): Answer | undefined {
    const answer = this.chance.ask(question);
    this.question = answer === undefined ? question : undefined;
    return answer;
  }
}
