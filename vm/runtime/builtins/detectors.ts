import { RunError } from "../../errors";
import { builtin, type BuiltinTable } from "../../machine/runtime";
import { type Int, unit, type Value } from "../../values";
import type { QuantumRuntime } from "../quantum-runtime";

const MOST_OBSERVABLES = 2 ** 16;

function observable(runtime: QuantumRuntime, index: Value, results: Value): Value {
  runtime.mapped(index, (own) => {
    if ((own as Int) >= 0 && (own as Int) < MOST_OBSERVABLES) return 0;
    const message = `the index of an observable must be from 0 to ${MOST_OBSERVABLES - 1}, not ${own}`;
    throw new RunError("InvalidObservable", message);
  });
  runtime.device.record?.addToObservable(index, results, runtime.device.shots);
  return unit;
}

/** They do nothing unless the run samples. */
export const detectorBuiltins: BuiltinTable<QuantumRuntime> = {
  Detector: builtin(
    "(Result[]) -> Unit",
    ({ device }, results: Value) => (device.record?.addDetector(results, device.shots), unit),
    "columns",
  ),
  Observable: builtin("(Int, Result[]) -> Unit", observable, "columns"),
  RecordResult: builtin(
    "(Result) -> Unit",
    ({ device }, result: Value) => (device.record?.measured(result, device.shots), unit),
    "columns",
  ),
};
