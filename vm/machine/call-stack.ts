import { functionName } from "../bytecode/positions";
import type { StackFrame } from "../run-types";
import type { Program } from "./program";

const innermostShown = 30;
const outermostShown = 10;

/** Kept beside the errors, since those of the engine become failures too. */
const translatedCalls = new WeakMap<Error, number[]>();

/** Passes through an error that is leaving a translated call at this code position. */
export function noteCall(error: unknown, position: number): unknown {
  if (!(error instanceof Error)) return error;
  const positions = translatedCalls.get(error) ?? [];
  positions.push(position);
  translatedCalls.set(error, positions);
  return error;
}

/** The position in each translated call that an error has left, innermost first. */
export function callsLeftBy(error: Error): readonly number[] {
  return translatedCalls.get(error) ?? [];
}

/** Takes a code position for each call in progress, innermost first. One frame stands for the middle of a deep stack. */
export function describeStack(program: Program, positions: readonly number[]): StackFrame[] {
  const describe = (position: number): StackFrame => {
    const callable = functionName(program.bytecode, program.positions.functionAt(position));
    const place = program.positions.placeAt(position);
    return place === undefined ? { callable } : { callable, place };
  };
  const hidden = positions.length - innermostShown - outermostShown;
  if (hidden <= 1) return positions.map(describe);
  return [
    ...positions.slice(0, innermostShown).map(describe),
    { callable: `... ${hidden} more calls` },
    ...positions.slice(-outermostShown).map(describe),
  ];
}
