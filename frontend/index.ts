// Source text in; diagnostics and bytecode out.
import type { CheckedProgram, CheckOptions, Diagnostic, Emitted, Library, Package, Source } from "./api";
import { Program } from "./check/program";
import { lacksClassicName, likelyDialects } from "./detect";
import { Reporter } from "./diagnostics";
import { dialectNamed, modern, type Dialect } from "./dialect";
import { linkProgram } from "./emit";
import { findEntry } from "./entry";
import { lexAll } from "./lexed";
import type { Span } from "./source";
import type { Token } from "./syntax/lexer";
import type { Block } from "./syntax/tree";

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
    callables: (program?.root.callables ?? []).map(({ summary }) => summary),
    program,
    emit: (entry, hasHost) => emit(program as Program, entry, homeOf(root, dialect), hasHost),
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
  let checked: Program | undefined;
  const { result, diagnostics } = reporter.attempt(
    home,
    () => (checked = new Program(root, { library, dialect, snippet, tokensOf }, reporter)),
  );
  return {
    dialect,
    program: result,
    parsed: checked?.parsed ?? false,
    hasStatements: checked?.root.hasStatements ?? false,
    errorCount: diagnostics.filter(({ severity }) => severity === "error").length,
    diagnostics,
  };
}

function isLikelier(next: Attempt, best: Attempt): boolean {
  return next.parsed === best.parsed ? next.errorCount < best.errorCount : next.parsed;
}

function emit(program: Program, text: string | undefined, home: Span, hasHost?: boolean): Emitted {
  const scope = { ...program.root, program, checkEntry: (block: Block) => program.checkEntry(block) };
  const { result, diagnostics } = program.reporter.attempt(home, () => {
    const entry = findEntry(scope, text, home);
    return entry && linkProgram(program, entry, { hasHost });
  });
  return result ? { bytecode: result.bytecode } : { diagnostics };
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
