// Wraps translated statements into JavaScript functions, and has V8 compile them.
import { type FunctionCode, Specialization } from "../bytecode/program";
import { gatherControls } from "../callables";
import { noteCall } from "../machine/call-stack";
import type { Liveness } from "../machine/liveness";
import type { Machine } from "../machine/machine";
import type { Program } from "../machine/program";
import type { Callable, Value } from "../values";
import { BodyTranslator, type Context, exitStatement, type Linker, pollStatement } from "./body";
import { variables, Writer } from "./writer";

/** The source of a larger function would surely be too long, so it is not even analysed. */
const mostCodeWords = 10_000;
/** What a JavaScript call takes of the stack besides its variables, with the adapter of a callable value. */
const callWords = 32;

// Each kind of translated code gives undefined once it has handed back its frame. `room` is the number of words of
// JavaScript stack that it may use.

/** Takes over the interpreter's frame at `base`. */
export type FrameCode = (machine: Machine, room: number, stack: readonly Value[], base: number) => Value | undefined;

export interface TranslatedFunction {
  readonly direct: (machine: Machine, room: number, ...args: Value[]) => Value | undefined;
  readonly byValue: (machine: Machine, room: number, callable: Callable, argument: Value) => Value | undefined;
  readonly onFrame: FrameCode;
}

/** A function that is too large becomes one that hands its frame to the interpreter at once. */
export function generateFunction(program: Program, linker: Linker, body: FunctionCode): TranslatedFunction {
  const translation = translate(program, linker, body, body.start, body.end, 0);
  const out = translation?.out ?? new Writer();
  const parameters = variables("v", 0, body.arity);
  const liveSlots = parameters.map((_, slot) => slot);
  const giveUp = exitStatement(out, { position: body.start, slotCount: body.slots, liveSlots, suspends: false }, []);

  let statements = giveUp;
  if (translation !== undefined) {
    const locals = [...variables("v", body.arity, body.slots), ...variables("s", 0, out.deepest)];
    const words = callWords + 2 * (body.slots + out.deepest);
    const checks = `if ((room -= ${words}) < 0) ${giveUp}\n${pollStatement(out, body.start)}`;
    const declarations = locals.map((name) => `${name} = 0`);
    statements = guarded(out, declarations, translation.makesCalls ? checks : "");
  }
  const call = (args: readonly string[]): string => `direct(${["m", "room", ...args].join(", ")})`;
  const source = `
    const direct = (function ${call(parameters)} {\n${statements}\n});
    return {
      direct,
      byValue: (m, room, callable, argument) => { ${spreadingCall(program, out, body, call)} },
      onFrame: (m, room, stack, base) => ${call(liveSlots.map((slot) => `stack[base + ${slot}]`))},
    };`;
  return compile(out, translation?.callees ?? [], source) as TranslatedFunction;
}

/** The loop that ends with the Loop at `position`, entered at its first instruction with a frame of `height` values. */
export function generateLoop(
  program: Program,
  linker: Linker,
  position: number,
  height: number,
): FrameCode | undefined {
  const body = program.positions.functionAt(position);
  const start = program.bytecode.code[position + 1];
  const translation = translate(program, linker, body, start, position + 2, height - body.slots);
  if (translation === undefined) return undefined;
  const { out } = translation;
  const live = new Set(translation.liveness(start));
  const declarations = [...variables("v", 0, body.slots), ...variables("s", 0, out.deepest)].map((name, i) => {
    const isSet = i < body.slots ? live.has(i) : i < height;
    return `${name} = ${isSet ? `stack[base + ${i}]` : 0}`;
  });
  const source = `return (function (m, room, stack, base) {\n${guarded(out, declarations, "")}\n});`;
  return compile(out, translation.callees, source) as FrameCode;
}

type Translation = Context & Pick<BodyTranslator, "callees" | "makesCalls">;

function translate(
  program: Program,
  linker: Linker,
  body: FunctionCode,
  start: number,
  end: number,
  operands: number,
): Translation | undefined {
  if (end - start + body.slots > mostCodeWords) return undefined;
  const exact = program.livenessOf(body, true);
  // An interceptor may start a function again from its arguments.
  const keepsArguments = linker.isGuarded && program.bytecode.callables[body.callable].kind === "function";
  const parameters = Array.from({ length: keepsArguments ? body.arity : 0 }, (_, slot) => slot);
  const liveness: Liveness = keepsArguments ? (position) => [...new Set([...parameters, ...exact(position)])] : exact;
  const context = { program, linker, body, liveness, out: new Writer() };
  context.out.reset(operands);
  const translator = new BodyTranslator(context, start, end);
  if (!translator.translate()) return undefined;
  return { ...context, callees: translator.callees, makesCalls: translator.makesCalls };
}

/** The writer's statements, with their variables and with the handler that adds this call to an error's stack. */
function guarded(out: Writer, declarations: readonly string[], checks: string): string {
  return `let ${["at = 0", "t = 0", ...declarations].join(", ")};
    try {\n${checks}\n${out.source}} catch (error) { throw ${out.call(noteCall, "error", "at")}; }`;
}

/** Statements that call a function with the captures of `callable`, and the controls and parameters in `argument`. */
function spreadingCall(program: Program, out: Writer, body: FunctionCode, call: (args: string[]) => string): string {
  const { captures, parameters } = program.bytecode.callables[body.callable];
  const items = (array: string, length: number): string[] => Array.from({ length }, (_, i) => `${array}[${i}]`);
  const spread = (tuple: string): string[] => (parameters === 1 ? [tuple] : items(tuple, parameters));
  const captured = items("callable.captures", captures);
  if (!(body.specialization & Specialization.Controlled))
    return `return ${call([...captured, ...spread("argument")])};`;
  return `const pair = ${out.call(gatherControls, "callable", "argument")};
    return ${call([...captured, "pair[0]", ...spread("pair[1]")])};`;
}

/** Throws an EvalError where the host forbids code generation. */
function compile(out: Writer, callees: Iterable<number>, source: string): unknown {
  const constants = out.bound.map((_, i) => `const k${i} = bound[${i}];`);
  const links = Array.from(callees, (index) => `var f${index};`);
  return new Function("bound", ['"use strict";', ...constants, ...links, source].join("\n"))(out.bound);
}
