import type { Mask } from "../columns/mask";
import type { Question } from "../engines/chance";
import type { Side } from "../engines/engine";

/** How far a path has come. Levels are ordered as words are in a dictionary. */
export type Level = readonly number[];

/** What a path stands for: some shots, or a share of the probability. */
export interface Ensemble<Self> extends Side {
  /** Its path's output is heard as it happens. */
  readonly isHeard: boolean;
  /** Too unlikely to follow. */
  readonly isNegligible: boolean;

  /** The lane of the shot that is heard. */
  heardLane(): number;
  /** Splits off a part that is no heavier than the rest. Enough calls leave every part with an answer. */
  divide(question: Question): Self | undefined;
  /**
   * Paths of one level may join if they are alike, and a lower level goes on first. Undefined where waiting for others
   * is of no use. `progress` tells how far the program has come.
   */
  level(question: Question, progress: () => Level): Level | undefined;
  /** `both` is the mask of the two together, where they have masks. */
  absorb(other: Self, both: Mask | undefined): void;
  /** Readies it to take the same path again from the start. */
  restart(): void;
}
