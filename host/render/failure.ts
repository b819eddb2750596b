import type { StackFrame } from "../../vm/run-types";
import type { RunFailure } from "../types";

/** Of a deep stack, this many frames are shown at each end. */
const framesAtEachEnd = 12;

export function renderFailure({ code, message, stack }: RunFailure): string {
  return [`error[${code}]: ${message}`, ...renderStack(stack)].join("\n");
}

export function renderStack(stack: readonly StackFrame[]): string[] {
  const hidden = stack.length - 2 * framesAtEachEnd;
  if (hidden <= 1) return stack.map(renderFrame);
  return [
    ...stack.slice(0, framesAtEachEnd).map(renderFrame),
    `    ... ${hidden} more calls`,
    ...stack.slice(-framesAtEachEnd).map(renderFrame),
  ];
}

function renderFrame({ callable, place }: StackFrame): string {
  return `    at ${callable}${place ? ` (${place.path}:${place.line}:${place.column})` : ""}`;
}
