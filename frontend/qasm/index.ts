// OpenQASM 2 and 3: source text in; diagnostics and bytecode out. Each statement is parsed, checked and emitted before
// the next is read, so a file's length costs only its bytecode.
import type { CheckedProgram, Source } from "../api";
import type { CheckedImport, CircuitOptions, ImportForm } from "../circuit/api";
import { checkedCircuit } from "../circuit/builder";
import { Reporter } from "../diagnostics";
import type { Dialect } from "../dialect";
import { QasmCursor } from "./cursor";
import { openqasm2, openqasm3 } from "./dialects";
import { importOf } from "./import";
import { Program } from "./program";

export function check(source: Source, options: CircuitOptions): CheckedProgram {
  const file = { path: source.path, text: source.text, dialect: versionOf(source), isLibrary: false };
  return checkedCircuit(file, (reporter) => {
    const program = new Program(file, options, reporter);
    return program.readAll() ? program.finish() : undefined;
  });
}

export function checkForImport(source: Source, options: CircuitOptions, form: ImportForm): CheckedImport {
  const file = { path: source.path, text: source.text, dialect: versionOf(source), isLibrary: false };
  let imported: CheckedImport["imported"];
  const { dialect, diagnostics } = checkedCircuit(file, (reporter) => {
    const program = new Program(file, options, reporter);
    if (program.readAll()) imported = importOf(program, form, { file, start: 0, end: 0 });
    return undefined;
  });
  return { dialect, diagnostics, imported };
}

/** A file that states no version is in 3, unless it opens by including the library of 2. */
function versionOf(source: Source): Dialect {
  const cursor = new QasmCursor({ ...source, dialect: openqasm3, isLibrary: false }, new Reporter());
  return /^(OPENQASM 2|include .qelib1\.inc)/.test(`${cursor.token.text} ${cursor.peek().text}`)
    ? openqasm2
    : openqasm3;
}
