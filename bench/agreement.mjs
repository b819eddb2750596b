// Times are compared only once these checks show that both simulators computed the same thing.

/** The overlap of two lists of [real, imaginary] amplitudes, whatever their norms and global phases. */
export function fidelity(ours, theirs) {
  let [real, imaginary, ourNorm, theirNorm] = [0, 0, 0, 0];
  ours.forEach(([a, b], index) => {
    const [c, d] = theirs[index];
    real += a * c + b * d;
    imaginary += a * d - b * c;
    ourNorm += a * a + b * b;
    theirNorm += c * c + d * d;
  });
  return (real * real + imaginary * imaginary) / (ourNorm * theirNorm);
}

export const totalOf = (counts) => Object.values(counts).reduce((sum, count) => sum + count, 0);

/** Whether no value's frequency differs between two histograms by more than five standard errors. */
export function sameDistribution(ours, theirs) {
  const [n, m] = [totalOf(ours), totalOf(theirs)];
  return Object.keys({ ...ours, ...theirs }).every((value) => {
    const [a, b] = [ours[value] ?? 0, theirs[value] ?? 0];
    const pooled = (a + b) / (n + m);
    return Math.abs(a / n - b / m) <= 5 * Math.sqrt(pooled * (1 - pooled) * (1 / n + 1 / m)) + 1 / m;
  });
}

export function requireAgreement(agrees, peer, what) {
  if (!agrees) throw new Error(`${peer} and ketvm disagree on ${what}, so their times are not compared`);
}
