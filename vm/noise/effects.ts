// What can happen at a noise site, and how each kind of channel becomes such effects.
import { Pauli } from "../values";
import { type Channel, channelOf, type Fault } from "./channel";
import type { Kraus } from "./kraus";

/** Effects with the same `key` do the same, so paths that have them ahead may join. */
export type Effect = { readonly key: string } & (
  | {
      /** The events of `pauli` are the losses of its qubits. That of `herald` becomes the instruction's result. */
      readonly kind: "pauli" | "herald" | "readout";
      readonly channel: Channel;
    }
  /** Depolarizing noise on too many qubits to list its faults. */
  | { readonly kind: "wide"; readonly probability: number }
  | { readonly kind: "kraus"; readonly kraus: Kraus }
);

export interface Site {
  readonly effect: Effect;
  /** Its qubits, as places among those of the operation. */
  readonly operands: readonly number[];
}

/** Disjoint errors. Each has a letter of `IXYZL` for each qubit, where L is its loss. */
export type PauliTerms = readonly (readonly [letters: string, probability: number])[];

export const NO_SITES: readonly Site[] = [];
/** A channel has at most this many events. */
export const MOST_LOST_AT_ONCE = 8;

const LETTERS = "LIXYZ";
const MOST_LISTED_QUBITS = 4;
const MOST_REMEMBERED = 1 << 12;

const remembered = new Map<string, readonly Site[]>();
/** By the number of qubits. It spares most calls the making of a key. */
const lastDepolarizing = new Map<number, { readonly probability: number; readonly sites: readonly Site[] }>();

/** Programs ask for the same channels at gate after gate, and the engines know a channel by its identity. */
function remember(key: string, make: () => readonly Site[]): readonly Site[] {
  let sites = remembered.get(key);
  if (sites === undefined) {
    if (remembered.size === MOST_REMEMBERED) remembered.clear();
    remembered.set(key, (sites = make()));
  }
  return sites;
}

export function firstOperands(count: number): number[] {
  return Array.from({ length: count }, (_, i) => i);
}

function faultOf(letters: readonly string[], probability: number): Fault {
  return {
    probability,
    paulis: letters.map((letter) => (letter === "L" ? Pauli.I : Pauli[letter as keyof typeof Pauli])),
    events: letters.reduce((events, letter, i) => (letter === "L" ? events | (1 << i) : events), 0),
  };
}

/** The site leaves out the qubits that no error touches, and the order of the terms changes no shot. */
export function pauliSites(terms: PauliTerms): readonly Site[] {
  const key = terms.join();
  return remember(key, () => {
    const rank = (letters: string): string => letters.replace(/./g, (letter) => String(LETTERS.indexOf(letter)));
    const errors = terms
      .filter(([letters, probability]) => probability > 0 && /[^I]/.test(letters))
      .sort(([a], [b]) => Number(rank(a) > rank(b)) - Number(rank(a) < rank(b)));
    const has = (operand: number, pattern: RegExp): boolean =>
      errors.some(([letters]) => pattern.test(letters[operand]));
    const touched = firstOperands(errors[0]?.[0].length ?? 0).filter((operand) => has(operand, /[^I]/));
    // Those that can be lost come first, since events are few.
    const operands = [...touched.filter((at) => has(at, /L/)), ...touched.filter((at) => !has(at, /L/))];
    const faults = errors.map(([letters, probability]) =>
      faultOf(
        operands.map((at) => letters[at]),
        probability,
      ),
    );
    const channel = channelOf(faults);
    return channel ? [{ effect: { kind: "pauli", key, channel }, operands }] : NO_SITES;
  });
}

/** As `pauliSites` with no loss, but any term counts as a fault, and is reported. */
export function heraldedSites(terms: PauliTerms): readonly Site[] {
  const key = `herald ${terms.join()}`;
  return remember(key, () => {
    const channel = channelOf(
      terms.map(([letters, probability]) => ({ ...faultOf([...letters], probability), events: 1 })),
    );
    if (channel === undefined) return NO_SITES;
    const effect: Effect = { kind: "herald", key, channel: { ...channel, heralds: true } };
    return [{ effect, operands: firstOperands(terms[0][0].length) }];
  });
}

export function depolarizingSites(probability: number, qubits: number): readonly Site[] {
  if (probability === 0 || qubits === 0) return NO_SITES;
  let last = lastDepolarizing.get(qubits);
  if (last?.probability !== probability) {
    lastDepolarizing.set(qubits, (last = { probability, sites: findDepolarizing(probability, qubits) }));
  }
  return last.sites;
}

function findDepolarizing(probability: number, qubits: number): readonly Site[] {
  const key = `depolarizing ${qubits} ${probability}`;
  return remember(key, () => {
    const operands = firstOperands(qubits);
    if (qubits > MOST_LISTED_QUBITS) return [{ effect: { kind: "wide", key, probability }, operands }];
    const count = 4 ** qubits - 1;
    const faults = firstOperands(count).map((i) =>
      faultOf(
        operands.map((at) => "IXYZ"[((i + 1) >> (2 * (qubits - 1 - at))) & 3]),
        probability / count,
      ),
    );
    const channel = channelOf(faults, probability);
    return channel ? [{ effect: { kind: "pauli", key, channel }, operands }] : NO_SITES;
  });
}

/**
 * Wide depolarizing noise goes qubit by qubit. If the first has an error, each of the others has any of the four Paulis
 * alike. If it has none, the others are depolarized with the probability `ofRest`.
 */
export function splitDepolarizing(probability: number, qubits: number): { first: Channel | undefined; ofRest: number } {
  const ofFirst = (0.75 * probability) / (1 - 0.25 ** qubits);
  const effect = heraldedSites([..."XYZ"].map((letter) => [letter, ofFirst / 3])).at(0)?.effect;
  const first = effect?.kind === "herald" ? effect.channel : undefined;
  return { first, ofRest: Math.min(1, (probability - ofFirst) / (1 - ofFirst)) };
}

/** The site does not depend on the result, so shots with either stay together. */
export function readoutSites(ofZero: number, ofOne: number): readonly Site[] {
  const key = `readout ${ofZero} ${ofOne}`;
  return remember(key, () => {
    const both = Math.min(ofZero, ofOne);
    const faults = [ofZero - both, ofOne - both, both].map((probability, i) => ({
      probability,
      paulis: [Pauli.I],
      events: i + 1,
    }));
    const channel = channelOf(faults, Math.max(ofZero, ofOne));
    if (channel === undefined) return NO_SITES;
    return [{ effect: { kind: "readout", key, channel: { ...channel, readout: [ofZero, ofOne] } }, operands: [0] }];
  });
}

const spared = new WeakMap<Channel, Map<string, Channel>>();

/** The same channel, but with no Pauli on some of its qubits. */
export function sparing(channel: Channel, isSpared: readonly boolean[]): Channel {
  const known = spared.get(channel) ?? new Map<string, Channel>();
  const key = isSpared.join();
  const found = known.get(key) ?? {
    ...channel,
    faults: channel.faults.map((fault) => ({
      ...fault,
      paulis: fault.paulis.map((pauli, i) => (isSpared[i] ? Pauli.I : pauli)),
    })),
  };
  spared.set(channel, known.set(key, found));
  return found;
}
