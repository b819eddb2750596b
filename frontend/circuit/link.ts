// Joins a circuit's bytecode to that of a Q# program, which calls it through stand-ins: callables whose whole body is
// `fail` with a known message. The circuit's tables and code go after the program's, so the program's indices all hold.
import { Form, formOf, Op, operandCount } from "../../vm/bytecode/opcodes";
import type { Bytecode, FunctionCode } from "../../vm/bytecode/program";

/** By the message of each stand-in, the circuit's functions for it, by specialization. */
export type StandIns = ReadonlyMap<string, readonly number[]>;

export function link(program: Bytecode, circuit: Bytecode, standIns: StandIns): Bytecode {
  if (!program.constants.some((it) => typeof it === "string" && standIns.has(it))) return program;
  const targets = program.functions.map(({ start, specialization }) => {
    const first = program.code[start] === Op.CountCall ? start + 2 : start;
    const message = program.code[first] === Op.Constant ? program.constants[program.code[first + 1]] : undefined;
    return typeof message === "string" ? standIns.get(message)?.[specialization] : undefined;
  });

  const origin = program.code.length;
  const added = circuit.functions.map((it): FunctionCode => {
    const callable = program.callables.length + it.callable;
    return { ...it, callable, start: origin + it.start, end: origin + it.end };
  });
  // Each stand-in gets new code at the very end, which passes its arguments on.
  const end = origin + circuit.code.length;
  const calls: number[] = [];
  const own = program.functions.map((it, i) => {
    const target = targets[i];
    if (target === undefined) return it;
    const start = end + calls.length;
    for (let slot = 0; slot < it.arity; slot++) calls.push(Op.Load, slot);
    calls.push(Op.Call, program.functions.length + target, Op.Return);
    return { ...it, start, end: end + calls.length, slots: it.arity };
  });
  const callables = circuit.callables.map((it) => ({
    ...it,
    specializations: it.specializations.map((index) => (index < 0 ? index : own.length + index)),
  }));
  const sourceMap = joined(program.sourceMap, circuit.sourceMap, [circuit.code.length, circuit.sources.length, 0]);
  for (let i = program.sourceMap.length; i < sourceMap.length; i += 3) {
    sourceMap[i] += origin;
    sourceMap[i + 1] += program.sources.length;
  }
  return {
    ...program,
    code: relocated(program, joined(program.code, circuit.code, calls), end),
    constants: program.constants.concat(circuit.constants),
    functions: own.concat(added),
    callables: program.callables.concat(callables),
    builtins: program.builtins.concat(circuit.builtins),
    sources: program.sources.concat(circuit.sources, { path: "<library>" }),
    sourceMap,
  };
}

function joined(first: Int32Array, second: Int32Array, third: readonly number[]): Int32Array {
  const all = new Int32Array(first.length + second.length + third.length);
  all.set(first);
  all.set(second, first.length);
  all.set(third, first.length + second.length);
  return all;
}

/** Shifts the operands from the program's end up to `end`. A circuit's code has no shapes and no callable values. */
function relocated(program: Bytecode, code: Int32Array, end: number): Int32Array {
  const origin = program.code.length;
  const shifts: Partial<Record<Form, readonly [operand: number, by: number]>> = {
    [Form.Constant]: [1, program.constants.length],
    [Form.Target]: [1, origin],
    [Form.SlotTarget]: [2, origin],
    [Form.Function]: [1, program.functions.length],
    [Form.Builtin]: [1, program.builtins.length],
  };
  const byOp = Array.from({ length: 256 }, (_, op) => ({ shift: shifts[formOf(op)], width: 1 + operandCount(op) }));
  for (let position = origin; position < end;) {
    const { shift, width } = byOp[code[position]];
    if (shift) code[position + shift[0]] += shift[1];
    position += width;
  }
  return code;
}
