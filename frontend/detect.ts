// Guesses a program's dialect from its tokens.
import type { Diagnostic, LibraryIndex } from "./api";
import type { Token } from "./syntax/lexer";

type Marker = "2018" | "modern" | "old" | "bareBody" | "emptyTupleType" | "unit" | "namespace";

const oldNamespaces = new Set(
  "Arithmetic Preparation Oracles Characterization Bitwise Primitive Extensions Chemistry MachineLearning Simulation".split(
    " ",
  ),
);
const typeStart = /^(?:'.*|Int|BigInt|Double|Bool|String|Qubit|Result|Pauli|Range|Unit)$/;
const beforeStatement = new Set(["", ";", "{", "}"]);
const beforeOperand = new Set(["", "(", "[", ",", "=", "==", "!=", ";", "{", "if", "elif", "until", "return"]);

/** The last versions before library signatures changed, and before `set a[i] = x` went. */
const earlierClassics = ["0.18", "0.5"];

/** The dialects to try, the likeliest first. `mayBeClassic` is asked once text with no namespace has failed as modern. */
export function* likelyDialects(files: readonly (readonly Token[])[], mayBeClassic: () => boolean): Iterable<string> {
  const markers = new Set<Marker>();
  let lacksNamespace = false;
  for (const tokens of files) {
    const own = markersOf(tokens);
    for (const marker of own) markers.add(marker);
    lacksNamespace ||= tokens.length > 1 && !own.has("namespace");
  }
  if (markers.has("2018")) return yield "2018";
  if (markers.has("modern")) return yield "modern";

  const like2018 = !markers.has("unit") && (markers.has("bareBody") || markers.has("emptyTupleType"));
  const older = like2018 ? ["2018", "classic"] : ["classic"];
  if (markers.has("old")) return yield* [...older, ...earlierClassics];
  if (!lacksNamespace) return yield* [...older, "modern", ...earlierClassics];
  yield "modern";
  if (mayBeClassic()) yield "classic";
}

/** Whether a name that was unknown is one that only the classic libraries have. */
export function lacksClassicName(diagnostics: readonly Diagnostic[], { files }: LibraryIndex): boolean {
  const unknown = new Set(
    diagnostics.flatMap(({ code, sourceLine, column, length }) =>
      code === "UnknownName" ? [sourceLine.slice(column - 1, column - 1 + length)] : [],
    ),
  );
  const namesIn = (wanted: string): string[] =>
    files.flatMap(({ set, names }) => (set === wanted ? names.map(([name]) => name) : []));
  for (const name of namesIn("std")) unknown.delete(name);
  return namesIn("classic").some((name) => unknown.has(name));
}

function markersOf(tokens: readonly Token[]): Set<Marker> {
  const markers = new Set<Marker>();
  const text = (index: number): string => tokens[index]?.text ?? "";
  const open: string[] = [];
  tokens.forEach((token, at) => {
    const [previous, next] = [text(at - 1), text(at + 1)];
    const mark = (marker: Marker, condition = true): void => void (condition && markers.add(marker));
    if (token.kind === "bigint") mark("old", token.text.endsWith("l"));
    if (token.kind === "double") mark("old", token.text.startsWith("."));
    if (token.kind !== "name" && token.kind !== "symbol") return;
    switch (token.text) {
      case "(":
      case "[":
      case "{":
        return void open.push(token.text === "(" && previous === "for" ? "for (" : token.text);
      case ")":
      case "]":
      case "}":
        return void open.pop();
      case ";":
        return mark("2018", open.at(-1) === "[" && closesArray(tokens, at));
      case "auto":
      case "self":
        return mark("2018", (previous === "adjoint" || previous === "controlled") && next !== ";");
      case "import":
      case "export":
      case "struct":
        return mark("modern", tokens[at + 1].kind === "name" && startsItem(previous));
      case "Std":
        return mark("modern", next === "." && previous !== "." && previous !== "namespace");
      case "Test":
        return mark(text(at + 2) === ")" ? "modern" : "old", previous === "@");
      case "body":
        mark("old", next === "{");
        return mark("bareBody", next === "{");
      case ":":
        mark("old", next === "Adjoint" || next === "Controlled");
        return mark("emptyTupleType", next === "(" && text(at + 2) === ")");
      case "Unit":
        return mark("unit");
      case "namespace":
        return mark("namespace");
      case "using":
      case "borrowing":
        return mark("old", beforeStatement.has(previous) && (next === "(" || text(at + 2) === "="));
      case "in":
        return mark("old", open.at(-1) === "for (");
      case "new":
        return mark("old", makesArray(tokens, at));
      case "&&":
      case "||":
        return mark("old");
      case "!":
        return mark("old", beforeOperand.has(previous));
      case "<":
        return mark("old", text(at - 2) !== "function" && text(at - 2) !== "operation" && startsType(tokens, at + 1));
      case "Quantum":
        return mark(
          "old",
          previous === "." &&
            text(at - 2) === "Microsoft" &&
            text(at - 3) === "open" &&
            oldNamespaces.has(text(at + 2)),
        );
    }
  });
  return markers;
}

function startsItem(previous: string): boolean {
  return beforeStatement.has(previous) || previous === "internal";
}

/** Tells `[1; 2]` from a statement that lacks its `]`. */
function closesArray(tokens: readonly Token[], at: number): boolean {
  let depth = 0;
  for (let index = at + 1; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text === "[") depth++;
    else if (text === "]" && depth-- === 0) return true;
    else if (text === "=" || text === "}") return false;
    else if (text === ";" && depth === 0 && index - at > 1000) return true;
  }
  return false;
}

function makesArray(tokens: readonly Token[], at: number): boolean {
  let index = at + 1;
  while (tokens[index].kind === "name" && tokens[index + 1].text === ".") index += 2;
  return tokens[index].text === "(" || tokens[index + 1]?.text === "[";
}

function startsType(tokens: readonly Token[], at: number): boolean {
  let index = at;
  while (tokens[index].text === "(") index++;
  return typeStart.test(tokens[index].text);
}
