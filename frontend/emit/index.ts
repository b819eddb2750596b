// Compiles all that an entry point reaches.
import { Op } from "../../vm/bytecode/opcodes";
import {
  callCountingBuiltins,
  Specialization,
  type Bytecode,
  type EntryInfo,
  type FunctionCode,
} from "../../vm/bytecode/program";
import type { Script } from "../check/bodies";
import { CallableDeclaration } from "../check/declarations";
import type { Program } from "../check/program";
import { localsOf, type Plan } from "../check/typed";
import { inPlaceLocals } from "../lower/in-place";
import { inverted } from "../lower/invert";
import { emitIntrinsic } from "./calls";
import { emit } from "./expressions";
import { Frame } from "./frame";
import { instanceOf, Linker, parametersOf } from "./linker";

export function emitProgram(program: Program, entry: CallableDeclaration | Script, countsCalls = false): Bytecode {
  const linker = new Linker(program, countsCalls);
  const entryInfo = linkEntry(linker, entry);
  const functions: FunctionCode[] = [];
  while (functions.length < linker.functions.length) functions.push(emitFunction(linker, functions.length));
  const builtins = linker.builtins.items;
  if (!countsCalls && builtins.some(({ name }) => callCountingBuiltins.has(name))) {
    return emitProgram(program, entry, true);
  }
  return {
    ...linker.assembler.finish(),
    functions,
    callables: linker.callableInfos(),
    builtins,
    shapes: linker.shapeTable.items,
    entry: entryInfo,
    rules: program.options.dialect.rules,
  };
}

function linkEntry(linker: Linker, entry: CallableDeclaration | Script): EntryInfo {
  if (!(entry instanceof CallableDeclaration)) {
    const script = instanceOf(entry.definition);
    const output = linker.shapes.of(entry.output, script.bindings);
    return { function: linker.functionOf(script, Specialization.Body), parameters: [], output };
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
  if (linker.countsCalls) asm.op(Op.CountCall, 0, index);

  for (const local of captures) frame.slots.set(local, frame.reserve());
  const controls = specialization & Specialization.Controlled ? frame.reserve() : undefined;
  const parameters = parametersOf(definition);
  const first = frame.reserve(parameters.length);
  const arity = frame.slotCount;

  if (plan.kind === "intrinsic") {
    for (let slot = 0; slot < arity; slot++) asm.op(Op.Load, 1, slot);
    emitIntrinsic(frame, instance, plan.specialization, true);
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
    emit(frame, plan.invert ? inverted(plan.body) : plan.body);
  }
  asm.op(Op.Return, -1);
  const callable = linker.callables.indexOf(instance);
  return { callable, specialization, start, end: asm.position, arity, slots: frame.slotCount };
}
