/** A number while it is a safe integer and a bigint beyond, so that `===` compares Ints. Never `-0`. */
export type Int = number | bigint;

export enum Result {
  Zero,
  One,
  Loss,
}

/** Bit 0 flips and bit 1 changes the phase. The compiler emits these numbers. */
export enum Pauli {
  I,
  X,
  Z,
  Y,
}

/** Each allocation makes a new object, so a released qubit stays invalid when its id is reused. */
export class Qubit {
  constructor(readonly id: number) {}
}

export class Range {
  constructor(
    readonly start: Int,
    readonly step: Int,
    readonly end: Int,
  ) {}
}

export class Callable {
  constructor(
    /** An index into the program's `callables`; -1 for the invalid default. */
    readonly index: number,
    readonly captures: readonly Value[],
    readonly adjoint: boolean,
    /** How many Controlled functors were applied. */
    readonly controlled: number,
  ) {}
}

/** Stands for a value that the machine cannot compute with by itself. See machine/interception.ts. */
export abstract class Boxed {
  declare private readonly isBoxed: true;
}

/** Arrays and tuples are both JavaScript arrays, and a user-defined type is its base value. */
export type Value = number | bigint | boolean | string | Qubit | Range | Callable | Boxed | readonly Value[];

/**
 * V8 stores these items in one way whatever they are. It would pick a way for each array literal, and convert the
 * array whenever code that has seen another way reads it.
 */
export function tuple(...items: Value[]): readonly Value[] {
  return items;
}

export const unit: readonly Value[] = [];

/** The item of `new Qubit[n]`. It was never allocated, so any use of it fails. */
export const invalidQubit = new Qubit(-1);

export const invalidCallable = new Callable(-1, unit, false, 0);
