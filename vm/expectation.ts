import type { Amplitudes } from "./quantum/state";
import { Pauli } from "./values";

/** The terms from `start` to before `end`, whose labels agree up to some place. */
type Run = readonly [start: number, end: number];

/** The mean of a Pauli product, one Pauli for each character of a label. Throws a RangeError for another count. */
export function pauliExpectation({ labels, values }: Amplitudes, paulis: readonly Pauli[]): number {
  const width = labels[0].length;
  if (paulis.length !== width) {
    throw new RangeError(`a state of ${width} qubits needs ${width} Paulis, not ${paulis.length}`);
  }
  // Y is iXZ, so the product takes |b⟩ to i^(Y count) · (-1)^(ones under Z or Y) · |b with flips⟩. The labels are
  // sorted, so narrowing two runs place by place pairs each term with its flipped one.
  const all: Run = [0, labels.length];
  const pairs = [{ place: 0, from: all, to: all, sign: 1 }];
  let re = 0;
  let im = 0;
  for (let pair = pairs.pop(); pair !== undefined; pair = pairs.pop()) {
    const { place, from, to, sign } = pair;
    if (from[0] === from[1] || to[0] === to[1]) continue;
    if (place === width) {
      const [i, j] = [2 * from[0], 2 * to[0]];
      re += sign * (values[j] * values[i] + values[j + 1] * values[i + 1]);
      im += sign * (values[j] * values[i + 1] - values[j + 1] * values[i]);
      continue;
    }
    const sources = halves(labels, from, place);
    const targets = halves(labels, to, place);
    const flip = paulis[place] & Pauli.X;
    pairs.push(
      { place: place + 1, from: sources[0], to: targets[flip], sign },
      { place: place + 1, from: sources[1], to: targets[1 - flip], sign: paulis[place] & Pauli.Z ? -sign : sign },
    );
  }
  return [re, 0 - im, 0 - re, im][paulis.filter((pauli) => pauli === Pauli.Y).length % 4];
}

/** The terms of a run that have 0 at a place, and those that have 1. */
function halves(labels: readonly string[], run: Run, place: number): readonly Run[] {
  let [low, high] = run;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (labels[middle][place] === "0") low = middle + 1;
    else high = middle;
  }
  return [
    [run[0], low],
    [low, run[1]],
  ];
}
