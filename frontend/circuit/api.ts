// What the host gives to the front end of a circuit format, and gets back.
import type { Bytecode } from "../../vm/bytecode/program";
import type { CheckedProgram, Source } from "../api";

export interface CircuitOptions {
  /** The file that another, at the path `from`, includes under this name. */
  include(name: string, from: string): Source | undefined;
  /** The size of the JavaScript heap. It is asked for only by large programs. */
  heapBytes(): number;
}

/** How a circuit is made callable from Q#. */
export interface ImportForm {
  /**
   * `operation`: one that takes the inputs and then the qubits as declared. `file`: one in the namespace `qasm_import`
   * that takes the inputs and has qubits of its own. `fragments`: a callable or a variable for each of its own.
   */
  readonly as: "operation" | "file" | "fragments";
  readonly name: string;
  /** Tells this import's stand-ins from those of any other. */
  readonly id: number;
}

export interface CheckedImport extends Pick<CheckedProgram, "dialect" | "diagnostics"> {
  /** Absent after an error. */
  readonly imported?: {
    /** Q# whose callables are stand-ins for the circuit's code. */
    readonly qsharp: string;
    /** Puts that code in place of whichever stand-ins a Q# program has. */
    link(bytecode: Bytecode): Bytecode;
  };
}

/** The exports of a format's bundle. */
export interface CircuitFrontEnd {
  check(source: Source, options: CircuitOptions): CheckedProgram;
  checkForImport?(source: Source, options: CircuitOptions, form: ImportForm): CheckedImport;
}
