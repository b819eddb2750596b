// A noise model: rules that give operations their noise sites.
import { RunError } from "../errors";
import {
  depolarizingSites,
  firstOperands,
  NO_SITES,
  pauliSites,
  type PauliTerms,
  readoutSites,
  type Site,
} from "./effects";
import { dampingOperators, krausSites } from "./kraus";
import { AFTER_M, AFTER_MRESETZ, operationWidths } from "./operations";
import type { ComplexMatrix } from "./singular-values";

export type RuleChannel =
  | { readonly kind: "depolarizing"; readonly probability: number }
  | { readonly kind: "pauli"; readonly terms: PauliTerms }
  | { readonly kind: "readout"; readonly ofZero: number; readonly ofOne: number }
  /** On each qubit: amplitude damping, and then a Z error with the probability `dephasing`. */
  | { readonly kind: "relaxation"; readonly damping: number; readonly dephasing: number }
  | { readonly kind: "kraus"; readonly operators: readonly ComplexMatrix[] };

/** The host has checked it, and worked out its numbers. */
export interface NoiseRule {
  /** The names of `operationWidths`, and those of `@NoiseIntrinsic` callables as `intrinsicName` gives them. */
  readonly on: readonly string[];
  readonly qubits: readonly number[] | undefined;
  /** How many qubits the channel is for, unless it suits any number. */
  readonly width: number | undefined;
  readonly channel: RuleChannel;
}

export interface ModelSettings {
  readonly rules: readonly NoiseRule[];
  /** The run sets a rule's entry to 1 when it first matches. */
  readonly matched: Uint8Array;
}

/** No gate has such a name. */
export function intrinsicName(qualifiedName: string): string {
  return `@${qualifiedName}`;
}

const MOST_REMEMBERED = 1 << 16;

export class NoiseModel {
  /** All that its gates' noise can do is to apply Paulis. */
  readonly isPauli: boolean;
  private readonly limits: readonly (ReadonlySet<number> | undefined)[];
  private readonly rulesByName = new Map<string, readonly number[]>();
  private readonly sitesByOperation = new Map<string, readonly Site[]>();

  constructor(private readonly settings: ModelSettings) {
    const { rules } = settings;
    this.limits = rules.map(({ qubits }) => qubits && new Set(qubits));
    this.isPauli = rules.every(({ channel, width }) =>
      sitesOf(channel, width ?? 1).every(
        ({ effect }) => effect.kind !== "kraus" && (effect.kind !== "pauli" || effect.channel.events === 0),
      ),
    );
  }

  /** Whether the sites of an operation may differ from call to call. */
  dependsOnQubits(name: string): boolean {
    return name.startsWith("@") || this.rulesFor(name).some((index) => this.limits[index] !== undefined);
  }

  /** Whether any rule puts noise on the qubits of an operation, whichever they are. */
  disturbs(name: string): boolean {
    return this.rulesFor(name).some((index) => this.settings.rules[index].channel.kind !== "readout");
  }

  sitesOf(name: string, qubits: readonly number[]): readonly Site[] {
    const key = `${name} ${qubits.join()}`;
    let sites = this.sitesByOperation.get(key);
    if (sites === undefined) {
      if (this.sitesByOperation.size === MOST_REMEMBERED) this.sitesByOperation.clear();
      sites = this.rulesFor(name).flatMap((index) => this.match(index, name, qubits));
      this.sitesByOperation.set(key, sites);
    }
    return sites;
  }

  private match(index: number, name: string, qubits: readonly number[]): readonly Site[] {
    const limit = this.limits[index];
    if (limit !== undefined && !qubits.every((qubit) => limit.has(qubit))) return NO_SITES;
    const { channel, width = operationWidths.get(name) ?? qubits.length } = this.settings.rules[index];
    if (width !== qubits.length) {
      const message = `rules[${index}] of the noise model is for ${width} qubits, but ${name.slice(1)} has ${qubits.length}`;
      throw new RunError("InvalidNoise", message);
    }
    this.settings.matched[index] = 1;
    return sitesOf(channel, width);
  }

  private rulesFor(name: string): readonly number[] {
    const known = this.rulesByName.get(name) ?? this.findRules(name);
    this.rulesByName.set(name, known);
    return known;
  }

  private findRules(name: string): readonly number[] {
    const on = (names: readonly string[], isReadout: boolean): number[] =>
      this.settings.rules.flatMap((rule, index) =>
        (rule.channel.kind === "readout") === isReadout && rule.on.some((own) => names.includes(own)) ? [index] : [],
      );
    if (name === AFTER_M) return on(["measure", "mz"], true);
    if (name === AFTER_MRESETZ) return [...on(["measure", "mresetz"], true), ...on(["reset"], false)];
    return on(name === "mz" || name === "mresetz" ? ["measure", name] : [name], false);
  }
}

function sitesOf(channel: RuleChannel, qubits: number): readonly Site[] {
  switch (channel.kind) {
    case "depolarizing":
      return depolarizingSites(channel.probability, qubits);
    case "pauli":
      return pauliSites(channel.terms);
    case "readout":
      return readoutSites(channel.ofZero, channel.ofOne);
    case "kraus":
      return krausSites(channel.operators);
    case "relaxation": {
      const sites = [...krausSites(dampingOperators(channel.damping)), ...pauliSites([["Z", channel.dephasing]])];
      return firstOperands(qubits).flatMap((operand) => sites.map(({ effect }) => ({ effect, operands: [operand] })));
    }
  }
}
