import type { Int } from "../values";
import type { Noise } from "./noise";

/** A random event. Its answer is 0 or 1 for a flip, a `Fault` for a noise site, and else the number drawn. */
export type Question =
  | { readonly kind: "flip"; readonly probability: number }
  | { readonly kind: "fault"; readonly noise: Noise }
  | { readonly kind: "int"; readonly min: Int; readonly max: Int }
  | { readonly kind: "double"; readonly min: number; readonly max: number };

export type Answer = number | bigint;

/** Where a path's randomness comes from: the shots that travel on it, or its weight. */
export interface Chance {
  /** How much work it stands for, counted in shots. */
  readonly shots: number;
  /** Undefined if the path may have to split first. The same question is then asked again. */
  ask(question: Question): Answer | undefined;
  /** Uses up the draws of measurements whose outcomes are certain. */
  skipDraws(count: number): void;
  /** Crosses noise sites of this total hazard, unless a fault may lie among them. */
  crosses(hazard: number): boolean;
}
