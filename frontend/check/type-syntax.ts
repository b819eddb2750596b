// Turns written types into types.
import { pathSpan, pathText, type Path, type TypeSyntax } from "../syntax/tree";
import type { Scope } from "./scope";
import {
  arrayOf,
  errorType,
  fixedFunctors,
  freshVariable,
  primitives,
  tupleOf,
  type Type,
  type TypeParameter,
} from "./types";

export interface TypeContext {
  readonly scope: Scope;
  readonly typeParameters: readonly TypeParameter[];
  /** Inside a body, `_` leaves a type to inference. */
  readonly infers?: boolean;
}

export function resolveType(syntax: TypeSyntax, context: TypeContext): Type {
  const refuse = (code: string, message: string, hint?: string): Type => {
    context.scope.reporter.error(syntax.span, code, message, hint);
    return errorType;
  };
  switch (syntax.kind) {
    case "path":
      return resolveTypeName(syntax.path, context.scope);
    case "parameter":
      return (
        context.typeParameters.find(({ name }) => name === syntax.name) ??
        refuse("UnknownName", `there is no type parameter \`${syntax.name}\``, "declare it after the callable's name")
      );
    case "infer":
      return context.infers ? freshVariable() : refuse("MissingType", "a declaration must spell out its types");
    case "array":
      return arrayOf(resolveType(syntax.item, context));
    case "tuple":
      return tupleOf(syntax.items.map((item) => resolveType(item, context)));
    case "named":
      return refuse("MisplacedName", "only the items of a user-defined type can have names");
    case "arrow":
      return {
        kind: "arrow",
        callable: syntax.callable,
        input: resolveType(syntax.input, context),
        output: resolveType(syntax.output, context),
        functors: fixedFunctors(syntax.functors),
      };
  }
}

export function resolveTypeName(path: Path, scope: Scope): Type {
  const text = pathText(path);
  if (Object.hasOwn(primitives, text)) return primitives[text as keyof typeof primitives];
  const declaration = scope.resolve(path, "type", () => Object.keys(primitives));
  if (declaration?.kind === "type") return declaration.type;
  if (declaration?.kind === "callable") {
    scope.reporter.error(pathSpan(path), "NotAType", `\`${text}\` is a callable, not a type`);
  }
  return errorType;
}
