import type { Rules } from "../../vm/bytecode/program";
import { type Dialect, modern } from "../dialect";
import type { Span } from "../source";

/** Qubits are borrowed, so that they can all be given back at once in any state. */
export const circuitRules: Rules = { ...modern.rules, strictRanges: true, borrowsLiveQubits: false };

/** The record that a format's files carry. The parser's cursor reads its words and binding powers from it. */
export function circuitDialect(facts: Pick<Dialect, "name" | "title" | "keywords" | "precedence">): Dialect {
  return { ...modern, ...facts, rules: circuitRules };
}

/** The place of code that the front end supplies, which call stacks do not show. */
export const libraryCode: Span = {
  file: { path: "<library>", text: "", dialect: modern, isLibrary: true },
  start: 0,
  end: 0,
};
