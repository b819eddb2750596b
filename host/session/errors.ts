import { RunError } from "../errors";
import type { Output, RunFailure } from "../types";

/** A call of a session failed as it ran. The session goes on. */
export class EvaluationError extends RunError {
  constructor(
    readonly failure: RunFailure,
    /** What the call had put out, unless a listener heard it. */
    readonly output: readonly Output[],
  ) {
    super(failure.message);
  }
}
