// What is counted. Gates that run add to a plain number each. Blocks that are repeated or recalled add exact amounts
// of any size, since a repeated search passes 2^53 gates with ease.
import { Gate } from "../bytecode/gates";
import { hasDistinctAdjoint } from "../engines/gates";
import { type GateStep, gateStep } from "../runtime/steps";

/** A whole number: a bigint only where a number would not be exact. */
export type Amount = number | bigint;

export function plus(a: Amount, b: Amount): Amount {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a + b)) return a + b;
  return narrowed(BigInt(a) + BigInt(b));
}

export function times(a: Amount, b: Amount): Amount {
  if (typeof a === "number" && typeof b === "number" && Number.isSafeInteger(a * b)) return a * b;
  return narrowed(BigInt(a) * BigInt(b));
}

function narrowed(amount: bigint): Amount {
  return Number.isSafeInteger(Number(amount)) ? Number(amount) : amount;
}

/** The places of a tally. One for each of `nativeGates` follows from `FirstGate` on. */
export enum Figure {
  T,
  Rotations,
  Ccz,
  Measurements,
  /** Rotations that only the QDK's layers hold. See `Blocks.endRepeat`. */
  StrayRotations,
  MemoryReads,
  MemoryWrites,
  Depth,
  TDepth,
  CczDepth,
  M,
  Reset,
  FirstGate,
}

/** The gates that every other is taken apart into, on wires counted from 0. */
export const nativeGates: readonly GateStep[] = [
  ...[Gate.X, Gate.Y, Gate.Z, Gate.H, Gate.S, Gate.T, Gate.SX, Gate.Rx, Gate.Ry, Gate.Rz].map((gate) =>
    gateStep(gate, [0]),
  ),
  ...[Gate.S, Gate.T].map((gate) => gateStep(gate, [0], [], 0, true)),
  ...[Gate.X, Gate.Y, Gate.Z].map((gate) => gateStep(gate, [1], [0])),
  ...[Gate.SWAP, Gate.Rxx, Gate.Ryy, Gate.Rzz].map((gate) => gateStep(gate, [0, 1])),
  gateStep(Gate.X, [2], [0, 1]),
];

export function figureOf({ gate, adjoint, controls }: GateStep): Figure {
  const inverted = adjoint && hasDistinctAdjoint(gate);
  const matches = (native: GateStep): boolean =>
    native.gate === gate && native.adjoint === inverted && native.controls.length === controls.length;
  return Figure.FirstGate + nativeGates.findIndex(matches);
}

const size = Figure.FirstGate + nativeGates.length;

export class Tally {
  /** By figure, from the gates that ran. */
  readonly ran = new Float64Array(size);
  private readonly added = new Array<Amount>(size).fill(0);

  total(figure: Figure): Amount {
    return plus(this.ran[figure], this.added[figure]);
  }

  add(figure: Figure, amount: Amount): void {
    this.added[figure] = plus(this.added[figure], amount);
  }

  totals(): Amount[] {
    return this.added.map((_, figure) => this.total(figure));
  }

  since(totals: readonly Amount[]): Amount[] {
    return totals.map((before, figure) => plus(this.total(figure), -before));
  }

  addAll(amounts: readonly Amount[], count: Amount): void {
    for (let figure = 0; figure < size; figure++) {
      if (amounts[figure] !== 0) this.add(figure, times(amounts[figure], count));
    }
  }
}
