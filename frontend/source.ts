import type { Dialect } from "./dialect";

export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly dialect: Dialect;
  readonly isLibrary: boolean;
}

export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

export function spanOver(first: Span, last: Span): Span {
  return { file: first.file, start: first.start, end: last.end };
}
