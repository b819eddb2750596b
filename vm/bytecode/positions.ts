// From a position in the code to the function and the source text that it came from.
import { type Bytecode, type FunctionCode, Specialization } from "./program";

export interface Place {
  readonly path: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
}

/** The last of `count` rising keys that is at most `limit`; -1 if there is none. */
function lastAtMost(count: number, key: (index: number) => number, limit: number): number {
  let low = -1;
  for (let high = count - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (key(middle) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Builds its indices as they are needed. */
export class Positions {
  private byStart: readonly FunctionCode[] | undefined;
  private readonly lineStarts: (readonly number[] | undefined)[] = [];

  constructor(private readonly bytecode: Bytecode) {}

  /** The position must lie in a function. */
  functionAt(position: number): FunctionCode {
    const functions = (this.byStart ??= this.bytecode.functions.toSorted((a, b) => a.start - b.start));
    return functions[lastAtMost(functions.length, (i) => functions[i].start, position)];
  }

  /** Undefined inside the libraries. */
  placeAt(position: number): Place | undefined {
    return this.locate(position)?.place;
  }

  /** A place with the text of its line. */
  locate(position: number): { place: Place; lineText: string } | undefined {
    const { sourceMap, sources } = this.bytecode;
    const entry = lastAtMost(sourceMap.length / 3, (i) => sourceMap[3 * i], position);
    if (entry < 0) return undefined;
    const source = sourceMap[3 * entry + 1];
    const offset = sourceMap[3 * entry + 2];
    const text = sources[source]?.text;
    if (text === undefined) return undefined;
    const starts = (this.lineStarts[source] ??= [
      0,
      ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length),
    ]);
    const line = lastAtMost(starts.length, (i) => starts[i], offset);
    const place = { path: sources[source].path, line: line + 1, column: offset - starts[line] + 1 };
    return { place, lineText: text.slice(starts[line], starts[line + 1]) };
  }
}

/** The functors of a specialization as a Q# user would write them before a name. */
export function functorPrefix(specialization: Specialization): string {
  const controlled = specialization & Specialization.Controlled ? "Controlled " : "";
  return controlled + (specialization & Specialization.Adjoint ? "Adjoint " : "");
}

export function functionName(bytecode: Bytecode, code: FunctionCode): string {
  return functorPrefix(code.specialization) + bytecode.callables[code.callable].name;
}
