// Checks a Hamiltonian's terms, and turns them into the engine's form.
import type { Hamiltonian } from "../../vm/observe/hamiltonian";
import { ProductsBuilder } from "../../vm/quantum/pauli-products";
import { Pauli } from "../../vm/values";
import { UsageError } from "../errors";
import { describe } from "../values/from-json";
import type { HamiltonianTerm } from "./types";

/** Terms as a user gave them, and where each one stands. */
export interface GivenTerms {
  readonly items: readonly unknown[];
  placeOf(index: number): string;
}

/** Chemistry packages leave imaginary parts of this size, beside the real part or 1, as rounding error. */
const ROUNDING = 1e-12;
const REAL = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const COMPLEX = new RegExp(String.raw`^(?:([+-]?${REAL})(?:([+-]${REAL})[ij])?|([+-]?${REAL})[ij])$`, "i");
const PAULIS: Readonly<Record<string, Pauli>> = { I: Pauli.I, X: Pauli.X, Y: Pauli.Y, Z: Pauli.Z };

class BadTerm extends Error {}

export function checkTerms(given: GivenTerms, qubits: number): { terms: HamiltonianTerm[]; hamiltonian: Hamiltonian } {
  const builder = new ProductsBuilder();
  // By qubit, the last term that named it.
  const namedBy = new Int32Array(qubits).fill(-1);
  const terms = Array.from(given.items, (item, index): HamiltonianTerm => {
    try {
      if (!Array.isArray(item) || item.length !== 2 || typeof item[1] !== "string") {
        throw new BadTerm(`a term must be a coefficient and a product, such as [-0.7, "X0 Z3"]`);
      }
      const coefficient = realCoefficient(item[0]);
      addProduct(item[1], builder, namedBy);
      return [coefficient, item[1]];
    } catch (error) {
      throw error instanceof BadTerm ? new UsageError(`${given.placeOf(index)}: ${error.message}.`) : error;
    }
  });
  const coefficients = new Float64Array(terms.map(([coefficient]) => coefficient));
  if (!Number.isFinite(coefficients.reduce((sum, value) => sum + Math.abs(value), 0))) {
    throw new UsageError("The Hamiltonian's coefficients add up to more than a Double can hold.");
  }
  return { terms, hamiltonian: { qubits, products: builder.build(), coefficients } };
}

/** Takes a number, or text such as `-0.7` and `(-0.7+0j)`. */
function realCoefficient(given: unknown): number {
  const parts = typeof given === "string" ? COMPLEX.exec(given.replace(/^\((.*)\)$/, "$1").replaceAll(" ", "")) : null;
  const re = parts ? Number(parts[1] ?? 0) : given;
  const im = Number(parts?.[2] ?? parts?.[3] ?? 0);
  if (typeof re === "number" && Number.isFinite(re) && Math.abs(im) <= ROUNDING * Math.max(1, Math.abs(re))) return re;
  throw new BadTerm(`a coefficient must be a real number, but this one is ${describe(given)}`);
}

function addProduct(text: string, builder: ProductsBuilder, namedBy: Int32Array): void {
  for (const factor of text.split(/\s+/)) {
    if (factor === "" || factor === "I") continue;
    if (!/^[IXYZ]\d+$/.test(factor)) {
      throw new BadTerm(`${describe(factor)} is not a Pauli and a qubit's number, such as X0`);
    }
    const qubit = Number(factor.slice(1));
    if (qubit >= namedBy.length) {
      throw new BadTerm(`qubit ${qubit} is out of range: the qubits are numbered from 0 to ${namedBy.length - 1}`);
    }
    if (namedBy[qubit] === builder.count) throw new BadTerm(`qubit ${qubit} appears twice in one term`);
    namedBy[qubit] = builder.count;
    if (factor[0] !== "I") builder.addFactor(qubit, PAULIS[factor[0]]);
  }
  builder.endProduct();
}
