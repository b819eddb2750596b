import { Gate } from "../bytecode/gates";
import type { QuantumState } from "../quantum/state";
import { NO_QUBITS } from "./engine";
import { MAX_QUBITS, OutcomeTable, worthTabulating } from "./outcome-table";

/** What the states of one run share. */
export interface StateSource {
  create(): QuantumState;
  /** As that of a SplittingSampler. */
  readonly tolerance: number;
  /** Qubits whose measurement began an OutcomeTable that was given up too soon to pay for itself. */
  readonly futile: Set<number>;
  /** Qubits whose measurement began a readout in lockstep, after which the shots had to split all the same. */
  readonly notFinal?: Set<number>;
}

/** A path's quantum state. It is made when first needed, and while the path only measures, a table stands in for it. */
export class LazyState {
  constructor(
    readonly source: StateSource,
    private state: QuantumState | undefined = undefined,
    private table: OutcomeTable | undefined = undefined,
  ) {}

  get(): QuantumState {
    return this.state ?? this.realise();
  }

  /** At most this many amplitudes are not zero. */
  size(): number {
    return this.table === undefined ? this.get().size() : Infinity;
  }

  bitOf(qubit: number): boolean | undefined {
    return (this.table ?? this.get()).bitOf(qubit);
  }

  probabilityOf(qubit: number, one: boolean): number {
    return this.table?.probabilityOf(qubit, one) ?? this.get().probabilityOf(qubit, one);
  }

  collapse(qubit: number, one: boolean): void {
    if (this.table?.collapse(qubit, one) !== true) this.get().collapse(qubit, one);
  }

  applyX(qubit: number): void {
    if (this.table?.applyX(qubit) !== true) this.get().gate(Gate.X, false, 0, qubit, NO_QUBITS);
  }

  /** As `QuantumState.split`, for the qubit whose probability was asked for last. */
  split(qubit: number, one: boolean, shots: number): LazyState | undefined {
    this.table ??= OutcomeTable.over(this.get(), qubit, shots, this.source.futile);
    if (this.table !== undefined) {
      this.state = undefined;
      return new LazyState(this.source, undefined, this.table.split(qubit, one));
    }
    const other = this.get().split(qubit, one);
    return other && new LazyState(this.source, other);
  }

  /** Hands the state over, if one table can hold all its entangled qubits and is likely to pay. */
  giveUpForReadout(first: number, shots: number): QuantumState | undefined {
    const state = this.source.notFinal?.has(first) ? undefined : this.state;
    const count = state === undefined ? 0 : worthTabulating(state, first, shots, this.source.futile).length;
    if (count === 0 || count > MAX_QUBITS) return undefined;
    this.state = undefined;
    return state;
  }

  /** Undefined if memory is short. */
  copy(): LazyState | undefined {
    const original = this.table ?? this.state;
    if (original === undefined) return new LazyState(this.source);
    const copy = original.clone();
    return copy && new LazyState(this.source, copy);
  }

  /**
   * Takes the qubits in superposition to |0⟩ with no draw, and loses the global phase. `open` is one of them, and
   * `live` lists every qubit.
   */
  keepOnlyBits(open: number, live: readonly number[]): void {
    // Queued gates run first, so that a circuit that is too large fails whether or not it is measured.
    this.state?.probabilityOfOne(open);
    const ones = live.filter((qubit) => this.bitOf(qubit) === true);
    this.clear();
    for (const qubit of live) this.get().allocate(qubit);
    for (const qubit of ones) this.applyX(qubit);
  }

  /** Drops every qubit, and the global phase. */
  clear(): void {
    this.state?.dispose();
    this.table?.dispose();
    this.state = this.table = undefined;
  }

  private realise(): QuantumState {
    this.state = this.table === undefined ? this.source.create() : this.table.intoState();
    this.table = undefined;
    return this.state;
  }
}
