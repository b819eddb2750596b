// The tokens of all of a program's files. They are the same in every dialect, so all attempts share them.
import type { CheckOptions, Package, Source } from "./api";
import { Abort } from "./diagnostics";
import { modern } from "./dialect";
import { bytesPerToken } from "./limits";
import { tokenize, type Token } from "./syntax/lexer";

/** Any heap holds this many, and asking for its size costs start-up time. */
const fewTokens = 50_000;

function sourcesOf(root: Package): Source[] {
  const packages = new Set([root]);
  for (const { dependencies } of packages) dependencies?.forEach((dependency) => packages.add(dependency));
  return [...packages].flatMap(({ sources }) => sources);
}

export function lexAll(root: Package, { heapBytes }: CheckOptions): Map<Source, readonly Token[]> {
  const sources = sourcesOf(root);
  const isSmall = sources.reduce((sum, { text }) => sum + text.length, 0) <= fewTokens;
  const limit = isSmall || !heapBytes ? Infinity : Math.floor(heapBytes() / bytesPerToken);
  const lexed = new Map<Source, readonly Token[]>();
  let left = limit;
  for (const source of sources) {
    const tokens = tokenize(source.text, 0, source.text.length, left);
    lexed.set(source, tokens);
    left -= tokens.length;
    if (left >= 0) continue;
    const start = tokens.at(-2)?.start ?? 0;
    const message = `the program is too large to compile: the limit is ${limit.toLocaleString("en-US")} tokens`;
    const hint = "NODE_OPTIONS=--max-old-space-size=<MiB> raises it";
    const file = { ...source, dialect: modern, isLibrary: false };
    throw new Abort({ file, start, end: start }, { code: "ProgramTooLarge", message, hint });
  }
  return lexed;
}
