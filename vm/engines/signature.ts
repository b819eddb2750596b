import type { QuantumState } from "../quantum/state";
import { runsOf } from "../runtime/qubit-table";
import type { Ids } from "./engine";

/** Amplitudes that agree to about 1e-13 count as equal. */
const AMPLITUDE_SCALE = 2 ** 43;

/**
 * Text that is the same for states that are equal within rounding, but for a phase that is not kept. Qubits that read
 * the same in every term are listed apart, so that idle ones add nothing.
 */
export function signatureOf(state: QuantumState, live: Ids, keepsPhase: boolean): string {
  const open = live.filter((qubit) => state.bitOf(qubit) === undefined);
  const { labels, values } = state.amplitudes(open);
  let [re, im] = [1, 0];
  if (!keepsPhase) {
    // The first amplitude that is far from zero turns real.
    let i = 0;
    while (values[i] ** 2 + values[i + 1] ** 2 < 0.3 / labels.length) i += 2;
    const norm = Math.hypot(values[i], values[i + 1]);
    [re, im] = [values[i] / norm, -values[i + 1] / norm];
  }
  const kept: string[] = [];
  const parts = new Float64Array(values.length);
  labels.forEach((label, i) => {
    // Adding zero turns -0 into 0.
    const real = Math.round((values[2 * i] * re - values[2 * i + 1] * im) * AMPLITUDE_SCALE) + 0;
    const imaginary = Math.round((values[2 * i] * im + values[2 * i + 1] * re) * AMPLITUDE_SCALE) + 0;
    if (real === 0 && imaginary === 0) return;
    parts[2 * kept.length] = real;
    parts[2 * kept.push(label) - 1] = imaginary;
  });

  const varying: number[] = [];
  const openOnes = new Set<number>();
  open.forEach((qubit, place) => {
    if (kept.some((label) => label[place] !== kept[0][place])) varying.push(place);
    else if (kept[0][place] === "1") openOnes.add(qubit);
  });
  const ones = live.filter((qubit) => state.bitOf(qubit) ?? openOnes.has(qubit));
  const terms =
    varying.length === open.length ? kept : kept.map((label) => varying.map((place) => label[place]).join(""));
  const numbers = Buffer.from(parts.buffer, 0, 16 * kept.length).toString("latin1");
  return `${runsOf(ones)};${varying.map((place) => open[place])};${terms};${numbers}`;
}
