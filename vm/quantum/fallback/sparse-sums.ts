// Sums of Pauli products on a sparse state. A group shares one search for each term's partner.
import type { BitTable } from "./bit-table";
import type { GroupMember, PauliGroup } from "./pauli-groups";
import { TermIndex } from "./term-index";

/** Marks the rows that a product negates. */
function findSigns({ bits, stride, words }: BitTable, { signs }: GroupMember, negated: Int32Array): void {
  negated.fill(0);
  for (const qubit of signs) for (let word = 0; word < words; word++) negated[word] ^= bits[qubit * stride + word];
}

const signAt = (negated: Int32Array, row: number): number => 1 - 2 * ((negated[row >>> 5] >>> row) & 1);

export function takeSparseMeans(
  table: BitTable,
  values: Float64Array,
  groups: readonly PauliGroup[],
  means: Float64Array,
  checkRoom: (terms: number) => void,
): void {
  const { rows } = table;
  const index = new TermIndex(table, values, checkRoom);
  const negated = new Int32Array(table.words);
  const partners = new Int32Array(rows);
  let total = 0;
  for (let i = 0; i < 2 * rows; i++) total += values[i] * values[i];
  for (const { flips, members } of groups) {
    for (let row = 0; row < rows; row++) {
      index.flip(row, flips);
      partners[row] = index.find();
    }
    for (const member of members) {
      checkRoom(rows);
      findSigns(table, member, negated);
      let sum = 0;
      for (let row = 0; row < rows; row++) {
        const [i, j] = [2 * row, 2 * partners[row]];
        if (j < 0) continue;
        const re = values[j] * values[i] + values[j + 1] * values[i + 1];
        const im = values[j] * values[i + 1] - values[j + 1] * values[i];
        sum += signAt(negated, row) * (member.re * re - member.im * im);
      }
      means[member.product] = sum / total;
    }
  }
}

/** The given terms, and then their images with the selector flipped. */
export function sparseImage(
  table: BitTable,
  values: Float64Array,
  groups: readonly PauliGroup[],
  coefficients: Float64Array,
  selector: number,
  checkRoom: (terms: number) => void,
): TermIndex {
  const { rows } = table;
  const index = new TermIndex(table, values, checkRoom);
  const negated = new Int32Array(table.words);
  const factors = new Float64Array(2 * rows);
  for (const { flips, members } of groups) {
    factors.fill(0);
    for (const member of members) {
      checkRoom(index.size);
      findSigns(table, member, negated);
      for (let row = 0; row < rows; row++) {
        const coefficient = signAt(negated, row) * coefficients[member.product];
        factors[2 * row] += coefficient * member.re;
        factors[2 * row + 1] += coefficient * member.im;
      }
    }
    const flipped = [...flips, selector];
    for (let i = 0; i < 2 * rows; i += 2) {
      const [cos, sin] = [factors[i], factors[i + 1]];
      if (cos === 0 && sin === 0) continue;
      index.flip(i >> 1, flipped);
      index.add(cos * values[i] - sin * values[i + 1], cos * values[i + 1] + sin * values[i]);
    }
  }
  return index;
}
