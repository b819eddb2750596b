import type { PauliProducts } from "../quantum/pauli-products";

/** A sum of Pauli products with real coefficients, on a register of so many qubits. */
export interface Hamiltonian {
  readonly qubits: number;
  readonly products: PauliProducts;
  readonly coefficients: Float64Array;
}

/** The Hamiltonian's mean, given those of its products. Compensated summation keeps many small terms from being lost. */
export function energyOf({ coefficients }: Hamiltonian, means: ArrayLike<number>): number {
  let sum = 0;
  let lost = 0;
  for (let term = 0; term < coefficients.length; term++) {
    const share = coefficients[term] * means[term];
    const next = sum + share;
    lost += Math.abs(sum) >= Math.abs(share) ? sum - next + share : share - next + sum;
    sum = next;
  }
  return sum + lost;
}
