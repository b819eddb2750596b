// Callable values: their functors, and the function and arguments that a call of one comes to.
import { concatArrays } from "./arrays";
import { type Bytecode, Specialization } from "./bytecode/program";
import { RunError } from "./errors";
import { Callable, type Value } from "./values";

export function adjointOf({ index, captures, adjoint, controlled }: Callable): Callable {
  return new Callable(index, captures, !adjoint, controlled);
}

export function controlledOf({ index, captures, adjoint, controlled }: Callable): Callable {
  return new Callable(index, captures, adjoint, controlled + 1);
}

export function specializationOf(callable: Callable): Specialization {
  return (callable.adjoint ? Specialization.Adjoint : 0) | (callable.controlled > 0 ? Specialization.Controlled : 0);
}

/** An index into the program's `functions`. */
export function functionOf(callable: Callable, bytecode: Bytecode): number {
  if (callable.index < 0) {
    throw new RunError("InvalidCallable", "the callable is invalid: it is a default value that was never set");
  }
  const { name, specializations } = bytecode.callables[callable.index];
  const specialization = specializationOf(callable);
  const index = specializations[specialization];
  if (index < 0) {
    throw new RunError("MissingSpecialization", `${name} has no ${Specialization[specialization]} specialization`);
  }
  return index;
}

/** Turns `(outer, (inner, rest))` into `(outer + inner, rest)`, for any number of Controlled functors. */
export function gatherControls(callable: Callable, argument: Value): readonly Value[] {
  let pair = argument as readonly Value[];
  for (let i = 1; i < callable.controlled; i++) {
    const inner = pair[1] as readonly Value[];
    pair = [concatArrays(pair[0] as readonly Value[], inner[0] as readonly Value[]), inner[1]];
  }
  return pair;
}
