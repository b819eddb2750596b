/** Text cut at its brackets and commas. What the leaves mean is up to the type that is expected. */
export type Literal = string | readonly Literal[] | { readonly [field: string]: Literal };

const maxDepth = 200;
const closers: Readonly<Record<string, string>> = { "[": "]", "(": ")", "{": "}" };
const token = /\s*(?:(?:new\s+[^\s{}]+\s*(?=\{))?([[\](){},;=:])|"((?:[^"\\]|\\.)*)"|([^[\](){},;=:"]+)|$)/sy;
const escapes: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** Reads arrays, tuples and structs as Q# or JSON writes them. Undefined if the text is malformed. */
export function parseLiteral(text: string): Literal | undefined {
  let position = 0;
  let mark: string | undefined;
  let leaf: string | undefined;

  function advance(): void {
    token.lastIndex = position;
    const match = token.exec(text);
    mark = match ? match[1] : "?";
    leaf = match?.[2]?.replace(/\\(u[\da-f]{4}|.)/gis, unescape) ?? match?.[3]?.trimEnd();
    position = token.lastIndex;
  }

  function accept(...marks: string[]): boolean {
    const found = mark !== undefined && marks.includes(mark);
    if (found) advance();
    return found;
  }

  function value(depth: number): Literal | undefined {
    const [first, opener] = [leaf, mark ?? ""];
    advance();
    if (first !== undefined) return first;
    const closer = closers[opener];
    if (closer === undefined || depth > maxDepth) return undefined;
    const entries: [string, Literal][] = [];
    while (!accept(closer)) {
      const name = opener === "{" ? value(depth + 1) : "";
      if (typeof name !== "string" || (opener === "{" && !accept("=", ":"))) return undefined;
      const item = value(depth + 1);
      if (item === undefined || !(accept(",", ";") || mark === closer)) return undefined;
      entries.push([name, item]);
    }
    return opener === "{" ? Object.fromEntries(entries) : entries.map(([, item]) => item);
  }

  advance();
  const literal = value(0);
  return mark === undefined && leaf === undefined ? literal : undefined;
}

function unescape(_: string, code: string): string {
  return code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (escapes[code] ?? code);
}
