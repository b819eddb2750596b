// Emits calls and callable values. Where the callee is known, its functors are resolved here and not at run time.
import { Gate } from "../../vm/bytecode/gates";
import { Op } from "../../vm/bytecode/opcodes";
import { Specialization } from "../../vm/bytecode/program";
import { mixedIntrinsic } from "../check/bodies";
import { isNoiseIntrinsic } from "../check/attribute-use";
import type { CallableDeclaration } from "../check/declarations";
import { calledOperation } from "../check/functors";
import { assigns, type Local, type Typed, type TypedOf } from "../check/typed";
import { errorType } from "../check/types";
import { Abort } from "../diagnostics";
import { closureOf } from "../lower/closures";
import type { Span } from "../source";
import { hasIntrinsicBody } from "../syntax/tree";
import { Label } from "./assembler";
import { emitConfigValue, needsLiteralName, readsConfig } from "./config";
import { emit, emitBorrowed } from "./expressions";
import type { Frame } from "./frame";
import { instanceOf, parametersOf, type Instance } from "./linker";

const { Body, Adjoint, Controlled } = Specialization;

/** Library intrinsics that are another gate under a name of their own. */
const gateAliases: Readonly<Record<string, Gate>> = { CX: Gate.CNOT };

export function emitCallable(frame: Frame, node: TypedOf<"global" | "constructor" | "functor" | "lambda">): void {
  const { asm, linker } = frame;
  if (readsConfig(frame, node)) throw needsLiteralName(node);
  if (node.kind === "functor") {
    emit(frame, node.operand);
    return applyFunctor(frame, node.functor);
  }
  const instance =
    node.kind === "lambda"
      ? lambdaInstance(frame, node)
      : node.kind === "global"
        ? globalInstance(frame, node)
        : linker.constructorOf(node.declaration);
  for (const local of instance.captures) frame.load(local);
  asm.op(Op.MakeCallable, 1 - instance.captures.length, linker.valueOf(instance));
}

export function applyFunctor({ asm, linker }: Frame, functor: "Adjoint" | "Controlled"): void {
  linker.applyDynamically(Specialization[functor]);
  asm.op(Op[functor], 0);
}

function globalInstance(frame: Frame, { declaration, typeArguments }: TypedOf<"global">): Instance {
  const shapes = typeArguments.map((type) => frame.shapeOf(type));
  return frame.linker.global(declaration, shapes, frame.instance);
}

function lambdaInstance({ instance: parent, slots }: Frame, lambda: TypedOf<"lambda">): Instance {
  let instance = parent.lambdas.get(lambda);
  if (!instance) {
    const { definition, captures } = closureOf(lambda, (local) => slots.has(local));
    instance = instanceOf(definition, parent, captures);
    parent.lambdas.set(lambda, instance);
  }
  return instance;
}

/** A callee can keep an array only by way of its result, so a variable lends its array and stays the owner. */
export function emitCall(frame: Frame, call: TypedOf<"call">, wanted: boolean): void {
  const { asm, linker, inPlace } = frame;
  if (call.callee.kind === "constructor") return emit(frame, call.argument, wanted);
  if (readsConfig(frame, call.callee)) return emitConfigValue(frame, call, wanted);
  if (inPlace.size === 0 || assigns(call.argument))
    return emitCallWith(frame, call, wanted, (part) => emit(frame, part));

  const result = frame.shapeOf(call.type);
  const mayKeep = wanted && linker.shapes.canHoldArray(result);
  const lenders = new Set<Local>();
  emitCallWith(frame, call, wanted, function lend(part) {
    if (part.kind === "pack") {
      part.items.forEach(lend);
      asm.pack(part.items.length);
    } else if (part.kind === "local" && inPlace.has(part.local)) {
      if (mayKeep) lenders.add(part.local);
      frame.load(part.local, mayKeep ? "items" : "nothing");
    } else {
      (mayKeep ? emit : emitBorrowed)(frame, part);
    }
  });
  for (const local of lenders) {
    const notKept = new Label();
    asm.op(Op.Dup, 1);
    frame.load(local, "nothing");
    asm.op(Op.MayHold, -1, linker.shapeTable.indexOf(result));
    asm.jump(Op.JumpIfFalse, -1, notKept);
    asm.op(Op.Disown, 0, frame.slotOf(local));
    asm.place(notKept);
  }
}

/** `push` emits a part of the argument. */
function emitCallWith(frame: Frame, call: TypedOf<"call">, wanted: boolean, push: (part: Typed) => void): void {
  const { asm } = frame;
  const { argument, span } = call;
  const outerControls = calledOperation(call) ? frame.controls : undefined;
  let { callee } = call;
  let adjoint = false;
  let controlled = 0;
  for (; callee.kind === "functor"; callee = callee.operand) {
    if (callee.functor === "Adjoint") adjoint = !adjoint;
    else controlled++;
  }

  if (callee.kind !== "global") {
    emit(frame, call.callee);
    if (outerControls !== undefined) {
      applyFunctor(frame, "Controlled");
      asm.op(Op.Load, 1, outerControls);
    }
    push(argument);
    if (outerControls !== undefined) asm.pack(2);
    asm.at(span).op(Op.CallValue, -1);
    if (!wanted) asm.op(Op.Pop, -1);
    return;
  }

  const instance = globalInstance(frame, callee);
  frame.scoped(() => {
    if (outerControls !== undefined) asm.op(Op.Load, 1, outerControls);
    let rest = argument;
    for (let level = 0; level < controlled; level++) {
      const [controls, inner] = splitPair(frame, rest);
      push(controls);
      if (level > 0 || outerControls !== undefined) asm.at(span).op(Op.ConcatArrays, -1);
      rest = inner;
    }
    spread(frame, rest, parametersOf(instance.definition).length, push);
  });
  const isControlled = controlled > 0 || outerControls !== undefined;
  invoke(frame, instance, span, (adjoint ? Adjoint : Body) | (isControlled ? Controlled : Body), wanted);
}

function splitPair(frame: Frame, pair: Typed): readonly Typed[] {
  if (pair.kind === "pack") return pair.items;
  const { span } = pair;
  const local: Local = { name: "", type: pair.type, mutable: false };
  emit(frame, pair);
  frame.bind({ kind: "bind", local });
  const target: Typed = { kind: "local", local, type: local.type, span };
  return [0, 1].map((at) => ({ kind: "field", target, place: { name: "", path: [at] }, type: errorType, span }));
}

function spread(frame: Frame, argument: Typed, count: number, push: (part: Typed) => void): void {
  if (count === 1) return push(argument);
  if (argument.kind === "pack") return argument.items.forEach(push);
  emit(frame, argument, count > 0);
  if (count > 0) frame.asm.op(Op.Unpack, count - 1, count);
}

/** Calls with the controls, if any, and the arguments already on the stack. */
export function invoke(frame: Frame, instance: Instance, span: Span, which = Body, wanted = true): void {
  const { asm, linker } = frame;
  const plan = instance.definition.plans[which];
  asm.at(span);
  if (plan?.kind === "intrinsic" && !linker.options.hasHost) refuseMixedIntrinsic(instance);
  if (plan?.kind === "intrinsic" && !linker.options.countsCalls) {
    return emitIntrinsic(frame, instance, plan.specialization, wanted);
  }
  asm.op(Op.Call, 1 - inputCount(instance, which), linker.functionOf(instance, which));
  if (!wanted) asm.op(Op.Pop, -1);
}

/** The declaration alone gets a warning, since a program that never calls the specialization, or whose host supplies it, runs well. */
function refuseMixedIntrinsic({ declaration }: Instance): void {
  const { item } = declaration as CallableDeclaration;
  if (item.span.file.dialect.mixedIntrinsics || hasIntrinsicBody(item)) return;
  throw new Abort((item.specializations.find(({ body }) => body === "intrinsic") ?? item).span, mixedIntrinsic);
}

function inputCount({ definition }: Instance, which: Specialization): number {
  return parametersOf(definition).length + (which & Controlled ? 1 : 0);
}

export function emitIntrinsic(frame: Frame, instance: Instance, which: Specialization, wanted: boolean): void {
  const { asm, linker } = frame;
  const { name, scope, isLibrary } = instance.declaration as CallableDeclaration;
  const inputs = inputCount(instance, which);
  const gate = isLibrary ? (gateAliases[name] ?? Gate[name as keyof typeof Gate]) : undefined;
  if (gate !== undefined) {
    asm.op(Op.Gate, -inputs, gate, which);
    if (wanted) asm.pack(0);
    return;
  }
  if (isLibrary && name === "Length") {
    asm.op(Op.Length, 0);
  } else if (isLibrary && name === "Default") {
    asm.op(Op.Default, 1, linker.shapeTable.indexOf(linker.signatureOf(instance).output));
  } else {
    const site = isNoiseIntrinsic(instance.declaration as CallableDeclaration) ? { isNoiseSite: true } : {};
    const info = { namespace: scope.namespace, name, fromLibrary: isLibrary, ...site, ...linker.signatureOf(instance) };
    asm.op(Op.Builtin, 1 - inputs, linker.builtins.indexOf(info, instance), which);
  }
  if (!wanted) asm.op(Op.Pop, -1);
}
