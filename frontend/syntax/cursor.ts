import { Abort, type Problem, type Reporter } from "../diagnostics";
import type { Dialect } from "../dialect";
import { maxNesting } from "../limits";
import type { SourceFile, Span } from "../source";
import type { Token } from "./lexer";
import type { Name, Path } from "./tree";

// Where parsing resumes after an error.
export const itemKeywords: ReadonlySet<string> = new Set(
  "function operation newtype struct open import export internal namespace".split(" "),
);
export const statementKeywords: ReadonlySet<string> = new Set([
  ...itemKeywords,
  ..."let mutable use using for while repeat within return".split(" "),
]);

/** The QDK reserves these words everywhere, and ketvm knows them by their place. */
const contextualKeywords = new Set("Adj Ctl as auto distribute intrinsic invert is self".split(" "));

const closers = new Set([")", "]", "}"]);
const openers = new Set(["(", "[", "{"]);

/** The parser's place in a file's tokens. */
export class Cursor {
  readonly dialect: Dialect;
  position = 0;
  depth = 0;
  /** In the index of a `w/`, where `<-` is the arrow and not "less than minus". */
  inUpdateIndex = false;

  constructor(
    readonly file: SourceFile,
    private readonly tokens: readonly Token[],
    readonly reporter: Reporter,
  ) {
    this.dialect = file.dialect;
  }

  get token(): Token {
    return this.tokens[this.position];
  }

  get atEnd(): boolean {
    return this.token.kind === "end";
  }

  peek(ahead = 1): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.token;
    if (token.kind !== "end") this.position++;
    return token;
  }

  at(text: string): boolean {
    return this.token.text === text;
  }

  /** Whether the next two tokens are these, with no space between them. */
  atPair(first: string, second: string): boolean {
    return this.at(first) && this.peek().text === second && this.peek().start === this.token.start + first.length;
  }

  eat(text: string): boolean {
    if (!this.at(text)) return false;
    this.position++;
    return true;
  }

  expect(text: string): void {
    if (!this.eat(text)) throw this.unexpected(`\`${text}\``);
  }

  /** A missing semicolon at the end of a line is reported, and parsing goes on. */
  expectSemicolon(): void {
    if (this.eat(";")) return;
    const end = this.previousEnd();
    const endsLine = this.at("}") || this.atEnd || /[\r\n]/.test(this.file.text.slice(end, this.token.start));
    if (!endsLine) throw this.unexpected("`;`");
    this.reporter.error({ file: this.file, start: end, end: end + 1 }, "MissingSemicolon", "expected `;`");
  }

  /** The current word, if this dialect reserves it. */
  get keyword(): string | undefined {
    const { kind, text } = this.token;
    return kind === "name" && this.dialect.keywords.has(text) ? text : undefined;
  }

  get atName(): boolean {
    return this.token.kind === "name" && this.keyword === undefined;
  }

  name(): Name {
    if (!this.atName) throw this.unexpected("a name");
    const span = this.here();
    return { text: this.next().text, span };
  }

  /** A name that is given its meaning here. */
  newName(): Name {
    const name = this.name();
    if (contextualKeywords.has(name.text)) {
      this.reporter.tolerate(name.span, "ReservedName", `\`${name.text}\` is a keyword`, "choose another name");
    }
    return name;
  }

  /** Called where no declaration starts. */
  checkNoDocComment(): void {
    const from = this.previousEnd();
    const found = /^[ \t]*\/\/\/(?!\/)/m.exec(this.file.text.slice(from, this.token.start));
    if (!found) return;
    const end = from + found.index + found[0].length;
    const span = { file: this.file, start: end - 3, end };
    this.reporter.tolerate(span, "FloatingDocComment", "no declaration follows this `///` comment", "write `//`");
  }

  path(): Path {
    const path = [this.name()];
    while (this.at(".") && this.peek().kind === "name") {
      this.next();
      path.push(this.name());
    }
    return path;
  }

  /** Items up to and including `closer`. A separator may follow the last. */
  list<T>(closer: string, parse: () => T, separators: readonly string[] = [","]): { items: T[]; trailing: boolean } {
    const items: T[] = [];
    let trailing = false;
    while (!this.eat(closer)) {
      if (items.length > 0 && !trailing) throw this.unexpected(`\`${separators[0]}\` or \`${closer}\``);
      items.push(parse());
      trailing = separators.includes(this.token.text);
      if (trailing) this.next();
    }
    return { items, trailing };
  }

  /** What follows a `(`: one item alone is only grouped, and any other number makes a tuple. */
  group<T>(parse: () => T, tuple: (items: T[]) => T): T {
    const { items, trailing } = this.nested(() => this.list(")", parse));
    return items.length === 1 && !(trailing && this.dialect.modernForms) ? items[0] : tuple(items);
  }

  /** Whether `text` stands directly inside the parentheses that open here. */
  parenthesesHold(text: string): boolean {
    if (!this.at("(")) return false;
    for (let ahead = 1, depth = 1; depth > 0 && this.peek(ahead).kind !== "end"; ahead++) {
      const token = this.peek(ahead);
      if (depth === 1 && token.text === text) return true;
      depth += nestingChange(token);
    }
    return false;
  }

  /** The token after the brackets that open `ahead` tokens on. */
  afterBrackets(ahead: number): Token {
    let depth = 0;
    do depth += nestingChange(this.peek(ahead++));
    while (depth > 0 && this.peek(ahead).kind !== "end");
    return this.peek(ahead);
  }

  deepen(): void {
    if (++this.depth <= maxNesting) return;
    const message = `the code is nested more than ${maxNesting} levels deep`;
    throw new Abort(this.here(), { code: "TooDeep", message, hint: "name the inner parts with `let`" });
  }

  nested<T>(parse: () => T): T {
    const depth = this.depth;
    this.deepen();
    const result = parse();
    this.depth = depth;
    return result;
  }

  /** Parses ahead, and goes back if that fails or gives undefined. `parse` must report nothing itself. */
  attempt<T>(parse: () => T | undefined): T | undefined {
    const { position, depth } = this;
    try {
      const result = parse();
      if (result !== undefined) return result;
    } catch (error) {
      if (!(error instanceof Abort)) throw error;
    }
    this.position = position;
    this.depth = depth;
    return undefined;
  }

  /** On a syntax error, reports it and skips to where the next statement or declaration is likely to start. */
  recover<T>(parse: () => T, resumesAt: ReadonlySet<string>): T | undefined {
    const { position: start, depth, inUpdateIndex } = this;
    const result = this.reporter.guard(parse);
    if (result !== undefined) return result;
    this.depth = depth;
    this.inUpdateIndex = inUpdateIndex;
    let braces = 0;
    for (let index = start; index < this.position; index++) braces += braceChange(this.tokens[index]);
    while (!this.atEnd) {
      const moved = this.position > start;
      if (braces <= 0 && moved && (this.at("}") || resumesAt.has(this.keyword ?? ""))) break;
      const token = this.next();
      braces += braceChange(token);
      const continues = this.at("else") || this.at("elif") || this.at("until") || this.at("apply");
      if (braces <= 0 && (token.text === ";" || (token.text === "}" && !continues && !this.at('"')))) break;
    }
    return undefined;
  }

  here(): Span {
    const { start, text } = this.token;
    return { file: this.file, start, end: start + text.length };
  }

  /** From `start` to the end of the last token taken. */
  since(start: number): Span {
    return { file: this.file, start, end: Math.max(start, this.previousEnd()) };
  }

  private previousEnd(): number {
    const previous = this.tokens[this.position - 1];
    return previous ? previous.start + previous.text.length : 0;
  }

  /** Reports a form that belongs to another era, unless this dialect `allows` it. */
  requireForm(allows: boolean, span: Span, form: string, hint?: string): void {
    if (!allows) this.reporter.error(span, "WrongDialect", `${form} is not part of ${this.dialect.title}`, hint);
  }

  unexpected(wanted: string, hint?: string): Abort {
    const { kind, text } = this.token;
    if (kind === "invalid") return new Abort(this.here(), invalidCharacter(text));
    if (kind === "unclosedString") {
      return new Abort(this.here(), { code: "UnclosedString", message: "this string has no closing quote" });
    }
    const shown = text.length > 30 ? `${text.slice(0, 30)}…` : text;
    const found = kind === "end" ? "the end of the text" : `${this.keyword ? "the keyword " : ""}\`${shown}\``;
    const span = kind === "end" ? this.since(this.previousEnd()) : this.here();
    return new Abort(span, { code: "Syntax", message: `expected ${wanted}, found ${found}`, hint });
  }
}

function nestingChange({ kind, text }: Token): number {
  return kind === "symbol" ? Number(openers.has(text)) - Number(closers.has(text)) : 0;
}

function braceChange(token: Token): number {
  return token.text === "{" || token.text === "}" ? nestingChange(token) : 0;
}

const lookalikes: readonly (readonly [RegExp, string])[] = [
  [/[“”„‟]/, 'this is a curly quote; Q# needs the straight one, `"`'],
  [/[‘’]/, "this is a curly apostrophe; Q# needs the straight one, `'`"],
  [/[‐-―−]/, "this is a typographic dash; Q# needs the plain one, `-`"],
  [/…/, "this is an ellipsis character; Q# needs three dots, `...`"],
  [/'/, 'strings take double quotes, `"`'],
  [/&/, "use `and` for Bools, and `&&&` for bits"],
  [/#/, "comments start with `//`"],
];

function invalidCharacter(text: string): Problem {
  const character = /[^\p{L}\p{N}\p{M}_]/u.exec(text)?.[0] ?? text[0];
  const codePoint = `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  return {
    code: "InvalidCharacter",
    message: `unexpected character ${/\p{C}/u.test(character) ? codePoint : `\`${character}\` (${codePoint})`}`,
    hint: lookalikes.find(([pattern]) => pattern.test(character))?.[1],
  };
}
