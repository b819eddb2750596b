import type { Answer, Chance, Question } from "../runtime/chance";

/** Who travels on a path: some shots, or a share of the probability. */
export interface Party<Self> extends Chance {
  /** Its path's output is heard as it happens. */
  readonly leads: boolean;
  /** Too unlikely to follow. */
  readonly isNegligible: boolean;
  /** The answer that all of it gives to the question that it was last divided on, if there is one such answer. */
  readonly verdict: Answer | undefined;

  /** Splits off a part that is no heavier than the rest. Enough calls leave every part with a verdict. */
  divide(question: Question): Self | undefined;
  /**
   * How far it has come. Parties of one level may join if their paths are alike, and a lower level goes on first.
   * Undefined where waiting for others is of no use.
   */
  level(question: Question): number | undefined;
  absorb(other: Self): void;
  /** Readies it to take the same path again from the start. */
  restart(): void;
}
