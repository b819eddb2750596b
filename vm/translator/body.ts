// Translates a run of instructions to JavaScript statements. Besides slots and operands they use `m`, the machine;
// `room`, the words of JavaScript stack that are left; and `at`, the position that an error is to be reported at.
import { appendsPerCheck, checkedSize, copyArray, openSlice, pushItem, pushItems, setItem, setItems } from "../arrays";
import { type Gate, gateTable } from "../bytecode/gates";
import { Op } from "../bytecode/opcodes";
import { type FunctionCode, Specialization } from "../bytecode/program";
import { formatValue } from "../format";
import { storesNewArray, widthOf } from "../machine/fuse";
import { instructionsOf, type Liveness } from "../machine/liveness";
import { inputCount } from "../machine/operands";
import { defaultValue, type Operation, operations, userFailure } from "../machine/operations";
import type { Program } from "../machine/program";
import { meter, poll, reserve } from "../meter";
import { mayHold } from "../ownership";
import { advance, forwardLoop, makeRange, reversedLoop } from "../ranges";
import { concatStrings } from "../strings";
import { Callable, tuple, unit } from "../values";
import { foldInts, infixOperators, isInBounds, prefixOperators, withFastPath } from "./expressions";
import { guardCondition } from "./guards";
import { blockLabel, findStructure, type Structure } from "./structure";
import { type Exit, handBack } from "./unwinding";
import { WideArithmetic } from "./wide";
import { variables, type Writer } from "./writer";

/** V8 parses nested blocks by recursion. */
const deepestNesting = 200;
/** V8 does not optimise a longer function, which then runs more slowly than the interpreter. */
const longestSource = 75_000;
/** The meter's steps cover arrays up to this length. */
const longestUncounted = 32;

/** How translated code reaches other functions. */
export interface Linker {
  /** The code is for machines that have an interceptor. */
  readonly isGuarded: boolean;
  /** Takes an index into `functions`. */
  readonly direct: (index: number) => unknown;
  readonly byValue: (callable: Callable) => unknown;
}

export interface Context {
  readonly program: Program;
  readonly linker: Linker;
  readonly out: Writer;
  readonly body: FunctionCode;
  readonly liveness: Liveness;
}

export function pollStatement(out: Writer, position: number): string {
  return `if (--${out.name(meter)}.steps < 0) at = ${position}, ${out.call(poll)};`;
}

export function exitStatement(out: Writer, exit: Exit, operands: readonly string[]): string {
  return `return ${out.call(handBack, out.name(exit), ...exit.liveSlots.map((slot) => `v${slot}`), ...operands)};`;
}

export class BodyTranslator {
  /** The functions that it calls by index; the source keeps function n in the variable `fn`. */
  readonly callees = new Set<number>();
  /** It calls a Q# callable, so it may be part of a recursion. */
  makesCalls = false;

  private readonly out: Writer;
  private readonly code: Int32Array;
  private readonly positions: readonly number[];
  private readonly structure: Structure;
  private readonly wide: WideArithmetic;
  private readonly depthAtTarget = new Map<number, number>();
  private position = 0;
  /** The instructions before this position have been translated. */
  private next = 0;
  private reachable = true;

  constructor(
    private readonly context: Context,
    start: number,
    private readonly end: number,
  ) {
    this.out = context.out;
    this.code = context.program.bytecode.code;
    this.positions = instructionsOf(this.code, start, end);
    this.structure = findStructure(this.code, this.positions);
    // A guard may hand the frame back at any instruction, so in guarded code no result waits in a register.
    this.wide = new WideArithmetic(
      this.out,
      this.code,
      (position) => context.linker.isGuarded || this.isJumpedTo(position),
    );
  }

  /** False if the result would be too large for V8 to handle well. */
  translate(): boolean {
    const { out, structure } = this;
    if (structure.deepestNesting > deepestNesting) return false;
    for (const position of this.positions) {
      if (structure.targets.has(position)) this.closeBlock(position);
      const openings = structure.openings.get(position);
      if (openings !== undefined) {
        if (this.reachable) out.settle();
        out.write(openings.join("\n"));
      }
      if (position < this.next) continue;
      this.position = position;
      this.next = position + widthOf(this.code[position]);
      if (this.reachable && this.context.linker.isGuarded) this.guard();
      if (this.reachable) this.instruction(this.code[position], this.code[position + 1]);
      if (this.code[position] === Op.Loop) out.write("}");
      if (out.source.length > longestSource) return false;
    }
    return true;
  }

  private closeBlock(target: number): void {
    if (this.reachable) this.out.settle();
    this.out.write("}");
    const depth = this.depthAtTarget.get(target);
    if (depth === undefined) return;
    this.out.reset(depth);
    this.reachable = true;
  }

  /** Leaves the instruction to the interpreter where the interceptor must see it. */
  private guard(): void {
    const { out, program } = this.context;
    const condition = guardCondition(out, program.guardAt(this.position), program.bytecode);
    if (condition !== "") out.write(`if (${condition}) ${this.exit(this.position, false)}`);
  }

  private instruction(op: Op, operand: number): void {
    const { out } = this;
    const { constants, shapes, callables, rules } = this.context.program.bytecode;
    switch (op) {
      case Op.Pop:
        return void out.pop();
      case Op.Dup:
        return out.push(out.operands[out.operands.length - 1]);
      case Op.PushInt:
        return out.push(out.name(operand));
      case Op.Constant:
        return out.push(out.name(constants[operand]));
      case Op.Default:
        return out.push(out.name(defaultValue(shapes[operand])));
      case Op.Load:
        return out.push(`v${operand}`);
      case Op.Store:
        return out.store(operand, [out.pop()]);

      case Op.Length:
        return out.compute(`${out.pop()}.length`);
      case Op.Item:
        return out.compute(`${out.pop()}[${operand}]`);
      case Op.Pack:
        return this.pack(operand);
      case Op.Unpack:
        out.write(`t = ${out.pop()};`);
        for (let i = 0; i < operand; i++) out.compute(`t[${i}]`);
        return;
      case Op.OpenSlice:
        return out.compute(this.checked(openSlice, ...out.popMany(4), operand, out.name(rules)));
      case Op.ConcatStrings:
        return this.concatenate(out.popMany(operand));
      case Op.Show: {
        const style = [shapes[operand], rules.dotnetPrinting, callables].map((value) => out.name(value));
        return out.compute(this.checked(formatValue, out.pop(), ...style));
      }

      case Op.MayHold:
        return out.compute(out.call(mayHold, ...out.popMany(2), out.name(shapes[operand])));
      case Op.Disown:
        return out.store(operand + 1, ["0"]);
      case Op.UpdateInPlace:
      case Op.UpdateSliceInPlace:
      case Op.PushInPlace:
      case Op.AppendInPlace:
        return this.changeInPlace(op, operand);

      case Op.Jump:
        return this.leave(this.jump(operand));
      case Op.JumpIfFalse:
      case Op.JumpIfTrue:
        return out.write(`if (${out.pop()} === ${op === Op.JumpIfTrue}) ${this.jump(operand)}`);
      case Op.Loop:
        out.settle();
        return this.leave(pollStatement(out, this.position));
      case Op.Return:
        return this.leave(`return ${out.pop()};`);
      case Op.Fail:
        return this.leave(`throw ${this.checked(userFailure, out.pop())};`);
      case Op.StartRange:
      case Op.StartReversedRange:
        out.write(`t = ${out.call(op === Op.StartRange ? forwardLoop : reversedLoop, out.pop())};`);
        return out.store(operand, ["t.start", "t.step", "t.end"]);
      case Op.StartArray:
        return out.store(operand, [out.pop(), "0"]);
      case Op.StartReversedArray:
        out.store(operand, [out.pop()]);
        return out.store(operand + 1, [`v${operand}.length - 1`]);
      case Op.NextInRange:
      case Op.NextInArray:
      case Op.NextInReversedArray:
        return this.nextItem(op, operand);

      case Op.Call:
        return this.callFunction(operand);
      case Op.CallValue: {
        const [callable, argument] = out.popMany(2);
        return this.call(out.call(this.context.linker.byValue, callable), [callable, argument]);
      }
      case Op.MakeCallable: {
        const captures = out.popMany(callables[operand].captures);
        if (captures.length === 0) return out.push(out.name(new Callable(operand, unit, false, 0)));
        return out.compute(`new ${out.call(Callable, operand, out.call(tuple, ...captures), "false", 0)}`);
      }

      case Op.Gate:
      case Op.Builtin:
      case Op.Release:
      case Op.GiveBack:
        return this.suspendable(op, operand);
      case Op.Allocate:
      case Op.AllocateArray:
      case Op.Borrow:
      case Op.BorrowArray:
        return this.acquireQubits(op);
      case Op.CountCall:
        out.write(`at = ${this.position};`);
        return out.write(`m.runtime.countCall(${operand});`);
      default:
        return this.calculate(op);
    }
  }

  /** A call that may fail. */
  private checked(callee: unknown, ...args: (string | number)[]): string {
    return `(at = ${this.position}, ${this.out.call(callee, ...args)})`;
  }

  private isJumpedTo(position: number): boolean {
    return this.structure.targets.has(position) || this.structure.openings.has(position);
  }

  /** Takes in the next instruction as well, if it is this one and nothing jumps to it. Gives its operand. */
  private absorb(op: Op): number | undefined {
    const { next } = this;
    if (this.code[next] !== op || this.isJumpedTo(next)) return undefined;
    this.next += widthOf(op);
    return this.code[next + 1];
  }

  private calculate(op: Op): void {
    const { out } = this;
    if (op in prefixOperators) return out.compute(`${prefixOperators[op]}${out.pop()}`);
    if (op in infixOperators) return out.compute(out.popMany(2).join(` ${infixOperators[op]} `));
    const { inputs, run } = operations[op] as Operation;
    const args = out.popMany(inputs);
    const loop = op === Op.MakeRange ? this.absorb(Op.StartRange) : undefined;
    if (loop !== undefined) return this.startRange(loop, args);
    const { rules } = this.context.program.bytecode;
    const known = foldInts(
      op,
      args.map((arg) => out.constantOf(arg)),
      rules,
    );
    if (known !== undefined) return out.push(out.name(known));
    const slow = this.wide.slowPath(this.position, args, (operands) => this.checked(run, ...operands, out.name(rules)));
    out.compute(withFastPath(op, args, slow));
    if (!storesNewArray(this.code, this.position) || this.absorb(Op.Disown) === undefined) return;
    out.store(this.code[this.position + 2] + 1, ["m.epoch"]);
  }

  /** An ordinary loop over a range that is written out needs no range object. */
  private startRange(slot: number, range: readonly string[]): void {
    const { out } = this;
    out.store(slot, range);
    const [start, step, end] = variables("v", slot, slot + 3);
    const made = this.checked(makeRange, start, step, end, out.name(this.context.program.bytecode.rules));
    const loop = `({ start: ${start}, step: ${step}, end: ${end} } = ${out.call(forwardLoop, made)});`;
    out.write(`if (typeof ${start} !== "number" || typeof ${end} !== "number" || ${step} === 0) ${loop}`);
  }

  private pack(count: number): void {
    const { out } = this;
    if (this.absorb(Op.Unpack) !== undefined) return;
    if (count === 0) return out.push(out.name(unit));
    const items = out.popMany(count);
    if (count <= longestUncounted) return out.compute(out.call(tuple, ...items));
    out.write(`${this.checked(reserve, count)};`);
    out.compute(`[${items.join(", ")}]`);
  }

  private concatenate([first = this.out.name(""), ...rest]: readonly string[]): void {
    this.out.write(`t = ${first};`);
    for (const part of rest) this.out.write(`t = ${this.checked(concatStrings, "t", part)};`);
    this.out.compute("t");
  }

  private changeInPlace(op: Op, slot: number): void {
    const { out } = this;
    const [array, mark] = variables("v", slot, slot + 2);
    out.settle(array);
    out.write(`if (${mark} !== m.epoch) ${array} = ${this.checked(copyArray, array)}, ${mark} = m.epoch;`);
    const item = out.pop();
    if (op === Op.UpdateInPlace) {
      const index = out.pop();
      out.write(`if (${isInBounds(array, index)}) ${array}[${index}] = ${item};`);
      out.write(`else ${this.checked(setItem, array, index, item)};`);
    } else if (op === Op.UpdateSliceInPlace) {
      out.write(`${this.checked(setItems, array, out.pop(), item, out.name(this.context.program.bytecode.rules))};`);
    } else if (op === Op.PushInPlace) {
      out.write(`if ((${array}.length + 1 & ${appendsPerCheck - 1}) > 1) ${array}.push(${item});`);
      out.write(`else ${this.checked(pushItem, array, item)};`);
    } else {
      out.write(`${this.checked(pushItems, array, item)};`);
    }
  }

  /** Settles the operands, and gives the statement that jumps. */
  private jump(target: number): string {
    this.out.settle();
    if (target >= this.end) return this.exit(target, false);
    this.depthAtTarget.set(target, this.out.operands.length);
    return `break ${blockLabel(target)};`;
  }

  private exit(position: number, suspends: boolean): string {
    const { body, liveness, out } = this.context;
    return exitStatement(
      out,
      { position, slotCount: body.slots, liveSlots: liveness(position), suspends },
      out.operands,
    );
  }

  /** Writes a statement after which the next instruction is not reached. */
  private leave(statement: string): void {
    this.out.write(statement);
    this.reachable = false;
  }

  private nextItem(op: Op, slot: number): void {
    const { out } = this;
    const finish = this.jump(this.code[this.position + 2]);
    if (op === Op.NextInRange) {
      const [item, step, end] = variables("v", slot, slot + 3);
      out.write(`if (${step} > 0 ? ${item} > ${end} : ${item} < ${end}) ${finish}`);
      out.compute(item);
      out.write(`${item} = typeof ${step} === "number" ? ${item} + ${step} : ${out.call(advance, item, step)};`);
    } else {
      const [array, index] = variables("v", slot, slot + 2);
      out.write(`if (${op === Op.NextInArray ? `${index} >= ${array}.length` : `${index} < 0`}) ${finish}`);
      out.compute(`${array}[${index}${op === Op.NextInArray ? "++" : "--"}]`);
    }
  }

  private callFunction(index: number): void {
    const { out, program, linker } = this.context;
    this.callees.add(index);
    this.call(
      `(f${index} ??= ${out.call(linker.direct, index)})`,
      out.popMany(program.bytecode.functions[index].arity),
    );
  }

  private call(callee: string, args: readonly string[]): void {
    this.makesCalls = true;
    this.out.write(`at = ${this.position};`);
    this.out.write(
      `if ((t = ${callee}(${["m", "room", ...args].join(", ")})) === undefined) ${this.exit(this.next, false)}`,
    );
    this.out.compute("t");
  }

  private suspendable(op: Op, index: number): void {
    const { out, program } = this.context;
    const suspend = this.exit(this.position, true);
    const args = out.popMany(inputCount(program.bytecode, this.position));
    out.write(`at = ${this.position};`);
    if (op === Op.Release || op === Op.GiveBack) {
      return out.write(`if (!m.runtime.${op === Op.Release ? "release" : "giveBack"}(${args[0]})) ${suspend}`);
    }
    const specialization: Specialization = this.code[this.position + 2];
    const [controls] = specialization & Specialization.Controlled ? args.splice(0, 1) : [out.name(unit)];
    if (op === Op.Builtin) {
      const call = out.call(program.builtin(index, specialization), "m.runtime", ...args, controls);
      out.write(`if ((t = ${call}) === undefined) ${suspend}`);
      return out.compute("t");
    }
    const [angle, a, b, c] = gateTable[index as Gate].takesAngle ? args : ["0", ...args];
    const adjoint = (specialization & Specialization.Adjoint) !== 0;
    out.write(`if (!m.runtime.gate(${index}, ${adjoint}, ${controls}, ${angle}, ${a}, ${b}, ${c})) ${suspend}`);
  }

  private acquireQubits(op: Op): void {
    const { out, body } = this.context;
    out.write(`at = ${this.position};`);
    if (op === Op.Allocate) return out.compute("m.runtime.allocate()");
    const size = op === Op.Borrow ? "1" : out.call(checkedSize, out.pop());
    if (op === Op.AllocateArray) return out.compute(`m.runtime.allocateArray(${size})`);
    const frame = [...variables("v", 0, body.slots), ...out.operands];
    out.compute(`m.runtime.borrow(${size}, [${frame.join(", ")}])${op === Op.Borrow ? "[0]" : ""}`);
  }
}
