// Circuit files: which formats there are, and which files make up a program in one.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, normalize } from "node:path";
import type { Source } from "../../frontend/api";
import type { CircuitFrontEnd, CircuitOptions } from "../../frontend/circuit/api";
import { UsageError } from "../errors";
import { distFolder } from "../paths";
import { statOf } from "./files";
import { readText } from "./text";

export interface CircuitFormat {
  readonly title: string;
  /** Its front end is `frontend/<bundle>/index.ts`, built as a bundle of its own that a Q# run never reads. */
  readonly bundle: string;
  readonly extension: RegExp;
  /** Tells its text under any other name, such as that of a pipe. */
  readonly opening?: RegExp;
  /** Matches comments and includes. The first group that matches is the name of an included file. */
  readonly includes?: RegExp;
}

const formats: readonly CircuitFormat[] = [
  {
    title: "OpenQASM",
    bundle: "qasm",
    extension: /\.(open)?qasm[23]?$/i,
    opening: /^(?:\s|\/\/.*[\r\n]|\/\*(?:[^*]|\*(?!\/))*\*\/)*OPENQASM\s+\d/,
    includes: /\/\/.*|\/\*[^]*?(?:\*\/|$)|\binclude\s*(?:"([^"\r\n]+)"|'([^'\r\n]+)')/g,
  },
  { title: "Stim's format", bundle: "stim", extension: /\.stim$/i },
];

/** Undefined for Q#. */
export function formatOf({ path, text }: Source): CircuitFormat | undefined {
  if (/\.qs$/i.test(path)) return undefined;
  const byName = formats.find(({ extension }) => extension.test(path));
  return byName ?? formats.find(({ opening }) => opening?.test(text.slice(0, 4096)));
}

export function isCircuitPath(path: string): boolean {
  return formats.some(({ extension }) => extension.test(path));
}

/** An include lies beside the file that names it, or else beside the program. */
function placesOf(name: string, from: string, program: Source): string[] {
  return isAbsolute(name) ? [normalize(name)] : [from, program.path].map((path) => join(dirname(path), name));
}

/** A circuit, followed by all that it includes. What `read` does not find is for the front end to report. */
function withIncludes(program: Source, read: (path: string) => Source | undefined): Source[] {
  const { includes } = formatOf(program) as CircuitFormat;
  const found = new Map([[normalize(program.path), program]]);
  for (const { path: from, text } of found.values()) {
    for (const match of includes ? text.matchAll(includes) : []) {
      const name = match.slice(1).find((group) => group !== undefined);
      if (name === undefined) continue;
      for (const path of placesOf(name, from, program)) {
        const source = found.get(path) ?? read(path);
        if (!source) continue;
        found.set(path, source);
        break;
      }
    }
  }
  return [...found.values()];
}

/** Adds the files on disk that circuits include. A worker that has no such files can then compile them too. */
export function readIncludes(sources: readonly Source[]): Source[] {
  const byPath = new Map(sources.map((source) => [normalize(source.path), source]));
  const isFile = (path: string): boolean => existsSync(path) && statOf(path).isFile();
  const read = (path: string): Source | undefined =>
    byPath.get(path) ?? (isFile(path) ? { path, text: readText(path) } : undefined);
  return [...new Set([...sources, ...sources.filter(formatOf).flatMap((circuit) => withIncludes(circuit, read))])];
}

export interface Circuit {
  readonly program: Source;
  readonly title: string;
  readonly frontEnd: CircuitFrontEnd;
  readonly options: CircuitOptions;
}

/** Undefined if the sources are Q#. Otherwise one of them must be a circuit that includes all the others. */
export function circuitOf(sources: readonly Source[], heapBytes: () => number): Circuit | undefined {
  const circuits = sources.filter(formatOf);
  if (circuits.length === 0) return undefined;
  const byPath = new Map(sources.map((source) => [normalize(source.path), source]));
  const includesAll = (one: Source): boolean => withIncludes(one, (path) => byPath.get(path)).length === byPath.size;
  const program = sources.length === 1 ? circuits[0] : circuits.find(includesAll);
  const { title, bundle } = formatOf(program ?? circuits[0]) as CircuitFormat;
  if (!program) {
    throw new UsageError(
      `${circuits[0].path} is a whole program in ${title}, so it cannot be compiled with other files.`,
    );
  }
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const frontEnd = require(join(distFolder, `${bundle}.js`)) as CircuitFrontEnd;
  const include = (name: string, from: string): Source | undefined =>
    placesOf(name, from, program).flatMap((path) => byPath.get(path) ?? [])[0];
  return { program, title, frontEnd, options: { include, heapBytes } };
}
