// The command-line options that `observe` and `sweep` share.
import type { CommandLine, Option } from "../cli/command";
import type { ObservationOptions } from "./types";

export const observationOptions: readonly Option[] = [
  { name: "hamiltonian", value: "FILE", help: "The terms to observe: JSON, a term a line, or OpenFermion's text" },
  { name: "qubits", value: "N", help: "How many fresh qubits the entry gets as its last argument" },
  { name: "gradient", value: "PARAMETER", help: "Also gives the derivatives in this Double or Double[]" },
];

/** The API checks these values, and that none is missing. */
export function readObservationOptions(line: CommandLine): ObservationOptions {
  const options = { hamiltonian: line.text("hamiltonian"), qubits: line.number("qubits") };
  return { ...options, gradient: line.text("gradient") } as ObservationOptions;
}
