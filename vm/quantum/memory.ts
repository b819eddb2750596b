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
  return new EngineError("memory", `${state} needs ${formatBytes(bytes)}, but ${cause}. To run it, ${help}.`);
}
