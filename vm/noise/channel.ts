// Noise as the engines see it: a short list of faults, of which at most one strikes at a site.
import type { Pauli } from "../values";

export interface Fault {
  /** Above 0. */
  readonly probability: number;
  /** One for each qubit of the site. */
  readonly paulis: readonly Pauli[];
  /** Bit i is set if it raises event i, such as the loss of the site's qubit i. Whoever passes the site acts on it. */
  readonly events: number;
}

export interface Channel {
  readonly faults: readonly Fault[];
  /** How many kinds of event its faults can raise: at most 8. */
  readonly events: number;
  /** The probability of any fault at all: above 0, and at most 1. */
  readonly rate: number;
  /** -ln(1 - rate). Hazards add up from site to site, so a shot can tell ahead where its next fault lies. */
  readonly hazard: number;
  /**
   * For a channel whose probabilities depend on the state, the most that `rate` can be. The hazard is then that of this
   * bound, and a shot that is due has a fault only with the probability rate / bound.
   */
  readonly bound?: number;
  /** For a readout error, whose events are "a Zero is misread" and "a One is misread": their probabilities. */
  readonly readout?: readonly [ofZero: number, ofOne: number];
  /** Its one event is that some fault has struck. */
  readonly heralds?: boolean;
}

/** Stands in for an infinite hazard: no exponential draw from 53 bits is as large. */
const CERTAIN_HAZARD = 64;

/** Leaves out the faults that cannot happen. Undefined if none is left. */
export function channelOf(all: readonly Fault[], rate = sumOf(all)): Channel | undefined {
  const faults = all.filter(({ probability }) => probability > 0);
  if (faults.length === 0) return undefined;
  const events = 32 - Math.clz32(faults.reduce((raised, fault) => raised | fault.events, 0));
  return { faults, events, rate, hazard: hazardOf(rate) };
}

export function hazardOf(rate: number): number {
  return Math.min(CERTAIN_HAZARD, -Math.log1p(-rate));
}

function sumOf(faults: readonly Fault[]): number {
  const sum = faults.reduce((total, { probability }) => total + probability, 0);
  return Math.min(1, sum);
}

/** The index of the fault that strikes, given that one does, for a draw from [0, 1). */
export function faultFor({ faults, rate, bound = rate }: Channel, draw: number): number {
  let index = 0;
  for (let left = draw * bound - faults[0].probability; left >= 0 && index < faults.length - 1;) {
    left -= faults[++index].probability;
  }
  return index;
}
