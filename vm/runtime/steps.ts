import type { Gate } from "../bytecode/gates";
import type { Mask } from "../columns/mask";
import type { Effect } from "../noise/effects";
import type { TracedOperation } from "../run-types";
import type { Pauli, Value } from "../values";
import type { Draw } from "../engines/chance";

/** `noiseOf` names the operation whose noise it has, where that is not the gate itself. */
export type GateStep = Extract<TracedOperation, { kind: "gate" }> & { readonly noiseOf?: string };

export interface NoiseStep {
  readonly kind: "noise";
  readonly effect: Effect;
  readonly qubits: readonly number[];
  /** Only where the sampler `takesMasks`, so that the step never waits. */
  readonly mask: Mask | undefined;
}

/** A piece of an instruction that meets at most one random event, so that a path can split between any two. */
export type Step =
  /** Only with noise or lost qubits. Its noise sites follow it. */
  | GateStep
  | NoiseStep
  | { readonly kind: "phase"; readonly angle: number; readonly controls: readonly number[] }
  /** The noise sites of an operation on one qubit, by its name in noise/operations.ts. */
  | { readonly kind: "sites"; readonly name: string; readonly qubit: number }
  | { readonly kind: "measure"; readonly qubit: number; readonly reset: boolean }
  | { readonly kind: "joint"; readonly paulis: readonly Pauli[]; readonly qubits: readonly number[] }
  | { readonly kind: "draw"; readonly draw: Draw }
  /** Replaces the instruction's result. */
  | { readonly kind: "keep"; readonly value: Value }
  /** The result is one of the shot's measurements. */
  | { readonly kind: "record" }
  | { readonly kind: "allocate"; readonly qubit: number }
  /** Measures the qubit unseen, and drops it. */
  | { readonly kind: "discard"; readonly qubit: number }
  /** Measures the qubit unseen in the shots in which a Bool is true. It stays, in |0⟩. */
  | { readonly kind: "lose"; readonly qubit: number; readonly where: Value };

const READOUT_KINDS: ReadonlySet<Step["kind"]> = new Set(["sites", "measure", "keep", "record", "discard"]);

export function gateStep(
  gate: Gate,
  targets: readonly number[],
  controls: readonly number[] = [],
  angle = 0,
  adjoint = false,
): GateStep {
  return { kind: "gate", gate, adjoint, angle, targets, controls };
}

/** Equal for steps that do the same. */
export function describeStep(step: Step): Value {
  if (step.kind === "noise") return [step.effect.key, step.qubits];
  return Object.values(step.kind === "draw" ? step.draw : step);
}

export function isPartOfReadout(step: Step): boolean {
  return step.kind === "noise" ? step.effect.kind === "readout" : READOUT_KINDS.has(step.kind);
}
