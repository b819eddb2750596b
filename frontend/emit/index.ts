// Compiles all that an entry point reaches.
import { Op } from "../../vm/bytecode/opcodes";
import {
  callCountingBuiltins,
  Specialization,
  type Bytecode,
  type EntryInfo,
  type FunctionCode,
  type Shape,
} from "../../vm/bytecode/program";
import { isNoiseIntrinsic, qubitsIn } from "../check/attribute-use";
import type { Script } from "../check/bodies";
import { CallableDeclaration } from "../check/declarations";
import type { Program } from "../check/program";
import { localsOf, type Plan } from "../check/typed";
import type { Type } from "../check/types";
import { inPlaceLocals } from "../lower/in-place";
import { inverted } from "../lower/invert";
import { emitIntrinsic } from "./calls";
import { emit } from "./expressions";
import { Frame } from "./frame";
import { instanceOf, Linker, parametersOf, type Instance, type LinkOptions } from "./linker";

export interface LinkedProgram {
  readonly bytecode: Bytecode;
  /** What the indices of callable values stand for. */
  readonly callables: readonly Instance[];
}

export function linkProgram(
  program: Program,
  entry: CallableDeclaration | Script,
  options: LinkOptions = {},
): LinkedProgram {
  const linker = new Linker(program, options);
  const entryInfo = linkEntry(linker, entry);
  const functions: FunctionCode[] = [];
  while (functions.length < linker.functions.length) functions.push(emitFunction(linker, functions.length));
  const builtins = linker.builtins.items;
  if (!options.countsCalls && builtins.some(({ name }) => callCountingBuiltins.has(name))) {
    return linkProgram(program, entry, { ...options, countsCalls: true });
  }
  const bytecode = {
    ...linker.assembler.finish(),
    functions,
    callables: linker.callableInfos(),
    builtins,
    shapes: linker.shapeTable.items,
    entry: entryInfo,
    rules: program.options.dialect.rules,
    noiseIntrinsics: program.noiseIntrinsics.filter(isNoiseIntrinsic).map(({ qualifiedName, signature }) => ({
      name: qualifiedName,
      qubits: qubitsIn(signature.type.input) || undefined,
    })),
  };
  return { bytecode, callables: linker.callables.items };
}

function linkEntry(linker: Linker, entry: CallableDeclaration | Script): EntryInfo {
  if (!(entry instanceof CallableDeclaration)) {
    const script = instanceOf(entry.definition);
    const shapeOf = (type: Type): Shape => linker.shapes.of(type, script.bindings);
    const parameters = localsOf(entry.definition.parameter).map(({ name, type }) => ({ name, shape: shapeOf(type) }));
    return { function: linker.functionOf(script, Specialization.Body), parameters, output: shapeOf(entry.output) };
  }
  const instance = linker.global(entry, []);
  const { parameters: shapes, output } = linker.signatureOf(instance);
  // A nested tuple of parameters is one argument, which goes by all their names.
  const parameters = parametersOf(instance.definition).map((binding, index) => ({
    name:
      localsOf(binding)
        .map(({ name }) => name)
        .join() || `_${index}`,
    shape: shapes[index],
  }));
  return { function: linker.functionOf(instance, Specialization.Body), parameters, output };
}

function emitFunction(linker: Linker, index: number): FunctionCode {
  const { instance, specialization } = linker.functions[index];
  const { definition, captures } = instance;
  const plan = definition.plans[specialization] as Plan;
  const frame = new Frame(linker, instance);
  const { asm } = frame;
  const start = asm.position;
  asm.startFunction(definition.span);
  if (linker.options.countsCalls) asm.op(Op.CountCall, 0, index);

  for (const local of captures) frame.slots.set(local, frame.reserve());
  const controls = specialization & Specialization.Controlled ? frame.reserve() : undefined;
  const parameters = parametersOf(definition);
  const first = frame.reserve(parameters.length);
  const arity = frame.slotCount;

  const emitIntrinsicBody = (which: Specialization, wanted: boolean): void => {
    for (let slot = 0; slot < arity; slot++) asm.op(Op.Load, 1, slot);
    emitIntrinsic(frame, instance, which, wanted);
  };

  if (plan.kind === "intrinsic") {
    emitIntrinsicBody(plan.specialization, true);
  } else {
    parameters.forEach((binding, at) => {
      if (binding.kind === "bind") frame.slots.set(binding.local, first + at);
      if (binding.kind !== "tuple") return;
      asm.op(Op.Load, 1, first + at);
      frame.bind(binding);
    });
    if (plan.controls) frame.slots.set(plan.controls, controls as number);
    if (plan.distribute) frame.controls = controls;
    frame.inPlace = inPlaceLocals(plan.body);
    if (instance.declaration?.kind === "callable" && isNoiseIntrinsic(instance.declaration)) {
      frame.beforeReturn = () => emitIntrinsicBody(specialization, false);
    }
    emit(frame, plan.invert ? inverted(plan.body) : plan.body);
  }
  frame.beforeReturn?.();
  asm.op(Op.Return, -1);
  const callable = linker.callables.indexOf(instance);
  return { callable, specialization, start, end: asm.position, arity, slots: frame.slotCount };
}
