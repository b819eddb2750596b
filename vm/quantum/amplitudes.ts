import type { Amplitudes } from "./state";
import type { Terms } from "./store";

/** Where one character of a label comes from: a classical bit, or the next wire of the terms. */
export type Factor = "0" | "1" | "stored";

/** Joins a store's terms with the classical bits and the global phase, and sorts them. */
export function listAmplitudes(factors: readonly Factor[], terms: Terms, phaseRe: number, phaseIm: number): Amplitudes {
  const label = Buffer.from(factors.map((factor) => (factor === "1" ? "1" : "0")).join(""), "latin1");
  const stored = factors.flatMap((factor, position) => (factor === "stored" ? [position] : []));
  const unsorted = Array.from({ length: terms.values.length / 2 }, (_, term) => {
    for (let i = 0; i < stored.length; i++) label[stored[i]] = DIGIT_ZERO + terms.digits[term * stored.length + i];
    return label.toString("latin1");
  });
  const order = unsorted.map((_, term) => term).sort((a, b) => (unsorted[a] < unsorted[b] ? -1 : 1));
  const values = new Float64Array(terms.values.length);
  order.forEach((term, i) => {
    const re = terms.values[2 * term];
    const im = terms.values[2 * term + 1];
    // Adding zero turns -0 into 0.
    values[2 * i] = re * phaseRe - im * phaseIm + 0;
    values[2 * i + 1] = re * phaseIm + im * phaseRe + 0;
  });
  return { labels: order.map((term) => unsorted[term]), values };
}

const DIGIT_ZERO = 48;
