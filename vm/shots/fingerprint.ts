import type { Amplitudes } from "../quantum/state";
import { Callable, Qubit, Range, type Value } from "../values";

/** Amplitudes that agree to about 1e-13 count as equal. */
const AMPLITUDE_SCALE = 2 ** 43;

/**
 * A text that is the same for two values of one type exactly when no program can tell them apart. Undefined once it
 * passes `maxLength`.
 */
export function valueFingerprint(
  root: Value,
  isLive: (qubit: Qubit) => boolean,
  maxLength: number,
): string | undefined {
  let text = "";
  const append = (value: Value): boolean => {
    if (typeof value === "string") text += `"${value.length}:${value}`;
    else if (typeof value === "bigint") text += `${value}n`;
    else if (typeof value !== "object") text += Object.is(value, -0) ? "-0," : `${value},`;
    else if (value instanceof Qubit) text += `${isLive(value) ? "q" : "r"}${value.id},`;
    else if (value instanceof Range) text += `${value.start}..${value.step}..${value.end},`;
    else if (value instanceof Callable) {
      text += `f${value.index},${value.adjoint},${value.controlled}`;
      return append(value.captures);
    } else {
      text += "[";
      if (text.length > maxLength || !value.every(append)) return false;
      text += "]";
    }
    return text.length <= maxLength;
  };
  return append(root) ? text : undefined;
}

/** A text that is the same only for two states that are equal within rounding, but for a phase that is not kept. */
export function stateFingerprint({ labels, values }: Amplitudes, keepsPhase: boolean): string {
  let [re, im] = [1, 0];
  if (!keepsPhase) {
    // The first amplitude that is far from zero turns real.
    let i = 0;
    while (values[i] ** 2 + values[i + 1] ** 2 < 0.3 / labels.length) i += 2;
    const norm = Math.hypot(values[i], values[i + 1]);
    [re, im] = [values[i] / norm, -values[i + 1] / norm];
  }
  let text = "";
  labels.forEach((label, i) => {
    const real = Math.round((values[2 * i] * re - values[2 * i + 1] * im) * AMPLITUDE_SCALE);
    const imaginary = Math.round((values[2 * i] * im + values[2 * i + 1] * re) * AMPLITUDE_SCALE);
    if (real !== 0 || imaginary !== 0) text += `${label}:${real},${imaginary};`;
  });
  return text;
}
