import { Gate } from "../bytecode/gates";
import { BitColumn, type Column, NumberColumn, resolve } from "../columns/column";
import type { Mask } from "../columns/mask";
import { EngineError, type QuantumState } from "../quantum/state";
import type { StabilizerState } from "../stabilizer/state";
import type { Pauli } from "../values";
import type { Chance } from "./chance";
import type { StabilizerWatch } from "./choice";
import { type Engine, type Ids, ONE_Z, type Side } from "./engine";
import { FrameSampler } from "./frame-sampler";
import type { SplittingSampler } from "./splitting-sampler";

type AnySampler = FrameSampler | SplittingSampler;

/** A stabilizer state: of shots in lockstep, each with its frame, or of the one lane that an exact run follows. */
export class StabilizerEngine implements Engine {
  readonly sampler: AnySampler;
  readonly holdsOutcomes = false;
  /** `absorb` has disposed of its state. */
  private isAbsorbed = false;

  constructor(
    private readonly state: StabilizerState,
    private readonly watch: StabilizerWatch,
    samplerOf: (engine: StabilizerEngine) => AnySampler,
  ) {
    this.sampler = samplerOf(this);
  }

  allocate(qubit: number): void {
    this.watch.allocated(qubit);
  }

  release(qubit: number): void {
    this.state.project(ONE_Z, [qubit], false);
  }

  clear(): void {
    this.state.clear();
  }

  gate(gate: Gate, adjoint: boolean, angle: number, target: number, second: number, controls: Ids): void {
    if (controls.length > 1) this.watch.multiplyControlled();
    if (gate !== Gate.I) this.state.gate(gate, adjoint, angle, target, second, controls);
  }

  exp(paulis: readonly Pauli[], angle: number, qubits: Ids, controls: Ids): void {
    this.state.exp(paulis, angle, qubits, controls);
  }

  unitary(matrix: Float64Array, qubits: Ids): void {
    this.state.unitary(matrix, qubits);
  }

  pauliWhere(pauli: Pauli, qubit: number, mask: Mask): boolean {
    this.state.pauli(pauli, qubit, mask.bits);
    return true;
  }

  probability(paulis: readonly Pauli[], qubits: Ids): number | Column {
    const found = this.state.probability(paulis, qubits);
    if (typeof found === "number") return found;
    const { sampler } = this;
    if (!(sampler instanceof FrameSampler)) return found instanceof Float64Array ? found[0] : found[0] & 1;
    const { lanes } = sampler.shots;
    const column =
      found instanceof Float64Array ? new NumberColumn(lanes.all, found) : new BitColumn(lanes, found, 0, 1);
    return resolve(column, sampler.shots) as number | Column;
  }

  project(paulis: readonly Pauli[], qubits: Ids, one: boolean): void {
    this.state.project(paulis, qubits, one);
  }

  prepareReset(): void {}

  amplitudeState(): QuantumState {
    throw new EngineError("unsupported", "The stabilizer engine has no amplitudes to show.");
  }

  settleOutcomes(): undefined {
    return undefined;
  }

  fork(staying: Side, leaving: Side): Engine {
    const { sampler, watch } = this;
    watch.forked(leaving.shots);
    if (!(sampler instanceof FrameSampler)) {
      return new StabilizerEngine(this.state.clone(), watch, (copy) => sampler.copy(copy, leaving.chance as Chance));
    }
    const mask = leaving.mask as Mask;
    const state = this.state.split(mask.bits);
    sampler.shots = staying.mask as Mask;
    return new StabilizerEngine(state, watch, () => new FrameSampler(state, sampler.batch, mask));
  }

  joinSize(): number {
    return this.state.bytes;
  }

  signature(): string | undefined {
    return this.sampler instanceof FrameSampler ? this.state.signature() : this.state.exactSignature();
  }

  absorb(other: StabilizerEngine, both: Mask | undefined): boolean {
    if (!(this.sampler instanceof FrameSampler)) return true;
    if (!this.state.absorb(other.state)) return false;
    other.isAbsorbed = true;
    this.sampler.shots = both as Mask;
    this.watch.joined();
    return true;
  }

  dispose(): void {
    if (!this.isAbsorbed) this.state.dispose();
    this.isAbsorbed = true;
  }
}
