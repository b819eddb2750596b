// Tokens are the same in every dialect: the parser decides which words are keywords and which forms it accepts.
import moo from "moo";

export type TokenKind =
  | "name"
  | "typeParameter"
  | "int"
  | "bigint"
  | "double"
  | "string"
  | "unclosedString"
  | "interpolationStart"
  | "interpolationText"
  | "interpolationEnd"
  | "symbol"
  | "invalid"
  | "end";

export interface Token {
  readonly kind: TokenKind;
  readonly text: string;
  readonly start: number;
}

const assignable = ["+", "-", "*", "/", "%", "^", "&&&", "|||", "^^^", "<<<", ">>>", "&&", "||"];
const symbols = [
  ...assignable.flatMap((operator) => [operator, `${operator}=`]),
  ..."== != <= >= < > = -> => ... .. . :: : ; , ( ) [ ] ? | ! ~~~ @".split(" "),
];

// Unicode classes are slow to compile, so a name takes any other character and is vetted afterwards.
const letter = "A-Za-z_\\u00a1-\\u167f\\u1681-\\u1fff\\u2070-\\u2fff\\u3001-\\ufefe\\uff00-\\uffff";
const word = `[${letter}][${letter}0-9]*`;
const digits = "[0-9][0-9_]*";
const exponent = `[eE][+-]?${digits}`;
const integer = `(?:0[xX][0-9a-fA-F_]+|0[bB][01_]+|0[oO][0-7_]+|${digits})`;

let lexer: moo.Lexer | undefined;

function buildLexer(): moo.Lexer {
  return moo.states({
    code: {
      space: { match: /[\s\u200b]+/, lineBreaks: true },
      comment: /\/\/[^\r\n]*/,
      name: new RegExp(word),
      typeParameter: new RegExp(`'${word}`),
      double: new RegExp(
        `(?:(?:${digits}\\.(?!\\.)[0-9_]*|\\.${digits})(?:${exponent})?|${digits}${exponent})(?:i\\b)?`,
      ),
      bigint: new RegExp(`${integer}[lL]\\b`),
      int: new RegExp(integer),
      interpolationStart: { match: '$"', push: "interpolation" },
      quote: { match: '"', push: "string" },
      open: { match: "{", push: "code", type: () => "symbol" },
      close: { match: "}", pop: 1, type: () => "symbol" },
      symbol: symbols,
      invalid: { match: /[^]/, lineBreaks: true },
    },
    // Strings are read in pieces: one pattern for a whole string would overflow the regex stack on a long one.
    string: {
      endQuote: { match: '"', pop: 1 },
      stringText: { match: /[^"\\]+|\\[^]?/, lineBreaks: true },
    },
    interpolation: {
      interpolationEnd: { match: '"', pop: 1 },
      open: { match: "{", push: "code", type: () => "symbol" },
      interpolationText: { match: /[^"\\{]+|\\[^]?/, lineBreaks: true },
    },
  });
}

/** The tokens of `text[start..end)`, closed by an `end` token. It stops short once it has `limit` of them. */
export function tokenize(text: string, start = 0, end = text.length, limit = Infinity): Token[] {
  lexer ??= buildLexer();
  lexer.reset(text.slice(start, end));
  lexer.setState("code");
  const tokens: Token[] = [];
  let quote = -1;
  for (let token = lexer.next(); token && tokens.length < limit; token = lexer.next()) {
    const at = start + token.offset;
    switch (token.type) {
      case "space":
      case "comment":
      case "stringText":
        break;
      case "quote":
        quote = at;
        break;
      case "endQuote":
        tokens.push({ kind: "string", text: text.slice(quote, at + 1), start: quote });
        quote = -1;
        break;
      default:
        tokens.push({ kind: vetted(token.type as TokenKind, token.text), text: token.text, start: at });
    }
  }
  if (quote >= 0) tokens.push({ kind: "unclosedString", text: '"', start: quote });
  tokens.push({ kind: "end", text: "", start: end });
  return tokens;
}

function vetted(kind: TokenKind, text: string): TokenKind {
  if (kind !== "name" || !/[\u0080-\uffff]/.test(text)) return kind;
  return /^[\p{L}\p{Nl}_][\p{L}\p{N}\p{M}\p{Pc}]*$/u.test(text) ? kind : "invalid";
}
