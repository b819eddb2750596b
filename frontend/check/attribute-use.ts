// What each attribute asks of the callable that has it. A simulation needs none of this, so a fault is a warning.
import { hasIntrinsicBody } from "../syntax/tree";
import { attributeArgument } from "./attributes";
import type { CallableDeclaration } from "./declarations";
import { isUnit, partsOf, type Type } from "./types";

interface Demand {
  readonly attributes: readonly string[];
  /** What the callable must do. */
  readonly text: string;
  isMet(declaration: CallableDeclaration): boolean;
}

const hardware = ["Measurement", "Reset", "NoiseIntrinsic"];

const demands: readonly Demand[] = [
  { attributes: hardware, text: "be an operation", isMet: ({ item }) => item.callable === "operation" },
  { attributes: hardware, text: "be intrinsic", isMet: isIntrinsicOnHardware },
  {
    attributes: ["Measurement", "Reset"],
    text: "take one or more Qubits, and nothing else",
    isMet: ({ signature }) => consistsOf(signature.type.input, "Qubit"),
  },
  {
    attributes: ["Measurement"],
    text: "return one or more Results, and nothing else",
    isMet: ({ signature }) => consistsOf(signature.type.output, "Result"),
  },
  {
    attributes: ["Reset", "NoiseIntrinsic"],
    text: "return Unit",
    isMet: ({ signature }) => isUnit(signature.type.output),
  },
  { attributes: ["Test"], text: "take no arguments", isMet: ({ signature }) => isUnit(signature.type.input) },
  {
    attributes: ["Test", "SimulatableIntrinsic"],
    text: "have no type parameters",
    isMet: ({ signature }) => signature.typeParameters.length === 0,
  },
  {
    attributes: ["SimulatableIntrinsic"],
    text: "take no callable",
    isMet: ({ signature }) => !holdsCallable(signature.type.input),
  },
  {
    attributes: ["SimulatableIntrinsic"],
    text: "support no functors",
    isMet: ({ signature }) => signature.type.functors.has === 0,
  },
  { attributes: ["EntryPoint"], text: "have a written body", isMet: ({ item }) => !hasIntrinsicBody(item) },
];

export function checkAttributeUse(declaration: CallableDeclaration): void {
  for (const { name } of declaration.item.attributes) {
    const unmet = demands.find(({ attributes, isMet }) => attributes.includes(name.text) && !isMet(declaration));
    if (!unmet) continue;
    const message = `a callable with \`@${name.text}\` must ${unmet.text}`;
    declaration.scope.reporter.tolerate(name.span, "AttributeUse", message);
  }
}

export function isIntrinsicOnHardware({ item }: CallableDeclaration): boolean {
  return hasIntrinsicBody(item) || attributeArgument(item, "SimulatableIntrinsic") !== undefined;
}

/** Whether a noise model can give it a channel. */
export function isNoiseIntrinsic({ item, signature }: CallableDeclaration): boolean {
  const isMarked = attributeArgument(item, "NoiseIntrinsic") !== undefined;
  return isMarked && item.callable === "operation" && isUnit(signature.type.output);
}

/** How many qubits a value holds; NaN if that can vary. */
export function qubitsIn(type: Type): number {
  if (type.kind === "tuple") return type.items.reduce((sum, item) => sum + qubitsIn(item), 0);
  if (type.kind === "Qubit") return 1;
  return type.kind === "udt" || partsOf(type).some((part) => qubitsIn(part) !== 0) ? NaN : 0;
}

function consistsOf(type: Type, kind: Type["kind"]): boolean {
  if (type.kind !== "tuple") return type.kind === kind;
  return type.items.length > 0 && type.items.every((item) => item.kind === kind);
}

function holdsCallable(type: Type): boolean {
  return type.kind === "arrow" || partsOf(type).some(holdsCallable);
}
