import { NO_SITES, type Site } from "./effects";
import { type ModelSettings, NoiseModel } from "./model";
import { AFTER_M, AFTER_MRESETZ, operationWidths, UNNAMED } from "./operations";
import { type PauliRates, type UniformNoise, uniformNoise } from "./uniform";

export interface NoiseSettings {
  /** Probabilities of X, Y and Z errors. */
  readonly noise?: PauliRates;
  readonly qubitLoss?: number;
  readonly noiseModel?: ModelSettings;
}

/** The noise that is on: each operation has the sites of the uniform noise, and then those of the model's rules. */
export class Noise {
  /** All that it can do at a gate is to apply Paulis. */
  readonly isPauli: boolean;
  private readonly known = new Map<string, readonly Site[]>();

  constructor(
    readonly uniform: UniformNoise | undefined,
    readonly model: NoiseModel | undefined,
  ) {
    this.isPauli = !uniform?.loss && (model?.isPauli ?? true);
  }

  /** Measurements and resets can at most be misread. */
  get sparesMeasuredQubits(): boolean {
    const names = ["mz", "mresetz", "reset", AFTER_M, AFTER_MRESETZ];
    return this.uniform === undefined && !names.some((name) => this.model?.disturbs(name));
  }

  sitesOf(name: string, qubits: readonly number[]): readonly Site[] {
    return this.known.get(name) ?? this.find(name, qubits);
  }

  private find(name: string, qubits: readonly number[]): readonly Site[] {
    const { uniform, model } = this;
    let sites = model?.sitesOf(name, qubits) ?? NO_SITES;
    // Uniform noise comes before a reset, under no name.
    if (uniform !== undefined && (name === UNNAMED || (operationWidths.has(name) && name !== "reset"))) {
      const effect = { kind: "pauli", key: "uniform", channel: uniform.channel } as const;
      sites = [...qubits.map((_, operand) => ({ effect, operands: [operand] })), ...sites];
    }
    if (!model?.dependsOnQubits(name)) this.known.set(name, sites);
    return sites;
  }
}

/** Undefined where there is none. */
export function noiseOf({ noise, qubitLoss, noiseModel }: NoiseSettings): Noise | undefined {
  return withUniform(noiseModel && new NoiseModel(noiseModel), noise ?? [0, 0, 0], qubitLoss ?? 0);
}

export function withUniform(model: NoiseModel | undefined, pauli: PauliRates, loss: number): Noise | undefined {
  const uniform = uniformNoise(pauli, loss);
  return (uniform ?? model) && new Noise(uniform, model);
}
