// The slow path of the Int instructions in hashes and modular products, which often leave the safe integers. The
// operand at depth n is computed in register n. Where the next step is such an instruction too, the result stays there
// and its variable holds null, so that a formula makes one bigint at most.
import { createRegisters } from "../arithmetic/registers";
import { Op } from "../bytecode/opcodes";
import { widthOf } from "../machine/fuse";
import { literalValue } from "./expressions";
import type { Writer } from "./writer";

const registerCount = 32;
const { wide, load, read } = createRegisters(registerCount);

/** These cannot fail. */
const totalOperators: Partial<Record<Op, string>> = {
  [Op.AddInt]: "+",
  [Op.SubInt]: "-",
  [Op.MulInt]: "*",
  [Op.AndInt]: "&",
  [Op.OrInt]: "|",
  [Op.XorInt]: "^",
};

/** These are done in registers only while their right operand is ordinary. */
const partialOperators: Partial<Record<Op, string>> = {
  [Op.DivInt]: "/",
  [Op.ModInt]: "%",
  [Op.ShlInt]: "<<",
  [Op.ShrInt]: ">>",
};

/** Any other instruction uses registers only for an operand that may be in one, which keeps plain code small. */
const oftenWide: ReadonlySet<Op> = new Set([Op.MulInt, Op.XorInt, Op.ShlInt, Op.ShrInt]);

/** How many operands each instruction pops, of those that may run while a result waits in a register. All push one. */
function inputsOf(op: Op): number | undefined {
  if (op === Op.Load || op === Op.PushInt || op === Op.Constant) return 0;
  if (op === Op.Item || op === Op.Length || op === Op.NegInt) return 1;
  return op === Op.Index || op in totalOperators || op in partialOperators ? 2 : undefined;
}

export class WideArithmetic {
  /** The positions of the instructions whose operand may be waiting in a register. */
  private readonly receivers = new Set<number>();

  constructor(
    private readonly out: Writer,
    private readonly code: Int32Array,
    private readonly isJumpedTo: (position: number) => boolean,
  ) {}

  /** `operands` have been popped. `general` gives the call of the shared implementation. */
  slowPath(position: number, operands: readonly string[], general: (operands: readonly string[]) => string): string {
    const { out } = this;
    const op: Op = this.code[position];
    const left = out.operands.length;
    const receives = this.receivers.has(position);
    if (!receives && (!oftenWide.has(op) || left + 2 > registerCount)) return general(operands);

    const [a, b] = operands;
    const register = (index: number): string => `${out.name(wide)}[${index}]`;
    const isLiteral = Number.isInteger(literalValue(b));
    const receiver = this.receiverOf(position);
    if (receiver !== undefined) this.receivers.add(receiver);
    const steps = [
      out.call(load, left, a),
      ...(isLiteral ? [] : [out.call(load, left + 1, b)]),
      `${register(left)} ${totalOperators[op] ?? partialOperators[op]}= ${isLiteral ? `${literalValue(b)}n` : register(left + 1)}`,
      receiver === undefined ? out.call(read, left) : "null",
    ];
    const inRegisters = `(${steps.join(", ")})`;
    if (op in totalOperators) return inRegisters;

    const isShift = op === Op.ShlInt || op === Op.ShrInt;
    if (literalValue(b) > 0 && (!isShift || literalValue(b) < 64)) return inRegisters;
    const fallback = general([receives ? `${a} ?? ${out.call(read, left)}` : a, b]);
    return `(${b} > 0${isShift ? ` && ${b} < 64` : ""} ? ${inRegisters} : ${fallback})`;
  }

  /** The instruction that uses the result of this one, if it can take it from a register. */
  private receiverOf(position: number): number | undefined {
    let above = 0;
    for (let next = position + 1; !this.isJumpedTo(next); next += widthOf(this.code[next])) {
      const op: Op = this.code[next];
      const inputs = inputsOf(op);
      if (inputs === undefined) break;
      if (inputs > above) return op in totalOperators || (op in partialOperators && above === 1) ? next : undefined;
      above += 1 - inputs;
    }
    return undefined;
  }
}
