import type { Diagnostic } from "./api";
import type { SourceFile, Span } from "./source";

export interface Problem {
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
}

interface Entry extends Problem {
  readonly severity: Diagnostic["severity"];
  readonly span: Span;
}

/** Abandons the statement, declaration or program at hand. */
export class Abort extends Error {
  constructor(
    readonly span: Span,
    readonly problem: Problem,
  ) {
    super(problem.message);
  }
}

export class Reporter {
  private readonly entries: Entry[] = [];
  private readonly seen = new Set<string>();
  errorCount = 0;

  error(span: Span, code: string, message: string, hint?: string): void {
    // A second error at one place is nearly always an echo of the first.
    const place = `${span.start}:${span.file.path}`;
    if (this.seen.has(place)) return;
    this.seen.add(place);
    this.errorCount++;
    this.entries.push({ severity: "error", span, code, message, hint });
  }

  report(span: Span, { code, message, hint }: Problem): void {
    this.error(span, code, message, hint);
  }

  warn(span: Span, code: string, message: string, hint?: string): void {
    this.entries.push({ severity: "warning", span, code, message, hint });
  }

  /** Warns of what the QDK refuses, and ketvm runs all the same. */
  tolerate(span: Span, code: string, message: string, hint?: string): void {
    if (span.file.dialect.warnsOfLeniency) this.warn(span, code, `${message}; the QDK refuses this`, hint);
  }

  /** Runs `work`, and reports the Abort that ends it early, if one does. */
  guard<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Abort)) throw error;
      this.report(error.span, error.problem);
      return undefined;
    }
  }

  /**
   * Runs a whole step of compiling, and hands over what it reported. There is no result after an error. Nesting has
   * limits of its own, but a long chain of exports, say, can still use up the stack: that is reported at `home`.
   */
  attempt<T>(home: Span, work: () => T): { result?: T; diagnostics: Diagnostic[] } {
    let result: T | undefined;
    try {
      result = this.guard(work);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.error(home, "TooDeep", `the program is too deeply nested or too large to compile (${error.message})`);
    }
    return { result: this.errorCount === 0 ? result : undefined, diagnostics: this.take() };
  }

  /** Hands over all that was reported, by file and then by position, and starts afresh. */
  take(): Diagnostic[] {
    const byFile = new Map<SourceFile, Entry[]>();
    for (const entry of this.entries.splice(0)) {
      const entries = byFile.get(entry.span.file) ?? [];
      byFile.set(entry.span.file, entries);
      entries.push(entry);
    }
    this.seen.clear();
    this.errorCount = 0;
    return [...byFile]
      .sort(([a], [b]) => (a.path < b.path ? -1 : Number(a.path > b.path)))
      .flatMap(([file, entries]) => locate(file, entries));
  }
}

function locate({ path, text }: SourceFile, entries: Entry[]): Diagnostic[] {
  const lineBreaks = /\r\n?|\n|$/g;
  let line = 1;
  let lineStart = 0;
  let lineBreak = lineBreaks.exec(text) as RegExpExecArray;
  return entries
    .sort((a, b) => a.span.start - b.span.start)
    .map(({ span, hint, ...entry }) => {
      while (lineBreak[0] !== "" && lineBreaks.lastIndex <= span.start) {
        line++;
        lineStart = lineBreaks.lastIndex;
        lineBreak = lineBreaks.exec(text) as RegExpExecArray;
      }
      return {
        ...entry,
        ...(hint === undefined ? {} : { hint }),
        path,
        line,
        column: span.start - lineStart + 1,
        sourceLine: text.slice(lineStart, lineBreak.index),
        length: Math.max(1, Math.min(span.end, lineBreak.index) - span.start),
      };
    });
}
