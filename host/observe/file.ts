// Splits a Hamiltonian file into terms: a JSON list, a term a line, or what OpenFermion prints.
import { messageOf, UsageError } from "../errors";
import { readText } from "../project/text";
import type { GivenTerms } from "./terms";

export function readHamiltonianFile(path: string): GivenTerms {
  const text = readText(path).replace(/\r\n?/g, "\n");
  const terms = text.trimStart().startsWith("[") ? readJson(path, text) : readLines(path, text);
  if (terms.items.length === 0) throw new UsageError(`${path} has no terms.`);
  return terms;
}

function readJson(path: string, text: string): GivenTerms {
  const placeAt = (offset: number): string => `${path}:${text.slice(0, offset).split("\n").length}`;
  try {
    return { items: JSON.parse(text) as unknown[], placeOf: (index) => placeAt(offsetOfItem(text, index)) };
  } catch (error) {
    const offset = /position (\d+)/.exec(messageOf(error))?.[1];
    const reason = messageOf(error).replace(/\s+/g, " ");
    throw new UsageError(`${offset === undefined ? path : placeAt(Number(offset))}: this is not JSON: ${reason}.`);
  }
}

/** Where an item of the outermost list begins, in text that is valid JSON. */
function offsetOfItem(text: string, wanted: number): number {
  let depth = 0;
  let item = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|\S/g)) {
    if (depth === 1 && item === wanted) return index;
    if (token === "[" || token === "{") depth++;
    else if (token === "]" || token === "}") depth--;
    else if (token === "," && depth === 1) item++;
  }
  return 0;
}

function readLines(path: string, text: string): GivenTerms {
  const items: [coefficient: string, product: string][] = [];
  const lines: number[] = [];
  text.split("\n").forEach((line, index) => {
    const content = line.replace(/(#|\/\/).*/, "").trim();
    // OpenFermion's files begin with the operator's class.
    if (content === "QubitOperator:") return;
    for (const term of content.split(/(?<=\])\s*\+/)) {
      if (term === "") continue;
      items.push(splitTerm(term.trim()));
      lines.push(index + 1);
    }
  });
  return { items, placeOf: (index) => `${path}:${lines[index]}` };
}

function splitTerm(term: string): [coefficient: string, product: string] {
  const coefficient = /^(?:\([^)]*\)|(?:[+-] +)?[^\s[*]*)/.exec(term)?.[0] ?? "";
  const rest = term.slice(coefficient.length).replace(/^\s*\*?\s*|\s\+$/g, "");
  return [coefficient, /^\[(.*)\]$/.exec(rest)?.[1] ?? rest];
}
