import type { Bits } from "../../columns/bits";
import { Pauli } from "../../values";
import { type Factor, MINUS, pauliOf, type Product, type SignedPauli, wireOf } from "../backend";
import { Account } from "./account";
import type { Lanes } from "./lanes";
import { lowestBit, PauliString } from "./pauli-string";
import type { ShotTable } from "./shot-table";

/** The row of an X or a Z. */
const rowOf = (factor: Factor): number => ((factor >> 1) & ~1) | (pauliOf(factor) === Pauli.Z ? 1 : 0);

/**
 * The inverse tableau of a Clifford operator C, with the frames of some shots. Row 2w is C†·X·C for wire w, and row
 * 2w + 1 is C†·Z·C. The frames' row of the same number has the shots in which it is negated, so a gate treats both alike.
 */
export class Tableau {
  rows: PauliString[] = [];
  /** The virtual qubits of the dense part, by their bit in its indices. The others are dormant: in |0⟩. */
  active: number[] = [];
  /** The bits of a string that matter to the state: every X, and Z on the active qubits. */
  private significant: Int32Array = new Int32Array(0);
  readonly account: Account;

  constructor(
    private readonly shots: ShotTable,
    public lanes: Lanes,
  ) {
    this.account = new Account(shots.resources);
  }

  /** The words in a string. */
  get length(): number {
    return this.significant.length;
  }

  grow(wires: number): void {
    if (2 * wires <= this.rows.length) return;
    const length = wires > 16 * this.length ? 2 * Math.ceil((1.25 * wires) / 32) : this.length;
    this.resize(2 * wires, length);
  }

  /** Makes it as large as another. */
  resize(rows: number, length: number): void {
    this.account.set(4 * rows * length);
    this.shots.grow(rows / 2);
    if (length > this.length) {
      for (const row of this.rows) row.widen(length);
      this.setActive(this.active, length);
    }
    while (this.rows.length < rows) this.rows.push(PauliString.generator(this.rows.length, length));
  }

  copyFrom(other: Tableau): void {
    this.account.set(other.account.bytes);
    this.rows = other.rows.map((row) => row.copy());
    this.setActive(other.active, other.length);
  }

  clear(): void {
    this.rows = this.rows.map((_, i) => PauliString.generator(i, this.length));
    for (const row of this.shots.frames) this.lanes.xor(row, row);
    this.setActive([]);
  }

  setActive(active: number[], length = this.length): void {
    this.active = active;
    this.significant = new Int32Array(length).map((_, i) => (i % 2 === 0 ? -1 : 0));
    for (const qubit of active) this.significant[2 * (qubit >> 5) + 1] |= 1 << qubit;
  }

  clifford(wire: number, ofX: SignedPauli, ofZ: SignedPauli): void {
    const x = 2 * wire;
    const z = x + 1;
    const crossed = (ofX & 3) === Pauli.Z || (ofZ & 3) === Pauli.X;
    if ((ofX & 3) === Pauli.Y || (ofZ & 3) === Pauli.Y) {
      // Y is i·X·Z, or -i·Z·X. It takes the place of the one that is not needed.
      if (((ofX ^ ofZ) & 3) === Pauli.X) this.multiply(x, z).shift(1);
      else this.multiply(z, x).shift(3);
    }
    if (crossed) this.swap(x, z);
    if (ofX & MINUS) this.rows[x].shift(2);
    if (ofZ & MINUS) this.rows[z].shift(2);
  }

  couple(a: Factor, b: Factor): void {
    this.multiply(rowOf(a) ^ 1, rowOf(b));
    this.multiply(rowOf(b) ^ 1, rowOf(a));
  }

  swap(a: number, b: number): void {
    const { rows, shots } = this;
    [rows[a], rows[b]] = [rows[b], rows[a]];
    this.lanes.swap(shots.frames[a], shots.frames[b]);
  }

  pauli(factor: Factor, where: Bits): void {
    const { frames } = this.shots;
    if (factor & Pauli.X) this.lanes.xor(frames[2 * wireOf(factor) + 1], where);
    if (factor & Pauli.Z) this.lanes.xor(frames[2 * wireOf(factor)], where);
  }

  negateInFrames(row: number): void {
    this.lanes.invert(this.shots.frames[row]);
  }

  /** C†·P·C. */
  image(product: Product): PauliString {
    const image = new PauliString(new Int32Array(this.length));
    for (const factor of product) {
      if (factor & Pauli.X) image.multiply(this.rows[2 * wireOf(factor)]);
      if (factor & Pauli.Z) image.multiply(this.rows[2 * wireOf(factor) + 1]);
      if (pauliOf(factor) === Pauli.Y) image.shift(1);
    }
    return image;
  }

  /** The shots whose frame anticommutes with it. */
  flips(product: Product): Bits {
    const row = this.lanes.emptyRow();
    for (const factor of product) {
      if (factor & Pauli.X) this.lanes.xor(row, this.shots.frames[2 * wireOf(factor)]);
      if (factor & Pauli.Z) this.lanes.xor(row, this.shots.frames[2 * wireOf(factor) + 1]);
    }
    return row;
  }

  /** C becomes C·(1 + G)/√2, for a G whose square is -1. */
  turn(generator: PauliString): void {
    const support = generator.support();
    for (const row of this.rows) if (generator.anticommutes(row, support)) row.multiply(generator);
  }

  /** Multiplies the frames of some shots by C·P·C†. */
  multiplyFrames(virtual: PauliString, where: Bits): void {
    const support = virtual.support();
    this.rows.forEach((row, i) => {
      if (virtual.anticommutes(row, support)) this.lanes.xor(this.shots.frames[i], where);
    });
  }

  /** A dormant qubit on which the string has an X or a Y, or -1. */
  dormantX({ bits }: PauliString): number {
    for (let i = 0; i < bits.length; i += 2) {
      const word = bits[i] & ~this.significant[i + 1];
      if (word !== 0) return 16 * i + lowestBit(word);
    }
    return -1;
  }

  /** Whether it has nothing but Z on dormant qubits, and so only multiplies the state by its phase. */
  isTrivial({ bits }: PauliString): boolean {
    for (let i = 0; i < bits.length; i++) if ((bits[i] & this.significant[i]) !== 0) return false;
    return true;
  }

  /** Whether their product is trivial. */
  actAlike(a: PauliString, b: PauliString): boolean {
    for (let i = 0; i < a.bits.length; i++) if (((a.bits[i] ^ b.bits[i]) & this.significant[i]) !== 0) return false;
    return true;
  }

  private multiply(row: number, by: number): PauliString {
    this.lanes.xor(this.shots.frames[row], this.shots.frames[by]);
    return this.rows[row].multiply(this.rows[by]);
  }
}
