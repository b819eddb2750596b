import type { Bytecode } from "../bytecode/program";
import { type Guard, holdsBoxed, spreadsBoxed } from "../machine/interception";
import { Boxed } from "../values";
import type { Writer } from "./writer";

/** JavaScript that tells whether an instruction is intercepted; empty if it never is. */
export function guardCondition(out: Writer, guard: Guard | undefined, bytecode: Bytecode): string {
  if (guard === undefined) return "";
  if (guard.special === "always") return "true";
  const operand = (depth: number): string => out.operands[out.operands.length - depth];
  const isVariable = (text: string): boolean => /^[sv]\d/.test(text);
  const shallow = [...guard.operands.map(operand), ...guard.slots.map((slot) => `v${slot}`)].filter(isVariable);
  return [
    ...shallow.map((name) => `(typeof ${name} === "object" && ${name} instanceof ${out.name(Boxed)})`),
    ...guard.deepOperands
      .map(operand)
      .filter(isVariable)
      .map((name) => out.call(holdsBoxed, name)),
    ...(guard.special === "spread" ? [out.call(spreadsBoxed, operand(2), operand(1), out.name(bytecode))] : []),
    ...(guard.hasEffect ? ["m.interceptor.interceptsEffects"] : []),
  ].join(" || ");
}
