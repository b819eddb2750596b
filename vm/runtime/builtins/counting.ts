import { builtin, type BuiltinDefinition, type BuiltinTable } from "../../machine/runtime";
import { type Callable, type Int, unit, type Value } from "../../values";
import type { Counters } from "../counters";
import type { QuantumRuntime } from "../quantum-runtime";

function onCounters(
  signature: string,
  run: (counters: Counters, ...args: never[]) => Value | void,
): BuiltinDefinition<QuantumRuntime> {
  return builtin(signature, (runtime, ...args) => run(runtime.counters, ...args) ?? unit);
}

const startCounting = onCounters("(callable) -> Unit", (counters, callable: Callable) =>
  counters.startCountingCalls(callable),
);
const stopCounting = onCounters("(callable) -> Int", (counters, callable: Callable) =>
  counters.stopCountingCalls(callable),
);

export const countingBuiltins: BuiltinTable<QuantumRuntime> = {
  StartCountingOperation: startCounting,
  StartCountingFunction: startCounting,
  StopCountingOperation: stopCounting,
  StopCountingFunction: stopCounting,
  StartCountingQubits: onCounters("() -> Unit", (counters) => counters.startCountingQubits()),
  StopCountingQubits: onCounters("() -> Int", (counters) => counters.stopCountingQubits()),
  StartWatchingQubits: onCounters("(Int, String) -> Unit", (counters, limit: Int, message: string) =>
    counters.startWatching(undefined, Number(limit), message),
  ),
  StartWatchingCalls: onCounters(
    "(Int, callable, String) -> Unit",
    (counters, limit: Int, callable: Callable, message: string) =>
      counters.startWatching(callable, Number(limit), message),
  ),
  StopWatchingQubits: onCounters("() -> Unit", (counters) => counters.stopWatching("qubits")),
  StopWatchingCalls: onCounters("() -> Unit", (counters) => counters.stopWatching("calls")),
};
