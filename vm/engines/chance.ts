import type { Mask } from "../columns/mask";
import type { Channel } from "../noise/channel";
import type { Int } from "../values";

/** A number that the program draws. A `bit` is 1 with its probability. */
export type Draw =
  /** `qubit` is set where it is the outcome of measuring that qubit's Z. `ofZero` keeps the digits of a rare 0. */
  | { readonly kind: "bit"; readonly probability: number; readonly ofZero?: number; readonly qubit?: number }
  | { readonly kind: "int"; readonly min: Int; readonly max: Int }
  | { readonly kind: "double"; readonly min: number; readonly max: number };

/** The answer at a noise site is `NO_FAULT`, or one more than the index of a fault. */
export type RandomEvent = Draw | { readonly kind: "fault"; readonly channel: Channel };

export const NO_FAULT = 0;

/** Why a machine is suspended. */
export type Question =
  | RandomEvent
  /** The shots of the mask must part from the others. */
  | { readonly kind: "split"; readonly mask: Mask }
  /** A place where the path can wait for others, to join them. */
  | { readonly kind: "join" };

export type Answer = number | bigint;

/** Where the randomness of a path with one quantum state comes from: its shots, or its weight. */
export interface Chance {
  /** Undefined if the path may have to split first. The same question is then asked again. */
  ask(event: RandomEvent): Answer | undefined;
  /** Uses up the draws of measurements whose outcomes are certain. */
  skipDraws(count: number): void;
  /** Crosses noise sites of this total hazard, unless a fault may lie among them. */
  crosses(hazard: number): boolean;
  /** The path has gone on as if an outcome with this probability could not happen. */
  neglect(probability: number): void;
}
