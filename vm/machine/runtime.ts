// What the machine needs from the world outside it: qubits, output and the built-ins that are not classical.
import type { Gate } from "../bytecode/gates";
import type { BuiltinInfo, Bytecode, Specialization } from "../bytecode/program";
import type { Output } from "../run-types";
import type { Qubit, Value } from "../values";

/**
 * Each machine has its own. Any method may throw a RunError. One that returns false suspends the machine at that
 * instruction (see `Machine.resume`). An array that is handed over is only lent: the program may update it in place
 * once the instruction is done.
 */
export interface Runtime {
  /** The angle is 0 and `b` and `c` are undefined where the gate has none. */
  gate(
    gate: Gate,
    adjoint: boolean,
    controls: readonly Qubit[],
    angle: number,
    a: Qubit,
    b: Qubit | undefined,
    c: Qubit | undefined,
  ): boolean;
  allocate(): Qubit;
  /** The size is not negative, but may be absurd. */
  allocateArray(size: number): readonly Qubit[];
  /** `frame` holds the borrower's variables, in which the qubits that it can reach lie at any depth. */
  borrow(size: number, frame: readonly Value[]): readonly Qubit[];
  release(qubits: Qubit | readonly Qubit[]): boolean;
  giveBack(qubits: Qubit | readonly Qubit[]): boolean;
  /** `index` is into the program's `functions`. */
  countCall(index: number): void;
  output(output: Output): void;
  /** Polled every few thousand steps of any loop or recursion. */
  shouldStop(): boolean;
}

/**
 * Takes one argument for each declared parameter, then the controls, which are empty unless the call is controlled.
 * An operation may return undefined to suspend the machine; a function may not.
 */
export type Builtin<R extends Runtime> = (runtime: R, ...args: never[]) => Value | undefined;

/** One specialization of one `body intrinsic` declaration. */
export interface BuiltinSite {
  readonly info: BuiltinInfo;
  readonly specialization: Specialization;
  readonly bytecode: Bytecode;
}

/** What a built-in can do for shots in lockstep. Any other gets uniform arguments, and all the shots of its path. */
export type LockstepKind =
  /** It depends on its arguments alone, so it is called once for each distinct set of them. */
  | "pure"
  | "message"
  /** It also runs for some shots, which the runtime's `mask` names, and then never suspends. */
  | "maskable"
  /** It takes columns as they are, and never suspends. */
  | "columns"
  /** It only measures single qubits, so it can run while an engine `holdsOutcomes`. */
  | "readout";

export interface BuiltinDefinition<R extends Runtime> {
  readonly inLockstep?: LockstepKind;
  /**
   * The declarations that it accepts, such as `(Pauli[], Qubit[]) -> Result` or `() -> Unit`. `'T` stands for any type
   * and `callable` for any callable; a user-defined type counts as its base.
   */
  readonly signatures: readonly string[];
  /** Called once for each site, when it is first needed. */
  bind(site: BuiltinSite): Builtin<R>;
}

/** By simple name. */
export type BuiltinTable<R extends Runtime> = Readonly<Record<string, BuiltinDefinition<R>>>;

/** Defines a built-in that is the same at every site. */
export function builtin<R extends Runtime>(
  signature: string,
  run: Builtin<R>,
  inLockstep?: LockstepKind,
): BuiltinDefinition<R> {
  return { signatures: [signature], bind: () => run, inLockstep };
}
