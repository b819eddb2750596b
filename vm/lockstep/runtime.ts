// What a machine that runs many shots at once needs from its runtime.
import type { Gate } from "../bytecode/gates";
import type { BitColumn } from "../columns/column";
import type { Mask } from "../columns/mask";
import type { Runtime } from "../machine/runtime";
import type { Qubit, Value } from "../values";

export interface LockstepRuntime extends Runtime {
  /** The shots that the built-in in hand is for, where those are not all the path's. */
  mask: Mask | undefined;

  isLive(qubit: Qubit): boolean;
  /** A Pauli gate in some shots. False, with no effect, if the engine cannot do that. */
  pauliWhere(gate: Gate, qubit: Qubit, mask: Mask): boolean;
  /** A message in some shots. The text may be a column. */
  messageWhere(text: Value, mask: Mask): void;
  /** Whether any Pauli gate, and any built-in that is `maskable`, can be given a mask now. */
  acceptsMask(): boolean;

  /** Whether the shots have quantum states that the engine can read out, but not work on. */
  holdsOutcomes(): boolean;
  /** Ends that, if the shots agree in all their outcomes. Otherwise it gives one in which they differ. */
  settleOutcomes(): BitColumn | undefined;

  /** The machine is about to suspend so that the path splits, and then to run the same instruction again. */
  askToSplit(mask: Mask): void;
  /** The same, so that the path may join others. False if there are none. */
  askToJoin(): boolean;
}
