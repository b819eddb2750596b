// Turns an instruction into work for the engine: gates, the noise sites after them, measurements and draws. Any of these
// may have to wait while the path splits, so an instruction that meets more than one is a list of steps. The steps that
// are left are all that a suspended instruction consists of: both sides of a split copy them, and `proceed` runs them.
import { Gate, gateTable, rotationGate } from "../bytecode/gates";
import { Column, whereTrue } from "../columns/column";
import type { Mask } from "../columns/mask";
import type { Draw, Question } from "../engines/chance";
import { type Engine, type Ids, NO_QUBITS, ONE_Z, type Side } from "../engines/engine";
import type { UniformNoise } from "../noise/uniform";
import { Pauli, Result, unit, type Value } from "../values";
import { gateCircuit, isNative, readout } from "./noisy-circuits";
import { type GateStep, gateStep, type Step } from "./steps";

const JOIN: Question = { kind: "join" };

/** A method that gives false has left steps for `proceed`, and a `question`. */
export class Device {
  /** Other paths are on their way, so this one stops before a measurement, where it may join them. */
  waitsForOthers = false;
  /** The path's shots, once they have run in lockstep. */
  shots: Mask | undefined = undefined;
  /** A question of its own or of the machine's, as against the sampler's. */
  request: Question | undefined = undefined;
  /** That of the measurement or draw in the instruction in hand. */
  private result: Value = unit;
  /** Replaced, never changed, so that copies share it. */
  private lost: Ids = NO_QUBITS;
  /** The next step is the last one. */
  private steps: Step[] = [];

  constructor(
    readonly engine: Engine,
    public noise: UniformNoise | undefined,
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

  /** Pauli gates, noise sites and draws can be had for some shots, and then never have to wait. */
  get takesMasks(): boolean {
    return this.engine.sampler.takesMasks && this.lost.length === 0 && !this.noise?.loss;
  }

  /** The device of the side that leaves in a split. Undefined if memory is short. */
  fork(staying: Side, leaving: Side): Device | undefined {
    const engine = this.engine.fork(staying, leaving);
    if (engine === undefined) return undefined;
    const copy = new Device(engine, this.noise);
    copy.shots = this.shots;
    copy.result = this.result;
    copy.lost = this.lost;
    copy.steps = this.steps.slice();
    return copy;
  }

  /** All that the device's future depends on, but for the state. */
  describe(): Value {
    const steps = this.steps.map((step): Value => Object.values(step.kind === "draw" ? step.draw : step));
    return [steps, this.result, this.lost, this.noise?.pauli ?? unit, this.noise?.loss ?? 0];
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
    if (!this.isIdeal) {
      const native = isNative(gate, adjoint, controls.length);
      if (native && noise !== undefined && this.takesMasks) {
        const { sampler } = engine;
        engine.gate(gate, adjoint, angle, target, second, controls);
        for (let i = 0; i < controls.length; i++) sampler.site(noise.channel, controls[i]);
        sampler.site(noise.channel, target);
        if (second >= 0) sampler.site(noise.channel, second);
        return true;
      }
      if (!(native && this.skipsSites(controls.length + (second < 0 ? 1 : 2), 0))) {
        const step = gateStep(gate, second < 0 ? [target] : [target, second], controls.slice(), angle, adjoint);
        const circuit = gateCircuit(step, spare);
        if (!this.skips(circuit)) return this.run(circuit);
      }
    }
    engine.gate(gate, adjoint, angle, target, second, controls);
    return true;
  }

  /** A Pauli gate with its noise, in some shots. False, with no change, if that cannot be done. */
  pauliWhere(pauli: Pauli, qubit: number, mask: Mask): boolean {
    if (pauli === Pauli.I) return true;
    if (!(this.isIdeal || this.takesMasks) || !this.engine.pauliWhere(pauli, qubit, mask)) return false;
    return this.idle(qubit, mask);
  }

  /** A noise site alone. */
  idle(qubit: number, mask: Mask | undefined): boolean {
    if (mask === undefined) return this.run([{ kind: "site", qubit }]);
    if (this.noise !== undefined) this.engine.sampler.strike(this.noise.channel, [qubit], mask);
    return true;
  }

  measure(qubit: number, reset: boolean): boolean {
    if (!this.passesSite(qubit)) return this.run(readout(qubit, reset));
    if (this.readOut(qubit, reset)) return true;
    this.steps.push({ kind: "measure", qubit, reset });
    return false;
  }

  reset(qubit: number): boolean {
    if (this.measure(qubit, true)) return this.keep(unit);
    this.steps.unshift({ kind: "forget" });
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
    let sites = 0;
    let discards = 0;
    for (const step of circuit) {
      if (step.kind === "gate") sites += step.controls.length + step.targets.length;
      else if (step.kind === "discard") discards++;
    }
    return this.skipsSites(sites, discards);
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
      case "site":
        return this.passSite(step.qubit);
      case "measure":
        return this.readOut(step.qubit, step.reset);
      case "joint":
        return !this.askToJoin() && this.keep(engine.sampler.measure(step.paulis, step.qubits, false));
      case "draw":
        return this.keep(engine.sampler.draw(step.draw));
      case "forget":
        return this.keep(unit);
      case "allocate":
        engine.allocate(step.qubit);
        return true;
      case "discard":
        if (engine.sampler.measure(ONE_Z, [step.qubit], true) === undefined) return false;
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

  /** Passes some noise sites, and the draws of some certain measurements, if nothing can go wrong there. */
  private skipsSites(sites: number, draws: number): boolean {
    return this.lost.length === 0 && this.engine.sampler.skips(sites * (this.noise?.channel.hazard ?? 0), draws);
  }

  /** Passes a qubit's noise site if that cannot make the path wait. */
  private passesSite(qubit: number): boolean {
    if (this.noise === undefined || !this.takesMasks) return this.skipsSites(1, 0);
    this.engine.sampler.site(this.noise.channel, qubit);
    return true;
  }

  private applyNative(step: GateStep): void {
    const applied = this.lost.length === 0 ? step : this.withoutLost(step);
    if (applied !== undefined) {
      const { gate, adjoint, angle, targets, controls } = applied;
      this.engine.gate(gate, adjoint, angle, targets[0], targets[1] ?? -1, controls);
    }
    if (this.skipsSites(step.controls.length + step.targets.length, 0)) return;
    for (const qubit of step.controls.concat(step.targets).reverse()) this.steps.push({ kind: "site", qubit });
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
    if (noise === undefined || this.isLost(qubit) || (this.takesMasks && this.passesSite(qubit))) return true;
    const events = this.engine.sampler.strike(noise.channel, [qubit]);
    if (events?.[0]) this.steps.push({ kind: "lose", qubit, where: events[0] });
    return events !== undefined;
  }

  /** The shots that lose a qubit part from the others, since their later gates differ. */
  private lose(qubit: number, where: Value): boolean {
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
    if (this.askToJoin() || !this.keep(this.engine.sampler.measure(ONE_Z, [qubit], reset))) return false;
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
