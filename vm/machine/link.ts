// Finds the implementation of each `body intrinsic`.
import { type BuiltinInfo, type Shape, Specialization } from "../bytecode/program";
import { RunError } from "../errors";
import type { HostIntrinsic } from "../run-types";
import type { Value } from "../values";
import type { BuiltinSite, BuiltinTable, LockstepKind, Runtime } from "./runtime";

/** Takes the declared parameters, then the controls. */
export type LinkedBuiltin = (runtime: Runtime, ...args: Value[]) => Value | undefined;

/** The host's comes first, then that of the first table with the name. What cannot be linked fails when it is called. */
export function linkBuiltin(
  site: BuiltinSite,
  tables: readonly BuiltinTable<never>[],
  intrinsics: ReadonlyMap<string, HostIntrinsic> | undefined,
): LinkedBuiltin {
  const { info } = site;
  const name = qualifiedName(info);
  const supplied = intrinsics?.get(name);
  if (supplied !== undefined) return linkHost(name, supplied, site);

  const key = keyOf(info);
  const definition = tables.find((table) => Object.hasOwn(table, key))?.[key];
  if (definition === undefined) {
    return failing("UnknownIntrinsic", `${name} is declared intrinsic, but neither ketvm nor the host provides it`);
  }
  if (!info.isNoiseSite && !definition.signatures.some((signature) => matches(signature, info))) {
    const expected = definition.signatures.join(" or ");
    return failing("IntrinsicSignature", `the intrinsic ${name} must be declared with the signature ${expected}`);
  }
  return definition.bind(site) as LinkedBuiltin;
}

/** The host's intrinsics and the classical built-ins depend on their arguments alone. */
export function lockstepKindOf(
  info: BuiltinInfo,
  own: BuiltinTable<never>,
  intrinsics: ReadonlyMap<string, HostIntrinsic> | undefined,
): LockstepKind | undefined {
  if (intrinsics?.has(qualifiedName(info))) return "pure";
  if (Object.hasOwn(own, keyOf(info))) return own[keyOf(info)].inLockstep;
  return info.name === "Message" ? "message" : "pure";
}

function keyOf({ isNoiseSite, name }: BuiltinInfo): string {
  return isNoiseSite ? "NoiseIntrinsic" : name;
}

export function qualifiedName({ namespace, name }: BuiltinInfo): string {
  return namespace === "" ? name : `${namespace}.${name}`;
}

function failing(code: string, message: string): LinkedBuiltin {
  return () => {
    throw new RunError(code, message);
  };
}

function linkHost(name: string, intrinsic: HostIntrinsic, { specialization, info }: BuiltinSite): LinkedBuiltin {
  return (_runtime, ...args) => {
    try {
      return intrinsic(specialization & Specialization.Controlled ? args : args.slice(0, -1), specialization, info);
    } catch (error) {
      if (error instanceof RunError) throw error;
      const reason = error instanceof Error ? error.message : String(error);
      throw new RunError("IntrinsicFailed", `the intrinsic ${name} failed: ${reason}`);
    }
  };
}

/** A type of a signature: a name, a tuple or an array. */
type Pattern = string | readonly Pattern[] | { readonly item: Pattern };

function matches(signature: string, info: BuiltinInfo): boolean {
  const tokens = signature.match(/'?\w+|\[\]|[()]/g) ?? [];
  let next = 0;
  const parse = (): Pattern => {
    let pattern: Pattern = tokens[next++];
    if (pattern === "(") {
      const items: Pattern[] = [];
      while (next < tokens.length && tokens[next] !== ")") items.push(parse());
      next++;
      pattern = items;
    }
    for (; tokens[next] === "[]"; next++) pattern = { item: pattern };
    return pattern;
  };
  return fits(parse(), { kind: "tuple", items: info.parameters }) && fits(parse(), info.output);
}

function fits(pattern: Pattern, shape: Shape): boolean {
  if (shape.kind === "unknown") return true;
  if (shape.kind === "udt") return fits(pattern, shape.base);
  if (pattern === "Unit") return fits([], shape);
  if (typeof pattern === "string") return pattern.startsWith("'") || pattern === shape.kind;
  if ("item" in pattern) return shape.kind === "array" && fits(pattern.item, shape.item);
  return (
    shape.kind === "tuple" &&
    shape.items.length === pattern.length &&
    pattern.every((item, i) => fits(item, shape.items[i]))
  );
}
