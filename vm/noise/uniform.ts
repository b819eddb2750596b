// The noise of `--noise`, `ConfigurePauliNoise` and `ConfigureQubitLoss`: one channel on one qubit, at every site.
import { RunError } from "../errors";
import { Pauli } from "../values";
import { type Channel, channelOf } from "./channel";

export type PauliRates = readonly [x: number, y: number, z: number];

/** At a site the qubit is lost, which is the channel's one event, or failing that it may suffer a Pauli error. */
export interface UniformNoise {
  readonly pauli: PauliRates;
  readonly loss: number;
  readonly channel: Channel;
}

/** Undefined where there is no noise. */
export function uniformNoise(pauli: PauliRates, loss: number): UniformNoise | undefined {
  const pauliRate = pauli[0] + pauli[1] + pauli[2];
  if (!(Math.min(...pauli) >= 0 && pauliRate <= 1 + Number.EPSILON)) {
    const message = `Pauli noise needs probabilities of 0 or more that add up to at most 1, not ${pauli.join(", ")}`;
    throw new RunError("InvalidNoise", message);
  }
  if (!(loss >= 0 && loss <= 1)) {
    throw new RunError("InvalidNoise", `the probability of qubit loss must be from 0 to 1, not ${loss}`);
  }
  const errors = [Pauli.X, Pauli.Y, Pauli.Z].map((error, i) => ({
    probability: (1 - loss) * pauli[i],
    paulis: [error],
    events: 0,
  }));
  const faults = [{ probability: loss, paulis: [Pauli.I], events: 1 }, ...errors];
  const channel = channelOf(faults, Math.min(1, loss + (1 - loss) * pauliRate));
  return channel && { pauli, loss, channel };
}
