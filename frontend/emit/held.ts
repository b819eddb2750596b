// Emits code that builds a value of an earlier call of a session again. A callable in it is linked afresh, so each
// call's bytecode stands alone and holds only what the call reaches.
import { Op } from "../../vm/bytecode/opcodes";
import { Specialization, type BuiltinInfo, type PooledConstant } from "../../vm/bytecode/program";
import { keepBuiltin, recallBuiltin, type PlainCallable, type PlainValue } from "../../vm/bytecode/session";
import { CallableDeclaration } from "../check/declarations";
import type { TypedOf } from "../check/typed";
import { Abort } from "../diagnostics";
import { applyFunctor } from "./calls";
import { emit } from "./expressions";
import type { Frame } from "./frame";
import type { Instance } from "./linker";

/** A value, with the callables that the indices in it stand for. A part of it may be a Held of its own. */
export class Held {
  constructor(
    readonly value: HeldPart,
    readonly callables: readonly (Instance | CallableDeclaration)[] = [],
  ) {}
}

export type HeldPart = PlainValue | Held | readonly HeldPart[];

/** Arrays that have been searched: whether they hold only numbers, strings and the like, at any depth. */
const constantArrays = new WeakMap<object, boolean>();

function isConstant(part: HeldPart): part is PooledConstant {
  if (!Array.isArray(part)) return typeof part !== "object";
  const known = constantArrays.get(part) ?? part.every(isConstant);
  constantArrays.set(part, known);
  return known;
}

/** Closures can capture each other to any depth, so the parts wait on a stack, above the code that joins them. */
export function emitHeld(frame: Frame, { held, span }: TypedOf<"held">): void {
  const { asm, linker } = frame;
  const waiting: (() => void)[] = [() => visit(held, [])];
  const visit = (part: HeldPart, callables: Held["callables"]): void => {
    const build = (parts: readonly HeldPart[], join: () => void): void => {
      waiting.push(join);
      for (const inner of parts.toReversed()) waiting.push(() => visit(inner, callables));
    };
    asm.spend(span);
    if (isConstant(part)) return asm.constant(part);
    if (part instanceof Held) return visit(part.value, part.callables);
    if ("captures" in part) return build(part.captures, () => makeCallable(frame, part, callables[part.index]));
    if ("step" in part) return build([part.start, part.step, part.end], () => asm.op(Op.MakeRange, -2));
    if (!("id" in part)) return build(part, () => asm.pack(part.length));
    if (linker.options.recallsQubits)
      return build([part.id, part.birth ?? -1], () => callBuiltin(frame, recallBuiltin));
    const message = "this holds a qubit of the session, and a run starts from a fresh state";
    throw new Abort(span, { code: "SessionQubit", message, hint: "allocate the qubits inside the entry" });
  };
  for (let step = waiting.pop(); step; step = waiting.pop()) step();
}

/** With no `code` it is the invalid default. */
function makeCallable(frame: Frame, callable: PlainCallable, code: Instance | CallableDeclaration | undefined): void {
  const { asm, linker } = frame;
  if (!code) return asm.op(Op.Default, 1, linker.shapeTable.indexOf({ kind: "callable" }));
  const instance = code instanceof CallableDeclaration ? linker.global(code, []) : linker.adopt(code);
  asm.op(Op.MakeCallable, 1 - callable.captures.length, linker.valueOf(instance));
  if (callable.adjoint) applyFunctor(frame, "Adjoint");
  for (let level = 0; level < callable.controlled; level++) applyFunctor(frame, "Controlled");
}

export function emitKeep(frame: Frame, { number, value }: TypedOf<"keep">): void {
  frame.asm.op(Op.PushInt, 1, number);
  emit(frame, value);
  callBuiltin(frame, keepBuiltin);
}

function callBuiltin({ asm, linker }: Frame, info: BuiltinInfo): void {
  asm.op(Op.Builtin, 1 - info.parameters.length, linker.builtins.indexOf(info), Specialization.Body);
}
