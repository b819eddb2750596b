import { type Bytecode, type Shape, Specialization } from "../../vm/bytecode/program";
import { RunError as ShotError } from "../../vm/errors";
import type { HostIntrinsic } from "../../vm/run-types";
import { unit } from "../../vm/values";
import { messageOf } from "../errors";
import { invalid } from "../options";
import type { Intrinsic } from "../types";
import { fromJson } from "../values/from-json";
import { toJson } from "../values/to-json";

const controls: Shape = { kind: "array", item: { kind: "Qubit" } };

/** Matches the host's functions to the program's own `body intrinsic` callables. One that is never reached is ignored. */
export function bindIntrinsics(
  { builtins }: Bytecode,
  intrinsics: Readonly<Record<string, Intrinsic>>,
): Map<string, HostIntrinsic> {
  const given = new Map(Object.entries(intrinsics));
  given.forEach((value, name) => typeof value === "function" || invalid(`The intrinsic ${name}`, "a function", value));
  const bound = new Map<string, HostIntrinsic>();
  for (const builtin of builtins.filter(({ fromLibrary }) => !fromLibrary)) {
    const name = builtin.namespace === "" ? builtin.name : `${builtin.namespace}.${builtin.name}`;
    const intrinsic = given.get(name) ?? given.get(builtin.name);
    if (intrinsic) bound.set(name, adapt(intrinsic));
  }
  return bound;
}

function adapt(intrinsic: Intrinsic): HostIntrinsic {
  return (args, specialization, { name, parameters, output }) => {
    const adjoint = (specialization & Specialization.Adjoint) !== 0;
    const controlled = (specialization & Specialization.Controlled) !== 0;
    try {
      const values = parameters.map((shape, i) => toJson(args[i], shape));
      // The VM passes the controls last.
      if (controlled) values.unshift(toJson(args[parameters.length], controls));
      const types = controlled ? [controls, ...parameters] : parameters;
      const result = intrinsic(values, { adjoint, controlled }, types);
      if (result instanceof Promise) throw new Error(`The intrinsic ${name} must not be asynchronous.`);
      return output.kind === "tuple" && output.items.length === 0
        ? unit
        : fromJson(result, output, `The result of ${name}`);
    } catch (error) {
      throw new ShotError("HostIntrinsic", messageOf(error));
    }
  };
}
