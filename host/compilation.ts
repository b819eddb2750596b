import { readFileSync } from "node:fs";
import { join } from "node:path";
import { check, isDialectName } from "../frontend";
import type { CheckedProgram, Library, LibraryIndex, Package } from "../frontend/api";
import type { Bytecode } from "../vm/bytecode/program";
import { CompileError, UsageError } from "./errors";
import { late } from "./late";
import { invalid } from "./options";
import { distFolder } from "./paths";
import { circuitOf } from "./project/circuits";

/** All that a compilation depends on. */
export interface Project {
  readonly root: Package;
  /** Detected from the text if absent. */
  readonly dialect?: string;
  readonly snippet?: boolean;
}

/** Enough for a program's entry points; a loop over entry expressions must not fill the heap. */
const cachedEntries = 64;

/** A checked program, which emits each entry once. The constructor throws a CompileError. */
export class Compilation {
  private readonly entries = new Map<string, Bytecode>();

  constructor(
    readonly project: Project,
    readonly checked: CheckedProgram = checkProject(project),
  ) {}

  /** For a session, whose names change their meanings. */
  forgetEntries(): void {
    this.entries.clear();
  }

  bytecode(entry?: string, { intrinsics }: { readonly intrinsics?: object } = {}): Bytecode {
    if (entry !== undefined && (typeof entry !== "string" || entry.trim() === "")) {
      invalid("entry", "a callable's name or a Q# expression", entry);
    }
    const hasHost = intrinsics !== undefined;
    const key = `${hasHost} ${entry ?? ""}`;
    let bytecode = this.entries.get(key);
    if (!bytecode) {
      bytecode = this.emit(entry, hasHost);
      if (this.entries.size === cachedEntries) this.entries.delete(this.entries.keys().next().value as string);
      this.entries.set(key, bytecode);
    }
    return bytecode;
  }

  private emit(entry: string | undefined, hasHost: boolean): Bytecode {
    const emitted = this.checked.emit(entry, hasHost);
    if ("bytecode" in emitted) return emitted.bytecode;
    // A wrong name is the caller's fault rather than the program's.
    const wrongName = emitted.diagnostics.find(({ code }) => code === "NoEntry" || code === "AmbiguousEntry");
    if (entry !== undefined && wrongName)
      throw new UsageError([wrongName.message, wrongName.hint ?? []].flat().join("\n  hint: "));
    throw new CompileError(emitted.diagnostics, this.checked.dialect);
  }
}

function checkProject({ root, dialect, snippet }: Project): CheckedProgram {
  if (dialect !== undefined && !isDialectName(dialect)) {
    invalid("dialect", "modern, classic, 2018 or a version from 0.1 to 0.28", dialect);
  }
  const circuit = snippet ? undefined : circuitOf(root.sources, heapBytes);
  if (circuit && dialect !== undefined) {
    throw new UsageError(`${circuit.program.path} is in ${circuit.title}, and only Q# takes a dialect.`);
  }
  const checked = circuit
    ? circuit.frontEnd.check(circuit.program, circuit.options)
    : check(root, { library: standardLibrary(), dialect, snippet, heapBytes });
  if (checked.diagnostics.some(({ severity }) => severity === "error")) {
    throw new CompileError(checked.diagnostics, checked.dialect);
  }
  return checked;
}

export function heapBytes(): number {
  return late("node:v8").getHeapStatistics().heap_size_limit;
}

let library: Library | undefined;

/** The build copies the libraries beside their index, so the two always match. */
export function standardLibrary(): Library {
  if (!library) {
    const texts = new Map<string, string>();
    const read = (path: string): string => {
      const text = texts.get(path) ?? readFileSync(join(distFolder, "library", path), "utf8");
      texts.set(path, text);
      return text;
    };
    library = { index: JSON.parse(read("index.json")) as LibraryIndex, read };
  }
  return library;
}
