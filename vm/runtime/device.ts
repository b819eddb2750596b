// Turns an instruction into work for the engine: gates, the noise sites after them, measurements and draws. Any of these
// may have to wait while the path splits, so an instruction that meets more than one is a list of steps. The steps that
// are left are all that a suspended instruction consists of: both sides of a split copy them, and `proceed` runs them.
import { Gate } from "../bytecode/gates";
import { Column, whereTrue } from "../columns/column";
import type { Mask } from "../columns/mask";
import type { Draw, Question } from "../engines/chance";
import { type Engine, type Ids, NO_QUBITS, ONE_Z, type Side } from "../engines/engine";
import { PAULI_GATES } from "../engines/gates";
import { NO_SITES, type Site } from "../noise/effects";
import type { Noise } from "../noise/noise";
import { gateName, UNNAMED } from "../noise/operations";
import type { ShotRecord } from "../sampling/record";
import { measureLikelier } from "../sampling/reference";
import { Pauli, Result, unit, type Value } from "../values";
import { passesAtOnce, performNoise, stepOf } from "./noise-steps";
import { gateCircuit, isNative, readout, withoutLost } from "./noisy-circuits";
import { describeStep, type GateStep, gateStep, isPartOfReadout, type NoiseStep, type Step } from "./steps";

const JOIN: Question = { kind: "join" };
const RECORD: Step = { kind: "record" };
const FORGET: Step = { kind: "keep", value: unit };

/** By length, the arrays that hold the qubits of the native gate in hand. */
const operandBuffers = [[], [0], [0, 0], [0, 0, 0]];

/** A method that gives false has left steps for `proceed`, and a `question`. */
export class Device {
  /** Other paths are on their way, so this one stops before a measurement, where it may join them. */
  waitsForOthers = false;
  /** The path's shots, once they have run in lockstep. */
  shots: Mask | undefined = undefined;
  /** A question of its own or of the machine's, as against the sampler's. */
  request: Question | undefined = undefined;
  /** Present in a run that samples measurements or detectors. */
  record: ShotRecord | undefined = undefined;
  /** That of the measurement or draw in the instruction in hand. */
  private result: Value = unit;
  /** Replaced, never changed, so that copies share it. */
  private lost: Ids = NO_QUBITS;
  /** The next step is the last one. */
  private steps: Step[] = [];

  constructor(
    readonly engine: Engine,
    public noise: Noise | undefined,
  ) {}

  get question(): Question | undefined {
    return this.request ?? this.engine.sampler.question;
  }

  /** It is in the middle of an instruction. */
  get isBusy(): boolean {
    return this.steps.length > 0;
  }

  get isIdeal(): boolean {
    return this.noise === undefined && this.lost.length === 0;
  }

  /** Nothing but measurements will change the state in the instruction in hand, or in any that only measures. */
  get sparesMeasuredQubits(): boolean {
    return this.lost.length === 0 && this.noise?.sparesMeasuredQubits !== false && this.steps.every(isPartOfReadout);
  }

  /** Pauli gates, noise sites and draws can be had for some shots, and then never have to wait. */
  get takesMasks(): boolean {
    return this.engine.sampler.takesMasks && this.lost.length === 0 && this.noise?.isPauli !== false;
  }

  /** The device of the side that leaves in a split. Undefined if memory is short. */
  fork(staying: Side, leaving: Side): Device | undefined {
    const engine = this.engine.fork(staying, leaving);
    if (engine === undefined) return undefined;
    const copy = new Device(engine, this.noise);
    copy.shots = this.shots;
    copy.record = this.record?.copy(leaving);
    copy.result = this.result;
    copy.lost = this.lost;
    copy.steps = this.steps.slice();
    return copy;
  }

  /** All that the device's future depends on, but for the state. */
  describe(): Value {
    const { pauli = unit, loss = 0 } = this.noise?.uniform ?? {};
    return [this.steps.map(describeStep), this.result, this.lost, pauli, loss, this.record?.describe() ?? 0];
  }

  /** The qubits in the state that the program does not hold: work qubits, and those on their way out. */
  hiddenQubits(): number[] {
    const hidden = new Set<number>();
    for (const step of this.steps) {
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

  /** As `Engine.gate`. `spare` is the first id that is free for work qubits. */
  gate(
    gate: Gate,
    adjoint: boolean,
    angle: number,
    target: number,
    second: number,
    controls: Ids,
    spare: number,
  ): boolean {
    const { engine, noise } = this;
    if (noise !== undefined && this.lost.length === 0 && isNative(gate, adjoint, controls.length)) {
      engine.gate(gate, adjoint, angle, target, second, controls);
      const count = controls.length;
      const qubits = operandBuffers[count + (second < 0 ? 1 : 2)];
      for (let i = 0; i < count; i++) qubits[i] = controls[i];
      qubits[count] = target;
      if (second >= 0) qubits[count + 1] = second;
      return this.meet(noise.sitesOf(gateName(gate, adjoint, count), qubits), qubits) || this.proceed();
    }
    if (!this.isIdeal) {
      const step = gateStep(gate, second < 0 ? [target] : [target, second], controls.slice(), angle, adjoint);
      const circuit = gateCircuit(step, spare);
      if (!this.skips(circuit)) return this.run(circuit);
    }
    engine.gate(gate, adjoint, angle, target, second, controls);
    return true;
  }

  /** A Pauli gate with its noise, in some shots. False, with no change, if that cannot be done. */
  pauliWhere(pauli: Pauli, qubit: number, mask: Mask): boolean {
    if (pauli === Pauli.I) return true;
    const sites = this.sitesOf(gateName(PAULI_GATES[pauli], false, 0), [qubit]);
    const isPossible = this.takesMasks || (this.lost.length === 0 && sites.length === 0);
    return isPossible && this.engine.pauliWhere(pauli, qubit, mask) && this.disturb(sites, [qubit], mask);
  }

  sitesOf(name: string, qubits: Ids): readonly Site[] {
    return this.noise?.sitesOf(name, qubits) ?? NO_SITES;
  }

  /** Noise sites alone. */
  disturb(sites: readonly Site[], qubits: Ids, mask: Mask | undefined): boolean {
    if (mask === undefined) return this.meet(sites, qubits) || this.proceed();
    return this.run(sites.map((site) => stepOf(site, qubits, mask)));
  }

  measure(qubit: number, reset: boolean): boolean {
    if (this.noise !== undefined) return this.run(readout(qubit, reset));
    if (this.readOut(qubit, reset)) return this.perform(RECORD);
    this.steps.push(RECORD, { kind: "measure", qubit, reset });
    return false;
  }

  reset(qubit: number): boolean {
    if (this.noise === undefined && this.readOut(qubit, true)) return this.keep(unit);
    const measure: Step = { kind: "measure", qubit, reset: true };
    if (this.noise !== undefined) {
      return this.run([
        { kind: "sites", name: UNNAMED, qubit },
        measure,
        FORGET,
        { kind: "sites", name: "reset", qubit },
      ]);
    }
    this.steps.push(FORGET, measure);
    return false;
  }

  draw(draw: Draw, mask: Mask | undefined): boolean {
    if (mask === undefined) return this.run([{ kind: "draw", draw }]);
    this.result = this.engine.sampler.draw(draw, mask) as Value;
    return true;
  }

  /** Drops a qubit that is known to be in |0⟩. */
  release(qubit: number): void {
    this.engine.release(qubit);
    this.reload(qubit);
  }

  /** Drops every qubit, whatever its state. */
  releaseAll(): void {
    this.engine.clear();
    this.lost = NO_QUBITS;
  }

  /** Exchanges the names of two qubits. */
  relabel(a: number, b: number): void {
    this.engine.gate(Gate.SWAP, false, 0, a, b, NO_QUBITS);
    if (this.lost.length > 0) this.lost = this.lost.map((qubit) => (qubit === a ? b : qubit === b ? a : qubit));
  }

  isLost(qubit: number): boolean {
    return this.lost.includes(qubit);
  }

  /** Passes over the circuit of a unitary operation if no fault can strike it. The caller then applies the operation. */
  skips(circuit: readonly Step[]): boolean {
    if (this.lost.length > 0) return false;
    let hazard = 0;
    let discards = 0;
    for (const step of circuit) {
      if (step.kind === "discard") discards++;
      if (step.kind !== "gate") continue;
      for (const { effect } of this.sitesAfter(step)) {
        if (effect.kind !== "pauli") return false;
        hazard += effect.channel.hazard;
      }
    }
    return this.engine.sampler.skips(hazard, discards);
  }

  run(steps: readonly Step[]): boolean {
    for (let i = steps.length - 1; i >= 0; i--) this.steps.push(steps[i]);
    return this.proceed();
  }

  proceed(): boolean {
    for (let step = this.steps.pop(); step !== undefined; step = this.steps.pop()) {
      if (this.perform(step)) continue;
      this.steps.push(step);
      return false;
    }
    return true;
  }

  /** False if no path is there to join. */
  askToJoin(): boolean {
    if (this.waitsForOthers) this.request = JOIN;
    return this.waitsForOthers;
  }

  /** Returns false, with no change, if its question has no answer yet. */
  private perform(step: Step): boolean {
    const { engine } = this;
    switch (step.kind) {
      case "gate":
        this.applyNative(step);
        return true;
      case "phase":
        if (!step.controls.some((qubit) => this.isLost(qubit))) engine.exp([], step.angle, [], step.controls);
        return true;
      case "sites":
        this.meet(this.sitesOf(step.name, [step.qubit]), [step.qubit]);
        return true;
      case "noise":
        return this.passSite(step);
      case "measure":
        return this.readOut(step.qubit, step.reset);
      case "joint":
        return !this.askToJoin() && this.keep(this.sample(step.paulis, step.qubits, false));
      case "draw":
        return this.keep(engine.sampler.draw(step.draw));
      case "keep":
        return this.keep(step.value);
      case "record":
        this.record?.measured(this.result, this.shots);
        return true;
      case "allocate":
        engine.allocate(step.qubit);
        return true;
      case "discard":
        if (this.sample(ONE_Z, [step.qubit], true) === undefined) return false;
        this.release(step.qubit);
        return true;
      case "lose":
        return this.lose(step.qubit, step.where);
    }
  }

  private keep(result: Value | undefined): boolean {
    if (result !== undefined) this.result = result;
    return result !== undefined;
  }

  private sample(paulis: readonly Pauli[], qubits: Ids, reset: boolean): Value | undefined {
    const { engine, record } = this;
    if (record?.isReference) return measureLikelier(engine, paulis, qubits, reset);
    return engine.sampler.measure(paulis, qubits, reset);
  }

  /** Passes sites for as long as they need no step. False if it has had to leave some as the next steps. */
  private meet(sites: readonly Site[], qubits: Ids): boolean {
    const { sampler } = this.engine;
    let passed = 0;
    if (this.lost.length === 0) while (passed < sites.length && passesAtOnce(sampler, sites[passed], qubits)) passed++;
    for (let i = sites.length - 1; i >= passed; i--) this.steps.push(stepOf(sites[i], qubits));
    return passed === sites.length;
  }

  private sitesAfter({ gate, adjoint, targets, controls, noiseOf }: GateStep): readonly Site[] {
    return this.sitesOf(noiseOf ?? gateName(gate, adjoint, controls.length), controls.concat(targets));
  }

  private applyNative(step: GateStep): void {
    const applied = this.lost.length === 0 ? step : withoutLost(step, this.lost);
    if (applied !== undefined) {
      const { gate, adjoint, angle, targets, controls } = applied;
      this.engine.gate(gate, adjoint, angle, targets[0], targets[1] ?? -1, controls);
    }
    this.meet(this.sitesAfter(step), step.controls.concat(step.targets));
  }

  private passSite(step: NoiseStep): boolean {
    const { engine, lost, shots, result } = this;
    const next = performNoise(step, { sampler: engine.sampler, lost, shots, result });
    if (next !== undefined) this.steps.push(...next.toReversed());
    return next !== undefined;
  }

  /** The shots that lose a qubit part from the others, since their later gates differ. */
  private lose(qubit: number, where: Value): boolean {
    if (this.isLost(qubit)) return true;
    if (where instanceof Column) {
      const mask = whereTrue(where, this.shots as Mask);
      if (mask === undefined) return true;
      if (mask !== this.shots) this.request = { kind: "split", mask };
      if (mask !== this.shots) return false;
    }
    if (this.engine.sampler.measure(ONE_Z, [qubit], true) === undefined) return false;
    this.lost = [...this.lost, qubit].sort((a, b) => a - b);
    return true;
  }

  private readOut(qubit: number, reset: boolean): boolean {
    if (this.askToJoin() || !this.keep(this.sample(ONE_Z, [qubit], reset))) return false;
    if (this.reload(qubit)) this.result = Result.Loss;
    return true;
  }

  /** Makes a lost qubit usable again, and tells whether it was lost. */
  private reload(qubit: number): boolean {
    if (this.lost.length === 0 || !this.isLost(qubit)) return false;
    this.lost = this.lost.filter((other) => other !== qubit);
    return true;
  }
}
