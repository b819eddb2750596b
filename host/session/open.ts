// Checks a session's options, and compiles its project.
import { SessionCompiler } from "../../frontend/session";
import type { Constant } from "../../vm/bytecode/program";
import { heapBytes } from "../compilation";
import { compile } from "../compile";
import { UsageError } from "../errors";
import { invalid, isObject, rejectUnknownOptions, resolveSeed, simulationOptionNames } from "../options";
import { Runner } from "./runner";
import { Session } from "./session";
import type { SessionOptions } from "./types";

const optionNames = ["path", "sources", "dialect", "languageFeatures", "config", "seed", "intrinsics"];

export async function openSession(options: SessionOptions): Promise<Session> {
  rejectUnknownOptions(options, [...optionNames, ...simulationOptionNames]);
  const { path, sources, dialect, languageFeatures = [], config, seed, ...settings } = options;
  if (path !== undefined && sources !== undefined)
    throw new UsageError("Give a session 'path' or 'sources', not both.");
  if (!Array.isArray(languageFeatures)) invalid("languageFeatures", "a list of names", languageFeatures);
  const compilerSettings = { heapBytes, languageFeatures, config: resolveConfig(config) };
  const runner = new Runner(settings, resolveSeed(seed));

  const isEmpty = path === undefined && Object.keys(sources ?? []).length === 0;
  const project = await compile(path ?? { sources: sources ?? [] }, {
    dialect: dialect ?? (isEmpty ? "modern" : undefined),
  });
  const { checked } = project.compilation;
  if (!checked.program) throw new UsageError("A session is made of Q#, so it cannot start from a circuit file.");
  return new Session(new SessionCompiler(checked, compilerSettings), runner);
}

function resolveConfig(config: SessionOptions["config"] = {}): Map<string, Constant> | undefined {
  if (!isObject(config)) invalid("config", "an object", config);
  const entries = Object.entries(config);
  for (const [name, value] of entries) {
    if (["number", "bigint", "boolean", "string"].includes(typeof value)) continue;
    invalid(`The configured value '${name}'`, "a number, true, false or text", value);
  }
  return entries.length > 0 ? new Map(entries) : undefined;
}
