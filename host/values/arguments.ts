import { shapeText } from "../../vm/bytecode/disassemble";
import type { EntryInfo } from "../../vm/bytecode/program";
import type { Value } from "../../vm/values";
import { UsageError } from "../errors";
import type { JsonValue } from "../types";
import { fromJson } from "./from-json";
import { toJson } from "./to-json";

type Arguments = Readonly<Record<string, unknown>>;

/** One value for each parameter, in order. */
export function bindArguments({ parameters }: EntryInfo, args: Arguments): Value[] {
  const signature = (): string =>
    `(${parameters.map(({ name, shape }) => `${name} : ${shapeText(shape)}`).join(", ")})`;
  const unknown = Object.keys(args).find((key) => !parameters.some(({ name }) => name === key));
  if (unknown !== undefined) {
    const takes = parameters.length === 0 ? "no arguments" : signature();
    throw new UsageError(`The entry has no parameter '${unknown}': it takes ${takes}.`);
  }
  const missing = parameters
    .filter(({ name, isOptional }) => !isOptional && !Object.hasOwn(args, name))
    .map(({ name }) => name);
  if (missing.length > 0) {
    throw new UsageError(
      `The entry takes ${signature()}, and has no value for ${missing.join(", ")}. Give one as in --arg ${missing[0]}=VALUE.`,
    );
  }
  return parameters.map(({ name, shape }) =>
    Object.hasOwn(args, name) ? fromJson(args[name], shape, `Argument ${name}`) : [],
  );
}

/** Checks arguments, and gives them in the parameters' order as JSON holds them, however they were spelled. */
export function normalizeArguments(entry: EntryInfo, args: Arguments): Record<string, JsonValue> {
  const values = bindArguments(entry, args);
  return Object.fromEntries(entry.parameters.map(({ name, shape }, i) => [name, toJson(values[i], shape)]));
}
