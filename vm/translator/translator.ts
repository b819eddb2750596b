// Decides what is worth translating to JavaScript, and keeps the translations.
import { functionOf, specializationOf } from "../callables";
import type { Program } from "../machine/program";
import type { Callable } from "../values";
import type { Linker } from "./body";
import { type FrameCode, generateFunction, generateLoop, type TranslatedFunction } from "./generate";

/** The calls and turns of loops that a program makes before anything is translated. Small ones never get there. */
const warmUp = 200;
/** Calls of a function, or turns of a loop, that make it hot. Waiting longer would have V8 optimise the interpreter. */
const hotCount = 30;

export class Translator {
  private readonly threshold: number;
  /** By the position of a function's start or of a Loop; it stops at the threshold. */
  private readonly counts: Uint8Array;
  private readonly functions: (TranslatedFunction | undefined)[];
  /** By callable and specialization. */
  private readonly values: (TranslatedFunction["byValue"] | undefined)[];
  private readonly loops = new Map<number, FrameCode | undefined>();
  private untilWarm: number;
  private isForbidden = false;

  /** Whatever translated code calls is translated when it is first called. */
  private readonly linker: Linker;

  constructor(
    private readonly program: Program,
    eager: boolean,
    isGuarded: boolean,
  ) {
    this.linker = {
      isGuarded,
      direct: (index) => this.translated(index).direct,
      byValue: (callable) => this.values[valueIndex(callable)] ?? this.linkValue(callable),
    };
    const { code, functions, callables } = program.bytecode;
    this.threshold = eager ? 0 : hotCount;
    this.untilWarm = eager ? 0 : warmUp;
    this.counts = new Uint8Array(code.length);
    this.functions = Array.from({ length: functions.length });
    this.values = Array.from({ length: 4 * (callables.length + 1) });
  }

  /** Counts a call, and gives the function's translation once it is hot. */
  hotFunction(index: number): FrameCode | undefined {
    const known = this.functions[index];
    if (known !== undefined) return known.onFrame;
    if (!this.isHot(this.program.bytecode.functions[index].start)) return undefined;
    return this.unlessForbidden(() => this.translated(index).onFrame);
  }

  /** Counts a turn of the loop that ends at `position`, whose frame holds `height` values. */
  hotLoop(position: number, height: number): FrameCode | undefined {
    if (!this.isHot(position)) return undefined;
    if (!this.loops.has(position)) {
      this.loops.set(
        position,
        this.unlessForbidden(() => generateLoop(this.program, this.linker, position, height)),
      );
    }
    return this.loops.get(position);
  }

  private isHot(position: number): boolean {
    if (this.untilWarm > 0) this.untilWarm--;
    if (this.counts[position] === this.threshold) return this.untilWarm === 0 && !this.isForbidden;
    this.counts[position]++;
    return false;
  }

  private translated(index: number): TranslatedFunction {
    const { program, linker } = this;
    return (this.functions[index] ??= generateFunction(program, linker, program.bytecode.functions[index]));
  }

  private linkValue(callable: Callable): TranslatedFunction["byValue"] {
    return (this.values[valueIndex(callable)] = this.translated(functionOf(callable, this.program.bytecode)).byValue);
  }

  private unlessForbidden(generate: () => FrameCode | undefined): FrameCode | undefined {
    try {
      return generate();
    } catch (error) {
      if (!(error instanceof EvalError)) throw error;
      this.isForbidden = true;
      return undefined;
    }
  }
}

/** Leaves room for the invalid callable, whose index is -1. */
function valueIndex(callable: Callable): number {
  return 4 * (callable.index + 1) + specializationOf(callable);
}
