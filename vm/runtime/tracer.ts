import { Gate } from "../bytecode/gates";
import type { Trace, TracedOperation } from "../run-types";
import { Pauli } from "../values";

/** Tallies the circuit of one shot, in memory that grows with its width alone. It is given ids, and passes on wires. */
export class Tracer {
  private readonly counts = new Map<string, number>();
  private gates = 0;
  private measurements = 0;
  private depth = 0;
  private recorded = 0;
  private heard = 0;
  /** By id. A relabelling permutes them. */
  private readonly wires: number[] = [];
  /** By wire, the length of the longest chain that ends there. */
  private readonly depths: number[] = [];

  constructor(private readonly onOperation: ((operation: TracedOperation) => void) | undefined) {}

  /** The shot starts again. The listener hears nothing twice. */
  rewind(): void {
    this.counts.clear();
    this.gates = this.measurements = this.depth = this.recorded = this.wires.length = this.depths.length = 0;
  }

  allocated(id: number): void {
    if (id < this.wires.length) return;
    this.wires.push(id);
    this.depths.push(0);
  }

  relabel(a: number, b: number): void {
    [this.wires[a], this.wires[b]] = [this.wires[b], this.wires[a]];
  }

  record(operation: TracedOperation): void {
    const targets = operation.targets.map((id) => this.wires[id]);
    const controls = "controls" in operation ? operation.controls.map((id) => this.wires[id]) : undefined;
    const wires = controls === undefined ? targets : [...controls, ...targets];
    // A global phase is no part of a circuit's cost.
    if (wires.length > 0) this.tally(operation, wires);
    if (++this.recorded <= this.heard) return;
    this.heard++;
    this.onOperation?.(controls === undefined ? { ...operation, targets } : { ...operation, targets, ...{ controls } });
  }

  summary(): Trace {
    const { counts, gates, measurements, depth } = this;
    const tCount = (counts.get("T") ?? 0) + (counts.get("Tdg") ?? 0);
    return { counts: Object.fromEntries(counts), gates, measurements, tCount, depth, width: this.wires.length };
  }

  private tally(operation: TracedOperation, wires: readonly number[]): void {
    const name = nameOf(operation);
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
    if (operation.kind === "measure") this.measurements++;
    else if (operation.kind !== "reset") this.gates++;
    let depth = 0;
    for (const wire of wires) depth = Math.max(depth, this.depths[wire] + 1);
    for (const wire of wires) this.depths[wire] = depth;
    this.depth = Math.max(this.depth, depth);
  }
}

function nameOf(operation: TracedOperation): string {
  switch (operation.kind) {
    case "gate":
      return prefix(operation.controls) + Gate[operation.gate] + (operation.adjoint ? "dg" : "");
    case "exp":
      return prefix(operation.controls) + (operation.targets.length === 0 ? "Phase" : "Exp");
    case "unitary":
      return prefix(operation.controls) + "Unitary";
    case "measure":
      return operation.paulis.length === 1 && operation.paulis[0] === Pauli.Z ? "M" : "Measure";
    case "reset":
      return "Reset";
  }
}

function prefix(controls: readonly number[]): string {
  return controls.length > 2 ? `C${controls.length}` : "C".repeat(controls.length);
}
