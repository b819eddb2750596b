// Compares states by their stabilizer groups.
//
// A product of wires' Xs and Zs is a stabilizer if its image is trivial. Gaussian elimination over the tableau's rows,
// in order, finds for each row either a new pivot, or the one product of it and earlier pivots that is a stabilizer.
// These generators depend on the group alone. Each has a row that no other has, so a Pauli on that wire flips its sign.
import { type DensePart, type DensePauli, restrict } from "./dense-part";
import type { Lanes } from "./lanes";
import { lowestBit, parity, PauliString } from "./pauli-string";
import type { Tableau } from "./tableau";

/** One product of Xs and Zs: its image in a tableau, its image in another, and two hashes of the rows in it. */
interface Combination {
  readonly ours: PauliString;
  readonly theirs: PauliString | undefined;
  low: number;
  high: number;
}

interface Elimination {
  /** By row; undefined for the pivots. */
  readonly stabilizers: (Combination | undefined)[];
  /** By the first generator in their image: an X on a dormant qubit, or failing that a generator of an active one. */
  readonly pivots: Map<number, Combination>;
}

function hash(a: number, b: number): number {
  let x = Math.imul(a + 1, 0x9e3779b1) ^ b;
  x = Math.imul(x ^ (x >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

const activeGenerators = ({ active }: Tableau): number[] => active.flatMap((qubit) => [2 * qubit + 1, 2 * qubit]);

function eliminate(tableau: Tableau, others: readonly PauliString[] | undefined): Elimination {
  const pivots = new Map<number, Combination>();
  const generators = activeGenerators(tableau);
  const stabilizers = tableau.rows.map((row, i) => {
    tableau.account.resources.announce(tableau.rows.length * tableau.length);
    const sum = { ours: row.copy(), theirs: others?.[i].copy(), low: hash(i, 1), high: hash(i, 2) };
    for (;;) {
      const qubit = tableau.dormantX(sum.ours);
      const first = qubit >= 0 ? 2 * qubit : generators.find((generator) => sum.ours.has(generator));
      if (first === undefined) return sum;
      const pivot = pivots.get(first);
      if (pivot === undefined) return void pivots.set(first, sum);
      combine(sum, pivot);
    }
  });
  return { stabilizers, pivots };
}

function combine(sum: Combination, other: Combination): void {
  sum.ours.multiply(other.ours);
  sum.theirs?.multiply(other.theirs as PauliString);
  sum.low ^= other.low;
  sum.high ^= other.high;
}

const phaseGap = ({ ours, theirs }: Combination): number =>
  theirs === undefined ? 0 : (ours.phase - theirs.phase) & 3;

/**
 * A hash of the group, to which a wire in |0⟩ adds nothing. If `negated` tells which rows a frame negates, the hash
 * covers the signs too.
 */
export function signatureOf(tableau: Tableau, negated?: (row: number) => boolean): string {
  const plain = negated && tableau.rows.map((_, i) => PauliString.generator(i, tableau.length).shift(2 * +negated(i)));
  let low = 0;
  let high = 0;
  eliminate(tableau, plain).stabilizers.forEach((found, i) => {
    const gap = found === undefined ? 0 : phaseGap(found);
    const asInZero = i % 2 === 0 ? found === undefined : found?.low === hash(i, 1) && found.high === hash(i, 2);
    if (asInZero && gap === 0) return;
    low = (low + hash(4 * i + gap, (found?.low ?? 0) ^ hash(0, found?.high ?? 0))) | 0;
    high = (high + hash(4 * i + gap, found?.high ?? 0)) | 0;
  });
  return `${low},${high}`;
}

/**
 * If two tableaux of one size have the same group up to signs, rewrites the other's frames and vectors so that they
 * go with our tableau. No rotation may be waiting in either.
 */
export function align(tableau: Tableau, other: Tableau, dense: DensePart): boolean {
  if (tableau.active.length !== other.active.length) return false;
  const { stabilizers, pivots } = eliminate(tableau, other.rows);
  if (stabilizers.some((found) => found !== undefined && !other.isTrivial(found.theirs as PauliString))) return false;
  stabilizers.forEach((found, row) => {
    if (found !== undefined && phaseGap(found) !== 0) other.negateInFrames(row);
  });
  const generators = activeGenerators(tableau);
  const images = generators.map((generator, i) => {
    const sum = pivots.get(generator) as Combination;
    for (const later of generators.slice(i + 1))
      if (sum.ours.has(later)) combine(sum, pivots.get(later) as Combination);
    return restrict((sum.theirs as PauliString).copy().shift(-sum.ours.phase), other.active);
  });
  alignVectors(images, dense, other.lanes);
  return true;
}

const anticommute = (a: DensePauli, b: DensePauli): boolean => parity((a.x & b.z) ^ (a.z & b.x)) === 1;

function times(a: DensePauli, b: DensePauli): DensePauli {
  return { x: a.x ^ b.x, z: a.z ^ b.z, phase: (a.phase + b.phase + 2 * parity(a.z & b.x)) & 3 };
}

/** Applies the Clifford operator that takes the images to Z and X on bit 0, Z and X on bit 1, and so on. */
function alignVectors(images: DensePauli[], dense: DensePart, lanes: Lanes): void {
  const carry = (index: number, to: DensePauli): void => {
    const generator = times(to, images[index]);
    dense.rotate(generator, Math.PI / 4, lanes, undefined);
    images = images.map((image) => (anticommute(generator, image) ? times(generator, image) : image));
  };
  for (let i = 0; i < images.length; i++) {
    const bit = 1 << (i >> 1);
    const goal = i % 2 === 0 ? { x: 0, z: bit, phase: 0 } : { x: bit, z: 0, phase: 0 };
    const { x, z, phase } = images[i];
    if (x === goal.x && z === goal.z && phase === 0) continue;
    // One turn reaches only what anticommutes. The stop on the way leaves the earlier images alone.
    if (!anticommute(images[i], goal)) {
      if (i % 2 === 1) carry(i, { x: bit, z: bit, phase: 1 });
      else if (z !== 0) carry(i, { x: bit | (1 << lowestBit(z)), z: 0, phase: 0 });
      else carry(i, { x: bit, z: 1 << lowestBit(x), phase: 0 });
    }
    carry(i, goal);
  }
}
