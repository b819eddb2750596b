import { addInt, modInt, mulInt, subInt } from "../arithmetic/int";
import { checkedSize, fillArray, itemAt, openSlice, pushItem, pushItems, setItem, setItems } from "../arrays";
import { type Gate, gateTable, qubitCount } from "../bytecode/gates";
import { Op } from "../bytecode/opcodes";
import { Specialization } from "../bytecode/program";
import { functionOf } from "../callables";
import { formatValue } from "../format";
import { limits, recursionTooDeep } from "../limits";
import { meter, poll } from "../meter";
import { mayHold } from "../ownership";
import { advance, forwardLoop, reversedLoop } from "../ranges";
import { concatStrings } from "../strings";
import type { FrameCode } from "../translator/generate";
import { restoreFrames } from "../translator/unwinding";
import { Callable, type Int, type Qubit, type Range, unit, type Value } from "../values";
import { Fused } from "./fuse";
import { type Guard, Interception, type Interceptor, meetsBoxed } from "./interception";
import type { LinkedBuiltin } from "./link";
import type { Machine } from "./machine";
import { defaultValue, type Operation, operations, userFailure } from "./operations";
import type { Runtime } from "./runtime";
import { growStack, owned, pack, spread, spreadCall, startRange } from "./stack";

type Items = readonly Value[];
type Qubits = readonly Qubit[];

/** How much of the JavaScript stack translated calls may fill, in words: a third of its usual size. */
const translatedWords = 40_000;

/**
 * Runs until the program ends (true) or suspends (false). It is one function so that its state stays in registers.
 * The compiler has checked all types, so the casts cannot fail.
 */
export function interpret(machine: Machine): boolean {
  const { program, runtime, stack, frames, interceptor } = machine;
  const { bytecode } = program;
  const { code, translator } = interceptor === undefined ? program.plain : program.guarded;
  const { constants, functions, callables, shapes, rules } = bytecode;
  let { top, base, position, epoch } = machine;

  try {
    for (;;) {
      let callee = -1;
      let translated: FrameCode | undefined;

      if (interceptor !== undefined) {
        const guard = program.guardAt(position);
        if (guard !== undefined || frames.length === interceptor.watchedDepth) {
          machine.moveTo(position++, base, top);
          const next = isIntercepted(machine, interceptor, guard) ? interceptor.step(machine) : Interception.Passed;
          if (next === Interception.Suspended) return false;
          ({ top, base, position, epoch } = machine);
          if (next === Interception.Done) continue;
        }
      }

      // An instruction that ends in `continue` is done. Calls and loops break, and go on below the switch.
      switch (code[position++] as Op | Fused) {
        case Op.Pop:
          top--;
          continue;
        case Op.Dup:
          stack[top] = stack[top - 1];
          top++;
          continue;
        case Op.PushInt:
          stack[top++] = code[position++];
          continue;
        case Op.Constant:
          stack[top++] = constants[code[position++]];
          continue;
        case Op.Load:
          stack[top++] = stack[base + code[position++]];
          continue;
        case Op.Store:
          stack[base + code[position++]] = stack[--top];
          continue;

        case Fused.LoadLoad:
          stack[top++] = stack[base + code[position]];
          stack[top++] = stack[base + code[position + 2]];
          position += 3;
          continue;
        case Fused.LoadPushInt:
          stack[top++] = stack[base + code[position]];
          stack[top++] = code[position + 2];
          position += 3;
          continue;
        case Fused.LoadItem:
          stack[top++] = (stack[base + code[position]] as Items)[code[position + 2]];
          position += 3;
          continue;
        case Fused.LoadLoadIndex: {
          const array = stack[base + code[position]] as Items;
          const index = stack[base + code[position + 2]] as Int;
          position += 4;
          stack[top++] = itemAt(array, index, rules);
          continue;
        }
        case Fused.StoreLoad:
          stack[base + code[position]] = stack[top - 1];
          stack[top - 1] = stack[base + code[position + 2]];
          position += 3;
          continue;
        case Fused.AddIntStore:
          top -= 2;
          stack[base + code[position + 1]] = addInt(stack[top] as Int, stack[top + 1] as Int);
          position += 2;
          continue;
        case Fused.FillArrayStore:
          top -= 2;
          stack[base + code[position + 1]] = fillArray(stack[top], stack[top + 1] as Int);
          stack[base + code[position + 1] + 1] = epoch;
          position += 4;
          continue;
        case Fused.LessJumpIfFalse:
          top -= 2;
          position = stack[top] < stack[top + 1] ? position + 2 : code[position + 1];
          continue;
        case Fused.EqualJumpIfFalse:
          top -= 2;
          position = stack[top] === stack[top + 1] ? position + 2 : code[position + 1];
          continue;
        case Fused.NotEqualJumpIfFalse:
          top -= 2;
          position = stack[top] !== stack[top + 1] ? position + 2 : code[position + 1];
          continue;

        case Op.AddInt:
          stack[--top - 1] = addInt(stack[top - 1] as Int, stack[top] as Int);
          continue;
        case Op.SubInt:
          stack[--top - 1] = subInt(stack[top - 1] as Int, stack[top] as Int);
          continue;
        case Op.MulInt:
          stack[--top - 1] = mulInt(stack[top - 1] as Int, stack[top] as Int);
          continue;
        case Op.ModInt:
          stack[--top - 1] = modInt(stack[top - 1] as Int, stack[top] as Int, rules);
          continue;
        case Op.AddDouble:
          stack[--top - 1] = (stack[top - 1] as number) + (stack[top] as number);
          continue;
        case Op.SubDouble:
          stack[--top - 1] = (stack[top - 1] as number) - (stack[top] as number);
          continue;
        case Op.MulDouble:
          stack[--top - 1] = (stack[top - 1] as number) * (stack[top] as number);
          continue;
        case Op.DivDouble:
          stack[--top - 1] = (stack[top - 1] as number) / (stack[top] as number);
          continue;
        case Op.NegDouble:
          stack[top - 1] = -(stack[top - 1] as number);
          continue;
        case Op.Less:
          stack[--top - 1] = stack[top - 1] < stack[top];
          continue;
        case Op.LessEqual:
          stack[--top - 1] = stack[top - 1] <= stack[top];
          continue;
        case Op.Greater:
          stack[--top - 1] = stack[top - 1] > stack[top];
          continue;
        case Op.GreaterEqual:
          stack[--top - 1] = stack[top - 1] >= stack[top];
          continue;
        case Op.Equal:
          stack[--top - 1] = stack[top - 1] === stack[top];
          continue;
        case Op.NotEqual:
          stack[--top - 1] = stack[top - 1] !== stack[top];
          continue;
        case Op.Not:
          stack[top - 1] = stack[top - 1] === false;
          continue;

        case Op.Length:
          stack[top - 1] = (stack[top - 1] as Items).length;
          continue;
        case Op.Index:
          stack[--top - 1] = itemAt(stack[top - 1] as Items, stack[top] as Int, rules);
          continue;
        case Op.Item:
          stack[top - 1] = (stack[top - 1] as Items)[code[position++]];
          continue;
        case Op.Pack: {
          const count = code[position++];
          top -= count;
          stack[top] = pack(stack, top++, count);
          continue;
        }
        case Op.Unpack:
          top = spread(stack, top - 1, stack[top - 1] as Items, code[position++]);
          continue;
        case Op.OpenSlice: {
          const [array, start, step, end] = stack.slice(top - 4, top) as [Items, Int, Int, Int];
          top -= 3;
          stack[top - 1] = openSlice(array, start, step, end, code[position++], rules);
          continue;
        }
        case Op.ConcatStrings: {
          const end = top;
          let text = "";
          top -= code[position++];
          for (let i = top; i < end; i++) text = concatStrings(text, stack[i] as string);
          stack[top++] = text;
          continue;
        }
        case Op.Show:
          stack[top - 1] = formatValue(stack[top - 1], shapes[code[position++]], rules.dotnetPrinting, callables);
          continue;
        case Op.Default:
          stack[top++] = defaultValue(shapes[code[position++]]);
          continue;

        case Op.MayHold:
          stack[--top - 1] = mayHold(stack[top - 1], stack[top] as Items, shapes[code[position++]]);
          continue;
        case Op.Disown:
          stack[base + code[position++] + 1] = 0;
          continue;
        case Op.UpdateInPlace:
          top -= 2;
          setItem(owned(stack, base + code[position++], epoch), stack[top] as Int, stack[top + 1]);
          continue;
        case Op.UpdateSliceInPlace:
          top -= 2;
          setItems(owned(stack, base + code[position++], epoch), stack[top] as Range, stack[top + 1] as Items, rules);
          continue;
        case Op.PushInPlace:
          pushItem(owned(stack, base + code[position++], epoch), stack[--top]);
          continue;
        case Op.AppendInPlace:
          pushItems(owned(stack, base + code[position++], epoch), stack[--top] as Items);
          continue;

        case Op.Jump:
          position = code[position];
          continue;
        case Op.JumpIfFalse:
          position = stack[--top] === true ? position + 1 : code[position];
          continue;
        case Op.JumpIfTrue:
          position = stack[--top] === true ? code[position] : position + 1;
          continue;
        case Op.StartRange:
          startRange(stack, base + code[position++], forwardLoop(stack[--top] as Range));
          continue;
        case Op.StartReversedRange:
          startRange(stack, base + code[position++], reversedLoop(stack[--top] as Range));
          continue;
        case Op.StartArray:
        case Op.StartReversedArray: {
          const array = stack[--top] as Items;
          stack[base + code[position]] = array;
          stack[base + code[position] + 1] = code[position - 1] === Op.StartArray ? 0 : array.length - 1;
          position++;
          continue;
        }
        case Op.NextInRange: {
          const slot = base + code[position];
          const item = stack[slot] as Int;
          const step = stack[slot + 1] as Int;
          if (step > 0 ? item > (stack[slot + 2] as Int) : item < (stack[slot + 2] as Int)) {
            position = code[position + 1];
            continue;
          }
          stack[slot] = advance(item, step);
          stack[top++] = item;
          position += 2;
          continue;
        }
        case Op.NextInArray:
        case Op.NextInReversedArray: {
          const slot = base + code[position];
          const array = stack[slot] as Items;
          const index = stack[slot + 1] as number;
          if (index < 0 || index >= array.length) {
            position = code[position + 1];
            continue;
          }
          stack[slot + 1] = code[position - 1] === Op.NextInArray ? index + 1 : index - 1;
          stack[top++] = array[index];
          position += 2;
          continue;
        }
        case Op.Loop:
          if (--meter.steps < 0) poll();
          translated = translator?.hotLoop(position - 1, top - base);
          position = code[position];
          break;

        case Op.Call:
          callee = code[position++];
          break;
        case Op.CallValue: {
          const callable = stack[top - 2] as Callable;
          callee = functionOf(callable, bytecode);
          top = spreadCall(stack, top - 2, callable, stack[top - 1], callables[callable.index].parameters);
          break;
        }
        case Op.MakeCallable: {
          const index = code[position++];
          const count = callables[index].captures;
          top -= count;
          stack[top] = new Callable(index, pack(stack, top++, count), false, 0);
          continue;
        }
        case Op.Return:
          stack[base] = stack[top - 1];
          top = base + 1;
          base = frames.pop() as number;
          position = frames.pop() as number;
          continue;
        case Op.Fail:
          throw userFailure(stack[top - 1] as string);
        case Fused.Halt:
          machine.value = stack[top - 1];
          return true;

        case Op.Gate: {
          const rest = applyGate(runtime, stack, top, code[position], code[position + 1]);
          if (rest < 0) return suspend(machine, top, base, position - 1);
          top = rest;
          position += 2;
          continue;
        }
        case Op.Builtin: {
          const specialization = code[position + 1];
          const first = top - bytecode.builtins[code[position]].parameters.length;
          const controlled = (specialization & Specialization.Controlled) !== 0;
          const run = program.builtin(code[position], specialization);
          const result = callBuiltin(run, runtime, stack, first, top, controlled ? stack[first - 1] : unit);
          if (result === undefined) return suspend(machine, top, base, position - 1);
          top = controlled ? first - 1 : first;
          stack[top++] = result;
          position += 2;
          continue;
        }
        case Op.Allocate:
          stack[top++] = runtime.allocate();
          continue;
        case Op.AllocateArray:
          stack[top - 1] = runtime.allocateArray(checkedSize(stack[top - 1] as Int));
          continue;
        case Op.Borrow:
          stack[top] = runtime.borrow(1, stack.slice(base, top++))[0];
          continue;
        case Op.BorrowArray:
          stack[top - 1] = runtime.borrow(checkedSize(stack[top - 1] as Int), stack.slice(base, top - 1));
          continue;
        case Op.Release:
          if (!runtime.release(stack[top - 1] as Qubits)) return suspend(machine, top, base, position - 1);
          top--;
          continue;
        case Op.GiveBack:
          if (!runtime.giveBack(stack[top - 1] as Qubits)) return suspend(machine, top, base, position - 1);
          top--;
          continue;
        case Op.CountCall:
          runtime.countCall(code[position++]);
          continue;

        default: {
          const { inputs, run } = operations[code[position - 1]] as Operation;
          top -= inputs - 1;
          const a = stack[top - 1];
          if (inputs === 1) stack[top - 1] = run(a, rules);
          else stack[top - 1] = inputs === 2 ? run(a, stack[top], rules) : run(a, stack[top], stack[top + 1], rules);
          continue;
        }
      }

      if (callee >= 0) {
        const { start, arity, slots } = functions[callee];
        if (--meter.steps < 0) poll();
        if (frames.length >= 2 * limits.callDepth) throw recursionTooDeep();
        if (top + slots > stack.length) growStack(stack, top + slots);
        frames.push(position, base);
        base = top - arity;
        while (top < base + slots) stack[top++] = 0;
        position = start;
        translated = translator?.hotFunction(callee);
      }

      if (translated !== undefined && frames.length < 2 * (limits.callDepth - translatedWords)) {
        // Translated code takes the frame over, with its place in any call stack. It gives a result to return, or
        // hands back the frames that it was in the middle of.
        position = program.returnPosition;
        const result = translated(machine, translatedWords, stack, base);
        if (result !== undefined) {
          stack[top++] = result;
          continue;
        }
        if (restoreFrames(machine, base)) return false;
        ({ top, base, position } = machine);
      }
    }
  } catch (error) {
    machine.position = position - 1;
    throw error;
  }
}

function isIntercepted(machine: Machine, interceptor: Interceptor, guard: Guard | undefined): boolean {
  if (guard === undefined || machine.frames.length === interceptor.watchedDepth) return true;
  return (guard.hasEffect && interceptor.interceptsEffects) || meetsBoxed(guard, machine);
}

function suspend(machine: Machine, top: number, base: number, position: number): false {
  machine.moveTo(position, base, top);
  return false;
}

/** Gives the new top, or -1 to suspend. */
function applyGate(runtime: Runtime, stack: Items, top: number, gate: Gate, specialization: Specialization): number {
  const count = qubitCount(gate);
  let rest = top - count;
  const a = stack[rest] as Qubit;
  const b = count > 1 ? (stack[rest + 1] as Qubit) : undefined;
  const c = count > 2 ? (stack[rest + 2] as Qubit) : undefined;
  const angle = gateTable[gate].takesAngle ? (stack[--rest] as number) : 0;
  const controls = (specialization & Specialization.Controlled ? stack[--rest] : unit) as Qubits;
  return runtime.gate(gate, (specialization & Specialization.Adjoint) !== 0, controls, angle, a, b, c) ? rest : -1;
}

function callBuiltin(
  run: LinkedBuiltin,
  runtime: Runtime,
  stack: Items,
  first: number,
  top: number,
  controls: Value,
): Value | undefined {
  if (top - first === 1) return run(runtime, stack[first], controls);
  if (top - first === 2) return run(runtime, stack[first], stack[first + 1], controls);
  return run(runtime, ...stack.slice(first, top), controls);
}
