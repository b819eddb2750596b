// The syntax tree, one for all dialects.
import { Specialization } from "../../vm/bytecode/program";
import type { Span } from "../source";

export interface Name {
  readonly text: string;
  readonly span: Span;
}

/** A dotted name; never empty. */
export type Path = readonly Name[];

export type CallableKind = "function" | "operation";

export type TypeSyntax = { readonly span: Span } & (
  | { readonly kind: "path"; readonly path: Path }
  | { readonly kind: "parameter"; readonly name: string }
  | { readonly kind: "infer" }
  | { readonly kind: "array"; readonly item: TypeSyntax }
  | { readonly kind: "tuple"; readonly items: readonly TypeSyntax[] }
  | { readonly kind: "named"; readonly name: Name; readonly type: TypeSyntax }
  | {
      readonly kind: "arrow";
      readonly callable: CallableKind;
      readonly input: TypeSyntax;
      readonly output: TypeSyntax;
      /** Bits of Specialization. */
      readonly functors: number;
    }
);

export type Pattern = { readonly span: Span; readonly type?: TypeSyntax } & (
  | { readonly kind: "bind"; readonly name: string }
  | { readonly kind: "discard" }
  | { readonly kind: "tuple"; readonly items: readonly Pattern[] }
);

export type UnaryOperator = "-" | "+" | "~~~" | "not";

export type BinaryOperator =
  | ("+" | "-" | "*" | "/" | "%" | "^")
  | ("&&&" | "|||" | "^^^" | "<<<" | ">>>")
  | ("==" | "!=" | "<" | "<=" | ">" | ">=" | "and" | "or");

export interface Step {
  readonly operator: BinaryOperator;
  readonly operand: Expression;
  readonly span: Span;
}

export type LiteralType = "Int" | "BigInt" | "Double" | "Bool" | "String" | "Result" | "Pauli";

export interface Block {
  readonly kind: "block";
  readonly statements: readonly Statement[];
  readonly tail?: Expression;
  readonly span: Span;
}

export type Expression =
  | Block
  | ({ readonly span: Span } & (
      | { readonly kind: "literal"; readonly type: LiteralType; readonly value: number | bigint | boolean | string }
      | { readonly kind: "imaginary"; readonly value: number }
      | { readonly kind: "interpolation"; readonly parts: readonly (string | Expression)[] }
      | { readonly kind: "path"; readonly path: Path; readonly typeArguments?: readonly TypeSyntax[] }
      | { readonly kind: "hole" }
      | { readonly kind: "tuple" | "array"; readonly items: readonly Expression[] }
      | { readonly kind: "fill"; readonly item: Expression; readonly size: Expression }
      | { readonly kind: "newArray"; readonly item: TypeSyntax; readonly size: Expression }
      | {
          readonly kind: "struct";
          readonly path: Path;
          readonly copy?: Expression;
          readonly fields: readonly { readonly name: Name; readonly value: Expression }[];
        }
      | { readonly kind: "range"; readonly start?: Expression; readonly step?: Expression; readonly end?: Expression }
      | { readonly kind: "unary"; readonly operator: UnaryOperator; readonly operand: Expression }
      /** Binary operators applied from left to right. It is flat, so that a long sum needs no deep recursion. */
      | { readonly kind: "chain"; readonly first: Expression; readonly steps: readonly Step[] }
      | { readonly kind: "index"; readonly target: Expression; readonly index: Expression }
      | { readonly kind: "field"; readonly target: Expression; readonly name: Name }
      | { readonly kind: "unwrap"; readonly target: Expression }
      | { readonly kind: "update"; readonly target: Expression; readonly index: Expression; readonly value: Expression }
      | { readonly kind: "functor"; readonly functor: "Adjoint" | "Controlled"; readonly operand: Expression }
      | { readonly kind: "call"; readonly callee: Expression; readonly argument: Expression }
      | {
          readonly kind: "lambda";
          readonly callable: CallableKind;
          readonly parameter: Pattern;
          readonly body: Expression;
        }
      /** An `if` chain, or `c ? a | b`. */
      | {
          readonly kind: "if";
          readonly branches: readonly { readonly condition: Expression; readonly body: Expression }[];
          readonly otherwise?: Expression;
        }
      | { readonly kind: "for"; readonly pattern: Pattern; readonly items: Expression; readonly body: Block }
      | { readonly kind: "while"; readonly condition: Expression; readonly body: Block }
      | { readonly kind: "repeat"; readonly body: Block; readonly until: Expression; readonly fixup?: Block }
      | { readonly kind: "conjugation"; readonly within: Block; readonly apply: Block }
      | { readonly kind: "parallel"; readonly limit?: Expression; readonly body: Expression }
      | {
          readonly kind: "assign";
          readonly target: Expression;
          /** For `+=` and the like. */
          readonly operator?: BinaryOperator;
          /** For `w/=`. */
          readonly index?: Expression;
          readonly value: Expression;
        }
      | { readonly kind: "return" | "fail"; readonly value: Expression }
      | { readonly kind: "break" | "continue" }
      /** Stands where a syntax error was reported. */
      | { readonly kind: "error" }
    ));

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

export type QubitInitializer = { readonly span: Span } & (
  | { readonly kind: "single" }
  | { readonly kind: "array"; readonly size: Expression }
  | { readonly kind: "tuple"; readonly items: readonly QubitInitializer[] }
);

export type Statement =
  | { readonly kind: "let"; readonly mutable: boolean; readonly pattern: Pattern; readonly value: Expression }
  | {
      readonly kind: "qubits";
      readonly borrow: boolean;
      readonly pattern: Pattern;
      readonly initializer: QubitInitializer;
      readonly span: Span;
    }
  | { readonly kind: "expression"; readonly expression: Expression }
  | { readonly kind: "item"; readonly item: Item };

export interface Attribute {
  readonly name: Name;
  readonly argument: Expression;
}

export type Generator = "auto" | "self" | "invert" | "distribute" | "intrinsic";

export interface SpecializationSyntax {
  /** A Specialization. */
  readonly which: number;
  readonly controls?: Name;
  readonly body: Block | Generator;
  readonly span: Span;
}

export interface TypeParameterSyntax {
  readonly name: Name;
  readonly classes: readonly { readonly name: Name; readonly argument?: TypeSyntax }[];
}

interface ItemBase {
  readonly attributes: readonly Attribute[];
  readonly internal: boolean;
  readonly span: Span;
}

export interface CallableItem extends ItemBase {
  readonly kind: "callable";
  readonly callable: CallableKind;
  readonly name: Name;
  readonly typeParameters: readonly TypeParameterSyntax[];
  readonly parameter: Pattern;
  readonly output: TypeSyntax;
  readonly functors: number;
  readonly specializations: readonly SpecializationSyntax[];
}

export interface TypeItem extends ItemBase {
  readonly kind: "type";
  readonly name: Name;
  readonly base: TypeSyntax;
}

/** A declaration that did not parse. Its name is kept so that its uses raise no further errors. */
export interface BrokenItem extends ItemBase {
  readonly kind: "broken";
  readonly name: Name;
}

export interface ImportEntry {
  readonly path: Path;
  readonly alias?: Name;
  /** `import A.*`, and `open A`. */
  readonly glob: boolean;
}

export interface ImportItem extends ItemBase {
  readonly kind: "import" | "export";
  readonly entries: readonly ImportEntry[];
}

export type Item = CallableItem | TypeItem | BrokenItem | ImportItem;

export interface NamespaceSyntax {
  /** Absent for what stands outside any namespace. */
  readonly name?: string;
  readonly items: readonly Item[];
  /** The statements outside any callable. */
  readonly script?: Block;
}

export function hasIntrinsicBody({ specializations }: CallableItem): boolean {
  return specializations.some(({ which, body }) => which === Specialization.Body && body === "intrinsic");
}

export function pathText(path: Path): string {
  return path.map((name) => name.text).join(".");
}

export function pathSpan(path: Path): Span {
  return { ...path[0].span, end: path[path.length - 1].span.end };
}
