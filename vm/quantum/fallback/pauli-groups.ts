// A product with y Ys takes |b⟩ to i^y · (-1)^(ones of b under a Z or a Y) · |b with its X and Y qubits flipped⟩.
// Products that flip the same qubits pair the same amplitudes, so they can share a pass over the state.
import { Pauli } from "../../values";
import type { PauliProducts } from "../pauli-products";

export interface GroupMember {
  readonly product: number;
  /** The qubits with a Z or a Y. */
  readonly signs: readonly number[];
  /** i^y. */
  readonly re: number;
  readonly im: number;
}

export interface PauliGroup {
  readonly flips: readonly number[];
  readonly members: GroupMember[];
}

export function groupByFlips({ starts, factors }: PauliProducts, qubitOf: ReadonlyMap<number, number>): PauliGroup[] {
  const groups = new Map<string, PauliGroup>();
  for (let product = 0; product + 1 < starts.length; product++) {
    const flips: number[] = [];
    const signs: number[] = [];
    let [re, im] = [1, 0];
    for (let i = starts[product]; i < starts[product + 1]; i++) {
      const qubit = qubitOf.get(factors[i] >> 2) as number;
      if (factors[i] & Pauli.X) flips.push(qubit);
      if (factors[i] & Pauli.Z) signs.push(qubit);
      if ((factors[i] & 3) === Pauli.Y) [re, im] = [-im, re];
    }
    const key = flips.sort((a, b) => a - b).join();
    const group = groups.get(key) ?? { flips, members: [] };
    group.members.push({ product, signs, re, im });
    groups.set(key, group);
  }
  return [...groups.values()];
}
