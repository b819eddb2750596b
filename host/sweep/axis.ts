import type { Shape } from "../../vm/bytecode/program";
import { jsonText } from "../render/json";
import type { JsonValue } from "../types";
import { fromJson } from "../values/from-json";
import { toJson } from "../values/to-json";
import { digest } from "./digest";

export type Arguments = Readonly<Record<string, JsonValue>>;
export type Notice = (message: string) => void;

/** One dimension of a sweep: a grid's values for one parameter, or a table of values for several. */
export interface Axis {
  readonly names: readonly string[];
  readonly size: number;
  /** Equal for axes that hold the same values. */
  readonly fingerprint: string;
  at(index: number): Arguments;
  /** How many earlier positions hold the same values. */
  repeatsBefore(index: number): number;
}

/** Checks a value against its type, and gives it as it will read back from a sweep file. */
export function canonical(input: unknown, shape: Shape, what: string): JsonValue {
  return JSON.parse(jsonText(toJson(fromJson(input, shape, what), shape))) as JsonValue;
}

export function tableAxis(names: readonly string[], rows: readonly Arguments[]): Axis {
  const keys = rows.map((row) => JSON.stringify(names.map((name) => row[name])));
  const seen = new Map<string, number>();
  const repeats = keys.map((key) => {
    const before = seen.get(key) ?? 0;
    seen.set(key, before + 1);
    return before;
  });
  return {
    names,
    size: rows.length,
    fingerprint: digest([names.join(), ...keys]),
    at: (index) => rows[index],
    repeatsBefore: (index) => repeats[index],
  };
}
