// Carries out a noise site. What must follow from it, such as the loss of a qubit, comes back as more steps.
import { type BitColumn, Column, whereTrue } from "../columns/column";
import { mapLanes } from "../columns/map";
import type { Mask } from "../columns/mask";
import type { Ids, Sampler } from "../engines/engine";
import type { Channel } from "../noise/channel";
import { depolarizingSites, type Site, sparing, splitDepolarizing } from "../noise/effects";
import { Result, type Value } from "../values";
import type { NoiseStep, Step } from "./steps";

/** What a site needs of its device. */
export interface Surroundings {
  readonly sampler: Sampler;
  readonly lost: Ids;
  readonly shots: Mask | undefined;
  /** That of the measurement in hand. */
  readonly result: Value;
}

const NO_STEPS: readonly Step[] = [];

export function stepOf({ effect, operands }: Site, qubits: Ids, mask?: Mask): NoiseStep {
  return { kind: "noise", effect, qubits: operands.map((operand) => qubits[operand]), mask };
}

/** Passes a site if that needs no step. False, with no change, if it does. */
export function passesAtOnce(sampler: Sampler, { effect, operands }: Site, qubits: Ids): boolean {
  if (effect.kind === "kraus")
    return sampler.jump(
      effect.kraus,
      operands.map((operand) => qubits[operand]),
    );
  if (effect.kind === "readout") return !sampler.takesMasks && sampler.skips(effect.channel.hazard, 0);
  if (effect.kind !== "pauli") return false;
  const { channel } = effect;
  if (!sampler.takesMasks) return sampler.skips(channel.hazard, 0);
  if (channel.events > 0) return false;
  if (operands.length === 1) sampler.site(channel, qubits[operands[0]]);
  else
    sampler.strike(
      channel,
      operands.map((operand) => qubits[operand]),
    );
  return true;
}

/** Undefined, with no change, if the sampler's question has no answer yet. */
export function performNoise(step: NoiseStep, device: Surroundings): readonly Step[] | undefined {
  const { effect, qubits, mask } = step;
  const { sampler, lost } = device;
  if (effect.kind === "wide") return depolarizeFirst(effect.probability, step, device);
  if (effect.kind === "kraus") {
    return qubits.some((qubit) => lost.includes(qubit)) || sampler.jump(effect.kraus, qubits) ? NO_STEPS : undefined;
  }
  if (effect.kind === "pauli" && qubits.every((qubit) => lost.includes(qubit))) return NO_STEPS;
  const events = strike(effect.channel, qubits, mask, device);
  if (events === undefined) return undefined;
  if (events.every((event) => event === false)) return NO_STEPS;
  switch (effect.kind) {
    case "pauli":
      return events.flatMap((where, i) => (where === false ? [] : [{ kind: "lose", qubit: qubits[i], where }]));
    case "herald":
      return [{ kind: "keep", value: events[0] }];
    case "readout":
      return [{ kind: "keep", value: misread(device, events[0], events[1] ?? false) }];
  }
}

function strike(
  channel: Channel,
  qubits: Ids,
  mask: Mask | undefined,
  { sampler, lost }: Surroundings,
): readonly Value[] | undefined {
  const isLost = qubits.map((qubit) => lost.includes(qubit));
  return sampler.strike(isLost.includes(true) ? sparing(channel, isLost) : channel, qubits, mask);
}

function misread({ result, shots }: Surroundings, flipsZero: Value, flipsOne: Value): Value {
  // Functions of two columns take a word of lanes at a time.
  const both = (a: Value, b: Value, map: (a: Value, b: Value) => Value): Value =>
    a instanceof Column || b instanceof Column ? mapLanes([a, b], shots as Mask, ([x, y]) => map(x, y)) : map(a, b);
  const raised = both(result, flipsZero, (read, flips) => read === Result.Zero && flips);
  const lowered = both(result, flipsOne, (read, flips) => read === Result.One && flips);
  const isWrong = both(raised, lowered, (x, y) => x || y);
  return both(result, isWrong, (read, flips) => (!flips ? read : read === Result.Zero ? Result.One : Result.Zero));
}

function depolarizeFirst(probability: number, { qubits, mask }: NoiseStep, device: Surroundings): Step[] | undefined {
  const { first, ofRest } = splitDepolarizing(probability, qubits.length);
  const events = first === undefined ? [] : strike(first, qubits.slice(0, 1), mask, device);
  if (events === undefined) return undefined;
  const rest = qubits.slice(1);
  const after = (isStruck: boolean, where: Mask | undefined): Step[] =>
    isStruck
      ? rest.map((qubit) => stepOf(depolarizingSites(3 / 4, 1)[0], [qubit], where))
      : depolarizingSites(ofRest, rest.length).map((site) => stepOf(site, rest, where));
  const [struck] = events;
  if (!(struck instanceof Column)) return after(struck === true, mask);
  const all = mask ?? (device.shots as Mask);
  const hit = whereTrue(struck, all);
  if (hit === undefined || hit === all) return after(hit === all, mask);
  return [...after(true, hit), ...after(false, all.where((struck as BitColumn).bits, false))];
}
