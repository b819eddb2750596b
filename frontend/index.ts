// Source text in; diagnostics and bytecode out.
import type { CheckedProgram, CheckOptions, Diagnostic, Emitted, Library, Package, Source } from "./api";
import { attributeArgument } from "./check/attributes";
import { Program } from "./check/program";
import { likelyDialects } from "./detect";
import { Reporter } from "./diagnostics";
import { dialectNamed, modern, type Dialect } from "./dialect";
import { emitProgram } from "./emit";
import { findEntry } from "./entry";
import type { Span } from "./source";
import { tokenize, type Token } from "./syntax/lexer";

export { indexLibrary } from "./check/library";

export function isDialectName(name: string): boolean {
  return dialectNamed(name) !== undefined;
}

/** Checking a program in one dialect. */
interface Attempt {
  readonly dialect: Dialect;
  readonly home: Span;
  readonly program?: Program;
  readonly errorCount: number;
  readonly diagnostics: readonly Diagnostic[];
}

export function check(root: Package, options: CheckOptions): CheckedProgram {
  const lexed = new Map<Source, readonly Token[]>(root.sources.map((source) => [source, tokenize(source.text)]));
  const tokensOf = (source: Source): readonly Token[] => lexed.get(source) ?? tokenize(source.text);
  let best: Attempt | undefined;
  const hasStatements = (): boolean => best?.program?.root.hasStatements ?? false;
  for (const name of options.dialect ? [options.dialect] : likelyDialects([...lexed.values()], hasStatements)) {
    const next = attempt(root, options, dialectNamed(name) as Dialect, tokensOf);
    if (!best || isLikelier(next, best)) best = next;
    if (best.errorCount === 0) break;
  }
  lexed.clear();

  const { dialect, home, program, diagnostics } = best as Attempt;
  return {
    dialect: dialect.name,
    diagnostics,
    callables: (program?.root.callables ?? []).map(({ qualifiedName, item }) => ({
      name: qualifiedName,
      kind: item.callable,
      parameterCount: item.parameter.kind === "tuple" ? item.parameter.items.length : 1,
      isTest: attributeArgument(item, "Test") !== undefined,
    })),
    emit: (entry) => emit(program as Program, entry, home),
  };
}

function attempt(
  root: Package,
  { library, snippet = false }: CheckOptions,
  dialect: Dialect,
  tokensOf: (source: Source) => readonly Token[],
): Attempt {
  const { path, text } = root.sources[0] ?? { path: "<program>", text: "" };
  const home: Span = { file: { path, text, dialect, isLibrary: false }, start: 0, end: 0 };
  const reporter = new Reporter();
  const program = guarded(reporter, home, () => new Program(root, { library, dialect, snippet, tokensOf }, reporter));
  return { dialect, home, program, errorCount: reporter.errorCount, diagnostics: reporter.take() };
}

function isLikelier(next: Attempt, best: Attempt): boolean {
  const [parses, parsed] = [next, best].map(({ program }) => program?.parsed ?? false);
  return parses === parsed ? next.errorCount < best.errorCount : parses;
}

function emit(program: Program, text: string | undefined, home: Span): Emitted {
  const { reporter } = program;
  const bytecode = guarded(reporter, home, () => {
    const entry = findEntry(program, text, home);
    return entry && emitProgram(program, entry);
  });
  const failed = reporter.errorCount > 0;
  const diagnostics = reporter.take();
  return bytecode && !failed ? { bytecode } : { diagnostics };
}

/** Nesting has limits of its own, but a long chain of exports, say, can still use up the stack. */
function guarded<T>(reporter: Reporter, home: Span, work: () => T): T | undefined {
  try {
    return reporter.guard(work);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    reporter.error(home, "TooDeep", `the program is too deeply nested or too large to compile (${error.message})`);
    return undefined;
  }
}

/** Checks all of the libraries, of which a program checks only the part that it reaches. */
export function checkLibrary(library: Library): Diagnostic[] {
  const reporter = new Reporter();
  const program = new Program(
    { sources: [] },
    { library, dialect: modern, snippet: false, tokensOf: () => [] },
    reporter,
  );
  for (const declaration of program.libraries.loadAll()) program.declared(declaration);
  program.checkDeclared();
  return reporter.take();
}
