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

export function divisionByZero(): RunError {
  return new RunError("DivisionByZero", "division by zero");
}

/** `what` names the value's role, such as "an exponent". */
export function negativeInt(what: string, value: number | bigint): RunError {
  return new RunError("NegativeInt", `${what} cannot be negative: ${value}`);
}

export function intTooLarge(detail: string): RunError {
  return new RunError("IntTooLarge", `integer too large: ${detail}`);
}
