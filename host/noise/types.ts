/** A number, or the text of a Q# expression over the model's parameters. */
export type NoiseNumber = number | string;

/** What a `--noise-model` file holds. docs/noise.md describes it. */
export interface NoiseModel {
  /** The argument `noise.NAME` replaces one's value. */
  readonly parameters?: Readonly<Record<string, number>>;
  readonly rules: readonly NoiseRule[];
}

/** It has exactly one channel. */
export interface NoiseRule {
  /** Gates such as `cx`, or `measure`, `reset`, `idle` or the name of a `@NoiseIntrinsic` callable. */
  readonly on: string | readonly string[];
  /** Limits it to operations whose qubits, by id, are all among these. */
  readonly qubits?: readonly number[];
  readonly depolarizing?: NoiseNumber;
  /** By a letter of `IXYZL` for each operand. */
  readonly pauli?: Readonly<Record<string, NoiseNumber>>;
  readonly readout?: readonly [zeroAsOne: NoiseNumber, oneAsZero: NoiseNumber];
  readonly damping?: NoiseNumber;
  readonly relaxation?: { readonly t1: NoiseNumber; readonly t2: NoiseNumber; readonly time: NoiseNumber };
  /** Matrices, each a list of rows. */
  readonly kraus?: readonly (readonly (readonly (NoiseNumber | readonly [re: NoiseNumber, im: NoiseNumber])[])[])[];
}
