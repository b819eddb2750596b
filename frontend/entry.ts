// Decides what a run starts with.
import { attributeArgument } from "./check/attributes";
import type { Script } from "./check/bodies";
import type { CallableDeclaration } from "./check/declarations";
import type { Program } from "./check/program";
import { didYouMean } from "./check/spelling";
import { Abort } from "./diagnostics";
import { forEntryExpression } from "./dialect";
import type { SourceFile, Span } from "./source";
import { wordLiterals } from "./syntax/literals";
import { parseFile } from "./syntax/parser";
import type { Block } from "./syntax/tree";

type Entry = CallableDeclaration | Script;

/** What an entry can name: a program's root package, or a session. */
export interface EntryScope {
  readonly program: Program;
  readonly callables: readonly CallableDeclaration[];
  readonly scripts: readonly Script[];
  isVariable?(name: string): boolean;
  checkEntry(block: Block): Script | undefined;
}

/** Undefined after an error has been reported. `home` is where to report the lack of a default entry. */
export function findEntry(scope: EntryScope, text: string | undefined, home: Span): Entry | undefined {
  if (text === undefined) return defaultEntry(scope, home);
  const file = entryFile(scope.program, text);
  const name = text.trim();
  // A namespace that comes from a file's name can hold any character.
  const isName =
    !scope.isVariable?.(name.split(".")[0]) &&
    (scope.callables.some(({ qualifiedName }) => qualifiedName === name) || looksLikeName(name));
  return isName ? namedEntry(scope, name, { file, start: 0, end: text.length }) : expressionEntry(scope, file);
}

function looksLikeName(name: string): boolean {
  return /^[\p{L}_][\p{L}\p{N}\p{M}_]*(?:\.[\p{L}\p{N}\p{M}_]+)*$/u.test(name) && !wordLiterals.has(name);
}

function entryFile({ options }: Program, text: string): SourceFile {
  return { path: "<entry>", text, dialect: forEntryExpression(options.dialect), isLibrary: false };
}

function defaultEntry(scope: EntryScope, home: Span): Entry | undefined {
  const { program, scripts, callables } = scope;
  if (scripts.length > 1) {
    const message = "several files have statements outside any callable";
    const hint = `the first is ${scripts[0].definition.span.file.path}`;
    throw new Abort(scripts[1].definition.span, { code: "AmbiguousEntry", message, hint });
  }
  if (scripts.length === 1) return scripts[0];
  const marked = callables.filter(({ item }) => attributeArgument(item, "EntryPoint"));
  const candidates = marked.length > 0 ? marked : callables.filter(({ name }) => name === "Main");
  if (candidates.length > 0) return onlyOne(candidates, "the program has several entry points");
  if (program.options.snippet) return expressionEntry(scope, entryFile(program, "()"));
  const hint = `mark one with \`@EntryPoint()\`, name it \`Main\`, or choose it with --entry${someOf(callables)}`;
  throw new Abort(home, { code: "NoEntry", message: "the program has no entry point", hint });
}

function namedEntry({ callables }: EntryScope, name: string, span: Span): Entry {
  const exact = callables.filter(({ qualifiedName }) => qualifiedName === name);
  const found = exact.length > 0 ? exact : callables.filter(({ qualifiedName }) => qualifiedName.endsWith(`.${name}`));
  if (found.length > 0) return onlyOne(found, `several callables are named \`${name}\``);
  const names = callables.flatMap((callable) => [callable.name, callable.qualifiedName]);
  const hint = didYouMean(name, names) ?? `give a callable's name or an expression${someOf(callables)}`;
  throw new Abort(span, { code: "NoEntry", message: `the program has no callable \`${name}\``, hint });
}

function someOf(callables: readonly CallableDeclaration[]): string {
  const names = callables.slice(0, 8).map(({ name }) => name);
  return names.length === 0 ? "" : `; there is ${names.join(", ")}${callables.length > names.length ? ", …" : ""}`;
}

function onlyOne(candidates: readonly CallableDeclaration[], ambiguity: string): CallableDeclaration {
  const [first, second] = candidates;
  if (second) {
    const message = `${ambiguity}: ${candidates.map(({ qualifiedName }) => qualifiedName).join(", ")}`;
    const hint = `choose one, as in --entry ${first.qualifiedName}`;
    throw new Abort(second.item.name.span, { code: "AmbiguousEntry", message, hint });
  }
  if (first.item.typeParameters.length === 0) return first;
  const message = `\`${first.name}\` has type parameters, so it cannot be an entry point`;
  throw new Abort(first.item.name.span, { code: "GenericEntry", message, hint: "call it from an entry expression" });
}

function expressionEntry(scope: EntryScope, file: SourceFile): Entry | undefined {
  const { reporter } = scope.program;
  const [part, extra] = parseFile(file, reporter);
  if (reporter.errorCount > 0) return undefined;
  if (!part?.script || extra) {
    const message = "an entry is a callable's name or an expression";
    throw new Abort({ file, start: 0, end: file.text.length }, { code: "Syntax", message });
  }
  const items = part.items.map((item) => ({ kind: "item", item }) as const);
  const script = scope.checkEntry({ ...part.script, statements: [...items, ...part.script.statements] });
  return reporter.errorCount === 0 ? script : undefined;
}
