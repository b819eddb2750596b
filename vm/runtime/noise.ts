import { RunError } from "../errors";

export enum Fault {
  None,
  Loss,
  X,
  Y,
  Z,
}

export type PauliRates = readonly [x: number, y: number, z: number];

/** What happens at one noise site: the qubit is lost, or failing that it may suffer a Pauli error. */
export interface Noise {
  readonly pauli: PauliRates;
  readonly loss: number;
  /** The probability of each `Fault`. */
  readonly odds: readonly number[];
  /** The probability of any fault at all. */
  readonly rate: number;
  /** -ln(1 - rate). Hazards add up from site to site, so a shot can tell ahead where its next fault lies. */
  readonly hazard: number;
}

/** Stands in for an infinite hazard: no exponential draw from 53 bits is as large. */
const CERTAIN_HAZARD = 64;

/** Undefined where there is no noise. */
export function describeNoise(pauli: PauliRates, loss: number): Noise | undefined {
  const pauliRate = pauli[0] + pauli[1] + pauli[2];
  if (!(Math.min(...pauli) >= 0 && pauliRate <= 1 + Number.EPSILON)) {
    const message = `Pauli noise needs probabilities of 0 or more that add up to at most 1, not ${pauli.join(", ")}`;
    throw new RunError("InvalidNoise", message);
  }
  if (!(loss >= 0 && loss <= 1)) {
    throw new RunError("InvalidNoise", `the probability of qubit loss must be from 0 to 1, not ${loss}`);
  }
  const rate = Math.min(1, loss + (1 - loss) * pauliRate);
  if (rate === 0) return undefined;
  const odds = [1 - rate, loss, ...pauli.map((probability) => (1 - loss) * probability)];
  return { pauli, loss, odds, rate, hazard: Math.min(CERTAIN_HAZARD, -Math.log1p(-rate)) };
}

/** Which fault it is, given that there is one, for a draw from [0, 1). */
export function faultFor(noise: Noise, draw: number): Fault {
  let left = draw * noise.rate;
  let fault = Fault.None;
  for (let candidate = Fault.Loss; candidate <= Fault.Z && left >= 0; candidate++) {
    if (noise.odds[candidate] > 0) fault = candidate;
    left -= noise.odds[candidate];
  }
  return fault;
}
