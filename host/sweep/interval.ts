// Two-sided 95% intervals.

/** The 97.5th percentile of the normal distribution. */
const z = 1.959963984540054;

export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** Wilson's score interval for a proportion. It has a width even where no shot, or every shot, was a hit. */
export function wilsonInterval(hits: number, shots: number): Interval {
  const centre = hits + (z * z) / 2;
  const reach = z * Math.sqrt((hits * (shots - hits)) / shots + (z * z) / 4);
  const scale = shots + z * z;
  return { low: hits === 0 ? 0 : (centre - reach) / scale, high: hits === shots ? 1 : (centre + reach) / scale };
}

export function normalInterval(mean: number, standardError: number): Interval {
  return { low: mean - z * standardError, high: mean + z * standardError };
}
