import { join } from "node:path";

/**
 * The items of a queue, with the operands that follow each. Controls are a count and then as many numbers: twice a
 * wire, plus the value that it must read. The commands from `Probability` on are questions, and must come last.
 */
export enum Command {
  /** wire, bit, and a hint: how many more wires will be added before a gate branches */
  Add,
  /** wire, controls */
  Flip,
  /** the eight parts of a matrix, wire, controls */
  Apply,
  /** angle, count, then that many times a Pauli and a wire, controls */
  Exp,
  /** a factor from 0 to 1, then outcomes, written like controls. See `Store.damp`. */
  Damp,
  /** wire, bit */
  Collapse,
  /** wire */
  Probability,
  /** wire */
  ProbabilityOfZero,
  Size,
  IsDense,
  /** wire, bit. This and the next two answer with a new handle, or -1 if memory is short. */
  Split,
  /** outcomes, written like controls */
  Project,
  Clone,
  /** count, then for each product a count and that many times a Pauli and a wire. The means replace numbers 1 on. */
  Means,
  /** wire, then products as for Means, each followed by a coefficient from -1 to 1. See `QuantumState.attachSum`. */
  AttachSum,
}

/**
 * The entry points of native/glue/stores.cc. Stores are known by handle. Every function checks its arguments, and
 * throws an Error with a `reason`, and with a `shortfall` if a state did not fit.
 */
export interface Addon {
  /** Those that this processor runs, the best one last. */
  readonly instructionSets: readonly string[];
  /** Live stores of one family share the options, and so the memory limit, of the first. */
  create(
    family: number,
    simulator: string,
    precision: string,
    instructionSet: string,
    threads: number,
    maxMemory: number,
    stopFlag: Int32Array | undefined,
  ): number;
  /**
   * Runs the commands in the first `length` numbers, and answers the question if there is one. It leaves in the first
   * number how many amplitudes the store holds.
   */
  run(handle: number, queue: Float64Array, length: number): number;
  /** Adds the weight of each joint outcome to `weights`. */
  distribution(handle: number, wires: Float64Array, weights: Float64Array): void;
  /** It may stop counting once past `limit`. */
  countTerms(handle: number, limit: number): number;
  listTerms(handle: number, wires: Float64Array, digits: Uint8Array, values: Float64Array): void;
  dispose(handle: number): void;
  /** How many stores this thread holds. */
  liveCount(): number;
}

let loaded: Addon | Error | undefined;

/** The addon, or why there is none. The environment variable KETVM_ADDON names another build of it. */
export function loadAddon(): Addon | Error {
  return (loaded ??= open(process.env.KETVM_ADDON || join(__dirname, "..", "build", "Release", "ketvm.node")));
}

function open(path: string): Addon | Error {
  const module = { exports: {} };
  try {
    process.dlopen(module, path);
    return module.exports as Addon;
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const missing = message.includes(path) && /no such file|could not be found/i.test(message);
    return new Error(missing ? `${path} has not been built` : message);
  }
}
