import { Gate } from "../bytecode/gates";
import type { BitColumn, Column } from "../columns/column";
import type { Mask } from "../columns/mask";
import type { QuantumState } from "../quantum/state";
import { Pauli } from "../values";
import type { Chance } from "./chance";
import type { AmplitudeWatch } from "./choice";
import { type Engine, type Ids, NO_QUBITS, ONE_Z, type Sampler, type Side } from "./engine";
import { applyGate } from "./gates";
import { LazyState } from "./lazy-state";
import { type LaneDraws, RegisterReadout } from "./register-readout";
import { signatureOf } from "./signature";
import type { SplittingSampler } from "./splitting-sampler";

/** A state with more amplitudes than this is not compared with others. */
const MAX_JOINED_AMPLITUDES = 1 << 10;
const BYTES_PER_AMPLITUDE = 16;

/** One dense or sparse state, which all the shots of a path share. */
export class AmplitudeEngine implements Engine {
  private readonly splitting: SplittingSampler;
  /** It has taken the state over. */
  private readout: RegisterReadout | undefined = undefined;
  private lastProbability = 0;

  constructor(
    private state: LazyState,
    private readonly watch: AmplitudeWatch | undefined,
    samplerOf: (engine: AmplitudeEngine) => SplittingSampler,
  ) {
    this.splitting = samplerOf(this);
  }

  get sampler(): Sampler {
    return this.readout ?? this.splitting;
  }

  get holdsOutcomes(): boolean {
    return this.readout !== undefined;
  }

  allocate(qubit: number): void {
    this.watch?.allocated(qubit);
    this.state.get().allocate(qubit);
  }

  release(qubit: number): void {
    if (this.readout !== undefined) return this.readout.project(qubit, false);
    this.state.collapse(qubit, false);
    this.state.get().release(qubit);
  }

  clear(): void {
    this.readout?.dispose();
    this.state.clear();
  }

  gate(gate: Gate, adjoint: boolean, angle: number, target: number, second: number, controls: Ids): void {
    if (gate === Gate.X && controls.length === 0) return this.state.applyX(target);
    this.watch?.applied(gate, angle, controls.length);
    applyGate(this.state.get(), gate, adjoint, angle, target, second, controls);
  }

  exp(paulis: readonly Pauli[], angle: number, qubits: Ids, controls: Ids): void {
    if (qubits.length > 0) this.watch?.applied(qubits.length > 1 ? Gate.Rxx : Gate.Rx, 2 * angle, controls.length);
    this.state.get().exp(paulis, angle, qubits, controls);
  }

  unitary(matrix: Float64Array, qubits: Ids): void {
    this.watch?.applied(Gate.T, 0, qubits.length - 1);
    this.state.get().unitary(matrix, qubits, NO_QUBITS);
  }

  pauliWhere(pauli: Pauli, qubit: number, mask: Mask): boolean {
    return this.readout?.pauliWhere(pauli, qubit, mask) ?? false;
  }

  probability(paulis: readonly Pauli[], qubits: Ids): number | Column {
    if (this.readout !== undefined) return this.readout.probability(qubits[0]);
    if (paulis === ONE_Z) return (this.lastProbability = this.state.probabilityOf(qubits[0], true));
    // A joint measurement entangles and branches as a rotation about its Paulis does.
    this.watch?.applied(paulis.every((pauli) => pauli === Pauli.Z) ? Gate.Rzz : Gate.Rxx, Math.PI / 2, 0);
    return this.state.get().probabilityOfPauli(paulis, qubits);
  }

  probabilityOfZero(paulis: readonly Pauli[], qubits: Ids): number {
    const { state } = this;
    return paulis === ONE_Z
      ? state.probabilityOf(qubits[0], false)
      : state.get().probabilityOfPauli(paulis, qubits, false);
  }

  project(paulis: readonly Pauli[], qubits: Ids, one: boolean): void {
    if (paulis !== ONE_Z) return this.state.get().collapsePauli(paulis, qubits, one);
    this.watch?.collapsed(this.lastProbability);
    this.state.collapse(qubits[0], one);
  }

  /** If no other qubit is in superposition, the outcomes can change nothing, and the path need not split for each. */
  prepareReset(qubits: Ids, live: Ids): void {
    const { state } = this;
    const open = new Set(this.readout === undefined ? qubits.filter((qubit) => state.bitOf(qubit) === undefined) : []);
    if (open.size === 0 || !live.every((qubit) => open.has(qubit) || state.bitOf(qubit) !== undefined)) return;
    state.keepOnlyBits([...open][0], live);
  }

  amplitudeState(): QuantumState {
    return this.state.get();
  }

  /** Answers the measurement that the path waits at, and those after it, with columns. False if that would not pay. */
  beginReadout(qubit: number, shots: number, enter: () => LaneDraws): boolean {
    const state = this.state.giveUpForReadout(qubit, shots);
    if (state === undefined) return false;
    this.readout = RegisterReadout.of(state, qubit, enter(), this.state.source);
    this.splitting.question = undefined;
    return true;
  }

  settleOutcomes(): BitColumn | undefined {
    const { readout } = this;
    const differing = readout?.differingOutcome();
    if (readout === undefined || differing !== undefined) return differing;
    this.state = new LazyState(this.state.source, readout.intoState());
    this.readout = undefined;
    return undefined;
  }

  fork(staying: Side, leaving: Side): Engine | undefined {
    const { splitting, readout } = this;
    const { question } = splitting;
    const state =
      question?.kind === "bit" && question.qubit !== undefined
        ? this.state.split(question.qubit, staying.answer === 1, staying.shots + leaving.shots)
        : this.state.copy();
    if (state === undefined) return undefined;
    const other = new AmplitudeEngine(state, this.watch, (copy) => splitting.copy(copy, leaving.chance as Chance));
    other.readout = readout?.part(leaving as Side & LaneDraws);
    return other;
  }

  joinSize(): number {
    const amplitudes = this.readout === undefined ? this.state.size() : Infinity;
    return amplitudes > MAX_JOINED_AMPLITUDES ? Infinity : BYTES_PER_AMPLITUDE * amplitudes;
  }

  signature(live: Ids, keepsPhase: boolean): string | undefined {
    // Listing the amplitudes of a state can make it larger.
    const copy = this.state.get().clone();
    if (copy === undefined) return undefined;
    try {
      return signatureOf(copy, live, keepsPhase);
    } finally {
      copy.dispose();
    }
  }

  absorb(): boolean {
    return true;
  }

  dispose(): void {
    this.clear();
  }
}
