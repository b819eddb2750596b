// Source text in; diagnostics and bytecode out.
import type { CheckedProgram, CheckOptions, Diagnostic, Emitted, Library, Package, Source } from "./api";
import { attributeArgument } from "./check/attributes";
import { Program } from "./check/program";
import { lacksClassicName, likelyDialects } from "./detect";
import { Reporter } from "./diagnostics";
import { dialectNamed, modern, type Dialect } from "./dialect";
import { emitProgram } from "./emit";
import { findEntry } from "./entry";
import { lexAll } from "./lexed";
import type { Span } from "./source";
import type { Token } from "./syntax/lexer";

export { indexLibrary } from "./check/library";

export function isDialectName(name: string): boolean {
  return dialectNamed(name) !== undefined;
}

/** Checking a program in one dialect. */
interface Attempt {
  readonly dialect: Dialect;
  /** Kept only if it has no errors. */
  readonly program?: Program;
  readonly parsed: boolean;
  readonly hasStatements: boolean;
  readonly errorCount: number;
  readonly diagnostics: readonly Diagnostic[];
}

export function check(root: Package, options: CheckOptions): CheckedProgram {
  const reporter = new Reporter();
  const best = reporter.guard(() => bestAttempt(root, options));
  const { dialect, program, diagnostics } = best ?? { dialect: modern, diagnostics: reporter.take() };
  return {
    dialect: dialect.name,
    diagnostics,
    callables: (program?.root.callables ?? []).map(({ qualifiedName, item }) => ({
      name: qualifiedName,
      kind: item.callable,
      parameterCount: item.parameter.kind === "tuple" ? item.parameter.items.length : 1,
      isTest: attributeArgument(item, "Test") !== undefined,
    })),
    emit: (entry) => emit(program as Program, entry, homeOf(root, dialect)),
  };
}

/** Where to report what concerns the whole program. */
function homeOf(root: Package, dialect: Dialect): Span {
  const { path, text } = root.sources[0] ?? { path: "<program>", text: "" };
  return { file: { path, text, dialect, isLibrary: false }, start: 0, end: 0 };
}

function bestAttempt(root: Package, options: CheckOptions): Attempt | undefined {
  const lexed = lexAll(root, options);
  const tokensOf = (source: Source): readonly Token[] => lexed.get(source) ?? [];
  let best: Attempt | undefined;
  const mayBeClassic = (): boolean =>
    best !== undefined && (best.hasStatements || lacksClassicName(best.diagnostics, options.library.index));
  for (const name of options.dialect ? [options.dialect] : likelyDialects(root.sources.map(tokensOf), mayBeClassic)) {
    const next = attempt(root, options, dialectNamed(name) as Dialect, tokensOf);
    if (!best || isLikelier(next, best)) best = next;
    if (best.errorCount === 0) break;
  }
  // The program outlives its tokens.
  lexed.clear();
  return best;
}

function attempt(
  root: Package,
  { library, snippet = false }: CheckOptions,
  dialect: Dialect,
  tokensOf: (source: Source) => readonly Token[],
): Attempt {
  const home = homeOf(root, dialect);
  const reporter = new Reporter();
  const program = guarded(reporter, home, () => new Program(root, { library, dialect, snippet, tokensOf }, reporter));
  const { errorCount } = reporter;
  return {
    dialect,
    program: errorCount === 0 ? program : undefined,
    parsed: program?.parsed ?? false,
    hasStatements: program?.root.hasStatements ?? false,
    errorCount,
    diagnostics: reporter.take(),
  };
}

function isLikelier(next: Attempt, best: Attempt): boolean {
  return next.parsed === best.parsed ? next.errorCount < best.errorCount : next.parsed;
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
