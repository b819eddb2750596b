import { EngineError, type EngineOptions } from "./state";

/** What did not fit. */
export interface Shortfall {
  readonly form: "dense" | "sparse";
  readonly qubits: number;
  readonly terms: number;
  readonly bytes: number;
  /** What the state's copies held at the time. */
  readonly heldByCopies: number;
}

function formatBytes(bytes: number): string {
  const units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB"];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${units[power]}`;
}

class OutOfMemory extends EngineError {
  constructor(
    message: string,
    readonly shortfall: Shortfall,
  ) {
    super("memory", message);
  }
}

/** A vector is refused at the first size that does not fit, which may be far below the size that it was heading for. */
export function withFullNeed(error: EngineError, liveQubits: number): string {
  if (!(error instanceof OutOfMemory)) return error.message;
  const { form, qubits, bytes } = error.shortfall;
  const full = bytes * 2 ** (liveQubits - qubits);
  if (form !== "dense" || full <= bytes) return error.message;
  const need = full < 2 ** 60 ? formatBytes(full) : "more memory than any machine has";
  return `${error.message} Entangling all ${liveQubits} live qubits would need ${need}.`;
}

/** The refusal of both back ends: what is needed, and what would help. */
export function outOfMemory(shortfall: Shortfall, options: EngineOptions): EngineError {
  const { form, qubits, terms, bytes, heldByCopies } = shortfall;
  const state =
    form === "dense"
      ? `A dense state of ${qubits} entangled qubits`
      : `A sparse state of ${terms.toLocaleString("en-US")} basis states over ${qubits} entangled qubits`;
  const overLimit = bytes + heldByCopies > options.maxMemory;
  const copies = heldByCopies > 0 ? `, of which copies for other shots hold ${formatBytes(heldByCopies)}` : "";
  const cause = overLimit ? `the limit is ${formatBytes(options.maxMemory)}${copies}` : "the system refused them";
  const remedies = [
    overLimit ? "raise --max-memory" : "free some memory",
    ...(form === "dense" && options.precision === "double" ? ["halve the need with --precision single"] : []),
    ...(options.simulator === "auto" ? [] : ["let --simulator auto choose the form"]),
    "entangle fewer qubits at a time",
  ];
  const help = new Intl.ListFormat("en", { type: "disjunction" }).format(remedies);
  return new OutOfMemory(`${state} needs ${formatBytes(bytes)}, but ${cause}. To run it, ${help}.`, shortfall);
}
