import { literal, literalValue } from "./expressions";

/**
 * Collects the source of one JavaScript function, and tracks the operand stack while it does. Slot n is the variable
 * `vn`. The operand at depth n is `sn`, unless it is still known to be a slot's value or a constant.
 */
export class Writer {
  /** What the source calls `k0`, `k1` and so on. Every string and name of the program stays here, out of the source. */
  readonly bound: unknown[] = [];
  operands: string[] = [];
  /** The most operands that there have been. */
  deepest = 0;
  source = "";
  private readonly names = new Map<unknown, string>();

  write(line: string): void {
    this.source += `${line}\n`;
  }

  /** An expression for any value of the host's. */
  name(value: unknown): string {
    if (typeof value === "number" && Number.isFinite(value)) return literal(value);
    if (typeof value === "boolean") return String(value);
    let name = this.names.get(value);
    if (name === undefined) this.names.set(value, (name = `k${this.bound.push(value) - 1}`));
    return name;
  }

  /** The value of an operand that is a number or a bigint from `name`. */
  constantOf(operand: string): number | bigint | undefined {
    const value = operand.startsWith("k") ? this.bound[Number(operand.slice(1))] : literalValue(operand);
    return typeof value === "bigint" || Number.isFinite(value) ? (value as number | bigint) : undefined;
  }

  call(callee: unknown, ...args: (string | number)[]): string {
    return `${this.name(callee)}(${args.join(", ")})`;
  }

  /** Takes a variable or a literal. */
  push(operand: string): void {
    this.deepest = Math.max(this.deepest, this.operands.push(operand));
  }

  /** Evaluates an expression now, and pushes its value. */
  compute(expression: string): void {
    const variable = `s${this.operands.length}`;
    this.write(`${variable} = ${expression};`);
    this.push(variable);
  }

  pop(): string {
    return this.popMany(1)[0];
  }

  popMany(count: number): string[] {
    return this.operands.splice(this.operands.length - count);
  }

  /** Moves operands into their own variables: all before a jump, or those that stand for a slot about to change. */
  settle(only?: string): void {
    this.operands.forEach((operand, depth) => {
      if (operand === `s${depth}` || (only !== undefined && operand !== only)) return;
      this.write(`s${depth} = ${operand};`);
      this.operands[depth] = `s${depth}`;
    });
  }

  /** Sets the slots from `first` on. An operand that stands for one of them keeps its old value. */
  store(first: number, values: readonly string[]): void {
    const slots = variables("v", first, first + values.length);
    const depth = this.operands.length;
    for (const value of values) this.push(value);
    for (const slot of slots) this.settle(slot);
    this.write(
      this.operands
        .splice(depth)
        .map((value, i) => `${slots[i]} = ${value};`)
        .join(" "),
    );
  }

  /** Goes on at a place that is reached with this many settled operands. */
  reset(depth: number): void {
    this.operands = variables("s", 0, depth);
    this.deepest = Math.max(this.deepest, depth);
  }
}

export function variables(prefix: "s" | "v", start: number, end: number): string[] {
  return Array.from({ length: end - start }, (_, i) => `${prefix}${start + i}`);
}
