// Compiles and runs Q# text through the public API. The libraries come from dist/, so run scripts/build.mjs first.
import { compile, CompileError, type Diagnostic, type Program, type RunOptions, type RunResult } from "../../host";

export type Options = RunOptions & { readonly dialect?: string };

/** A whole program, as the file Test.qs. */
export function compileSource(text: string, dialect?: string): Promise<Program> {
  return compile({ sources: [{ path: "Test.qs", text }], dialect });
}

/** The seed is 1 unless one is given. */
export async function runSource(text: string, { dialect, ...options }: Options = {}): Promise<RunResult> {
  return (await compileSource(text, dialect)).run({ seed: 1, ...options });
}

/** Statements or an expression, as `ketvm eval` takes them. The dialect is modern unless one is given. */
export async function runSnippet(
  snippet: string,
  { dialect = "modern", ...options }: Options = {},
): Promise<RunResult> {
  return (await compile({ snippet, dialect })).run({ seed: 1, ...options });
}

/** The one value of a run, as modern Q# prints it. Throws if a shot failed or the shots disagree. */
export function onlyValue({ counts, failures }: RunResult): string {
  const values = Object.keys(counts);
  if (failures.length > 0) throw new Error(`A shot failed with ${failures[0].code}: ${failures[0].message}`);
  if (values.length !== 1) throw new Error(`The shots gave ${values.length} values: ${values.join("; ")}`);
  return values[0];
}

export async function evaluate(snippet: string, options?: Options): Promise<string> {
  return onlyValue(await runSnippet(snippet, options));
}

export function messagesOf({ output }: RunResult): string[] {
  return output.flatMap((item) => ("message" in item ? [item.message] : []));
}

/** The errors and warnings of a whole program. */
export async function diagnosticsOf(text: string, dialect?: string): Promise<readonly Diagnostic[]> {
  try {
    return (await compileSource(text, dialect)).warnings;
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}
