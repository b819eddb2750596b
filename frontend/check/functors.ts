// Checks that the specializations which the compiler is to generate can be generated.
import { Specialization } from "../../vm/bytecode/program";
import type { Reporter } from "../diagnostics";
import { localsOf, sizesOf, walk, type Local, type Plan, type Typed, type TypedOf } from "./typed";
import { functorsOf, isUnit, resolved, underlying, type ArrowType } from "./types";
import { requireFunctors } from "./unify";

/** The type of the operation that `node` calls, if it is such a call. */
export function calledOperation(node: Typed): ArrowType | undefined {
  const type = node.kind === "call" ? underlying(node.callee.type) : undefined;
  return type?.kind === "arrow" && type.callable === "operation" ? type : undefined;
}

export function checkFunctors(plans: readonly (Plan | undefined)[], reporter: Reporter): void {
  const checker = new FunctorChecker(reporter);
  const lambdas: TypedOf<"lambda">[] = [];
  const code = plans.filter((plan) => plan?.kind === "code");
  for (const body of new Set(code.map((plan) => plan.body))) {
    walk(body, (node) => {
      if (node.kind === "lambda") lambdas.push(node);
      if (node.kind === "conjugation") checker.conjugation(node);
    });
    const generated = code.filter((plan) => plan.body === body);
    if (generated.some((plan) => plan.invert)) checker.invertible(body);
    if (generated.some((plan) => plan.distribute)) checker.controllable(body);
  }
  // A lambda that needs a functor passes the need on to the lambdas that it calls, which mostly come before it.
  const checked = new Map<Typed, number>();
  for (let changed = true; changed;) {
    changed = false;
    for (const lambda of lambdas.toReversed()) {
      const type = resolved(lambda.type);
      const added = type.kind === "arrow" ? functorsOf(type).has & ~(checked.get(lambda) ?? 0) : 0;
      if (added === 0) continue;
      checked.set(lambda, added | (checked.get(lambda) ?? 0));
      changed = true;
      checker.lambda(lambda, added);
    }
  }
}

const irreversible: ReadonlyMap<Typed["kind"], string> = new Map([
  ["assign", "an assignment"],
  ["while", "a `while` loop"],
  ["repeat", "a `repeat` loop"],
  ["return", "`return`"],
  ["break", "`break`"],
  ["continue", "`continue`"],
] as const);

class FunctorChecker {
  constructor(private readonly reporter: Reporter) {}

  lambda({ body, span }: TypedOf<"lambda">, functors: number): void {
    if (functors & Specialization.Adjoint) this.invertible(body);
    if (functors & Specialization.Controlled) this.controllable(body);
    if (isUnit(body.type) || ["variable", "error"].includes(resolved(body.type).kind)) return;
    this.reporter.error(span, "FunctorResult", "a lambda that is used with a functor must return Unit");
  }

  /** `node` is a statement, so it may call operations. */
  invertible(node: Typed | undefined): void {
    if (!node) return;
    switch (node.kind) {
      case "block":
        for (const statement of node.statements) {
          if (statement.kind === "expression") this.invertible(statement.value);
          else if (statement.kind === "let") this.classical(statement.value);
          else sizesOf(statement.allocation).forEach((size) => this.classical(size));
        }
        return this.invertible(node.tail);
      case "if":
        for (const { condition, body } of node.branches) {
          this.classical(condition);
          this.invertible(body);
        }
        return this.invertible(node.otherwise);
      case "for":
        this.classical(node.items);
        return this.invertible(node.body);
      case "conjugation":
        return this.invertible(node.apply);
      case "call":
        this.supports(node, "Adjoint");
        this.classical(node.callee);
        return this.classical(node.argument);
      default:
        return this.classical(node);
    }
  }

  /** `root` gives a value that the adjoint needs before it starts, so it must not act. */
  private classical(root: Typed): void {
    walk(root, (node) => {
      const obstacle = calledOperation(node) ? "an operation call inside an expression" : irreversible.get(node.kind);
      if (!obstacle) return node.kind !== "lambda";
      const hint = "move classical work into a function, or write the `adjoint` specialization yourself";
      this.reporter.error(node.span, "NotInvertible", `no adjoint can be generated for ${obstacle}`, hint);
      return false;
    });
  }

  controllable(root: Typed): void {
    walk(root, (node) => {
      this.supports(node, "Controlled");
      if (node.kind === "conjugation") this.controllable(node.apply);
      return node.kind !== "lambda" && node.kind !== "conjugation";
    });
  }

  private supports(node: Typed, functor: "Adjoint" | "Controlled"): void {
    const operation = calledOperation(node);
    if (!operation || requireFunctors(functorsOf(operation), Specialization[functor])) return;
    const hint = `the ${functor.toLowerCase()} form of the code around it is generated, so each operation in it must`;
    this.reporter.error(node.span, "MissingFunctor", `this operation does not support ${functor}`, hint);
  }

  /** The `within` block is undone afterwards, so `apply` must reach its end and leave what `within` read unchanged. */
  conjugation({ within, apply }: TypedOf<"conjugation">): void {
    this.invertible(within);
    const read = new Set<Local>();
    walk(within, (node) => void (node.kind === "local" && read.add(node.local)));
    const visit = (root: Typed, inLoop: boolean): void =>
      walk(root, (node) => {
        const changed = node.kind === "assign" ? localsOf(node.target).find((local) => read.has(local)) : undefined;
        if (changed) {
          const message = `\`${changed.name}\` is read by the \`within\` block, so \`apply\` cannot change it`;
          this.reporter.error(node.span, "ApplyAssigns", message);
        }
        if (node.kind === "return" || (!inLoop && (node.kind === "break" || node.kind === "continue"))) {
          this.reporter.error(node.span, "ApplyLeaves", `\`${node.kind}\` cannot leave an \`apply\` block`);
        }
        const startsLoop = !inLoop && (node.kind === "for" || node.kind === "while" || node.kind === "repeat");
        if (startsLoop) visit(node, true);
        return !startsLoop && node.kind !== "lambda";
      });
    visit(apply, false);
  }
}
