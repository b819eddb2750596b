/** Ends a shot. The machine catches it and adds the Q# call stack; any other exception passes through `run`. */
export class RunError extends Error {
  constructor(
    /** The kind of error, such as `IndexOutOfRange`. */
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
