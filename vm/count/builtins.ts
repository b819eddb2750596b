// The built-ins that touch qubits or draw numbers, as they act when there is no state.
import { toInt } from "../arithmetic/int";
import { checkedSize } from "../arrays";
import { Gate, gateTable, qubitCount } from "../bytecode/gates";
import { Specialization } from "../bytecode/program";
import { RunError } from "../errors";
import { builtin, type BuiltinDefinition, type BuiltinSite, type BuiltinTable } from "../machine/runtime";
import { type Callable, type Int, Pauli, type Qubit, Result, unit, type Value } from "../values";
import { circuitOfExp, circuitOfMeasure } from "./circuits";
import { estimationBuiltins } from "./estimation";
import type { CountingRuntime } from "./runtime";

type Qubits = readonly Qubit[];
type Definition = BuiltinDefinition<CountingRuntime>;
type Table = BuiltinTable<CountingRuntime>;

function isAdjoint({ specialization }: BuiltinSite): boolean {
  return (specialization & Specialization.Adjoint) !== 0;
}

function checkLengths(name: string, paulis: readonly Pauli[], qubits: Qubits): void {
  if (paulis.length === qubits.length) return;
  throw new RunError("Fail", `${name} needs a Pauli for each qubit, but got ${paulis.length} for ${qubits.length}`);
}

function exp(
  runtime: CountingRuntime,
  paulis: readonly Pauli[],
  angle: number,
  qubits: Qubits,
  controls: Qubits,
): Value {
  checkLengths("Exp", paulis, qubits);
  if (paulis.includes(Pauli.I)) {
    qubits = qubits.filter((_, i) => paulis[i] !== Pauli.I);
    paulis = paulis.filter((pauli) => pauli !== Pauli.I);
  }
  runtime.apply(circuitOfExp(paulis, controls.length), angle, controls, qubits);
  return unit;
}

/** Each qubit of `current` takes the place of the one beside it in `updated`. */
function relabel({ qubits, counter }: CountingRuntime, current: Qubits, updated: Qubits): Value {
  const [takers, givers] = [qubits.distinctIds(current), qubits.distinctIds(updated)];
  const left = new Map(takers.map((taker, i) => [taker, givers[i]]));
  if (givers.length !== takers.length || givers.some((id) => !left.has(id))) {
    throw new RunError("RelabelingMismatch", "the two arrays of Relabel must hold the same qubits");
  }
  for (const [first, second] of left) {
    for (let [taker, giver] = [first, second]; giver !== first; left.delete(taker)) {
      counter.exchange(taker, giver);
      [taker, giver] = [giver, left.get(giver) ?? first];
    }
  }
  return unit;
}

const qirNames = { x: Gate.X, y: Gate.Y, z: Gate.Z, cx: Gate.CNOT, cy: Gate.CY, cz: Gate.CZ, ccx: Gate.CCNOT };
const qirGates: readonly (readonly [name: string, gate: Gate])[] = [
  ...Object.entries(qirNames),
  ...[Gate.H, Gate.S, Gate.T, Gate.SX, Gate.Rx, Gate.Ry, Gate.Rz, Gate.Rxx, Gate.Ryy, Gate.Rzz, Gate.SWAP].map(
    (gate) => [Gate[gate].toLowerCase(), gate] as const,
  ),
];

function qirGate(gate: Gate, inverted: boolean): Definition {
  const { takesAngle } = gateTable[gate];
  const parameters = [...(takesAngle ? ["Double"] : []), ...new Array<string>(qubitCount(gate)).fill("Qubit")];
  return {
    signatures: [`(${parameters.join(", ")}) -> Unit`],
    bind:
      (site) =>
      (runtime, ...args: Value[]) => {
        const [angle, a, b, c] = (takesAngle ? args : [0, ...args]).slice(0, -1) as [number, ...Qubit[]];
        runtime.gate(gate, inverted !== isAdjoint(site), args.at(-1) as Qubits, angle, a, b, c);
        return unit;
      },
  };
}

const unitaries: Table = {
  Exp: {
    signatures: ["(Pauli[], Double, Qubit[]) -> Unit"],
    bind: (site) => {
      const sign = isAdjoint(site) ? -1 : 1;
      return (runtime, paulis: readonly Pauli[], angle: number, qubits: Qubits, controls: Qubits) =>
        exp(runtime, paulis, sign * angle, qubits, controls);
    },
  },
  GlobalPhase: {
    signatures: ["(Double) -> Unit"],
    bind: (site) => (runtime, angle: number, controls: Qubits) =>
      exp(runtime, [], isAdjoint(site) ? -angle : angle, [], controls),
  },
  Relabel: {
    signatures: ["(Qubit[], Qubit[]) -> Unit"],
    bind: (site) => (runtime, a: Qubits, b: Qubits) =>
      relabel(runtime, isAdjoint(site) ? b : a, isAdjoint(site) ? a : b),
  },
  ...Object.fromEntries(qirGates.map(([name, gate]) => [`__quantum__qis__${name}__body`, qirGate(gate, false)])),
  __quantum__qis__s__adj: qirGate(Gate.S, true),
  __quantum__qis__t__adj: qirGate(Gate.T, true),
};

function measure(runtime: CountingRuntime, paulis: readonly Pauli[], qubits: Qubits): Value {
  checkLengths("Measure", paulis, qubits);
  return runtime.apply(circuitOfMeasure(paulis), 0, [], qubits);
}

const M: Definition = builtin("(Qubit) -> Result", ({ counter, qubits }, qubit: Qubit) =>
  counter.measure(qubits.idOf(qubit)),
);
const MResetZ: Definition = builtin("(Qubit) -> Result", ({ counter, qubits }, qubit: Qubit) => {
  const result = counter.measure(qubits.idOf(qubit));
  counter.reset(qubit.id);
  return result;
});
const Reset: Definition = builtin("(Qubit) -> Unit", ({ counter, qubits }, qubit: Qubit) => {
  counter.reset(qubits.idOf(qubit));
  return unit;
});
const IsLossResult: Definition = builtin("(Result) -> Bool", (_, result: Result) => result === Result.Loss);

const measurements: Table = {
  M,
  MResetZ,
  Reset,
  IsLossResult,
  Measure: builtin("(Pauli[], Qubit[]) -> Result", measure),
  MeasureProduct: builtin("(Pauli[], Qubit[], Double, Bool) -> Result", measure),
  PostSelectZ: builtin("(Result, Qubit) -> Unit", ({ counter, qubits }, result: Result, qubit: Qubit) => {
    counter.postSelected.set(qubits.idOf(qubit), result);
    return unit;
  }),
  __quantum__qis__m__body: M,
  __quantum__qis__mresetz__body: MResetZ,
  __quantum__qis__reset__body: Reset,
  __quantum__rt__read_loss: IsLossResult,
};

const allocateOne: Definition = builtin("() -> Qubit", (runtime) => runtime.allocate());
const allocateMany: Definition = builtin("(Int) -> Qubit[]", (runtime, size: Int) =>
  runtime.allocateArray(checkedSize(size)),
);

const allocations: Table = {
  __quantum__rt__qubit_allocate: allocateOne,
  __quantum__rt__qubit_borrow: allocateOne,
  __quantum__rt__qubit_release: builtin("(Qubit) -> Unit", (runtime, qubit: Qubit) => {
    runtime.release(qubit);
    return unit;
  }),
  AllocateQubitArray: allocateMany,
  BorrowQubitArray: allocateMany,
};

function checkRange(min: Int, max: Int): void {
  if (min > max) throw new RunError("EmptyRange", `cannot draw from the empty range from ${min} to ${max}`);
}

const draws: Table = {
  DrawRandomInt: builtin("(Int, Int) -> Int", ({ draws }, min: Int, max: Int) => {
    checkRange(min, max);
    return toInt(BigInt(min) + draws.below(BigInt(max) - BigInt(min) + 1n));
  }),
  DrawRandomDouble: builtin("(Double, Double) -> Double", ({ draws }, min: number, max: number) => {
    checkRange(min, max);
    const share = draws.uniform();
    const value = Math.min(max, Math.max(min, min * (1 - share) + max * share));
    if (Number.isFinite(value)) return value;
    throw new RunError("InvalidDraw", `the bounds of a draw must be finite, not ${min} and ${max}`);
  }),
  DrawRandomBool: builtin("(Double) -> Bool", ({ draws }, probability: number) => {
    if (probability >= 0 && probability <= 1) return draws.uniform() < probability;
    throw new RunError("InvalidDraw", `a probability must be from 0 to 1, not ${probability}`);
  }),
};

const startCounting: Definition = builtin("(callable) -> Unit", ({ counters }, callable: Callable) => {
  counters.startCountingCalls(callable);
  return unit;
});
const stopCounting: Definition = builtin("(callable) -> Int", ({ counters }, callable: Callable) =>
  counters.stopCountingCalls(callable),
);

const callCounters: Table = {
  StartCountingOperation: startCounting,
  StartCountingFunction: startCounting,
  StopCountingOperation: stopCounting,
  StopCountingFunction: stopCounting,
  StartCountingQubits: builtin("() -> Unit", ({ counters }) => {
    counters.startCountingQubits();
    return unit;
  }),
  StopCountingQubits: builtin("() -> Int", ({ counters }) => counters.stopCountingQubits()),
};

function constant(signature: string, value: Value = unit): Definition {
  return builtin(signature, () => value);
}

function refused(signature: string, reason: string): Definition {
  return builtin(signature, () => {
    throw new RunError("NotCountable", `${reason}. AccountForEstimates can state its cost`);
  });
}

/** Dumps, checks and noise need a state. Those that are no part of the circuit pass, and the others are refused. */
const stateful: Table = {
  DumpMachine: constant("() -> Unit"),
  DumpRegister: constant("(Qubit[]) -> Unit"),
  DumpMatrix: constant("(Qubit[]) -> Unit"),
  DumpIfSeparable: constant("(Qubit[]) -> Bool", true),
  CheckZero: constant("(Qubit) -> Bool", true),
  PrepareReset: constant("(Qubit[]) -> Unit"),
  StartWatchingQubits: constant("(Int, String) -> Unit"),
  StartWatchingCalls: constant("(Int, callable, String) -> Unit"),
  StopWatchingQubits: constant("() -> Unit"),
  StopWatchingCalls: constant("() -> Unit"),
  ConfigurePauliNoise: constant("(Double, Double, Double) -> Unit"),
  ConfigureQubitLoss: constant("(Double) -> Unit"),
  ApplyIdleNoise: constant("(Qubit) -> Unit"),
  Depolarize: constant("(Double, Qubit[]) -> Unit"),
  PauliError: constant("((Double, Pauli[])[], Qubit[]) -> Unit"),
  Detector: constant("(Result[]) -> Unit"),
  Observable: constant("(Int, Result[]) -> Unit"),
  PauliObservable: constant("(Int, Pauli[], Qubit[]) -> Unit"),
  HeraldedError: constant("((Double, Pauli[])[], Qubit[]) -> Bool", false),
  RecordResult: constant("(Result) -> Unit"),
  NoiseIntrinsic: { signatures: [], bind: () => () => unit },
  ApplyUnitary: refused("((Double, Double)[][], Qubit[]) -> Unit", "ApplyUnitary has a matrix, but no gates to count"),
  ProbabilityOfZero: refused(
    "(Pauli[], Qubit[]) -> Double",
    "this estimate is read from a state, with no gates to count",
  ),
  OccupiedValues: refused("(Qubit[]) -> BigInt[]", "ApplyClassicalFunction acts on a state, with no gates to count"),
};

export const countBuiltins: Table = {
  ...unitaries,
  ...measurements,
  ...allocations,
  ...draws,
  ...callCounters,
  ...stateful,
  ...estimationBuiltins,
};
