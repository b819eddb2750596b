// Makes one type fit another, binding variables on the way.
import { Abort } from "../diagnostics";
import type { Dialect } from "../dialect";
import { maxNesting, maxTypeSize } from "../limits";
import type { Span } from "../source";
import {
  arrayOf,
  errorType,
  fixedFunctors,
  functorsOf,
  partsOf,
  resolved,
  tupleOf,
  type ArrowType,
  type Functors,
  type Type,
  type TypeVariable,
} from "./types";

export function requireFunctors(functors: Functors, bits: number): boolean {
  if (bits & ~functors.limit) return false;
  functors.has |= bits;
  return true;
}

/** Refuses a type too large for the passes that recurse over it. Tells whether it holds `variable`. */
export function measure(type: Type, span: Span, variable?: TypeVariable): boolean {
  let size = 0;
  const visit = (part: Type, depth: number): boolean => {
    if (++size > maxTypeSize || depth > maxNesting) {
      const message = `this type is nested more than ${maxNesting} deep, or has more than ${maxTypeSize} parts`;
      throw new Abort(span, { code: "TypeTooLarge", message });
    }
    const known = resolved(part);
    return known === variable || partsOf(known).some((inner) => visit(inner, depth + 1));
  };
  return visit(type, 0);
}

export class Unifier {
  /** Checks whose variable has been bound. They queue up, so that a long chain of them does not recurse. */
  private readonly ready: (() => void)[] = [];
  private draining = false;

  constructor(private readonly dialect: Dialect) {}

  /** Whether a value of type `actual` can stand where `expected` is wanted. */
  fits(expected: Type, actual: Type, span: Span): boolean {
    const result = this.relate(expected, actual, span, false);
    this.drain();
    return result;
  }

  /** The type of a value that may be either. */
  join(first: Type, second: Type, span: Span): Type | undefined {
    return this.common(first, second, span, true);
  }

  /** The narrowest type that both fit or, with `isAbove` false, the widest that fits both: what two callables both take. */
  private common(first: Type, second: Type, span: Span, isAbove: boolean): Type | undefined {
    const [a, b] = [resolved(first), resolved(second)];
    const serves = (type: Type, other: Type): boolean =>
      isAbove ? this.fits(type, other, span) : this.fits(other, type, span);
    const built = this.dialect.commonFunctors ? this.commonOfParts(a, b, span, isAbove) : undefined;
    if (built) return serves(built, a) && serves(built, b) ? built : undefined;
    if (serves(a, b)) return a;
    return this.dialect.transparentNewtypes && serves(b, a) ? b : undefined;
  }

  /** Where two parts have nothing in common the first stands in, and `common` finds that it does not serve. */
  private commonOfParts(a: Type, b: Type, span: Span, isAbove: boolean): Type | undefined {
    const part = (left: Type, right: Type, above = isAbove): Type => this.common(left, right, span, above) ?? left;
    if (a.kind === "tuple" && b.kind === "tuple" && a.items.length === b.items.length) {
      return tupleOf(a.items.map((item, index) => part(item, b.items[index])));
    }
    if (a.kind === "array" && b.kind === "array" && !this.dialect.invariantArrays) return arrayOf(part(a.item, b.item));
    if (a.kind !== "arrow" || b.kind !== "arrow") return undefined;
    const [left, right] = [functorsOf(a), functorsOf(b)];
    const isOpen = left.has !== left.limit && right.has !== right.limit;
    const isMixed = a.callable !== b.callable && this.dialect.functionsAreOperations;
    return {
      kind: "arrow",
      callable: isMixed ? (isAbove ? "operation" : "function") : a.callable,
      input: part(a.input, b.input, !isAbove),
      output: part(a.output, b.output),
      functors: isOpen ? left : fixedFunctors(isAbove ? left.limit & right.limit : left.has | right.has),
    };
  }

  /** Runs `check` now if the outermost part of `type` is known, and else as soon as it is. */
  whenKnown(type: Type, check: (known: Type) => void): void {
    const known = resolved(type);
    if (known.kind === "variable") known.waiting.push(check);
    else check(known);
  }

  private drain(): void {
    if (this.draining || this.ready.length === 0) return;
    this.draining = true;
    for (const check of this.ready) check();
    this.ready.length = 0;
    this.draining = false;
  }

  private relate(expectedType: Type, actualType: Type, span: Span, inArrow: boolean): boolean {
    const [expected, actual] = [resolved(expectedType), resolved(actualType)];
    if (expected === actual) return true;
    if (expected.kind === "variable") return this.bind(expected, actual, span);
    if (actual.kind === "variable") return this.bind(actual, expected, span);
    if (expected.kind === "error" || actual.kind === "error") {
      // Variables that the faulty part would have settled must not be reported as ambiguous.
      for (const part of [...partsOf(expected), ...partsOf(actual)]) this.relate(part, errorType, span, inArrow);
      return true;
    }
    if (expected.kind === "udt" && actual.kind === "udt" && expected.declaration === actual.declaration) return true;
    if (this.dialect.transparentNewtypes) {
      if (actual.kind === "udt") return this.relate(expected, actual.declaration.base, span, inArrow);
      // A type parameter may have been bound to the base type before the newtype was seen.
      if (expected.kind === "udt" && inArrow) return this.relate(expected.declaration.base, actual, span, inArrow);
    }
    switch (expected.kind) {
      case "array":
        if (actual.kind !== "array" || !this.relate(expected.item, actual.item, span, inArrow)) return false;
        return !this.dialect.invariantArrays || sameFunctors(expected.item, actual.item);
      case "tuple":
        return (
          actual.kind === "tuple" &&
          expected.items.length === actual.items.length &&
          expected.items.every((item, index) => this.relate(item, actual.items[index], span, inArrow))
        );
      case "arrow":
        return actual.kind === "arrow" && this.relateArrows(expected, actual, span);
      case "openRange":
        return actual.kind === "openRange" && expected.ends === actual.ends;
      case "udt":
      case "parameter":
        return false;
      default:
        return expected.kind === actual.kind;
    }
  }

  private relateArrows(expected: ArrowType, actual: ArrowType, span: Span): boolean {
    const passes = this.dialect.functionsAreOperations && actual.callable === "function";
    return (
      (expected.callable === actual.callable || passes) &&
      this.relate(actual.input, expected.input, span, true) &&
      this.relate(expected.output, actual.output, span, true) &&
      relateFunctors(functorsOf(expected), functorsOf(actual))
    );
  }

  private bind(variable: TypeVariable, type: Type, span: Span): boolean {
    if (measure(type, span, variable)) return false;
    variable.bound = type;
    for (const check of variable.waiting.splice(0)) this.ready.push(() => this.whenKnown(type, check));
    return true;
  }
}

function relateFunctors(expected: Functors, actual: Functors): boolean {
  if (!requireFunctors(actual, expected.has)) return false;
  if (expected === actual || expected.has === expected.limit) return true;
  // What the expected side gains later must hold of the actual side too.
  if (actual.has === actual.limit) {
    expected.limit &= actual.limit;
    return true;
  }
  if (!requireFunctors(expected, actual.has)) return true;
  expected.limit &= actual.limit;
  actual.link = expected;
  return true;
}

/** For two types that already fit one way. A lambda can still take on any set. */
function sameFunctors(first: Type, second: Type): boolean {
  const [a, b] = [resolved(first), resolved(second)];
  if (a === b) return true;
  if (a.kind === "arrow" && b.kind === "arrow" && !requireFunctors(functorsOf(a), functorsOf(b).has)) return false;
  const others = partsOf(b);
  return partsOf(a).every((part, index) => index >= others.length || sameFunctors(part, others[index]));
}
