// What to observe, checked: the Hamiltonian, the register and the gradient's parameter.
import { shapeText } from "../../vm/bytecode/disassemble";
import type { Bytecode, Shape } from "../../vm/bytecode/program";
import type { Hamiltonian } from "../../vm/observe/hamiltonian";
import { MAX_QUBITS } from "../../vm/runtime/qubit-table";
import { UsageError } from "../errors";
import { invalid, wholeNumber } from "../options";
import { readHamiltonianFile } from "./file";
import { checkTerms, type GivenTerms } from "./terms";
import type { HamiltonianTerm, ObservationOptions } from "./types";

/** It is plain JSON, so it can be posted to a worker or written to a sweep's file. */
export interface Observation {
  readonly qubits: number;
  readonly terms: readonly HamiltonianTerm[];
  readonly gradient?: string;
}

export const observeOptionNames = ["qubits", "hamiltonian", "gradient"];

const hamiltonians = new WeakMap<Observation, Hamiltonian>();
const bytecodes = new WeakMap<Bytecode, Bytecode>();

export function resolveObservation(options: Partial<ObservationOptions>): Observation {
  const { hamiltonian: given, gradient } = options;
  if (given === undefined) throw new UsageError("Give the Hamiltonian to observe, as in --hamiltonian FILE.");
  if (options.qubits === undefined) throw new UsageError("Give the number of qubits to observe, as in --qubits 8.");
  const qubits = wholeNumber("qubits", options.qubits, 1, MAX_QUBITS);
  if (typeof given !== "string" && !Array.isArray(given)) invalid("hamiltonian", "a list of terms or a path", given);
  if (gradient !== undefined && typeof gradient !== "string") invalid("gradient", "a parameter's name", gradient);
  const { terms, hamiltonian } = checkTerms(
    typeof given === "string" ? readHamiltonianFile(given) : listed(given),
    qubits,
  );
  const observation = { qubits, terms, ...(gradient !== undefined && { gradient }) };
  hamiltonians.set(observation, hamiltonian);
  return observation;
}

export function hamiltonianOf(observation: Observation): Hamiltonian {
  const hamiltonian =
    hamiltonians.get(observation) ?? checkTerms(listed(observation.terms), observation.qubits).hamiltonian;
  hamiltonians.set(observation, hamiltonian);
  return hamiltonian;
}

function listed(items: readonly unknown[]): GivenTerms {
  return { items, placeOf: (index) => `hamiltonian[${index}]` };
}

/** The same program, but its entry lists only the parameters for which the caller gives arguments. */
export function observedBytecode(bytecode: Bytecode, { gradient }: Observation): Bytecode {
  const entry = bytecode.preparation ?? bytecode.entry;
  const last = entry.parameters.at(-1);
  if (last === undefined || !isArrayOf(last.shape, "Qubit")) {
    const found = last === undefined ? "it has no parameters" : `that is ${last.name} : ${shapeText(last.shape)}`;
    throw new UsageError(`To be observed, the entry must take a Qubit[] as its last parameter, but ${found}.`);
  }
  const parameters = entry.parameters.slice(0, -1);
  if (gradient !== undefined) {
    const shape = entry.parameters.find(({ name }) => name === gradient)?.shape;
    if (shape === undefined) {
      const names = parameters.map(({ name }) => name).join(", ") || "only qubits";
      throw new UsageError(`The entry has no parameter '${gradient}' to take the gradient in: it takes ${names}.`);
    }
    if (shape.kind !== "Double" && !isArrayOf(shape, "Double")) {
      throw new UsageError(
        `A gradient needs a Double or a Double[], but the entry has ${gradient} : ${shapeText(shape)}.`,
      );
    }
  }
  const observed = bytecodes.get(bytecode) ?? { ...bytecode, entry: { ...entry, parameters } };
  bytecodes.set(bytecode, observed);
  return observed;
}

function isArrayOf(shape: Shape, kind: Shape["kind"]): boolean {
  return shape.kind === "array" && shape.item.kind === kind;
}
