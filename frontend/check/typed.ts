// The typed tree: names are resolved, every expression has a type, and shorthand forms are spelled out.
import type { Constant } from "../../vm/bytecode/program";
import type { Held } from "../emit/held";
import type { Span } from "../source";
import type { BinaryOperator, CallableKind, UnaryOperator } from "../syntax/tree";
import type { CallableDeclaration, TypeDeclaration } from "./declarations";
import type { Type } from "./types";

/** One binding. Two bindings of one name are two objects, so later passes never meet shadowing. */
export interface Local {
  readonly name: string;
  readonly type: Type;
  readonly mutable: boolean;
}

export type Binding =
  | { readonly kind: "bind"; readonly local: Local }
  | { readonly kind: "discard" }
  | { readonly kind: "tuple"; readonly items: readonly Binding[] };

export interface TypedStep {
  readonly operator: BinaryOperator;
  readonly leftType: Type;
  readonly operand: Typed;
  readonly span: Span;
}

/** Where a named item lies in its type's base. It is filled in once the type is known. */
export interface FieldPlace {
  readonly name: string;
  path: readonly number[];
}

export type Typed = { readonly type: Type; readonly span: Span } & (
  | { readonly kind: "literal"; readonly value: Constant }
  | { readonly kind: "interpolation"; readonly parts: readonly Typed[] }
  | { readonly kind: "local"; readonly local: Local }
  | { readonly kind: "global"; readonly declaration: CallableDeclaration; readonly typeArguments: readonly Type[] }
  | { readonly kind: "constructor"; readonly declaration: TypeDeclaration }
  /** A tuple or an array. */
  | { readonly kind: "pack"; readonly items: readonly Typed[] }
  | { readonly kind: "fill"; readonly item: Typed; readonly size: Typed }
  | { readonly kind: "default" }
  | { readonly kind: "range"; readonly start?: Typed; readonly step?: Typed; readonly end?: Typed }
  | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Typed }
  | { readonly kind: "chain"; readonly first: Typed; readonly steps: readonly TypedStep[] }
  | { readonly kind: "index"; readonly target: Typed; readonly index: Typed }
  | { readonly kind: "update"; readonly target: Typed; readonly index: Typed; readonly value: Typed }
  /** A named item, or with an empty path an unwrap. */
  | { readonly kind: "field"; readonly target: Typed; readonly place: FieldPlace }
  | { readonly kind: "updateField"; readonly target: Typed; readonly place: FieldPlace; readonly value: Typed }
  | { readonly kind: "functor"; readonly functor: "Adjoint" | "Controlled"; readonly operand: Typed }
  | { readonly kind: "call"; readonly callee: Typed; readonly argument: Typed }
  | { readonly kind: "lambda"; readonly parameter: Binding; readonly body: Typed }
  | { readonly kind: "block"; readonly statements: readonly TypedStatement[]; readonly tail?: Typed }
  | {
      readonly kind: "if";
      readonly branches: readonly { readonly condition: Typed; readonly body: Typed }[];
      readonly otherwise?: Typed;
    }
  | {
      readonly kind: "for";
      readonly binding: Binding;
      readonly items: Typed;
      readonly body: Typed;
      readonly reversed: boolean;
    }
  | { readonly kind: "while"; readonly condition: Typed; readonly body: Typed }
  /** With `sharesScope`, the body's names and qubits last through `until` and `fixup`. */
  | {
      readonly kind: "repeat";
      readonly body: TypedOf<"block">;
      readonly until: Typed;
      readonly fixup?: Typed;
      readonly sharesScope: boolean;
    }
  | { readonly kind: "conjugation"; readonly within: Typed; readonly apply: Typed }
  | { readonly kind: "assign"; readonly target: Binding; readonly value: Typed }
  /** A session sets `onExit`, which runs once the value is known. */
  | { readonly kind: "return"; readonly value: Typed; onExit?: readonly Typed[] }
  | { readonly kind: "fail"; readonly value: Typed }
  /** A value from an earlier call of a session, and one that is handed to the session. */
  | { readonly kind: "held"; readonly held: Held }
  | { readonly kind: "keep"; readonly number: number; readonly value: Typed }
  | { readonly kind: "break" | "continue" | "error" }
);

export type TypedOf<Kind extends Typed["kind"]> = Typed & { readonly kind: Kind };

export type Allocation =
  | { readonly kind: "single" }
  | { readonly kind: "array"; readonly size: Typed }
  | { readonly kind: "tuple"; readonly items: readonly Allocation[] };

export type TypedStatement =
  | { readonly kind: "let"; readonly binding: Binding; readonly value: Typed }
  | {
      readonly kind: "qubits";
      readonly borrow: boolean;
      readonly binding: Binding;
      readonly allocation: Allocation;
      /** In a session, the qubits outlive the block. */
      readonly lasts?: boolean;
      readonly span: Span;
    }
  | { readonly kind: "expression"; readonly value: Typed };

/** How one specialization comes about. */
export type Plan =
  | { readonly kind: "intrinsic"; readonly specialization: number }
  | {
      readonly kind: "code";
      readonly body: Typed;
      /** What a written `controlled` body calls its controls. */
      readonly controls?: Local;
      readonly invert: boolean;
      readonly distribute: boolean;
    };

/** A checked callable, lambda or entry expression. */
export interface Definition {
  readonly name: string;
  readonly callable: CallableKind;
  readonly parameter: Binding;
  /** By Specialization; undefined where the callable lacks the functor. */
  readonly plans: readonly (Plan | undefined)[];
  readonly span: Span;
}

export function sizesOf(allocation: Allocation): Typed[] {
  if (allocation.kind === "tuple") return allocation.items.flatMap(sizesOf);
  return allocation.kind === "array" ? [allocation.size] : [];
}

export function localsOf(binding: Binding): Local[] {
  if (binding.kind === "tuple") return binding.items.flatMap(localsOf);
  return binding.kind === "bind" ? [binding.local] : [];
}

function childrenOf(node: Typed): readonly (Typed | undefined)[] {
  switch (node.kind) {
    case "literal":
    case "local":
    case "global":
    case "constructor":
    case "default":
    case "held":
    case "break":
    case "continue":
    case "error":
      return [];
    case "interpolation":
      return node.parts;
    case "pack":
      return node.items;
    case "fill":
      return [node.item, node.size];
    case "range":
      return [node.start, node.step, node.end];
    case "unary":
    case "functor":
      return [node.operand];
    case "chain":
      return [node.first, ...node.steps.map((step) => step.operand)];
    case "index":
      return [node.target, node.index];
    case "update":
      return [node.target, node.index, node.value];
    case "field":
      return [node.target];
    case "updateField":
      return [node.target, node.value];
    case "call":
      return [node.callee, node.argument];
    case "lambda":
      return [node.body];
    case "block":
      return [
        ...node.statements.flatMap((it) => (it.kind === "qubits" ? sizesOf(it.allocation) : it.value)),
        node.tail,
      ];
    case "if":
      return [...node.branches.flatMap(({ condition, body }) => [condition, body]), node.otherwise];
    case "for":
      return [node.items, node.body];
    case "while":
      return [node.condition, node.body];
    case "repeat":
      return [node.body, node.until, node.fixup];
    case "conjugation":
      return [node.within, node.apply];
    case "assign":
    case "keep":
    case "return":
    case "fail":
      return [node.value];
  }
}

/** Visits `root` and all below it, outermost first. A visitor that returns false skips the node's children. */
export function walk(root: Typed | undefined, visit: (node: Typed) => boolean | void): void {
  if (!root || visit(root) === false) return;
  for (const child of childrenOf(root)) walk(child, visit);
}

/** Whether running `root` can run a node that passes `test`. A lambda's body runs elsewhere. */
export function runs(root: Typed | undefined, test: (node: Typed) => boolean): boolean {
  if (!root || root.kind === "lambda") return false;
  return test(root) || childrenOf(root).some((child) => runs(child, test));
}

/** Whether running `node` can change a variable. */
export function assigns(node: Typed | undefined): boolean {
  return runs(node, ({ kind }) => kind === "assign");
}

/** Builds a block in which `hold` works out a value at once, and gives a name of the compiler's own for it. */
export function withTemporaries(build: (hold: (value: Typed) => Typed) => Typed): Typed {
  const statements: TypedStatement[] = [];
  const tail = build((value) => {
    const local: Local = { name: "", type: value.type, mutable: false };
    statements.push({ kind: "let", binding: { kind: "bind", local }, value });
    return { kind: "local", local, type: value.type, span: value.span };
  });
  return { kind: "block", statements, tail, type: tail.type, span: tail.span };
}
