/**
 * The items of a stabilizer state's queue, with the operands that follow each. vm/stabilizer/backend.ts says what they
 * do. A product is a count and then as many factors. "masked" is 1 if the step takes the call's row, and otherwise 0.
 * The steps from `Strike` on are questions, and must come last.
 */
export enum Step {
  /** wire, the preimage of X, the preimage of Z */
  Clifford,
  /** factor, factor */
  Couple,
  /** wire, wire */
  Swap,
  /** product, angle, masked */
  Rotate,
  /** factor. It takes the row. */
  Pauli,
  /** channel, wire */
  Site,
  /** As `Strike`, for a channel with no events. */
  WideSite,
  /** product, bit */
  Project,
  Clear,
  /** count */
  SkipDraws,
  /** channel, its wires, masked. It answers with two bits of `Answer` for each event, and writes a row for each. */
  Strike,
  /** product. This and the next write their answer to the call's row. */
  Peek,
  /** product, reset */
  Measure,
  /** product. It answers with the probability itself, if all shots have the same. */
  Probability,
  /** probability, masked */
  DrawBelow,
  /** masked */
  DrawUniform,
  /** lane */
  DrawCount,
  /** This and the next write 64 bits. */
  Signature,
  ExactSignature,
  /** It takes the row. This and the next answer with a new handle. */
  Split,
  Clone,
}

export enum Answer {
  Unknown = -1,
  False,
  True,
  /** A row of bits has been written. */
  Row,
  /** A number for each lane has been written. */
  Numbers,
}

/** Where in the queue an answer is written. */
export const ANSWER_START = 2;
export const CHANNEL_SLOTS = 1024;

/**
 * The entry points of native/glue/stabilizer.cc. States are known by handle. Every function checks its arguments, and
 * throws an Error with a `reason`.
 */
export interface StabilizerAddon {
  createStabilizer(
    instructionSet: string,
    maxMemory: number,
    stopFlag: Int32Array | undefined,
    seed: number,
    firstShot: number,
    lanes: number,
  ): number;
  /** Hazard, rate, qubits and events, and then for each fault its probability, events and Paulis. */
  defineChannel(slot: number, numbers: Float64Array): void;
  /**
   * Runs the steps in the first `length` numbers. It leaves in the first number how many bytes the state holds, and in
   * the second its active qubits plus its waiting rotations.
   */
  runStabilizer(handle: number, activeLimit: number, queue: Float64Array, length: number, row?: Int32Array): number;
  /** If it gives true, the other handle is gone. */
  absorbStabilizer(handle: number, activeLimit: number, other: number): boolean;
  disposeStabilizer(handle: number): void;
  /** How many states this thread holds. */
  liveStabilizers(): number;

  /** These are in native/glue/rows.cc, and vm/columns/bits.ts describes them. The first holds for this thread. */
  chooseRowKernels(instructionSet: string): void;
  combineRows(a: Int32Array, b: Int32Array, out: Int32Array, table: number): void;
  pairsIn(a: Int32Array, b: Int32Array, mask: Int32Array): number;
  countBits(row: Int32Array): number;
  listBits(row: Int32Array, lanes: Int32Array): number;
  /** Adds the amount to each number, once for each row that has its bit. */
  addRows(numbers: Float64Array, rows: readonly Int32Array[], amount: number): void;
  /** Bit `(a <= b) + 2 * (a >= b)` of the table is a lane's bit. Either array may be one number for all lanes. */
  compareNumbers(a: Float64Array, b: Float64Array, out: Int32Array, table: number): void;

  /** These two are in native/glue/sampling.cc, and vm/stabilizer/sampling.ts describes them. */
  fillKeys(instructionSet: string, seed: number, firstShot: number, keys: Int32Array): void;
  descend(
    instructionSet: string,
    keys: Int32Array,
    counter: number,
    nodes: Int32Array,
    probabilityOfOne: Float64Array,
    row: Int32Array,
  ): void;
}
