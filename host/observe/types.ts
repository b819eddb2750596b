import type { EntryOptions, Output } from "../types";

/** A real coefficient and a product of Paulis, such as `[-0.7, "X0 Z3"]`. An empty product is the identity. */
export type HamiltonianTerm = readonly [coefficient: number, product: string];

export interface ObservationOptions {
  /** How many fresh qubits the entry gets as its last argument, which must be a `Qubit[]`. */
  readonly qubits: number;
  /** Its terms, or the path of a file that has them. */
  readonly hamiltonian: readonly HamiltonianTerm[] | string;
  /** The parameter, a `Double` or a `Double[]`, in which to differentiate. */
  readonly gradient?: string;
}

export interface ObserveOptions extends EntryOptions, ObservationOptions {
  /** For a program with measurements or noise. Default 1000. */
  readonly shots?: number;
  /** A non-negative safe integer. Drawn by default. */
  readonly seed?: number;
  /** Weighs every path by its probability, in place of shots. */
  readonly exact?: boolean;
  /** With `exact`, a path that is less likely than this is not followed. Default 1e-12. */
  readonly cutoff?: number;
}

export interface Energy {
  /** The Hamiltonian's mean. */
  readonly value: number;
  /** 0 unless the value is a mean over shots. Absent for a single shot. */
  readonly standardError?: number;
  /** The mean of each term's product, without its coefficient, in the Hamiltonian's order. */
  readonly terms: readonly number[];
  /** It has the parameter's shape. */
  readonly gradient?: number | readonly number[];
  /** How many shots the mean is over. Absent if nothing was left to chance, and with `exact`. */
  readonly shots?: number;
  /** With `exact`, the weight of the paths that were left out. The means are over the others. */
  readonly unexplored?: number;
}

export interface ObserveResult extends Energy {
  /** Present with `shots`. */
  readonly seed?: number;
  readonly dialect: string;
  readonly backend: "native" | "ts";
  /** The first shot's, unless `onOutput` heard it. */
  readonly output: readonly Output[];
}
