// Writes instructions, and keeps the constant pool and the source map.
import { Op } from "../../vm/bytecode/opcodes";
import type { Bytecode, PooledConstant } from "../../vm/bytecode/program";
import { Abort } from "../diagnostics";
import { maxCodeSize } from "../limits";
import type { SourceFile, Span } from "../source";

/** A place ahead in the code. */
export class Label {
  /** The operands that wait for its position. */
  readonly uses: number[] = [];
  depth = 0;
}

/** Gives each distinct item an index. */
export class Table<T> {
  readonly items: T[] = [];
  private readonly indices = new Map<unknown, number>();

  indexOf(item: T, key: unknown = item): number {
    let index = this.indices.get(key);
    if (index === undefined) {
      index = this.items.push(item) - 1;
      this.indices.set(key, index);
    }
    return index;
  }
}

/** A growing list of 32-bit words, outside the JavaScript heap. */
class Words {
  items = new Int32Array(1024);
  length = 0;

  push(word: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = word;
  }

  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }
}

const negativeZero = Symbol();

/** Equal constants share a place among the first this many. A long circuit has millions of angles, all distinct. */
const sharedConstants = 2 ** 12;

export class Assembler {
  /** Code that no path reaches is dropped as it comes. */
  reachable = true;
  /** The operands on the stack. */
  depth = 0;
  private readonly code = new Words();
  private readonly constants = new Table<PooledConstant>();
  private readonly files = new Table<SourceFile>();
  private readonly sourceMap = new Words();
  private spent = 0;

  get position(): number {
    return this.code.length;
  }

  startFunction(span: Span): void {
    this.reachable = true;
    this.depth = 0;
    this.at(span);
  }

  /** Counts one expression against the limit on a program's size. */
  spend(span: Span): void {
    if (++this.spent <= maxCodeSize) return;
    const message = `the program has more than ${maxCodeSize} expressions once it is compiled`;
    const hint = "each `within` block is compiled twice, so move nested ones into operations";
    throw new Abort(span, { code: "ProgramTooLarge", message, hint });
  }

  /** The instructions from here on report this place when they fail. */
  at({ file, start }: Span): this {
    const { sourceMap, position } = this;
    if (sourceMap.length > 0 && sourceMap.items[sourceMap.length - 3] === position) sourceMap.length -= 3;
    sourceMap.push(position);
    sourceMap.push(this.files.indexOf(file));
    sourceMap.push(start);
    return this;
  }

  /** `effect` is the change in the number of operands on the stack. */
  op(op: Op, effect: number, first?: number, second?: number): void {
    this.depth += effect;
    if (!this.reachable) return;
    this.code.push(op);
    if (first !== undefined) this.code.push(first);
    if (second !== undefined) this.code.push(second);
    if (op === Op.Return || op === Op.Fail || op === Op.Jump || op === Op.Loop) this.reachable = false;
  }

  constant(value: PooledConstant): void {
    const { constants } = this;
    // A Map takes -0 for 0.
    const key = Object.is(value, -0) ? negativeZero : value;
    const isShared = constants.items.length < sharedConstants;
    this.op(Op.Constant, 1, isShared ? constants.indexOf(value, key) : constants.items.push(value) - 1);
  }

  pack(count: number): void {
    this.op(Op.Pack, 1 - count, count);
  }

  /** A forward jump, whose last operand is the label. */
  jump(op: Op, effect: number, label: Label, slot?: number): void {
    const { reachable } = this;
    this.op(op, effect, slot ?? 0, slot === undefined ? undefined : 0);
    if (!reachable) return;
    label.uses.push(this.position - 1);
    label.depth = this.depth;
  }

  place(label: Label): void {
    if (label.uses.length === 0) return;
    for (const use of label.uses) this.code.items[use] = this.position;
    this.reachable = true;
    this.depth = label.depth;
  }

  finish(): Pick<Bytecode, "code" | "constants" | "sources" | "sourceMap"> {
    return {
      code: this.code.toArray(),
      constants: this.constants.items,
      sources: this.files.items.map(({ path, text, isLibrary }) => (isLibrary ? { path } : { path, text })),
      sourceMap: this.sourceMap.toArray(),
    };
  }
}
