// A short cut for the statement that long files consist of: `name(angles) a[1], b, $2;`. It gives the same tree as
// parse-statements.ts from three or four matches instead of a dozen tokens, and leaves anything else to that parser.
import type { Span } from "../source";
import type { QasmCursor } from "./cursor";
import { parseList } from "./parse-expressions";
import type { Expression, Statement } from "./tree";

const head = /(\s*)([A-Za-z_]\w*)(?:(\()(?=[^;{]*;)| )/y;
/** Too short to be past 2^53 if it is whole. */
const number = / ?(-?)(\d{1,15}(\.\d+(?:e[+-]?\d+)?)?)([,)])/y;
const operand = /( ?)([A-Za-z_]\w*|\$\d+)(?:\[(\d{1,9})\])?([,;])/y;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Undefined, with the cursor where it was, if the next statement has another form. */
export function parseFlat(cursor: QasmCursor): Statement | undefined {
  const { file, dialect, offset: from } = cursor;
  const { text } = file;
  const span = (start: number, end: number): Span => ({ file, start, end });
  const first = matchAt(head, text, from);
  if (!first || dialect.keywords.has(first[2])) return undefined;
  const start = from + first[1].length;
  const name = { text: first[2], span: span(start, start + first[2].length) };
  let offset = head.lastIndex;

  const args: Expression[] = [];
  for (let isOpen = first[3] !== undefined; isOpen;) {
    const match = matchAt(number, text, offset);
    if (!match) {
      cursor.seek(offset);
      args.push(...parseList(cursor, ")"));
      offset = cursor.offset;
      break;
    }
    offset = number.lastIndex;
    const [at, end] = [offset - 1 - match[2].length, offset - 1];
    const literal: Expression = { kind: match[3] ? "float" : "int", value: Number(match[2]), span: span(at, end) };
    args.push(match[1] ? { kind: "prefix", operator: "-", operand: literal, span: span(at - 1, end) } : literal);
    isOpen = match[4] === ",";
  }

  const operands: Expression[] = [];
  for (let match; (match = matchAt(operand, text, offset)) && !dialect.keywords.has(match[2]);) {
    const [at, bracket] = [offset + match[1].length, offset + match[1].length + match[2].length];
    offset = operand.lastIndex;
    const target: Expression = { kind: "name", text: match[2], span: span(at, bracket) };
    if (match[3] === undefined) operands.push(target);
    else {
      const index: Expression = { kind: "int", value: Number(match[3]), span: span(bracket + 1, offset - 2) };
      operands.push({ kind: "index", target, indices: [index], span: span(at, offset - 1) });
    }
    if (match[4] === ",") continue;
    cursor.seek(offset);
    cursor.count(2 + 2 * args.length + 5 * operands.length, start);
    return { kind: "apply", modifiers: [], name, args, duration: undefined, operands, span: span(start, offset) };
  }
  cursor.seek(from);
  return undefined;
}
