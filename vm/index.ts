// The VM's public face.
import type { Bytecode } from "./bytecode/program";
import type { Amplitudes } from "./quantum/state";
import type { ExactResult, ExactSettings, RunEnd, ShotGroup, ShotSettings, Trace, TraceSettings } from "./run-types";
import type { Pauli } from "./values";

export const defaultCutoff = 1e-12;

/**
 * Runs a batch of shots; it takes about 30 bytes a shot, and batches of up to a million or so share the most work.
 * Yields each group as it finishes, and `undefined` now and then in between, so that the caller regains control.
 * Leaving the generator early frees all that it holds.
 */
export declare function runShots(bytecode: Bytecode, settings: ShotSettings): Generator<ShotGroup | undefined, RunEnd>;

/** Throws an InexactError for a continuous draw. */
export declare function runExact(bytecode: Bytecode, settings: ExactSettings): ExactResult;

export declare function traceShot(bytecode: Bytecode, settings: TraceSettings): Trace;

/** The mean of a Pauli product, one Pauli for each character of a label. Throws a RangeError for another count. */
export declare function pauliExpectation(amplitudes: Amplitudes, paulis: readonly Pauli[]): number;
