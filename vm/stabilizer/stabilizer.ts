import type { Gate } from "../bytecode/gates";
import type { Bits } from "../columns/bits";
import type { Channel } from "../noise/channel";
import { Pauli } from "../values";
import { type Backend, factorOf, type Product } from "./backend";
import { applyExp, applyGate, applyUnitary } from "./lowering";
import type { LaneBits, LaneProbability, StabilizerState } from "./state";

const NONE: Product = [];

/** Gives a qubit its wire when it is first named, so that idle qubits take no room. */
export class Wires {
  private readonly byQubit: (number | undefined)[] = [];
  private count = 0;

  of(qubit: number): number {
    return (this.byQubit[qubit] ??= this.count++);
  }

  has(qubit: number): boolean {
    return this.byQubit[qubit] !== undefined;
  }
}

/** The part of the engine that both back ends share. */
export class Stabilizer implements StabilizerState {
  constructor(
    private readonly backend: Backend,
    private readonly wires = new Wires(),
  ) {}

  gate(gate: Gate, adjoint: boolean, angle: number, target: number, second: number, controls: readonly number[]): void {
    const { wires } = this;
    const conditions = this.conditions(controls);
    applyGate(this.backend, gate, adjoint, angle, wires.of(target), second < 0 ? -1 : wires.of(second), conditions);
  }

  exp(paulis: readonly Pauli[], angle: number, qubits: readonly number[], controls: readonly number[]): void {
    applyExp(this.backend, this.product(paulis, qubits), angle, this.conditions(controls));
  }

  unitary(matrix: Float64Array, qubits: readonly number[]): void {
    applyUnitary(this.backend, matrix, this.wiresOf(qubits));
  }

  pauli(pauli: Pauli, qubit: number, where: Bits): void {
    if (pauli !== Pauli.I) this.backend.pauli(factorOf(pauli, this.wires.of(qubit)), where);
  }

  site(channel: Channel, qubit: number): void {
    this.backend.site(channel, this.wires.of(qubit));
  }

  strike(channel: Channel, qubits: readonly number[], where?: Bits): readonly LaneBits[] {
    return this.backend.strike(channel, this.wiresOf(qubits), where);
  }

  measure(paulis: readonly Pauli[], qubits: readonly number[], reset: boolean): LaneBits {
    const product = this.observable(paulis, qubits);
    if (product.length > 0) return this.backend.measure(product, reset);
    this.backend.skipDraws(1);
    return false;
  }

  probability(paulis: readonly Pauli[], qubits: readonly number[]): LaneProbability {
    const product = this.observable(paulis, qubits);
    return product.length === 0 ? 0 : this.backend.probability(product);
  }

  project(paulis: readonly Pauli[], qubits: readonly number[], one: boolean): void {
    const product = this.observable(paulis, qubits);
    if (product.length > 0) this.backend.project(product, one);
  }

  clear(): void {
    this.backend.clear();
  }

  drawBelow(probability: number, where?: Bits): LaneBits {
    return this.backend.drawBelow(probability, where);
  }

  drawUniform(where?: Bits): Float64Array {
    return this.backend.drawUniform(where);
  }

  drawCount(lane: number): number {
    return this.backend.drawCount(lane);
  }

  split(where: Bits): StabilizerState {
    return new Stabilizer(this.backend.split(where), this.wires);
  }

  signature(): string | undefined {
    return this.backend.signature();
  }

  absorb(other: StabilizerState): boolean {
    return this.backend.absorb((other as Stabilizer).backend);
  }

  clone(): StabilizerState {
    return new Stabilizer(this.backend.clone(), this.wires);
  }

  exactSignature(): string | undefined {
    return this.backend.exactSignature();
  }

  get bytes(): number {
    return this.backend.bytes;
  }

  dispose(): void {
    this.backend.dispose();
  }

  private wiresOf(qubits: readonly number[]): number[] {
    return qubits.map((qubit) => this.wires.of(qubit));
  }

  private conditions(controls: readonly number[]): Product {
    if (controls.length === 0) return NONE;
    if (controls.length === 1) return [factorOf(Pauli.Z, this.wires.of(controls[0]))];
    return controls.map((qubit) => factorOf(Pauli.Z, this.wires.of(qubit)));
  }

  private product(paulis: readonly Pauli[], qubits: readonly number[]): Product {
    return qubits.map((qubit, i) => factorOf(paulis[i], this.wires.of(qubit)));
  }

  /** Without the factors that are sure to read +1: identities, and Z on a qubit that has no wire yet. */
  private observable(paulis: readonly Pauli[], qubits: readonly number[]): Product {
    const product = [];
    for (let i = 0; i < qubits.length; i++) {
      const idle = paulis[i] === Pauli.I || (paulis[i] === Pauli.Z && !this.wires.has(qubits[i]));
      if (!idle) product.push(factorOf(paulis[i], this.wires.of(qubits[i])));
    }
    return product;
  }
}
