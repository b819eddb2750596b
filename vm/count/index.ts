// Logical counts. The program's classical code runs as ever, on the same machine, but its gates go to a counter in
// place of a state. So it may be as wide as it likes, and takes a few nanoseconds a gate.
import type { Bytecode } from "../bytecode/program";
import { Machine, Status } from "../machine/machine";
import { Program } from "../machine/program";
import type { Failure } from "../run-types";
import type { GateStep } from "../runtime/steps";
import { Tracer } from "../runtime/tracer";
import { countBuiltins } from "./builtins";
import type { Counter } from "./counter";
import { CountingRuntime, type CountSettings } from "./runtime";
import { type Amount, Figure, nativeGates, plus } from "./tally";
import type { Count, Counts } from "./types";

/** A program keeps its translated code, so the next count of the same bytecode starts warm. */
const linked = new WeakMap<Bytecode, Program<CountingRuntime>>();

/** After a failure or a stop, the figures cover what had run. */
export function countResources(bytecode: Bytecode, settings: CountSettings): Counts & { readonly failure?: Failure } {
  const { intrinsics } = settings;
  const program =
    (!intrinsics && linked.get(bytecode)) || new Program(bytecode, { builtins: countBuiltins, intrinsics });
  if (!intrinsics) linked.set(bytecode, program);
  const runtime = new CountingRuntime(bytecode, settings);
  const machine = new Machine(program, runtime, settings.args);
  const failed = machine.run() === Status.Failed;
  return { ...summarize(runtime.counter), ...(failed && { failure: machine.failure }) };
}

function summarize({ tally, schedule, qubits, memory, manualMemory }: Counter): Counts {
  const total = (figure: Figure): Count => written(tally.total(figure));
  const gates = nativeGates.map((gate, i) => [gate, tally.total(Figure.FirstGate + i)] as const);
  const named = gates.filter(([, amount]) => amount > 0).map(([gate, amount]) => [nameOf(gate), written(amount)]);
  named.push(["M", total(Figure.M)], ["Reset", total(Figure.Reset)]);
  return {
    numQubits: manualMemory ? manualMemory.mostInCompute + manualMemory.mostInMemory : qubits.extent,
    tCount: total(Figure.T),
    rotationCount: total(Figure.Rotations),
    rotationDepth: schedule.layers.withRotation,
    cczCount: total(Figure.Ccz),
    ccixCount: 0,
    measurementCount: total(Figure.Measurements),
    ...(memory && {
      numComputeQubits: memory.mostInCompute,
      readFromMemoryCount: total(Figure.MemoryReads),
      writeToMemoryCount: total(Figure.MemoryWrites),
    }),
    gates: written(gates.reduce<Amount>((sum, [, amount]) => plus(sum, amount), 0)),
    depth: total(Figure.Depth),
    tDepth: total(Figure.TDepth),
    cczDepth: total(Figure.CczDepth),
    counts: Object.fromEntries(named.filter(([, count]) => count !== 0)),
  };
}

function written(amount: Amount): Count {
  return typeof amount === "number" ? amount : String(amount);
}

/** The name that a trace gives it. */
function nameOf(gate: GateStep): string {
  const tracer = new Tracer(undefined);
  [...gate.controls, ...gate.targets].forEach((wire) => tracer.allocated(wire));
  tracer.record(gate);
  return Object.keys(tracer.summary().counts)[0];
}
