import { Op } from "../bytecode/opcodes";
import { RunError } from "../errors";
import { setHost, Stop } from "../meter";
import type { Failure, StackFrame } from "../run-types";
import { type Callable, unit, type Value } from "../values";
import { callsLeftBy, describeStack } from "./call-stack";
import { widthOf } from "./fuse";
import type { Interceptor } from "./interception";
import { interpret } from "./interpreter";
import { inputCount } from "./operands";
import type { Program } from "./program";
import type { Runtime } from "./runtime";

export enum Status {
  Done,
  Failed,
  Suspended,
  Stopped,
}

const noFailure: Failure = { code: "", message: "", stack: [] };
/** Room that a copy's stack gets above its top, so that it need not grow at once. */
const spareSlots = 16;

let lastEpoch = 1;

/** One run of a program. While it is not running, its whole state is the plain data below. */
export class Machine<R extends Runtime = Runtime> {
  /** After Done. */
  value: Value = unit;
  /** After Failed. */
  failure = noFailure;

  /** Each frame's slots, then its operands. */
  stack: Value[];
  /** For each caller, the position to return to and its base. */
  frames: number[] = [];
  /** The first free place on the stack. */
  top: number;
  /** Where the running frame's slots begin. */
  base = 0;
  /** The next instruction. */
  position: number;
  /** An ownership mark holds while it equals this. It is never 0, which is no mark. */
  epoch = 1;
  /** Set while the machine may hold Boxed values. It can change only between runs. */
  interceptor: Interceptor | undefined = undefined;

  constructor(
    readonly program: Program<never>,
    public runtime: R,
    args: readonly Value[],
  ) {
    // Starting with an object makes every machine's stack the same kind of array to V8.
    this.stack = [unit];
    for (const arg of args) this.stack.push(arg);
    this.top = this.stack.length;
    this.position = program.startPosition;
  }

  /** After Suspended it runs the same instruction again, unless `resume` has completed it. */
  run(): Status {
    setHost(this.runtime);
    try {
      return interpret(this) ? Status.Done : Status.Suspended;
    } catch (error) {
      if (error instanceof Stop) return Status.Stopped;
      if (!(error instanceof RunError)) throw error;
      this.failure = { code: error.code, message: error.message, stack: this.callStackOf(error) };
      return Status.Failed;
    } finally {
      setHost(undefined);
    }
  }

  /** Copies a machine that is not running. The two then share their arrays, so neither owns any. */
  clone(runtime: R): Machine<R> {
    const copy = new Machine(this.program, runtime, unit);
    copy.stack = this.stack.slice(0, this.top + spareSlots);
    copy.frames = this.frames.slice();
    copy.moveTo(this.position, this.base, this.top);
    this.disownAll();
    copy.epoch = this.epoch;
    return copy;
  }

  /** Makes every ownership mark stale. */
  disownAll(): void {
    this.epoch = ++lastEpoch;
  }

  /** Starts the machine anew, on a call of a value. */
  prepareCall(callable: Callable, argument: Value): void {
    this.frames.length = 0;
    this.stack[1] = callable;
    this.stack[2] = argument;
    this.moveTo(this.program.callValuePosition, 0, 3);
  }

  moveTo(position: number, base: number, top: number): void {
    this.position = position;
    this.base = base;
    this.top = top;
  }

  /** For each frame of a suspended machine, the outermost first: the position that it goes on at, and its base. */
  callsInProgress(): { readonly position: number; readonly base: number }[] {
    const { frames, position, base } = this;
    const calls = [];
    // The first entry of `frames` is the call of the entry, which is no frame of the program's.
    for (let i = 2; i < frames.length; i += 2) calls.push({ position: frames[i], base: frames[i + 1] });
    return [...calls, { position, base }];
  }

  /** The places on the stack that its future depends on, beside the positions: live slots and operands. */
  livePlaces(): number[] {
    const places: number[] = [];
    this.callsInProgress().forEach(({ position, base }, i, calls) => {
      const { liveSlots, slotCount } = this.program.layoutAt(position);
      for (const slot of liveSlots) places.push(base + slot);
      for (let place = base + slotCount; place < (calls[i + 1]?.base ?? this.top); place++) places.push(place);
    });
    return places;
  }

  /** Completes the instruction that suspended the machine. Only a built-in has a result. */
  resume(result: Value = unit): void {
    const { bytecode } = this.program;
    const op: Op = bytecode.code[this.position];
    this.top -= inputCount(bytecode, this.position);
    if (op === Op.Builtin) this.stack[this.top++] = result;
    this.position += widthOf(op);
  }

  /** The calls that were in progress when an error ended the run. */
  callStackOf(error: Error): StackFrame[] {
    const positions = [...callsLeftBy(error), this.position];
    for (let i = this.frames.length - 2; i >= 0; i -= 2) positions.push(this.frames[i] - 1);
    const inProgram = positions.filter((position) => position < this.program.startPosition);
    return describeStack(this.program, inProgram);
  }
}
