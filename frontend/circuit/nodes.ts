// The code that a circuit file's front end builds: a small tree over the VM's own instructions, with no types left in it.
//
// An expression leaves one value on the stack, and a statement none. A node is *fixed* if its value is known while
// compiling: a constant, one of the program's qubits, or an array of those. fold.ts computes with fixed nodes, so a
// front end needs no evaluator of its own for constant expressions.
import type { Gate } from "../../vm/bytecode/gates";
import type { Op } from "../../vm/bytecode/opcodes";
import type { BuiltinInfo, CallableInfo, Constant, PooledConstant } from "../../vm/bytecode/program";
import type { Span } from "../source";

export interface Variable {
  /** It holds an array that may be updated in place. */
  readonly isUpdated: boolean;
  /** Set as its declaration is emitted. */
  slot: number;
}

/** A function of the bytecode. Only the specializations that the program reaches are emitted. */
export interface Routine {
  readonly name: string;
  kind: CallableInfo["kind"];
  readonly span: Span;
  parameters: readonly Variable[];
  /** A statement. Running off its end returns Unit. */
  body: Node;
}

export interface Branch {
  readonly condition: Node;
  readonly body: Node;
}

export type Node =
  /** An Int, a Result or a Pauli of 32 bits. */
  | { readonly kind: "small"; readonly value: number }
  | { readonly kind: "constant"; readonly value: Constant }
  /** An array or a tuple from the constant pool, which costs one instruction however long it is. */
  | { readonly kind: "table"; readonly value: readonly PooledConstant[] }
  /** A qubit of an array that never changes. */
  | { readonly kind: "qubit"; readonly array: Variable; readonly index: number }
  /** An array or a tuple. A `holder` has it ready made. */
  | { readonly kind: "pack"; readonly items: readonly Node[]; readonly isFixed: boolean; readonly holder?: Variable }
  | { readonly kind: "load"; readonly variable: Variable }
  /** An instruction that pops its arguments and pushes one value. */
  | { readonly kind: "op"; readonly op: Op; readonly args: readonly Node[]; readonly operand?: number }
  | { readonly kind: "call"; readonly callee: Routine | BuiltinInfo; readonly args: readonly Node[] }
  /** An expression if its bodies are. */
  | { readonly kind: "if"; readonly branches: readonly Branch[]; readonly otherwise?: Node }
  /** An expression if its last item is. Its variables end with it if it is `scoped`. */
  | { readonly kind: "block"; readonly items: readonly Node[]; readonly scoped: boolean; readonly span?: Span }
  /** `append` adds the items of an array to the variable's. */
  | { readonly kind: "declare" | "store" | "append"; readonly variable: Variable; readonly value: Node }
  /** Sets an item of the variable's array or, with no index, appends one. */
  | { readonly kind: "update"; readonly variable: Variable; readonly index?: Node; readonly value: Node }
  | { readonly kind: "drop" | "return" | "fail"; readonly value: Node }
  | Loop
  | { readonly kind: "while"; readonly condition: Node; readonly body: Node }
  /** `end` leaves the top level of the program. */
  | { readonly kind: "break" | "continue" | "end" }
  | GateNode;

/** Over an array, or a range that `range` made. */
export interface Loop {
  readonly kind: "for";
  readonly variable: Variable;
  readonly over: Node;
  readonly body: Node;
  readonly reversed: boolean;
}

export interface GateNode {
  readonly kind: "gate";
  /** `phase` is a global one, whose only argument is its angle. */
  readonly gate: Gate | Routine | "phase";
  readonly adjoint: boolean;
  readonly controls: readonly Node[];
  /** Any angles, then the qubits. */
  readonly args: readonly Node[];
  readonly span: Span;
}

export type NodeOf<Kind extends Node["kind"]> = Node & { readonly kind: Kind };

export function isFixed(node: Node): boolean {
  const { kind } = node;
  return kind === "constant" || kind === "small" || kind === "qubit" || (kind === "pack" && node.isFixed);
}

export function constantOf(node: Node): Constant | undefined {
  return node.kind === "constant" || node.kind === "small" ? node.value : undefined;
}

/** A Double, a BigInt, a Bool or a String. */
export function constant(value: Constant): Node {
  return { kind: "constant", value };
}

/** An Int, which wraps at 64 bits. */
export function int(value: number | bigint): Node {
  if (typeof value === "number") return (value | 0) === value ? { kind: "small", value: value | 0 } : constant(value);
  const wrapped = BigInt.asIntN(64, value);
  return Number.isSafeInteger(Number(wrapped)) ? int(Number(wrapped)) : constant(wrapped);
}

/** The Results. */
export const zero = int(0);
export const one = int(1);

export function pack(items: readonly Node[]): Node {
  return { kind: "pack", items, isFixed: items.every(isFixed) };
}

export function table(value: readonly PooledConstant[]): Node {
  return { kind: "table", value };
}

export const unit = pack([]);

export function variable(isUpdated = false): Variable {
  return { isUpdated, slot: -1 };
}

export function load(variable: Variable): Node {
  return { kind: "load", variable };
}

export function declare(variable: Variable, value: Node): Node {
  return { kind: "declare", variable, value };
}

export function store(variable: Variable, value: Node): Node {
  return { kind: "store", variable, value };
}

export function block(items: readonly Node[], span?: Span): Node {
  return { kind: "block", items, scoped: true, span };
}

/** Declarations, whose variables last to the end of the block around them. */
export function declarations(items: readonly Node[], span?: Span): Node {
  return { kind: "block", items, scoped: false, span };
}

export const nothing = block([]);

export function drop(value: Node): Node {
  return { kind: "drop", value };
}

export function fail(message: string): Node {
  return { kind: "fail", value: constant(message) };
}

export function choose(condition: Node, body: Node, otherwise?: Node): Node {
  if (isFixed(condition)) return constantOf(condition) ? body : (otherwise ?? nothing);
  return { kind: "if", branches: [{ condition, body }], otherwise };
}

export function forEach(over: Node, body: (item: Node) => Node): Node {
  const item = variable();
  return { kind: "for", variable: item, over, body: body(load(item)), reversed: false };
}

/** A node that gives the value as it is now, however often it is used. Any declaration for it goes to `setup`. */
export function kept(value: Node, setup: Node[]): Node {
  if (isFixed(value)) return value;
  const holder = variable();
  setup.push(declare(holder, value));
  return load(holder);
}

/** Computes each value once, for a `body` that may use it several times. */
export function bind(values: readonly Node[], body: (...values: Node[]) => Node): Node {
  const setup: Node[] = [];
  const isPlain = values.every((value) => value.kind === "load" || isFixed(value));
  const result = body(...(isPlain ? values : values.map((value) => kept(value, setup))));
  return setup.length === 0 ? result : block([...setup, result]);
}

/** The adjoint of a statement that assigns to no variable. Declarations stay ahead of the gates. */
export function inverse(node: Node): Node {
  switch (node.kind) {
    case "gate":
      return { ...node, adjoint: !node.adjoint };
    case "for":
      return { ...node, body: inverse(node.body), reversed: !node.reversed };
    case "if": {
      const branches = node.branches.map(({ condition, body }) => ({ condition, body: inverse(body) }));
      return { kind: "if", branches, otherwise: node.otherwise && inverse(node.otherwise) };
    }
    case "block": {
      const declares = (item: Node): boolean => item.kind === "declare" || (item.kind === "block" && !item.scoped);
      const rest = node.items.filter((item) => !declares(item));
      return { ...node, items: node.items.filter(declares).concat(rest.reverse().map(inverse)) };
    }
    default:
      return node;
  }
}
