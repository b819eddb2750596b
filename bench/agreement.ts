// Times are compared only once these checks show that both simulators computed the same thing.
import type { Amplitudes, Counts } from "./types";

/** The overlap of two states on the labels of the first, whatever their norms and global phases. */
export function fidelity(ours: Amplitudes, theirs: Amplitudes): number {
  let [real, imaginary, ourNorm, theirNorm] = [0, 0, 0, 0];
  for (const [label, [a, b]] of Object.entries(ours)) {
    const [c, d] = theirs[label];
    real += a * c + b * d;
    imaginary += a * d - b * c;
    ourNorm += a * a + b * b;
    theirNorm += c * c + d * d;
  }
  return (real * real + imaginary * imaginary) / (ourNorm * theirNorm);
}

export const totalOf = (counts: Counts): number => Object.values(counts).reduce((sum, count) => sum + count, 0);

/** Whether no value's frequency differs between two histograms by more than five standard errors. */
export function sameDistribution(ours: Counts, theirs: Counts): boolean {
  const [n, m] = [totalOf(ours), totalOf(theirs)];
  return Object.keys({ ...ours, ...theirs }).every((value) => {
    const [a, b] = [ours[value] ?? 0, theirs[value] ?? 0];
    const pooled = (a + b) / (n + m);
    return Math.abs(a / n - b / m) <= 5 * Math.sqrt(pooled * (1 - pooled) * (1 / n + 1 / m)) + 1 / m;
  });
}

function moments(counts: Counts): { shots: number; mean: number; squares: number } {
  const entries = Object.entries(counts);
  const shots = totalOf(counts);
  const mean = entries.reduce((sum, [value, count]) => sum + Number(value) * count, 0) / shots;
  const squares = entries.reduce((sum, [value, count]) => sum + (Number(value) - mean) ** 2 * count, 0);
  return { shots, mean, squares };
}

/** Two histograms of numbers must have means within five standard errors of each other. */
export function requireSameMean(ours: Counts, theirs: Counts, peer: string): void {
  const [a, b] = [moments(ours), moments(theirs)];
  const variance = (a.squares + b.squares) / (a.shots + b.shots - 2);
  const error = Math.sqrt(variance * (1 / a.shots + 1 / b.shots));
  const figures = `${b.mean.toPrecision(5)} and ${a.mean.toPrecision(5)}, standard error ${error.toPrecision(2)}`;
  requireAgreement(Math.abs(a.mean - b.mean) <= 5 * error, peer, `the mean (${figures})`);
}

export function requireAgreement(agrees: boolean, peer: string, what: string): void {
  if (!agrees) throw new Error(`${peer} and ketvm disagree on ${what}, so their times are not compared`);
}
