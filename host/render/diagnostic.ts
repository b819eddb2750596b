import type { Diagnostic } from "../../frontend/api";

/** Of a longer line, only this much is shown on each side of the fault. */
const context = 60;
const longestLine = 160;

/** The place, code and message, then the source line with a caret, then any hint. */
export function renderDiagnostic(diagnostic: Diagnostic): string {
  const { severity, code, message, hint, path, line, column } = diagnostic;
  const place = line > 0 ? `${path}:${line}:${column}` : path;
  return [
    `${place && `${place}: `}${severity}[${code}]: ${message}`,
    ...(diagnostic.sourceLine.trim() === "" ? [] : excerpt(diagnostic)),
    ...(hint ? [`  hint: ${hint}`] : []),
  ].join("\n");
}

function excerpt({ line, column, length, sourceLine }: Diagnostic): string[] {
  const start = Math.max(0, column - 1);
  const long = sourceLine.length > longestLine;
  const end = start + (long ? Math.min(length, context) : length);
  const from = long ? Math.max(0, start - context) : 0;
  const to = long ? end + context : sourceLine.length;
  const before = (from > 0 ? "..." : "") + printable(sourceLine.slice(from, start));
  const fault = printable(sourceLine.slice(start, end));
  const after = printable(sourceLine.slice(end, to)) + (to < sourceLine.length ? "..." : "");
  const gutter = `  ${line}`;
  return [
    `${gutter} | ${before}${fault}${after}`.trimEnd(),
    `${" ".repeat(gutter.length)} | ${" ".repeat(width(before))}${"^".repeat(Math.max(1, width(fault)))}`,
  ];
}

/** A tab has no fixed width, and control characters would act on the terminal. */
function printable(text: string): string {
  return text
    .replaceAll("\t", "    ")
    .replaceAll("\r", "")
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, "\ufffd");
}

/** Terminal cells: none for a combining mark, and two for East Asian characters and emoji. */
function width(text: string): number {
  const visible = text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, "");
  const wide = visible.match(
    /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/gu,
  );
  return [...visible].length + (wide?.length ?? 0);
}
