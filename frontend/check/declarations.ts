// Callables and types as names resolve to them. Signatures are worked out on first use, so that a program pays only
// for the part of the libraries that it reaches.
import { Specialization } from "../../vm/bytecode/program";
import type { CallableSummary } from "../api";
import { maxNesting } from "../limits";
import type { BrokenItem, CallableItem, Name, Pattern, TypeItem, TypeSyntax } from "../syntax/tree";
import { attributeArgument } from "./attributes";
import { classNames } from "./classes";
import type { Scope } from "./scope";
import { didYouMean } from "./spelling";
import { resolveType } from "./type-syntax";
import { errorType, fixedFunctors, partsOf, tupleOf, type ArrowType, type Type, type TypeParameter } from "./types";

abstract class Declared<Syntax extends CallableItem | TypeItem | BrokenItem> {
  constructor(
    readonly item: Syntax,
    readonly scope: Scope,
  ) {}

  get name(): string {
    return this.item.name.text;
  }

  get qualifiedName(): string {
    return this.scope.namespace === "" ? this.name : `${this.scope.namespace}.${this.name}`;
  }

  get isLibrary(): boolean {
    return this.item.span.file.isLibrary;
  }
}

export interface Signature {
  readonly typeParameters: readonly TypeParameter[];
  readonly type: ArrowType;
}

export class CallableDeclaration extends Declared<CallableItem> {
  readonly kind = "callable";
  private known?: Signature;

  get signature(): Signature {
    this.known ??= this.resolveSignature();
    return this.known;
  }

  get summary(): CallableSummary {
    const { qualifiedName, item } = this;
    return {
      name: qualifiedName,
      kind: item.callable,
      parameterCount: item.parameter.kind === "tuple" ? item.parameter.items.length : 1,
      isTest: attributeArgument(item, "Test") !== undefined,
    };
  }

  private resolveSignature(): Signature {
    const { item, scope } = this;
    const typeParameters = item.typeParameters.map(({ name }): TypeParameter => {
      if (item.typeParameters.find((other) => other.name.text === name.text)?.name !== name) {
        scope.reporter.error(name.span, "Duplicate", `the type parameter \`${name.text}\` is declared twice`);
      }
      return { kind: "parameter", name: name.text, classes: new Map() };
    });
    const typeOf = (syntax: TypeSyntax): Type => resolveType(syntax, { scope, typeParameters });
    item.typeParameters.forEach(({ classes }, index) => {
      for (const { name, argument } of classes) {
        typeParameters[index].classes.set(name.text, argument && typeOf(argument));
        if (classNames.includes(name.text)) {
          if ((name.text === "Exp") === (argument !== undefined)) continue;
          const message = `\`${name.text}\` takes ${argument ? "no type" : "the exponent's type, as in `Exp[Int]`"}`;
          scope.reporter.tolerate(name.span, "ClassArgument", message);
          continue;
        }
        const hint = didYouMean(name.text, classNames) ?? `the classes are ${classNames.join(", ")}`;
        scope.reporter.error(name.span, "UnknownClass", `there is no class \`${name.text}\``, hint);
      }
    });
    const inputOf = (pattern: Pattern): Type =>
      pattern.kind === "tuple" ? tupleOf(pattern.items.map(inputOf)) : typeOf(pattern.type as TypeSyntax);
    // Writing a specialization declares its functors too.
    const functors = item.specializations.reduce((bits, { which }) => bits | which, item.functors);
    return {
      typeParameters,
      type: {
        kind: "arrow",
        callable: item.callable,
        input: inputOf(item.parameter),
        output: typeOf(item.output),
        functors: fixedFunctors(item.callable === "operation" ? functors : Specialization.Body),
      },
    };
  }
}

export interface Field {
  readonly path: readonly number[];
  readonly type: Type;
}

export class TypeDeclaration extends Declared<TypeItem> {
  readonly kind = "type";
  readonly type: Type = { kind: "udt", declaration: this };
  private readonly named = new Map<string, Field>();
  private known?: Type;
  private resolving = false;
  private height = 0;

  get base(): Type {
    return this.known ?? this.resolve(0);
  }

  get fields(): ReadonlyMap<string, Field> {
    if (!this.known) this.resolve(0);
    return this.named;
  }

  /** Whether `new T { ... }` can build it: a flat tuple with every item named. */
  get isStruct(): boolean {
    const { base } = this.item;
    return base.kind === "tuple" && base.items.every((item) => item.kind === "named");
  }

  private resolve(depth: number): Type {
    this.resolving = true;
    const base = this.resolvePart(this.item.base, []);
    const fault = this.faultIn(base, depth, 1);
    if (fault) this.scope.reporter.error(this.item.name.span, "RecursiveType", `the type \`${this.name}\` ${fault}`);
    this.resolving = false;
    this.known = fault ? errorType : base;
    return this.known;
  }

  private resolvePart(syntax: TypeSyntax, path: readonly number[]): Type {
    if (syntax.kind === "tuple") return tupleOf(syntax.items.map((it, at) => this.resolvePart(it, [...path, at])));
    if (syntax.kind !== "named") return resolveType(syntax, { scope: this.scope, typeParameters: [] });
    const type = resolveType(syntax.type, { scope: this.scope, typeParameters: [] });
    this.addField(syntax.name, { path, type });
    return type;
  }

  private addField({ text, span }: Name, field: Field): void {
    if (this.named.has(text)) this.scope.reporter.error(span, "Duplicate", `the item \`${text}\` is declared twice`);
    this.named.set(text, field);
  }

  /** `above` counts the levels of the types that are being resolved around this one. */
  private faultIn(type: Type, above: number, level: number): string | undefined {
    const tooDeep = `is nested more than ${maxNesting} levels deep`;
    if (above + level > maxNesting) return tooDeep;
    this.height = Math.max(this.height, level);
    if (type.kind === "udt") {
      const inner = type.declaration;
      if (inner.resolving) return "contains itself";
      if (!inner.known) inner.resolve(above + level);
      this.height = Math.max(this.height, level + inner.height);
      return this.height > maxNesting ? tooDeep : undefined;
    }
    let fault: string | undefined;
    for (const part of partsOf(type)) fault ??= this.faultIn(part, above, level + 1);
    return fault;
  }
}

class BrokenDeclaration extends Declared<BrokenItem> {
  readonly kind = "broken";
}

export type Declaration = CallableDeclaration | TypeDeclaration | BrokenDeclaration;

export function declare(item: CallableItem | TypeItem | BrokenItem, scope: Scope): Declaration {
  if (item.kind === "callable") return new CallableDeclaration(item, scope);
  return item.kind === "type" ? new TypeDeclaration(item, scope) : new BrokenDeclaration(item, scope);
}
