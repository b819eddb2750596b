// The syntax of one statement. A whole file never exists in this form.
import type { Span } from "../source";
import type { Name } from "../syntax/tree";

export type { Name };

export interface TypeSyntax {
  /** Its keyword. `qreg` and `creg` are `qubit` and `bit`. */
  readonly name: string;
  /** What stands in its brackets: a width, a size, or the lengths of an array. */
  readonly sizes: readonly Expression[];
  /** Of an array or a complex number. */
  readonly item?: TypeSyntax;
  /** `#dim = n`. */
  readonly rank?: Expression;
  readonly access?: "readonly" | "mutable";
  readonly span: Span;
}

export interface Step {
  readonly operator: string;
  readonly operand: Expression;
  readonly span: Span;
}

export type Expression = { readonly span: Span } & (
  | { readonly kind: "name"; readonly text: string }
  | { readonly kind: "int"; readonly value: number | bigint }
  | { readonly kind: "float" | "imaginary"; readonly value: number }
  | { readonly kind: "duration"; readonly value: number; readonly unit: string }
  | { readonly kind: "bool"; readonly value: boolean }
  /** The most significant bit comes first. */
  | { readonly kind: "bits"; readonly digits: string }
  | { readonly kind: "prefix"; readonly operator: string; readonly operand: Expression }
  /** Binary operators, to be applied from left to right. */
  | { readonly kind: "chain"; readonly first: Expression; readonly steps: readonly Step[] }
  | { readonly kind: "index"; readonly target: Expression; readonly indices: readonly Expression[] }
  | { readonly kind: "call"; readonly name: Name; readonly args: readonly Expression[] }
  | { readonly kind: "cast"; readonly type: TypeSyntax; readonly operand: Expression }
  | { readonly kind: "measure"; readonly operand: Expression }
  | { readonly kind: "durationof"; readonly body: readonly Statement[] }
  /** In braces: an array's items, or a set of indices. */
  | { readonly kind: "list"; readonly items: readonly Expression[] }
  | { readonly kind: "range"; readonly start?: Expression; readonly step?: Expression; readonly end?: Expression }
);

export interface Modifier {
  readonly name: string;
  readonly argument?: Expression;
  readonly span: Span;
}

export interface Parameter {
  readonly type: TypeSyntax;
  /** An `extern` names none. */
  readonly name?: Name;
}

export type Statement = { readonly span: Span } & (
  | {
      readonly kind: "apply";
      readonly modifiers: readonly Modifier[];
      readonly name: Name;
      readonly args: readonly Expression[];
      readonly duration?: Expression;
      readonly operands: readonly Expression[];
    }
  | { readonly kind: "reset"; readonly operands: readonly Expression[] }
  /** `barrier`, `delay` and `nop`. */
  | { readonly kind: "wait"; readonly duration?: Expression; readonly operands: readonly Expression[] }
  | { readonly kind: "include"; readonly path: string }
  | {
      readonly kind: "declare";
      readonly role?: "const" | "input" | "output";
      readonly type: TypeSyntax;
      readonly name: Name;
      readonly value?: Expression;
    }
  | { readonly kind: "let"; readonly name: Name; readonly value: Expression }
  /** The operator is that of `+=` and its kin. */
  | { readonly kind: "assign"; readonly target: Expression; readonly operator?: string; readonly value: Expression }
  | { readonly kind: "expression"; readonly value: Expression }
  | { readonly kind: "block"; readonly duration?: Expression; readonly body: readonly Statement[] }
  | {
      readonly kind: "if";
      readonly branches: readonly { readonly condition: Expression; readonly body: Statement }[];
      readonly otherwise?: Statement;
    }
  | {
      readonly kind: "switch";
      readonly value: Expression;
      readonly cases: readonly { readonly labels: readonly Expression[]; readonly body: Statement }[];
      readonly otherwise?: Statement;
    }
  | {
      readonly kind: "for";
      readonly type?: TypeSyntax;
      readonly name: Name;
      readonly over: Expression;
      readonly body: Statement;
    }
  | { readonly kind: "while"; readonly condition: Expression; readonly body: Statement }
  | { readonly kind: "break" | "continue" | "end" }
  | { readonly kind: "return"; readonly value?: Expression }
  | {
      readonly kind: "gate";
      readonly name: Name;
      readonly angles: readonly Name[];
      readonly qubits: readonly Name[];
      /** Absent for an opaque gate. At the top level it is parsed as it is iterated, since it may be a whole circuit. */
      readonly body?: Iterable<Statement>;
    }
  | {
      readonly kind: "def";
      readonly name: Name;
      readonly parameters: readonly Parameter[];
      readonly output?: TypeSyntax;
      /** Absent for an `extern`. */
      readonly body?: readonly Statement[];
    }
  | { readonly kind: "pulse"; readonly construct: string }
);

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };
export type StatementOf<Kind extends Statement["kind"]> = Statement & { readonly kind: Kind };
