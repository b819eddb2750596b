// Means over shots. Sums of Doubles depend on their order, so shots are cut into blocks that depend only on how many
// there are, and the blocks' sums are added in order, wherever each was computed.
import { energyOf, type Hamiltonian } from "../../vm/observe/hamiltonian";
import type { ShotRange } from "../run/batch-task";
import type { Energy } from "./types";

export const defaultShots = 1000;
const BLOCKS = 8;
const SMALLEST_BLOCK = 256;
const LARGEST_BLOCK = 2 ** 16;

export interface ShotSums {
  shots: number;
  /** Of each term's mean. */
  readonly terms: Float64Array;
  /** The mean of the shots' energies, and the sum of their squared distances from it. */
  mean: number;
  squares: number;
}

export function* blocksOf(seed: number, shots = defaultShots): Generator<ShotRange> {
  const size = Math.min(Math.max(Math.ceil(shots / BLOCKS), SMALLEST_BLOCK), LARGEST_BLOCK);
  for (let firstShot = 0; firstShot < shots; firstShot += size) {
    yield { seed, firstShot, shots: Math.min(size, shots - firstShot) };
  }
}

export function emptySums({ coefficients }: Hamiltonian): ShotSums {
  return { shots: 0, terms: new Float64Array(coefficients.length), mean: 0, squares: 0 };
}

/** Adds shots that ended with the same means. */
export function addShots(sums: ShotSums, hamiltonian: Hamiltonian, means: readonly number[], shots: number): void {
  for (let term = 0; term < means.length; term++) sums.terms[term] += shots * means[term];
  addEnergies(sums, shots, energyOf(hamiltonian, means), 0);
}

export function addSums(sums: ShotSums, { shots, terms, mean, squares }: ShotSums): void {
  for (let term = 0; term < terms.length; term++) sums.terms[term] += terms[term];
  addEnergies(sums, shots, mean, squares);
}

function addEnergies(sums: ShotSums, shots: number, mean: number, squares: number): void {
  const shift = mean - sums.mean;
  const share = shots / (sums.shots + shots);
  sums.squares += squares + sums.shots * share * shift * shift;
  sums.mean += share * shift;
  sums.shots += shots;
}

export function energyOfSums({ shots, terms: totals, squares }: ShotSums, hamiltonian: Hamiltonian): Energy {
  const terms = Array.from(totals, (total) => total / shots);
  const spread = shots > 1 && { standardError: Math.sqrt(squares / (shots - 1) / shots) };
  return { value: energyOf(hamiltonian, terms), ...spread, terms, shots };
}
