import type { Amplitudes } from "./quantum/state";
import { Pauli } from "./values";

/** The mean of a Pauli product, one Pauli for each character of a label. Throws a RangeError for another count. */
export function pauliExpectation({ labels, values }: Amplitudes, paulis: readonly Pauli[]): number {
  const width = labels[0].length;
  if (paulis.length !== width) {
    throw new RangeError(`a state of ${width} qubits needs ${width} Paulis, not ${paulis.length}`);
  }
  const positions = (mask: Pauli): number[] => paulis.flatMap((pauli, i) => ((pauli & mask) === 0 ? [] : [i]));
  const flips = positions(Pauli.X);
  const signs = positions(Pauli.Z);
  const indexOf = new Map(flips.length === 0 ? [] : labels.map((label, i) => [label, i]));
  // Y is iXZ, so the product takes |b⟩ to i^(Y count) · (-1)^(ones under Z or Y) · |b with flips⟩.
  let re = 0;
  let im = 0;
  labels.forEach((label, i) => {
    const j = flips.length === 0 ? i : indexOf.get(flipped(label, flips));
    if (j === undefined) return;
    const sign = signs.reduce((product, position) => (label[position] === "1" ? -product : product), 1);
    re += sign * (values[2 * j] * values[2 * i] + values[2 * j + 1] * values[2 * i + 1]);
    im += sign * (values[2 * j] * values[2 * i + 1] - values[2 * j + 1] * values[2 * i]);
  });
  return [re, 0 - im, 0 - re, im][paulis.filter((pauli) => pauli === Pauli.Y).length % 4];
}

function flipped(label: string, positions: readonly number[]): string {
  const digits = label.split("");
  for (const position of positions) digits[position] = digits[position] === "0" ? "1" : "0";
  return digits.join("");
}
