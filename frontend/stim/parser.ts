// Reads Stim's circuit format a line at a time: `NAME[tag](numbers) targets`, `REPEAT n {` and `}`.
import moo from "moo";
import type { Axis } from "../../vm/bytecode/gates";
import { maxRegisterSize } from "../circuit/limits";
import { Abort } from "../diagnostics";
import type { SourceFile, Span } from "../source";

export interface Target extends Span {
  /** `rec` has the k of `rec[-k]` as its value. */
  readonly kind: "number" | "rec" | "sweep" | Axis;
  readonly value: number;
  readonly isInverted: boolean;
  /** A `*` comes before it. */
  readonly isFactor: boolean;
}

export interface Instruction {
  /** In capitals. It is `}` for the end of a block. */
  readonly name: string;
  /** That of the name. */
  readonly span: Span;
  readonly args: readonly number[];
  readonly targets: readonly Target[];
  readonly opensBlock: boolean;
  /** For a correlated error, the `ELSE_CORRELATED_ERROR`s that follow it with nothing between. */
  readonly alternatives: readonly Instruction[];
}

const common = { space: /[ \t\uFEFF]+/, comment: /#[^\r\n]*/ };
const newline = { match: /[\r\n]/, lineBreaks: true, next: "line" };
// Any other word is an error, and so is a target that runs on into the next.
const other = /[^ \t\r\n]+/;
const lexer = moo.states({
  line: { ...common, newline, name: { match: /[A-Za-z]\w*/, next: "targets" }, close: "}", other },
  targets: {
    ...common,
    newline,
    target: /(?:!?[XYZxyz]?\d+|rec\[-\d+\]|sweep\[\d+\])(?![^ \t\r\n#*{])/,
    star: "*",
    tag: /\[[^\]\r\n]*\]/,
    args: /\([^)\r\n]*\)/,
    open: { match: "{", next: "line" },
    other,
  },
});

const alternative = "ELSE_CORRELATED_ERROR";
const decimal = /^[ \t]*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[ \t]*$/;

export function syntaxError(span: Span, message: string, hint?: string): Abort {
  return new Abort(span, { code: "Syntax", message, hint });
}

export class Parser {
  private token: moo.Token | undefined;

  constructor(private readonly file: SourceFile) {
    this.token = lexer.reset(file.text).next();
  }

  /** Undefined at the end of the file. After an error it goes on with the next line. */
  next(): Instruction | undefined {
    if (this.nextWord() === undefined) return undefined;
    try {
      const first = this.instruction();
      if (first.name !== "E" && !first.name.endsWith("CORRELATED_ERROR")) return first;
      const alternatives: Instruction[] = [];
      while (this.nextWord()?.toUpperCase() === alternative) alternatives.push(this.instruction());
      const opener = alternatives.find(({ opensBlock }) => opensBlock);
      return opener ?? { ...first, alternatives };
    } catch (error) {
      while (this.token !== undefined && !this.is("newline")) this.take();
      throw error;
    }
  }

  private nextWord(): string | undefined {
    while (this.is("space") || this.is("newline") || this.is("comment")) this.take();
    return this.token?.text;
  }

  private instruction(): Instruction {
    const span = this.here();
    if (this.is("close"))
      return { name: this.take(), span, args: [], targets: [], opensBlock: false, alternatives: [] };
    if (!this.is("name")) throw this.unexpected("the name of an instruction");
    const name = this.take().toUpperCase();
    if (this.is("tag")) this.take();
    const args = this.is("args") ? this.numbers() : [];
    const targets: Target[] = [];
    let star: Span | undefined;
    while (this.token !== undefined && !this.is("newline") && !this.is("open")) {
      if (this.is("target")) {
        targets.push(this.target(star !== undefined, name === "REPEAT"));
        star = undefined;
      } else if (this.is("star") && star === undefined && targets.length > 0) star = this.here();
      else if (this.is("args")) throw syntaxError(this.here(), "the parentheses must come straight after the name");
      else if (!this.is("space") && !this.is("comment")) {
        throw this.unexpected("a target, such as `5`, `!5`, `X5`, `rec[-1]` or `sweep[0]`");
      }
      this.take();
    }
    if (star !== undefined) throw syntaxError(star, "a `*` must have a Pauli target on each side");
    const opensBlock = this.is("open");
    if (opensBlock) this.take();
    return { name, span, args, targets, opensBlock, alternatives: [] };
  }

  private numbers(): number[] {
    const { file, start } = this.here();
    const inner = this.take().slice(1, -1);
    let end = start;
    return inner.split(",").map((text) => {
      const span = { file, start: end + 1, end: (end += text.length + 1) };
      // Stim reads an empty place as 0.
      if ((decimal.test(text) || text.trim() === "") && Number.isFinite(Number(text))) return Number(text);
      throw syntaxError(span, `expected a finite number, found \`${excerpt(text.trim())}\``);
    });
  }

  private target(isFactor: boolean, isCount: boolean): Target {
    const { text, offset: start } = this.token as moo.Token;
    const isInverted = text[0] === "!";
    const first = text[Number(isInverted)];
    const kind = first <= "9" ? "number" : first === "r" ? "rec" : first === "s" ? "sweep" : first.toUpperCase();
    const value = Number(kind === "number" && !isInverted ? text : /\d+/.exec(text)?.[0]);
    const target = { file: this.file, start, end: start + text.length, kind, value, isInverted, isFactor } as Target;
    if (value < maxRegisterSize || kind === "rec" || isCount) return target;
    const limit = `${maxRegisterSize.toLocaleString("en-US")} ${kind === "sweep" ? "sweep bits" : "qubits"}`;
    throw new Abort(target, { code: "ProgramTooLarge", message: `this number is too large: the limit is ${limit}` });
  }

  private is(type: string): boolean {
    return this.token?.type === type;
  }

  private take(): string {
    const { text } = this.token as moo.Token;
    this.token = lexer.next();
    return text;
  }

  private here(): Span {
    const { offset, text } = this.token as moo.Token;
    return { file: this.file, start: offset, end: offset + text.length };
  }

  private unexpected(wanted: string): Abort {
    return syntaxError(this.here(), `expected ${wanted}, found \`${excerpt((this.token as moo.Token).text)}\``);
  }
}

/** Whether an `ELSE_CORRELATED_ERROR` is parted from the correlated error before it. */
export function hasBrokenChains(file: SourceFile): boolean {
  if (!new RegExp(alternative, "i").test(file.text)) return false;
  const parser = new Parser(file);
  try {
    for (let line = parser.next(); line; line = parser.next()) if (line.name === alternative) return true;
  } catch (error) {
    // The next reading reports it.
    if (!(error instanceof Abort)) throw error;
  }
  return false;
}

export function excerpt(text: string): string {
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}
