// The built-ins that an export treats in its own way.
import { builtin, type BuiltinDefinition, type BuiltinTable } from "../machine/runtime";
import { quantumBuiltins } from "../runtime/builtins";
import { dumpNames } from "../runtime/builtins/dumps";
import type { QuantumRuntime } from "../runtime/quantum-runtime";
import { Boxed, type Pauli, type Qubit, Result, unit, type Value } from "../values";
import type { StimEngine } from "./engine";
import { NEVER, type Polynomial, sum, Unknown, unknownCondition, where } from "./symbols";
import { inexpressible, pauliTargets } from "./writer";

type Definition = BuiltinDefinition<QuantumRuntime>;
type Qubits = readonly Qubit[];
type Terms = readonly (readonly [probability: number, paulis: readonly Pauli[]])[];

function parityOf(results: Value): Polynomial {
  if (!Array.isArray(results) || results.some((result) => result instanceof Unknown)) return unknownCondition();
  return results.reduce(
    (all: Polynomial, result) =>
      sum(
        all,
        where(result, (side) => side === Result.One),
      ),
    NEVER,
  );
}

/** It has the signature of the usual built-in, and may call that. */
function instead(
  name: string,
  run: (runtime: QuantumRuntime, usual: (...args: Value[]) => Value, ...args: never[]) => Value,
): BuiltinTable<QuantumRuntime> {
  const usual: Definition = quantumBuiltins[name];
  const bind: Definition["bind"] = (site) => {
    const bound = usual.bind(site) as (runtime: QuantumRuntime, ...args: Value[]) => Value;
    return (runtime, ...args) => run(runtime, (...given) => bound(runtime, ...given, unit), ...args);
  };
  return { [name]: { ...usual, bind } };
}

export function exportBuiltins(engine: StimEngine): BuiltinTable<QuantumRuntime> {
  const silent = (name: string): [string, Definition] => [
    name,
    { ...quantumBuiltins[name], inLockstep: "message", bind: () => () => unit },
  ];
  return {
    ...quantumBuiltins,
    ...Object.fromEntries([...dumpNames].map(silent)),
    ...instead("Detector", (_, __, results: Value) => (engine.annotate("DETECTOR", parityOf(results)), unit)),
    ...instead("Observable", (_, usual, index: Value, results: Value) => {
      if (index instanceof Boxed) throw inexpressible("the index of an observable depends on a result");
      usual(index, unit);
      engine.annotate(`OBSERVABLE_INCLUDE(${index})`, parityOf(results));
      return unit;
    }),
    ...instead("PauliObservable", (runtime, _, index: number, paulis: readonly Pauli[], qubits: Qubits) => {
      engine.annotate(`OBSERVABLE_INCLUDE(${index})`, NEVER, pauliTargets(paulis, runtime.qubits.distinctIds(qubits)));
      return unit;
    }),
    ...instead("MeasureProduct", (_, usual, paulis: Value, qubits: Value, flip: number, inverted: boolean) => {
      engine.inverts = inverted;
      return usual(paulis, qubits, flip, false);
    }),
    ...instead("HeraldedError", (runtime, _, terms: Terms, qubits: Qubits) => {
      if (qubits.length !== 1 || terms.length !== 4 || terms[0][1][0] !== 0) {
        throw inexpressible("a chain of correlated errors has other instructions between its parts");
      }
      const faults = terms.map(([probability, paulis]) => ({ probability, paulis }));
      return engine.herald(faults, runtime.qubits.idOf(qubits[0]));
    }),
    // A herald is among Stim's measurements already.
    RecordResult: builtin(
      "(Result) -> Unit",
      (_, result: Value) => (result instanceof Boxed || engine.pad(result === Result.One), unit),
      "columns",
    ),
  };
}
