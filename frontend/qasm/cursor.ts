// The tokens of OpenQASM. They are lexed as the parser asks for them and forgotten behind it, whatever a file's length.
import moo from "moo";
import { Abort, type Reporter } from "../diagnostics";
import type { SourceFile } from "../source";
import { Cursor } from "../syntax/cursor";
import type { Token, TokenKind } from "../syntax/lexer";

const assignable = "+ - * / % & | ^ << >> **".split(" ");
const symbols = [
  ...assignable.flatMap((operator) => [operator, `${operator}=`]),
  ..."== != <= >= < > = -> ++ && || ! ~ @ : ; , ( ) [ ] { } #dim #pragma".split(" "),
];

// Unicode classes are slow to compile, so a name takes any other character and is vetted afterwards.
const letter = "A-Za-z_\\u00a1-\\u167f\\u1681-\\u1fff\\u2070-\\u2fff\\u3001-\\ufefe\\uff00-\\uffff";
const digits = "[0-9][0-9_]*";
const exponent = `[eE][+-]?${digits}`;

/** Each file that is being read has a lexer of its own, and all share the compiled rules. */
type Template = moo.Lexer & { clone(): moo.Lexer };
let template: Template | undefined;

function buildLexer(): moo.Lexer {
  return moo.compile({
    space: { match: /\s+/, lineBreaks: true },
    // `$0` is a physical qubit.
    name: new RegExp(`[${letter}][${letter}0-9]*|\\$[0-9]+`),
    double: new RegExp(`(?:${digits}\\.[0-9_]*|\\.${digits})(?:${exponent})?|${digits}${exponent}`),
    int: new RegExp(`0[xX][0-9a-fA-F][0-9a-fA-F_]*|0[bB][01][01_]*|0o[0-7][0-7_]*|${digits}`),
    comment: { match: /\/\/[^\r\n]*|\/\*[^]*?\*\//, lineBreaks: true },
    unclosedComment: { match: /\/\*[^]*/, lineBreaks: true, type: () => "invalid" },
    symbol: symbols,
    string: /"[^"\r\n]*"|'[^'\r\n]*'/,
    unclosedString: /["']/,
    invalid: { match: /[^]/, lineBreaks: true },
  });
}

/** Tokens that are behind the parser are dropped once there are this many. */
const keptTokens = 256;

export class QasmCursor extends Cursor {
  private readonly lexer = (template ??= buildLexer() as Template).clone();
  /** Where the next token that is not in the window is to be looked for. */
  private unread = 0;
  /** Where the lexer's text starts in the file; -1 once it has lost its place. */
  private origin = -1;
  private sinceMark = 0;

  /** No statement may have more than `tokenLimit` tokens, since its tree must fit in the heap. */
  constructor(
    file: SourceFile,
    reporter: Reporter,
    private readonly tokenLimit = Infinity,
    private readonly window: Token[] = [],
  ) {
    super(file, window, reporter);
  }

  /** A place in the text from which the next token is the first. */
  get offset(): number {
    return this.position < this.window.length ? this.window[this.position].start : this.unread;
  }

  seek(offset: number): void {
    if (offset === this.offset) return;
    if (this.position < this.window.length) this.window.length = this.position;
    this.unread = offset;
    this.origin = -1;
  }

  override get token(): Token {
    return this.position < this.window.length ? this.window[this.position] : this.peek(0);
  }

  override peek(ahead = 1): Token {
    const { window } = this;
    if (this.position > keptTokens) {
      window.splice(0, this.position - 1);
      this.position = 1;
    }
    while (window.length <= this.position + ahead) window.push(this.lex());
    return window[this.position + ahead];
  }

  /** Starts the count of a statement's tokens. What is still held of earlier ones weighs as much as `held` tokens. */
  mark(held: number): void {
    this.sinceMark = held;
  }

  count(tokens: number, start: number): void {
    if ((this.sinceMark += tokens) > this.tokenLimit) throw this.tooLong(start);
  }

  /** Passes over the rest of the line, which need not be made of tokens. */
  skipLine(): void {
    const lineEnd = /[\r\n]|$/g;
    lineEnd.lastIndex = this.token.start;
    this.seek((lineEnd.exec(this.file.text) as RegExpExecArray).index);
  }

  override unexpected(wanted: string, hint?: string): Abort {
    const { kind, text } = this.token;
    if (kind !== "invalid") return super.unexpected(wanted, hint);
    if (text.startsWith("/*")) return new Abort(this.here(), { code: "Syntax", message: "this comment has no `*/`" });
    // The hints are for Q#.
    return new Abort(this.here(), { ...super.unexpected(wanted).problem, hint: undefined });
  }

  private lex(): Token {
    if (this.origin < 0) this.lexer.reset(this.file.text.slice((this.origin = this.unread)));
    for (let token = this.lexer.next(); token; token = this.lexer.next()) {
      const { type, text } = token;
      if (type === "space" || type === "comment") continue;
      const start = this.origin + token.offset;
      this.unread = start + text.length;
      this.count(1, start);
      const isOdd =
        type === "name" && /[\u0080-\uffff]/.test(text) && !/^[\p{L}\p{Nl}_][\p{L}\p{N}\p{M}_]*$/u.test(text);
      return { kind: isOdd ? "invalid" : (type as TokenKind), text, start };
    }
    return { kind: "end", text: "", start: this.file.text.length };
  }

  private tooLong(start: number): Abort {
    const message = `this statement is too long: the limit is ${this.tokenLimit.toLocaleString("en-US")} tokens`;
    const hint = "NODE_OPTIONS=--max-old-space-size=<MiB> raises it";
    return new Abort({ file: this.file, start, end: start }, { code: "ProgramTooLarge", message, hint });
  }
}
