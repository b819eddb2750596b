import { BitTable, lowestBit, wordsFor } from "./bit-table";

export function hashOf(keys: Int32Array, term: number, length: number): number {
  let hash = 0;
  for (let part = 0; part < length; part++) {
    hash = Math.imul(hash ^ keys[term * length + part], 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  return hash;
}

/** Basis states with their amplitudes, row by row, and a hash table that finds them. */
export class TermIndex {
  size = 0;
  /** The words of one basis state. */
  readonly length: number;
  /** The basis state in hand, which `find` and `add` take. */
  readonly key: Int32Array;
  /** Real and imaginary parts, interleaved. */
  values: Float64Array;
  private keys = new Int32Array(0);
  private slots = new Int32Array(0);
  private readonly columns: number;

  /** Term i is row i of the table. `checkRoom` hears of each number of terms before there is room for them. */
  constructor(
    table: BitTable,
    values: Float64Array,
    private readonly checkRoom: (terms: number) => void,
  ) {
    this.columns = table.columns;
    this.length = wordsFor(table.columns);
    this.key = new Int32Array(this.length);
    checkRoom(table.rows);
    this.keys = new Int32Array(32 * table.words * this.length);
    table.writeRows(this.keys, -1);
    this.values = values.subarray(0, 2 * table.rows);
    this.size = table.rows;
    this.reserve(table.rows);
  }

  /** Takes in hand the basis state of a term with some qubits flipped. */
  flip(term: number, qubits: readonly number[]): void {
    const { key, keys, length } = this;
    for (let part = 0; part < length; part++) key[part] = keys[term * length + part];
    for (const qubit of qubits) key[qubit >>> 5] ^= 1 << qubit;
  }

  /** The term, or -1. */
  find(): number {
    return this.slots[this.slotOf(this.key, 0)];
  }

  add(re: number, im: number): void {
    if (2 * this.size === this.values.length) this.reserve(2 * this.size);
    const slot = this.slotOf(this.key, 0);
    if (this.slots[slot] < 0) {
      this.keys.set(this.key, this.size * this.length);
      this.slots[slot] = this.size++;
    }
    this.values[2 * this.slots[slot]] += re;
    this.values[2 * this.slots[slot] + 1] += im;
  }

  toTable(): BitTable {
    const table = new BitTable(this.size, this.columns);
    for (let term = 0; term < this.size; term++) {
      for (let part = 0; part < this.length; part++) {
        for (let rest = this.keys[term * this.length + part]; rest !== 0; rest &= rest - 1) {
          table.flip(term, 32 * part + lowestBit(rest));
        }
      }
    }
    return table;
  }

  /** Where a basis state is, or else where it belongs. */
  private slotOf(wanted: Int32Array, term: number): number {
    const { keys, slots, length } = this;
    let slot = hashOf(wanted, term, length) >>> (Math.clz32(slots.length) + 1);
    for (; slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
      let part = 0;
      while (part < length && keys[slots[slot] * length + part] === wanted[term * length + part]) part++;
      if (part === length) break;
    }
    return slot;
  }

  private reserve(room: number): void {
    this.checkRoom(room);
    const { keys, values } = this;
    this.keys = new Int32Array(room * this.length);
    this.keys.set(keys.subarray(0, this.size * this.length));
    this.values = new Float64Array(2 * room);
    this.values.set(values);
    this.slots = new Int32Array(2 ** (33 - Math.clz32(room))).fill(-1);
    for (let term = 0; term < this.size; term++) this.slots[this.slotOf(this.keys, term)] = term;
  }
}
