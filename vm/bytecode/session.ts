// How the code of one call in a session exchanges values with the session, which outlives it.
import type { BuiltinInfo, Constant } from "./program";

/** A value of the VM as plain data, which is what is left of one that has been posted to another thread. */
export type PlainValue =
  | Constant
  | readonly PlainValue[]
  | { readonly start: number | bigint; readonly step: number | bigint; readonly end: number | bigint }
  /** A qubit that outlived a call has the number of that call in `birth`. With the id, that tells it from all others. */
  | { readonly id: number; readonly birth?: number }
  | PlainCallable;

export interface PlainCallable {
  readonly index: number;
  readonly captures: readonly PlainValue[];
  readonly adjoint: boolean;
  readonly controlled: number;
}

const int = { kind: "Int" } as const;

/** `Keep(number, value)` hands over the value of one of the call's variables. No program can spell these names. */
export const keepBuiltin: BuiltinInfo = {
  namespace: "",
  name: "<keep>",
  fromLibrary: true,
  parameters: [int, { kind: "unknown" }],
  output: { kind: "tuple", items: [] },
};

/** `Recall(id, birth)` gives a qubit of an earlier call. */
export const recallBuiltin: BuiltinInfo = {
  namespace: "",
  name: "<recall>",
  fromLibrary: true,
  parameters: [int, int],
  output: { kind: "Qubit" },
};
