// Checks the numbers and the targets of an instruction.
import { Abort } from "../diagnostics";
import { type Span, spanOver } from "../source";
import type { Instruction, Target } from "./parser";

/** The VM's numbers for the Paulis. The product of two is their XOR, up to a phase. */
export const pauliCodes = { I: 0, X: 1, Z: 2, Y: 3 } as const;

/** Stim lets disjoint probabilities add up to this much. */
const mostTotal = 1 + 1e-7;

export interface Product {
  readonly paulis: readonly number[];
  /** Distinct, and none has the identity. */
  readonly ids: readonly number[];
  /** The power of i that it is multiplied by. */
  readonly phase: number;
}

export function wrongTarget(span: Span, message: string, hint?: string): Abort {
  return new Abort(span, { code: "WrongTarget", message, hint });
}

export function wrongArguments({ span }: Instruction, message: string): Abort {
  return new Abort(span, { code: "WrongArguments", message });
}

export function numbersOf(instruction: Instruction, most: number, least = most): readonly number[] {
  const { name, args } = instruction;
  if (args.length >= least && args.length <= most) return args;
  const wanted = `${least < most ? "at most " : ""}${most === 0 ? "no" : most} number${most === 1 ? "" : "s"}`;
  throw wrongArguments(instruction, `\`${name}\` takes ${wanted} in parentheses, but has ${args.length}`);
}

/** Those of disjoint events. A sum that is 1 but for rounding is scaled to 1. */
export function probabilitiesOf(instruction: Instruction, most: number, least = most): readonly number[] {
  const args = numbersOf(instruction, most, least);
  const wrong = args.find((value) => value < 0 || value > 1);
  if (wrong !== undefined) throw wrongArguments(instruction, `a probability must be from 0 to 1, not ${wrong}`);
  const total = args.reduce((sum, value) => sum + value, 0);
  if (total > mostTotal)
    throw wrongArguments(instruction, `the probabilities add up to ${total}, which is more than 1`);
  return total > 1 ? args.map((value) => value / total) : args;
}

export function isBit({ kind }: Target): boolean {
  return kind === "rec" || kind === "sweep";
}

export function isPauli({ kind }: Target): boolean {
  return kind === "X" || kind === "Y" || kind === "Z";
}

/** Checks that the targets are qubits, in whole groups with none twice. */
export function checkGroups({ name, targets }: Instruction, size: number, allows?: "inverted" | "bits"): void {
  if (size === 0 && targets.length > 0) throw wrongTarget(targets[0], `\`${name}\` takes no targets`);
  targets.forEach((target, i) => {
    if ((target.kind !== "number" && !(allows === "bits" && isBit(target))) || target.isFactor) {
      throw wrongTarget(target, `\`${name}\` takes qubits by number, such as \`5\``);
    }
    if (target.isInverted && allows !== "inverted") {
      throw wrongTarget(target, `\`${name}\` has no result for \`!\` to invert`);
    }
    for (let j = i - (i % size); j < i; j++) {
      if (targets[j].value !== target.value || targets[j].kind !== target.kind) continue;
      throw wrongTarget(target, `\`${name}\` needs distinct targets, but has this one twice`);
    }
  });
  if (size === 0 || targets.length % size === 0) return;
  const message = `\`${name}\` takes its targets ${size} at a time, but has ${targets.length}`;
  throw wrongTarget(targets[targets.length - 1], message);
}

export function multiply({ name }: Instruction, factors: readonly Target[]): Product {
  const byQubit = new Map<number, number>();
  let phase = 0;
  for (const factor of factors) {
    if (!isPauli(factor)) throw wrongTarget(factor, `\`${name}\` takes Pauli targets, such as \`X5\``);
    const [left, right] = [byQubit.get(factor.value) ?? 0, pauliCodes[factor.kind as "X"]];
    // XY, YZ and ZX each give a factor of i.
    if (left !== 0 && left !== right) phase += right === [0, 3, 1, 2][left] ? 1 : 3;
    if (factor.isInverted) phase += 2;
    byQubit.set(factor.value, left ^ right);
  }
  const kept = [...byQubit].filter(([, pauli]) => pauli !== 0);
  return { paulis: kept.map(([, pauli]) => pauli), ids: kept.map(([id]) => id), phase: phase % 4 };
}

/** The products that `*` joins, each of which is Hermitian. */
export function productsOf(instruction: Instruction): Product[] {
  const groups: Target[][] = [];
  for (const target of instruction.targets) {
    if (target.isFactor) groups[groups.length - 1].push(target);
    else groups.push([target]);
  }
  return groups.map((factors) => {
    const product = multiply(instruction, factors);
    if (product.phase % 2 === 0) return product;
    throw wrongTarget(spanOver(factors[0], factors[factors.length - 1]), "this product of Paulis is not Hermitian");
  });
}
