import type { CounterSettings } from "../../vm/count/counter";
import { oneOf, wholeNumber } from "../options";
import type { CountOptions } from "./types";

export type CountInput = CounterSettings;

export const countInputNames = ["seed", "outcomes", "cczTDepth"] as const;

export function resolveCountInput(options: Pick<CountOptions, keyof CountInput>): CountInput {
  return {
    seed: wholeNumber("seed", options.seed ?? 0, 0),
    outcomes: oneOf("outcomes", options.outcomes ?? "random", ["random", "zero", "one"]),
    cczTDepth: wholeNumber("cczTDepth", options.cczTDepth ?? 0, 0, 1000),
  };
}
