// The state of checking one body, and the demands that the rules make through it.
import type { Reporter } from "../diagnostics";
import type { Dialect } from "../dialect";
import type { Span } from "../source";
import type { CallableKind, TypeSyntax } from "../syntax/tree";
import { abilities, membership, type ClassName } from "./classes";
import type { Declaration } from "./declarations";
import { Locals } from "./locals";
import { mismatchHint } from "./mismatch-hints";
import type { Scope } from "./scope";
import { resolveType } from "./type-syntax";
import type { Typed } from "./typed";
import {
  errorType,
  freshVariable,
  partsOf,
  resolved,
  showType,
  underlying,
  type Type,
  type TypeParameter,
} from "./types";
import { Unifier } from "./unify";

/** What checking a body needs from the program around it. */
export interface Surroundings {
  /** A library item that the language itself relies on. */
  required(namespace: string, name: string): Declaration;
  /** Hears of a declaration inside the body, which is checked on its own. */
  declared(declaration: Declaration): void;
}

/** The innermost callable or lambda. */
export interface Frame {
  readonly callable: CallableKind;
  readonly output: Type;
  inLoop: boolean;
}

interface Unsettled {
  readonly type: Type;
  readonly span: Span;
  readonly what: string;
}

export class Context {
  readonly reporter: Reporter;
  readonly unifier: Unifier;
  readonly locals = new Locals();
  /** Every path to here has left by `return`, `fail`, `break` or `continue`. */
  diverged = false;
  inInterpolation = false;
  private readonly nevers: Unsettled[] = [];
  private readonly mustResolve: Unsettled[] = [];
  private readonly awaited: Unsettled[] = [];
  private readonly errorsBefore: number;

  constructor(
    public scope: Scope,
    readonly dialect: Dialect,
    public frame: Frame,
    readonly typeParameters: readonly TypeParameter[],
    readonly surroundings: Surroundings,
  ) {
    this.reporter = scope.reporter;
    this.unifier = new Unifier(dialect);
    this.errorsBefore = this.reporter.errorCount;
  }

  error(span: Span, code: string, message: string, hint?: string): Typed {
    this.reporter.error(span, code, message, hint);
    return { kind: "error", type: errorType, span };
  }

  typeOf(syntax: TypeSyntax): Type {
    return resolveType(syntax, { scope: this.scope, typeParameters: this.typeParameters, infers: true });
  }

  expect(expected: Type, actual: Type, span: Span): void {
    if (!this.unifier.fits(expected, actual, span)) this.mismatch(expected, actual, span);
  }

  join(first: Type, second: Type, span: Span): Type {
    const common = this.unifier.join(first, second, span);
    if (!common) this.mismatch(first, second, span);
    return common ?? errorType;
  }

  private mismatch(expected: Type, actual: Type, span: Span): void {
    const lookAlike = showType(expected) === showType(actual);
    const message = `expected ${showType(expected, lookAlike)}, found ${showType(actual, lookAlike)}`;
    this.error(span, "TypeMismatch", message, mismatchHint(expected, actual, this.dialect));
    for (const type of [expected, actual]) this.unifier.fits(type, errorType, span);
  }

  /** The type as operators, indexing, calls and loops see it. */
  plain(type: Type): Type {
    return this.dialect.transparentNewtypes ? underlying(type) : resolved(type);
  }

  /** A type that follows from `subject` by `rule`, which runs once `subject` is known. */
  derive(subject: Type, span: Span, rule: (known: Type) => Type): Type {
    const apply = (known: Type): Type => (known.kind === "error" ? known : rule(known));
    const known = resolved(subject);
    if (known.kind !== "variable") return apply(known);
    const result = freshVariable();
    this.awaited.push({ type: subject, span, what: "this value" });
    this.unifier.whenKnown(subject, (later) => this.expect(result, apply(later), span));
    return result;
  }

  /** As `derive`, for a rule that wants the plain type. */
  derivePlain(subject: Type, span: Span, rule: (known: Type) => Type): Type {
    return this.derive(subject, span, (known) => {
      const plain = this.plain(known);
      return plain.kind === "error" ? plain : rule(plain);
    });
  }

  requireClass(type: Type, name: ClassName, span: Span): void {
    this.unifier.whenKnown(type, (known) => {
      const parts = membership(this.plain(known), name, this.dialect);
      if (parts) return parts.forEach((part) => this.requireClass(part, name, span));
      let hint: string | undefined;
      if (known.kind === "parameter" && this.dialect.modernForms) hint = `declare it as \`${known.name} : ${name}\``;
      if (known.kind === "udt") hint = "unwrap it with `!`, or use its items";
      this.error(span, "MissingClass", `a value of type ${showType(known)} cannot ${abilities[name]}`, hint);
    });
  }

  /** The type of code that leaves early. It becomes whatever is wanted of it, and need not become anything. */
  never(span: Span): Type {
    const type = freshVariable();
    this.nevers.push({ type, span, what: "this value" });
    return type;
  }

  requireResolved(type: Type, span: Span, what: string): void {
    this.mustResolve.push({ type, span, what });
  }

  /**
   * Reports the first type that inference left open; after another error, that error is the likelier cause. A lenient
   * dialect may leave open what no rule waits for.
   */
  finish(): void {
    if (this.reporter.errorCount > this.errorsBefore) return;
    for (const { type, span } of this.nevers) {
      if (resolved(type).kind === "variable") this.unifier.fits(type, errorType, span);
    }
    const isOpen = (type: Type): boolean => resolved(type).kind === "variable" || partsOf(resolved(type)).some(isOpen);
    const open =
      (this.dialect.allowsUnresolvedTypes ? undefined : this.mustResolve.find(({ type }) => isOpen(type))) ??
      this.awaited.find(({ type }) => resolved(type).kind === "variable");
    if (!open) return;
    const hint = this.dialect.modernForms ? "add a type annotation" : "give the type arguments, as in `Name<Int>`";
    this.error(open.span, "AmbiguousType", `the type of ${open.what} cannot be inferred`, hint);
  }
}
