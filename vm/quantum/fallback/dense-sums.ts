// Sums of Pauli products on a vector, a chunk at a time. Within a chunk, the members of a group differ in sign only by
// the bits in which their Zs differ. A Walsh-Hadamard transform over those bits gives every pattern of signs at once.
import { countBits } from "./bit-table";
import type { Parts } from "./dense";
import type { PauliGroup } from "./pauli-groups";

const CHUNK = 1024;

const patternRe = new Float64Array(CHUNK);
const patternIm = new Float64Array(CHUNK);
/** For each index in a chunk, its pattern, and the sign that all members give it. */
const patternOf = new Int32Array(CHUNK);
const sharedSign = new Float64Array(CHUNK);

const maskOf = (qubits: readonly number[]): number => qubits.reduce((mask, qubit) => mask | (1 << qubit), 0);
const signOf = (bits: number): number => 1 - 2 * (countBits(bits) & 1);

/** Fills the tables for a group. Returns each member's Z mask, and the number of patterns. */
function plan({ members }: PauliGroup, chunk: number): { masks: number[]; patterns: number } {
  const masks = members.map(({ signs }) => maskOf(signs));
  const varying = masks.reduce((bits, mask) => bits | (mask ^ masks[0]), 0);
  let patterns = 1;
  patternOf[0] = 0;
  sharedSign[0] = 1;
  for (let bit = 1; bit < chunk; bit *= 2) {
    const step = varying & bit ? patterns : 0;
    const sign = masks[0] & ~varying & bit ? -1 : 1;
    for (let i = 0; i < bit; i++) {
      patternOf[bit + i] = patternOf[i] + step;
      sharedSign[bit + i] = sharedSign[i] * sign;
    }
    patterns += step;
  }
  return { masks, patterns };
}

function transform(parts: Float64Array, length: number): void {
  for (let span = 1; span < length; span *= 2) {
    for (let low = 0; low < length; low = (low + span + 1) & ~span) {
      const high = parts[low + span];
      parts[low + span] = parts[low] - high;
      parts[low] += high;
    }
  }
}

export function takeDenseMeans(
  re: Parts,
  im: Parts,
  width: number,
  groups: readonly PauliGroup[],
  means: Float64Array,
  beforePass: () => void,
): void {
  const size = 1 << width;
  const chunk = Math.min(size, CHUNK);
  let total = 0;
  for (let i = 0; i < size; i++) total += re[i] * re[i] + im[i] * im[i];
  for (const group of groups) {
    beforePass();
    const flips = maskOf(group.flips);
    const { masks, patterns } = plan(group, chunk);
    // A chunk and its partner give the same share.
    const pivot = flips & -chunk & -(flips & -chunk);
    for (let base = 0; base < size; base = (base + pivot + chunk) & ~pivot) {
      patternRe.fill(0, 0, patterns);
      patternIm.fill(0, 0, patterns);
      for (let low = 0; low < chunk; low++) {
        const i = base + low;
        const j = i ^ flips;
        patternRe[patternOf[low]] += sharedSign[low] * (re[j] * re[i] + im[j] * im[i]);
        patternIm[patternOf[low]] += sharedSign[low] * (re[j] * im[i] - im[j] * re[i]);
      }
      transform(patternRe, patterns);
      transform(patternIm, patterns);
      for (let k = 0; k < masks.length; k++) {
        const member = group.members[k];
        const pattern = patternOf[masks[k] & (chunk - 1)];
        const share = member.re * patternRe[pattern] - member.im * patternIm[pattern];
        means[member.product] += signOf(masks[k] & base) * share;
      }
    }
    for (const { product } of group.members) means[product] /= pivot === 0 ? total : total / 2;
  }
}

export function addDenseImage(
  re: Parts,
  im: Parts,
  width: number,
  groups: readonly PauliGroup[],
  coefficients: Float64Array,
  selector: number,
  beforePass: () => void,
): void {
  const size = 1 << width;
  const chunk = Math.min(size, CHUNK);
  const half = 1 << selector;
  for (const group of groups) {
    beforePass();
    const flips = maskOf(group.flips) | half;
    const { masks, patterns } = plan(group, chunk);
    for (let base = 0; base < size; base += chunk) {
      if (base & half) continue;
      patternRe.fill(0, 0, patterns);
      patternIm.fill(0, 0, patterns);
      for (let k = 0; k < masks.length; k++) {
        const member = group.members[k];
        const pattern = patternOf[masks[k] & (chunk - 1)];
        const coefficient = signOf(masks[k] & base) * coefficients[member.product];
        patternRe[pattern] += coefficient * member.re;
        patternIm[pattern] += coefficient * member.im;
      }
      transform(patternRe, patterns);
      transform(patternIm, patterns);
      for (let low = 0; low < chunk; low = (low + half + 1) & ~half) {
        const i = base + low;
        const cos = sharedSign[low] * patternRe[patternOf[low]];
        const sin = sharedSign[low] * patternIm[patternOf[low]];
        re[i ^ flips] += cos * re[i] - sin * im[i];
        im[i ^ flips] += cos * im[i] + sin * re[i];
      }
    }
  }
}
