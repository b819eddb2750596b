import type { Source } from "../frontend/api";
import { Compilation, type Project } from "./compilation";
import { invalid, rejectUnknownOptions } from "./options";
import { Program } from "./program";
import { readIncludes } from "./project/circuits";
import { loadProject } from "./project/load";
import { withoutByteOrderMark } from "./project/text";

export interface CompileOptions {
  /** `modern`, `classic`, `2018` or a version such as `0.11`. By default a project file or the syntax decides. */
  readonly dialect?: string;
}

export interface InlineProgram extends CompileOptions {
  /** A list of files, or their texts by path. The paths are shown in diagnostics. */
  readonly sources: readonly (Source | string)[] | Readonly<Record<string, string>>;
  /** What an OpenQASM source includes, and is not among the sources, is read from beside its path. */
  readonly readIncludes?: boolean;
}

export interface Snippet extends CompileOptions {
  /** Statements or an expression, with the standard namespaces open. They are the default entry. */
  readonly snippet: string;
}

export interface ProjectCopy {
  /** The `project` of a program, perhaps of another process. No file is read. */
  readonly project: Project;
}

/**
 * A path is a `.qs` file, a circuit file, a project file, or a folder. Throws a CompileError, or a UsageError for
 * unreadable input.
 */
export async function compile(
  input: string | readonly string[] | InlineProgram | Snippet | ProjectCopy,
  options: CompileOptions = {},
): Promise<Program> {
  rejectUnknownOptions(options, ["dialect"]);
  if (typeof input === "string" || isList(input)) {
    const paths = [input].flat();
    if (paths.length === 0 || paths.some((path) => typeof path !== "string"))
      invalid("The input", expectedInput, input);
    const { root, dialect } = await loadProject(paths);
    return new Program(new Compilation({ root, dialect: options.dialect ?? dialect }));
  }
  if (typeof input !== "object" || input === null) invalid("The input", expectedInput, input);
  if ("project" in input) {
    rejectUnknownOptions({ ...input, ...options }, ["project"]);
    if (!isList(input.project?.root?.sources)) invalid("project", "the 'project' of a program", input.project);
    return new Program(new Compilation(input.project));
  }
  const snippet = "snippet" in input;
  rejectUnknownOptions(input, [...(snippet ? ["snippet"] : ["sources", "readIncludes"]), "dialect"]);
  const given = inlineSources(snippet ? [{ path: "<eval>", text: input.snippet }] : input.sources);
  const sources = !snippet && input.readIncludes ? readIncludes(given) : given;
  return new Program(new Compilation({ root: { sources }, dialect: options.dialect ?? input.dialect, snippet }));
}

const expectedInput = "a path, a list of paths, { sources } or { snippet }";

function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

function inlineSources(sources: InlineProgram["sources"]): Source[] {
  const expected = "a list of { path, text }, or an object with a text for each path";
  if (typeof sources !== "object" || sources === null) invalid("sources", expected, sources);
  const list = isList(sources) ? sources : Object.entries(sources).map(([path, text]) => ({ path, text }));
  return list.map((item, i) => {
    const source = typeof item === "string" ? { path: `Source${i + 1}.qs`, text: item } : item;
    if (typeof source?.path !== "string" || typeof source.text !== "string") invalid("sources", expected, sources);
    return { ...source, text: withoutByteOrderMark(source.text) };
  });
}
