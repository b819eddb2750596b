import { RunError } from "../../errors";
import { qualifiedName } from "../../machine/link";
import { builtin, type BuiltinTable } from "../../machine/runtime";
import {
  depolarizingSites,
  heraldedSites,
  NO_SITES,
  pauliSites,
  type PauliTerms,
  readoutSites,
} from "../../noise/effects";
import { intrinsicName } from "../../noise/model";
import { withUniform } from "../../noise/noise";
import { type PauliRates, uniformNoise } from "../../noise/uniform";
import { Pauli, Qubit, unit, type Value } from "../../values";
import { stepOf } from "../noise-steps";
import { measureCircuit } from "../noisy-circuits";
import type { QuantumRuntime } from "../quantum-runtime";
import type { Step } from "../steps";

type Qubits = readonly Qubit[];
type Terms = readonly (readonly [probability: number, paulis: readonly Pauli[]])[];

/** A program that reaches one of these is noisy by itself. */
export const ownNoiseNames: ReadonlySet<string> = new Set(["Depolarize", "PauliError", "HeraldedError"]);

function checkProbability(name: string, probability: number): void {
  if (probability >= 0 && probability <= 1) return;
  throw new RunError("InvalidNoise", `${name} needs a probability from 0 to 1, not ${probability}`);
}

function checkLengths(name: string, paulis: readonly Pauli[], qubits: Qubits): void {
  if (paulis.length === qubits.length) return;
  const message = `${name} needs a Pauli for each qubit, but got ${paulis.length} for ${qubits.length}`;
  throw new RunError("InvalidNoise", message);
}

function checkedTerms(terms: Terms, qubits: Qubits): PauliTerms {
  let sum = 0;
  const checked = terms.map(([probability, paulis]) => {
    checkProbability("PauliError", probability);
    checkLengths("PauliError", paulis, qubits);
    sum += probability;
    return [paulis.map((pauli) => Pauli[pauli]).join(""), probability] as const;
  });
  if (sum <= 1 + 1e-12) return checked;
  throw new RunError("InvalidNoise", `the probabilities of PauliError add up to ${sum}, which is more than 1`);
}

function configure({ device, context }: QuantumRuntime, pauli: PauliRates, loss: number): Value {
  if (context.isNoiseless) uniformNoise(pauli, loss);
  else device.noise = withUniform(device.noise?.model, pauli, loss);
  return unit;
}

function depolarize(runtime: QuantumRuntime, probability: number, qubits: Qubits): Value | undefined {
  checkProbability("Depolarize", probability);
  const sites = runtime.context.isNoiseless ? NO_SITES : depolarizingSites(probability, qubits.length);
  return runtime.finish(runtime.device.disturb(sites, runtime.qubits.distinctIds(qubits), runtime.mask));
}

function pauliError(runtime: QuantumRuntime, terms: Terms, qubits: Qubits): Value | undefined {
  const checked = checkedTerms(terms, qubits);
  const sites = runtime.context.isNoiseless ? NO_SITES : pauliSites(checked);
  return runtime.finish(runtime.device.disturb(sites, runtime.qubits.distinctIds(qubits), runtime.mask));
}

/** As `PauliError`, and tells whether any of the terms has struck. */
function heraldedError(runtime: QuantumRuntime, terms: Terms, qubits: Qubits): Value | undefined {
  const checked = checkedTerms(terms, qubits);
  const ids = runtime.qubits.distinctIds(qubits);
  const sites = runtime.context.isNoiseless ? NO_SITES : heraldedSites(checked);
  const steps = sites.map((site) => stepOf(site, ids, runtime.mask));
  return runtime.finish(runtime.device.run([{ kind: "keep", value: false }, ...steps]));
}

/** As `Measure`, but the result that is recorded is wrong with the probability `flip`, and may be inverted. */
function measureProduct(
  runtime: QuantumRuntime,
  paulis: readonly Pauli[],
  qubits: Qubits,
  flip: number,
  inverted: boolean,
): Value | undefined {
  checkLengths("MeasureProduct", paulis, qubits);
  checkProbability("MeasureProduct", flip);
  const ids = runtime.qubits.distinctIds(qubits);
  runtime.context.tracer?.record({ kind: "measure", paulis: paulis.slice(), targets: ids });
  runtime.noteMeasurement(ids);
  const own = runtime.context.isNoiseless ? 0 : flip;
  const wrong = inverted ? 1 - own : own;
  const isOneZ = paulis.length === 1 && paulis[0] === Pauli.Z;
  const plain: Step = isOneZ
    ? { kind: "measure", qubit: ids[0], reset: false }
    : { kind: "joint", paulis: paulis.slice(), qubits: ids };
  const { device } = runtime;
  const circuit: Step[] = device.isIdeal
    ? [plain, { kind: "record" }]
    : measureCircuit(paulis, ids, runtime.qubits.extent);
  const flips = readoutSites(wrong, wrong).map((site) => stepOf(site, [ids[0] ?? 0]));
  return runtime.finish(
    device.run(circuit.flatMap((step): Step[] => (step.kind === "record" ? [...flips, step] : [step]))),
  );
}

function qubitsIn(value: Value): Qubits {
  return value instanceof Qubit ? [value] : Array.isArray(value) ? value.flatMap(qubitsIn) : [];
}

function passSites(runtime: QuantumRuntime, name: string, qubits: Qubits): Value | undefined {
  const { device } = runtime;
  const ids = runtime.qubits.distinctIds(qubits);
  return runtime.finish(device.disturb(device.sitesOf(name, ids), ids, runtime.mask));
}

export const noiseBuiltins: BuiltinTable<QuantumRuntime> = {
  ConfigurePauliNoise: builtin("(Double, Double, Double) -> Unit", (runtime, x: number, y: number, z: number) => {
    const { context, device } = runtime;
    if (context.hasGivenNoise) context.notice("The program's ConfigurePauliNoise replaces the noise given by --noise.");
    return configure(runtime, [x, y, z], device.noise?.uniform?.loss ?? 0);
  }),
  ConfigureQubitLoss: builtin("(Double) -> Unit", (runtime, loss: number) =>
    configure(runtime, runtime.device.noise?.uniform?.pauli ?? [0, 0, 0], loss),
  ),
  ApplyIdleNoise: builtin(
    "(Qubit) -> Unit",
    (runtime, qubit: Qubit) => passSites(runtime, "idle", [qubit]),
    "maskable",
  ),
  NoiseIntrinsic: {
    inLockstep: "maskable",
    signatures: [],
    bind({ info }) {
      const name = intrinsicName(qualifiedName(info));
      // The controls come last, and are no operands.
      return (runtime, ...args: Value[]) =>
        runtime.device.noise?.model === undefined ? unit : passSites(runtime, name, qubitsIn(args.slice(0, -1)));
    },
  },
  Depolarize: builtin("(Double, Qubit[]) -> Unit", depolarize, "maskable"),
  PauliError: builtin("((Double, Pauli[])[], Qubit[]) -> Unit", pauliError, "maskable"),
  HeraldedError: builtin("((Double, Pauli[])[], Qubit[]) -> Bool", heraldedError, "maskable"),
  MeasureProduct: builtin("(Pauli[], Qubit[], Double, Bool) -> Result", measureProduct),
};
