// Callables that the host holds, and the entries that call them.
import type { CallableType, ValueType } from "../api";
import { attributeArgument } from "../check/attributes";
import type { Script } from "../check/bodies";
import type { CallableDeclaration } from "../check/declarations";
import type { Binding, Local, Typed } from "../check/typed";
import { showType, type ArrowType } from "../check/types";
import { Unifier } from "../check/unify";
import { Held } from "../emit/held";
import type { Span } from "../source";
import type { Pattern } from "../syntax/tree";
import { describeType, typeOf } from "./value-types";

export interface HeldCallable {
  readonly held: Held;
  readonly type: CallableType;
  readonly parameters: readonly { readonly name: string; readonly type: ValueType }[];
  readonly typeParameters: readonly string[];
  readonly isTest: boolean;
  /** Where the host got it by its name, and not as a value. */
  readonly declaration?: CallableDeclaration;
}

export function heldValue(held: Held, type: CallableType): HeldCallable {
  const { input } = type;
  const types = input.kind === "tuple" && input.items.length !== 1 && !input.openEnds ? input.items : [input];
  const parameters = types.map((item, index) => ({ name: `_${index}`, type: item }));
  return { held, type, parameters, typeParameters: [], isTest: false };
}

export function heldDeclaration(declaration: CallableDeclaration): HeldCallable {
  const { item, signature } = declaration;
  const held = new Held({ index: 0, captures: [], adjoint: false, controlled: 0 }, [declaration]);
  const type = describeType(signature.type) as CallableType;
  const { parameter } = item;
  const isSpread = parameter.kind === "tuple" && parameter.items.length !== 1;
  const types = isSpread && type.input.kind === "tuple" ? type.input.items : [type.input];
  return {
    held,
    type,
    parameters: (isSpread ? parameter.items : [parameter]).map((pattern, index) => ({
      name: namesIn(pattern).join() || `_${index}`,
      type: types[index],
    })),
    typeParameters: signature.typeParameters.map(({ name }) => name),
    isTest: attributeArgument(item, "Test") !== undefined,
    declaration,
  };
}

function namesIn(pattern: Pattern): string[] {
  return pattern.kind === "tuple" ? pattern.items.flatMap(namesIn) : pattern.kind === "bind" ? [pattern.name] : [];
}

export function typeText(type: ValueType): string {
  return showType(typeOf(type));
}

export function fitsType(expected: ValueType, actual: ValueType, span: Span): boolean {
  return new Unifier(span.file.dialect).fits(typeOf(expected), typeOf(actual), span);
}

/** An entry that calls `callee`. Its parameters are those of the callee that have no value in `given`. */
export function callOf(callee: HeldCallable, given: readonly (Held | undefined)[], span: Span): Script {
  const arrow = typeOf(callee.type) as ArrowType;
  const open: Binding[] = [];
  const items = callee.parameters.map(({ name, type: described }, index): Typed => {
    const [held, type] = [given[index], typeOf(described)];
    if (held) return { kind: "held", held, type, span };
    const local: Local = { name, type, mutable: false };
    open.push({ kind: "bind", local });
    return { kind: "local", local, type, span };
  });
  const { declaration, held } = callee;
  const body: Typed = {
    kind: "call",
    callee: declaration
      ? { kind: "global", declaration, typeArguments: [], type: arrow, span }
      : { kind: "held", held, type: arrow, span },
    argument: items.length === 1 ? items[0] : { kind: "pack", items, type: arrow.input, span },
    type: arrow.output,
    span,
  };
  const parameter: Binding = open.length === 1 ? open[0] : { kind: "tuple", items: open };
  const plans = [{ kind: "code", body, invert: false, distribute: false } as const];
  return { definition: { name: "<entry>", callable: "operation", parameter, plans, span }, output: arrow.output };
}
