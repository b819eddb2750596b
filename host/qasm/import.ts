// OpenQASM for a session: the Q# that declares it, and the linking of its code into whatever calls it.
import type { Diagnostic } from "../../frontend/api";
import type { CheckedImport, ImportForm } from "../../frontend/circuit/api";
import { heapBytes } from "../compilation";
import { CompileError, UsageError } from "../errors";
import { invalid, oneOf } from "../options";
import { circuitOf, readIncludes } from "../project/circuits";
import { withoutByteOrderMark } from "../project/text";

export interface ImportOptions {
  /** Shown in diagnostics. It must end in `.qasm`. */
  readonly path?: string;
  /** That of the operation. Default: `program`. */
  readonly name?: string;
  /** Default: `operation`. */
  readonly as?: ImportForm["as"];
  /** What the text includes is read from beside its path. */
  readonly readIncludes?: boolean;
}

export type ImportedCircuit = NonNullable<CheckedImport["imported"]> & { readonly warnings: readonly Diagnostic[] };

let imports = 0;

/** Throws a CompileError. */
export function importOpenQasm(text: string, options: ImportOptions): ImportedCircuit {
  const { name = "program", path = `${name}.qasm` } = options;
  if (typeof text !== "string") invalid("The code", "text", text);
  if (typeof name !== "string" || !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) invalid("name", "a name of Q#", name);
  if (typeof path !== "string") invalid("path", "text", path);
  const form = { as: oneOf("as", options.as ?? "operation", ["operation", "file", "fragments"]), name, id: ++imports };
  const sources = [{ path, text: withoutByteOrderMark(text) }];
  const circuit = circuitOf(options.readIncludes ? readIncludes(sources) : sources, heapBytes);
  if (!circuit?.frontEnd.checkForImport) throw new UsageError(`The path ${path} must end in .qasm.`);
  const { dialect, diagnostics, imported } = circuit.frontEnd.checkForImport(circuit.program, circuit.options, form);
  if (!imported) throw new CompileError(diagnostics, dialect);
  return { ...imported, warnings: diagnostics };
}
