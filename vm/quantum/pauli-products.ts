import type { Pauli } from "../values";

/** Products of Paulis, in two flat arrays, since a Hamiltonian may have a great many. */
export interface PauliProducts {
  /** Product k has the factors from `starts[k]` to before `starts[k + 1]`. It may have none. */
  readonly starts: Int32Array;
  /** Four times the index of a qubit, plus X, Y or Z as a `Pauli`. A product has each qubit once at most. */
  readonly factors: Int32Array;
}

export class ProductsBuilder {
  private readonly starts = [0];
  private readonly factors: number[] = [];

  /** How many products have been ended. */
  get count(): number {
    return this.starts.length - 1;
  }

  addFactor(index: number, pauli: Pauli): void {
    this.factors.push(4 * index + pauli);
  }

  /** Makes a product of the factors that were added since the last one. */
  endProduct(): void {
    this.starts.push(this.factors.length);
  }

  build(): PauliProducts {
    return { starts: new Int32Array(this.starts), factors: new Int32Array(this.factors) };
  }
}

export interface Restricted {
  readonly stored: PauliProducts;
  /** Which of the given products each one comes from. */
  readonly origins: readonly number[];
}

/**
 * Takes out of the products the qubits that are entangled with nothing, for which `rename` gives -1, and multiplies
 * each product's scale by their means. A product whose scale is then 0 is left out.
 */
export function restrict(
  { starts, factors }: PauliProducts,
  scales: Float64Array,
  rename: (index: number) => number,
  meanOf: (index: number, pauli: Pauli) => number,
): Restricted {
  const keptStarts = new Int32Array(starts.length);
  const kept = new Int32Array(factors.length);
  const origins: number[] = [];
  for (let product = 0; product < scales.length; product++) {
    let end = keptStarts[origins.length];
    for (let i = starts[product]; i < starts[product + 1] && scales[product] !== 0; i++) {
      const name = rename(factors[i] >> 2);
      if (name >= 0) kept[end++] = 4 * name + (factors[i] & 3);
      else scales[product] *= meanOf(factors[i] >> 2, factors[i] & 3);
    }
    if (scales[product] !== 0) keptStarts[origins.push(product)] = end;
  }
  const count = origins.length;
  return { stored: { starts: keptStarts.slice(0, count + 1), factors: kept.slice(0, keptStarts[count]) }, origins };
}
