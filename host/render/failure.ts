import type { StackFrame } from "../../vm/run-types";
import type { RunFailure } from "../types";

export function renderFailure({ code, message, stack }: RunFailure): string {
  return [`error[${code}]: ${message}`, ...renderStack(stack)].join("\n");
}

/** In a deep stack, one frame that starts with dots stands for those left out. */
export function renderStack(stack: readonly StackFrame[]): string[] {
  return stack.map(({ callable, place }) => {
    const where = place ? ` (${place.path}:${place.line}:${place.column})` : "";
    return callable.startsWith("...") ? `    ${callable}` : `    at ${callable}${where}`;
  });
}
