// Sorts the host's arguments. Data stays a parameter of the entry, so that the code of one call serves the next. An
// argument that holds a callable is built into the code.
import type { ValueType } from "../../frontend/api";
import { Held, type HeldPart } from "../../frontend/emit/held";
import type { SessionCompiler } from "../../frontend/session";
import { typeText } from "../../frontend/session/callables";
import type { Value } from "../../vm/values";
import { UsageError } from "../errors";
import { invalid, isObject } from "../options";
import type { Argument } from "../types";
import { describe, fromJson } from "../values/from-json";
import { SessionCallable } from "./callable";
import type { SessionArguments } from "./types";

export interface SortedArguments {
  /** By parameter; undefined for those that stay parameters. */
  readonly given: readonly (Held | undefined)[];
  readonly args: Readonly<Record<string, Argument>>;
}

/** With `isComplete` false, parameters may be left without a value. */
export function sortArguments(
  compiler: SessionCompiler,
  callee: SessionCallable,
  values: SessionArguments,
  isComplete: boolean,
): SortedArguments {
  checkUsable(compiler, callee);
  const { name, parameters } = callee;
  if (!Array.isArray(values) && !isObject(values)) invalid("The arguments", "a list, or an object by name", values);
  const entries = Object.entries(values);
  const byName = new Map(Array.isArray(values) ? entries.map(([, it], i) => [parameters[i]?.name, it]) : entries);
  const isKnown = [...byName.keys()].every((key) => parameters.some((parameter) => parameter.name === key));
  if (!isKnown || (isComplete && byName.size < parameters.length)) {
    const takes = parameters.map((parameter) => `${parameter.name} : ${typeText(parameter.type)}`).join(", ");
    const got = Array.isArray(values) ? `${entries.length}` : `(${Object.keys(values).join(", ")})`;
    throw new UsageError(`${name} takes the arguments (${takes}), but it is given ${got}.`);
  }

  const args: [string, Argument][] = [];
  const readCallable = (input: unknown, type: ValueType, what: string): Value => {
    const found = input instanceof SessionCallable ? input : undefined;
    if (found) checkUsable(compiler, found);
    // A Held passes through the conversion as it stands.
    if (found && compiler.fits(type, found.type)) return found.code.held as unknown as Value;
    const actual = found ? `${found.name}, of the type ${found.signature}` : describe(input);
    throw new UsageError(`${what} must be a callable of the type ${typeText(type)}, but it is ${actual}.`);
  };
  const given = parameters.map(({ name: key, type }) => {
    if (!byName.has(key)) return undefined;
    if (!holdsCallable(type)) return void args.push([key, byName.get(key) as Argument]);
    const read = (input: unknown, shape: unknown, what: string): Value => readCallable(input, shape as ValueType, what);
    return new Held(fromJson(byName.get(key), type, `Argument ${key}`, read) as HeldPart);
  });
  return { given, args: Object.fromEntries(args) };
}

function checkUsable(compiler: SessionCompiler, { name, owner, typeParameters }: SessionCallable): void {
  if (owner !== compiler) throw new UsageError(`The callable ${name} belongs to another session.`);
  if (typeParameters.length === 0) return;
  throw new UsageError(`${name} has type parameters, so only Q# code can use it. Evaluate a call of it.`);
}

function holdsCallable(type: ValueType): boolean {
  if (type.kind === "array") return holdsCallable(type.item);
  if (type.kind === "udt") return holdsCallable(type.base);
  return type.kind === "callable" || (type.kind === "tuple" && type.items.some(holdsCallable));
}
