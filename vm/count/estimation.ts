// The built-ins of `Std.ResourceEstimation` and `Std.Memory`, which do nothing in a simulation.
import { Gate } from "../bytecode/gates";
import { builtin, type BuiltinDefinition, type BuiltinTable } from "../machine/runtime";
import { reserve } from "../meter";
import { gateStep } from "../runtime/steps";
import { type Int, type Qubit, unit } from "../values";
import { invalid } from "./blocks";
import type { Counter } from "./counter";
import { LeastFrequentlyUsed, LeastRecentlyUsed, ManualMemory } from "./memory";
import type { CountingRuntime } from "./runtime";
import { type Amount, Figure, figureOf, plus } from "./tally";

/** `AuxQubitCount`, `TCount` and their kin give these numbers. */
const estimateKinds = 6;
const psspcLayout = 1;

function account(counter: Counter, estimates: readonly (readonly [Int, Int])[], layout: Int, qubits: Qubit[]): void {
  if (layout !== psspcLayout) throw invalid(`the layout must be PSSPCLayout(), not ${layout}`);
  const sums = new Array<Amount>(estimateKinds).fill(0);
  for (const [kind, amount] of estimates) {
    if (kind < 0 || kind >= estimateKinds) throw invalid(`there is no kind of estimate with the number ${kind}`);
    if (amount < 0) throw invalid(`an estimate cannot be negative: ${amount}`);
    sums[Number(kind)] = plus(sums[Number(kind)], amount);
  }
  const [auxiliaryCount, t, rotations, rotationDepth, ccz, measurements] = sums;
  const ids = qubits.map((qubit) => counter.qubits.idOf(qubit));
  counter.checkRoom(Number(auxiliaryCount));
  const auxiliaries = Array.from({ length: Number(auxiliaryCount) }, () => counter.allocate().id);
  counter.blocks.account({ t, rotations, rotationDepth, ccz, measurements }, ids, auxiliaries);
  for (const id of auxiliaries) counter.release(id);
}

function tallyWrites({ tally }: Counter, each: number, table: readonly (readonly boolean[])[]): void {
  let ones = 0;
  for (const entry of table) {
    reserve(entry.length);
    for (let i = 0; i < entry.length; i++) ones += +(entry[i] === true);
  }
  tally.add(figureOf(gateStep(Gate.X, [1], [0])), each * ones);
  // They share their control, so they follow one another.
  tally.add(Figure.Depth, each * ones);
}

/** Only the first call counts. */
function enableMemory(counter: Counter, capacity: Int, strategy: Int): void {
  if (capacity < 0) throw invalid(`the compute capacity cannot be negative: ${capacity}`);
  const Strategy = [LeastRecentlyUsed, LeastFrequentlyUsed, ManualMemory][Number(strategy)];
  if (Strategy === undefined) throw invalid(`there is no memory strategy with the number ${strategy}`);
  counter.memory ??= new Strategy(counter.tally.ran, Number(capacity));
}

function hint(
  parameters: string,
  run: (counter: Counter, ...args: never[]) => void,
): BuiltinDefinition<CountingRuntime> {
  return builtin(`(${parameters}) -> Unit`, ({ counter }, ...args) => {
    run(counter, ...args);
    return unit;
  });
}

export const estimationBuiltins: BuiltinTable<CountingRuntime> = {
  IsResourceEstimating: builtin("() -> Bool", () => true),
  LookUpEstimates: builtin("(String, Int) -> Bool", ({ counter }, name: string, variant: Int) =>
    counter.blocks.beginCaching(name, variant),
  ),
  StoreEstimates: hint("", ({ blocks }) => blocks.endCaching()),
  BeginRepeatedBlock: hint("Int", ({ blocks }, count: Int) => blocks.beginRepeat(count)),
  EndRepeatedBlock: hint("", ({ blocks }) => blocks.endRepeat()),
  AddEstimates: hint("(Int, Int)[], Int, Qubit[]", account),
  TallyWrites: hint("Int, Bool[][]", tallyWrites),
  EnableMemory: hint("Int, Int", enableMemory),
  LoadFromMemory: hint("Qubit", ({ manualMemory, qubits }, qubit: Qubit) => manualMemory?.load(qubits.idOf(qubit))),
  StoreInMemory: hint("Qubit", ({ manualMemory, qubits }, qubit: Qubit) => manualMemory?.store(qubits.idOf(qubit))),
};
