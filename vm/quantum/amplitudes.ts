import type { Matrix } from "./matrix";
import { type Amplitudes, EngineError } from "./state";
import type { Store, Terms } from "./store";

/** Where one character of a label comes from: a bit, the store's next wire, or a matrix applied to |0⟩. */
export type Factor = "0" | "1" | "stored" | Matrix;

/** A list has a string and several numbers for each term, on the JavaScript heap. */
const MOST_BYTES = 2 ** 30;
const BYTES_PER_TERM = 100;
/** Squared moduli up to this are rounding error. */
const NEGLIGIBLE = 1e-24;
const DIGIT_ZERO = 48;
const NO_WIRES: Terms = { digits: new Uint8Array(0), values: Float64Array.of(1, 0) };

const weightOf = (m: Matrix, bit: number): number => m[4 * bit] ** 2 + m[4 * bit + 1] ** 2;

/** Multiplies out a store's terms, the qubits outside it and the global phase, and sorts the result. */
export function listAmplitudes(
  factors: readonly Factor[],
  store: Store | undefined,
  wires: readonly number[],
  phaseRe: number,
  phaseIm: number,
): Amplitudes {
  const label = Buffer.alloc(factors.length);
  const stored: number[] = [];
  const loose: { readonly position: number; readonly matrix: Matrix }[] = [];
  factors.forEach((factor, position) => {
    if (factor === "stored") stored.push(position);
    else if (typeof factor === "string") label[position] = factor.charCodeAt(0);
    else if (weightOf(factor, 0) > NEGLIGIBLE && weightOf(factor, 1) > NEGLIGIBLE)
      loose.push({ position, matrix: factor });
    else {
      // Rounding alone keeps this qubit from being a bit, so it does not double the terms.
      const bit = weightOf(factor, 1) > NEGLIGIBLE ? 1 : 0;
      const [re, im] = [factor[4 * bit], factor[4 * bit + 1]];
      label[position] = DIGIT_ZERO + bit;
      [phaseRe, phaseIm] = [phaseRe * re - phaseIm * im, phaseRe * im + phaseIm * re];
    }
  });

  const most = Math.floor(MOST_BYTES / (BYTES_PER_TERM + factors.length));
  const mostStored = Math.floor(most / 2 ** loose.length);
  const terms = mostStored === 0 ? undefined : store === undefined ? NO_WIRES : store.terms(wires, mostStored);
  if (terms === undefined) {
    const problem = `The state has more than ${most.toLocaleString("en-US")} non-zero amplitudes, too many to list.`;
    throw new EngineError("memory", `${problem} Measure some qubits first, or dump a smaller state.`);
  }

  const labels: string[] = [];
  const parts: number[] = [];
  const expand = (next: number, re: number, im: number): void => {
    if (re * re + im * im <= NEGLIGIBLE) return;
    if (next === loose.length) {
      labels.push(label.toString("latin1"));
      // Adding zero turns -0 into 0.
      parts.push(re + 0, im + 0);
      return;
    }
    const { position, matrix: m } = loose[next];
    for (let bit = 0; bit < 2; bit++) {
      label[position] = DIGIT_ZERO + bit;
      expand(next + 1, re * m[4 * bit] - im * m[4 * bit + 1], re * m[4 * bit + 1] + im * m[4 * bit]);
    }
  };
  const norm = Math.hypot(phaseRe, phaseIm);
  for (let term = 0; 2 * term < terms.values.length; term++) {
    for (let i = 0; i < stored.length; i++) label[stored[i]] = DIGIT_ZERO + terms.digits[term * stored.length + i];
    const re = terms.values[2 * term] / norm;
    const im = terms.values[2 * term + 1] / norm;
    expand(0, re * phaseRe - im * phaseIm, re * phaseIm + im * phaseRe);
  }

  const order = labels.map((_, term) => term).sort((a, b) => (labels[a] < labels[b] ? -1 : 1));
  const values = new Float64Array(parts.length);
  for (let i = 0; i < values.length; i++) values[i] = parts[2 * order[i >> 1] + (i & 1)];
  return { labels: order.map((term) => labels[term]), values };
}
