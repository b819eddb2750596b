// Checks a whole callable or script, and decides how each of its specializations comes about.
import { Specialization } from "../../vm/bytecode/program";
import type { Reporter } from "../diagnostics";
import {
  hasIntrinsicBody,
  type Block,
  type CallableItem,
  type Generator,
  type Pattern,
  type SpecializationSyntax,
} from "../syntax/tree";
import { checkAttributeUse } from "./attribute-use";
import { Context, type Surroundings } from "./context";
import type { CallableDeclaration } from "./declarations";
import { check } from "./expressions";
import { checkFunctors } from "./functors";
import type { OuterVariables } from "./locals";
import { bindPattern } from "./patterns";
import type { Scope } from "./scope";
import { localsOf, type Definition, type Plan } from "./typed";
import { arrayOf, freshVariable, isUnit, primitives, type Type } from "./types";

const { Body, Adjoint, Controlled, ControlledAdjoint } = Specialization;

const generatorsOf: readonly (readonly Generator[])[] = [
  ["intrinsic"],
  ["auto", "self", "invert", "intrinsic"],
  ["auto", "distribute", "intrinsic"],
  ["auto", "self", "invert", "distribute", "intrinsic"],
];

export function checkCallable(declaration: CallableDeclaration, surroundings: Surroundings): Definition {
  const { item, scope, signature } = declaration;
  const { callable, input, output, functors } = signature.type;
  const { dialect } = item.span.file;
  const frame = { callable, output, inLoop: false };
  const context = new Context(scope, dialect, frame, signature.typeParameters, surroundings);
  const parameter = bindPattern(context, withoutTypes(item.parameter), input, false);

  if (callable === "function" && (item.functors !== 0 || item.specializations.some(({ which }) => which !== Body))) {
    context.error(item.name.span, "FunctorOnFunction", "only an operation can support functors");
  } else if (functors.has !== 0 && !isUnit(output) && output.kind !== "error") {
    context.error(item.output.span, "FunctorResult", "an operation that supports functors must return Unit");
  }
  const written: (Plan | Generator | undefined)[] = [];
  for (const specialization of item.specializations) {
    if (written[specialization.which])
      context.error(specialization.span, "Duplicate", "this specialization is given twice");
    written[specialization.which] = checkSpecialization(context, specialization);
  }
  if (!written[Body]) context.error(item.name.span, "MissingBody", `\`${declaration.name}\` has no \`body\``);
  checkIntrinsics(item, functors.has, context.reporter);
  checkAttributeUse(declaration);

  const plans = completePlans(written).map((plan, which) => (which & ~functors.has ? undefined : plan));
  checkFunctors(plans, context.reporter);
  context.finish();
  return { name: declaration.qualifiedName, callable, parameter, plans, span: item.name.span };
}

/** The QDK allows `intrinsic` only for the body of a callable that supports no functor. */
function checkIntrinsics(item: CallableItem, functors: number, reporter: Reporter): void {
  for (const { which, body, span } of item.specializations) {
    if (body !== "intrinsic") continue;
    if (!hasIntrinsicBody(item))
      reporter.tolerate(span, mixedIntrinsic.code, mixedIntrinsic.message, mixedIntrinsic.hint);
    else if (which === Body && functors !== 0)
      reporter.tolerate(span, "IntrinsicFunctors", "an intrinsic supports no functors");
  }
}

export const mixedIntrinsic = {
  code: "InvalidGenerator",
  message: "a callable with a written body cannot have an `intrinsic` specialization",
  hint: "use `auto`, or write the specialization as a block",
};

/** The signature has resolved the types already. */
function withoutTypes(pattern: Pattern): Pattern {
  return pattern.kind === "tuple"
    ? { ...pattern, items: pattern.items.map(withoutTypes) }
    : { ...pattern, type: undefined };
}

function checkSpecialization(
  context: Context,
  { which, controls, body, span }: SpecializationSyntax,
): Plan | Generator {
  if (typeof body === "string") {
    if (generatorsOf[which].includes(body)) return body;
    const hint = `use ${generatorsOf[which].map((name) => `\`${name}\``).join(", ")} or a block`;
    context.error(span, "InvalidGenerator", `\`${body}\` cannot generate this specialization`, hint);
    return "intrinsic";
  }
  if (controls && context.locals.find(controls.text)) {
    context.reporter.tolerate(controls.span, "Duplicate", `the controls hide the parameter \`${controls.text}\``);
  }
  return context.locals.scoped(() => {
    const pattern: Pattern | undefined = controls && { kind: "bind", name: controls.text, span: controls.span };
    const [local] = pattern ? localsOf(bindPattern(context, pattern, arrayOf(primitives.Qubit), false)) : [];
    context.diverged = false;
    const typed = check(context, body, context.frame.output);
    return { kind: "code", body: typed, controls: local, invert: false, distribute: false };
  });
}

function completePlans(written: readonly (Plan | Generator | undefined)[]): Plan[] {
  const plans: Plan[] = [];
  const isCode = (which: Specialization): boolean => typeof written[which] === "object";
  const generate = (which: Specialization, generator: Generator): Plan => {
    switch (generator) {
      case "intrinsic":
        return { kind: "intrinsic", specialization: which };
      case "self":
        return plans[which & Controlled];
      case "invert":
        return withFunctor(plans[which & Controlled], Adjoint);
      case "distribute":
        return withFunctor(plans[which & Adjoint], Controlled);
      case "auto":
        if (which !== ControlledAdjoint) return generate(which, which === Adjoint ? "invert" : "distribute");
        if (written[Adjoint] === "self") return generate(which, "self");
        return generate(which, isCode(Controlled) && !isCode(Adjoint) ? "invert" : "distribute");
    }
  };
  for (const which of [Body, Adjoint, Controlled, ControlledAdjoint]) {
    const given = written[which] ?? (which === Body ? "intrinsic" : "auto");
    plans[which] = typeof given === "string" ? generate(which, given) : given;
  }
  return plans;
}

export function withFunctor(plan: Plan, functors: number): Plan {
  if (plan.kind === "intrinsic") return { ...plan, specialization: plan.specialization | functors };
  const invert = plan.invert || (functors & Adjoint) !== 0;
  return { ...plan, invert, distribute: plan.distribute || (functors & Controlled) !== 0 };
}

export interface Script {
  readonly definition: Definition;
  readonly output: Type;
}

/** Statements outside any callable, or an entry expression. They run as an operation whose result is inferred. */
export function checkScript(block: Block, scope: Scope, surroundings: Surroundings, outer?: OuterVariables): Script {
  const { span } = block;
  const output = freshVariable();
  const dialect = { ...span.file.dialect, discardsValues: true, whileInOperations: true };
  const context = new Context(scope, dialect, { callable: "operation", output, inLoop: false }, [], surroundings);
  context.locals.outer = outer;
  const plans: Plan[] = [{ kind: "code", body: check(context, block, output), invert: false, distribute: false }];
  checkFunctors(plans, context.reporter);
  context.finish();
  const parameter = { kind: "tuple", items: [] } as const;
  return { definition: { name: "<entry>", callable: "operation", parameter, plans, span }, output };
}
