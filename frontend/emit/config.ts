// `ConfigValue(name, default)`, for a host that supplies values. With none, the library's function gives the default.
import type { Constant } from "../../vm/bytecode/program";
import type { Typed, TypedOf } from "../check/typed";
import { showType } from "../check/types";
import { Abort } from "../diagnostics";
import { emit } from "./expressions";
import type { Frame } from "./frame";

export function readsConfig({ linker }: Frame, node: Typed): boolean {
  const isConfigValue = node.kind === "global" && node.declaration.isLibrary && node.declaration.name === "ConfigValue";
  return isConfigValue && linker.options.config !== undefined;
}

/** The value is built into the code, so its name must be known here. */
export function needsLiteralName({ span }: Typed): Abort {
  return new Abort(span, { code: "ConfigValue", message: "`ConfigValue` must be called with a name in quotes" });
}

export function emitConfigValue(frame: Frame, { argument, type, span }: TypedOf<"call">, wanted: boolean): void {
  const [name, fallback] = argument.kind === "pack" ? argument.items : [];
  if (name?.kind !== "literal") throw needsLiteralName(argument);
  const given = frame.linker.options.config?.get(name.value as string);
  if (given === undefined) return emit(frame, fallback, wanted);
  const value = asKind(given, frame.shapeOf(type).kind);
  if (value !== undefined) return emit(frame, { kind: "literal", value, type, span }, wanted);
  const message = `the configured value of \`${name.value}\` is ${given}, which is no ${showType(type)}`;
  throw new Abort(fallback.span, { code: "ConfigValue", message });
}

function asKind(value: Constant, kind: string): Constant | undefined {
  if (kind !== "Int")
    return { Double: "number", Bool: "boolean", String: "string" }[kind] === typeof value ? value : undefined;
  if (typeof value !== "bigint") return Number.isSafeInteger(value) ? (value as number) + 0 : undefined;
  if (Number.isSafeInteger(Number(value))) return Number(value);
  return value === BigInt.asIntN(64, value) ? value : undefined;
}
