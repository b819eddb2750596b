// Checks the rules of a noise model, and turns them into those of the VM.
import type { Bytecode } from "../../vm/bytecode/program";
import { MOST_LOST_AT_ONCE } from "../../vm/noise/effects";
import { MOST_KRAUS_QUBITS, traceError } from "../../vm/noise/kraus";
import { intrinsicName, type NoiseRule, type RuleChannel } from "../../vm/noise/model";
import { measurementNames, operationWidths } from "../../vm/noise/operations";
import { describe } from "../values/from-json";
import { choices, type Place } from "./place";

export const channelKeys = ["depolarizing", "pauli", "readout", "damping", "relaxation", "kraus"] as const;

/** How far the sum of K†K may be from the identity, which allows for entries of seven digits. */
const TRACE_TOLERANCE = 1e-6;
const ROUNDING = 1e-12;

/** The value of each expression, by its text. */
type Values = ReadonlyMap<string, number>;
type Reading = Pick<NoiseRule, "channel" | "width">;

interface Operation {
  readonly name: string;
  /** As the VM knows it. */
  readonly key: string;
  readonly width: number | undefined;
}

/** The one channel of a rule. */
export function channelKeyOf(rule: Place): (typeof channelKeys)[number] {
  const keys = rule.keys("an object", ["on", "qubits", ...channelKeys]);
  const found = channelKeys.filter((key) => keys.includes(key));
  if (found.length === 0) rule.fail(`has no channel. It needs one of ${channelKeys.join(", ")}.`);
  if (found.length > 1) rule.fail(`has both ${found[0]} and ${found[1]}. Give each channel a rule of its own.`);
  return found[0];
}

export function readRule(rule: Place, values: Values, bytecode: Bytecode): NoiseRule {
  const key = channelKeyOf(rule);
  const on = rule.field("on");
  const names = typeof on.value === "string" ? [on] : on.items("a name such as 'cx', or a list of names");
  if (names.length === 0) on.fail("is empty.");
  const operations = names.flatMap((name) => operationsNamed(name, bytecode));
  const { channel, width } = readChannel(key, rule.field(key), values);
  for (const { name, key: own, width: qubits } of operations) {
    if (key === "readout" && !measurementNames.includes(own)) {
      rule.fail(`puts a readout error on ${name}, but only a measurement has a result to misread.`);
    }
    if (width !== undefined && qubits !== undefined && width !== qubits) {
      const given = key === "pauli" ? `strings of length ${width}` : `matrices of ${2 ** width} rows`;
      const needed = key === "pauli" ? `a letter for each` : `${2 ** qubits} rows`;
      rule
        .field(key)
        .fail(`has ${given}, but ${name} acts on ${qubits} qubit${qubits === 1 ? "" : "s"} and needs ${needed}.`);
    }
  }
  return { on: operations.map((operation) => operation.key), qubits: readQubits(rule.field("qubits")), width, channel };
}

function operationsNamed(place: Place, { noiseIntrinsics = [] }: Bytecode): Operation[] {
  const name = place.value;
  if (typeof name !== "string") place.mustBe("a name such as 'cx'");
  if (operationWidths.has(name)) return [{ name, key: name, width: operationWidths.get(name) }];
  const found = noiseIntrinsics.filter((each) => each.name === name || each.name.endsWith(`.${name}`));
  if (found.length > 0) return found.map((each) => ({ name, key: intrinsicName(each.name), width: each.qubits }));
  const known = [...operationWidths.keys(), ...noiseIntrinsics.map((each) => each.name.replace(/.*\./, ""))];
  place.fail(`is ${describe(name)}, which is no gate and no @NoiseIntrinsic callable${choices(name, "names", known)}`);
}

function readQubits(place: Place): number[] | undefined {
  if (place.value === undefined) return undefined;
  return place
    .items("a list of qubit ids")
    .map((id) =>
      Number.isSafeInteger(id.value) && Number(id.value) >= 0 ? Number(id.value) : id.mustBe("a qubit id: 0, 1, 2..."),
    );
}

function readChannel(key: (typeof channelKeys)[number], place: Place, values: Values): Reading {
  const anyWidth = (channel: RuleChannel): Reading => ({ channel, width: undefined });
  switch (key) {
    case "depolarizing":
      return anyWidth({ kind: "depolarizing", probability: probability(place, values) });
    case "damping":
      return anyWidth({ kind: "relaxation", damping: probability(place, values), dephasing: 0 });
    case "readout": {
      const [ofZero, ofOne] = place.items("two probabilities", 2).map((item) => probability(item, values));
      return anyWidth({ kind: "readout", ofZero, ofOne });
    }
    case "relaxation":
      return anyWidth(readRelaxation(place, values));
    case "pauli":
      return readPauli(place, values);
    case "kraus":
      return readKraus(place, values);
  }
}

function number(place: Place, values: Values, expected: string, isValid: (value: number) => boolean): number {
  const { value } = place;
  const found = typeof value === "string" ? values.get(value) : value;
  if (typeof found === "number" && isValid(found)) return found;
  if (typeof value === "string") place.fail(`must be ${expected}, but ${describe(value)} is ${found}.`);
  place.mustBe(expected);
}

function probability(place: Place, values: Values): number {
  return number(place, values, "a probability from 0 to 1", (value) => value >= 0 && value <= 1);
}

function readRelaxation(place: Place, values: Values): RuleChannel {
  place.keys("an object with t1, t2 and time", ["t1", "t2", "time"]);
  const [t1, t2] = ["t1", "t2"].map((key) => number(place.field(key), values, "a time above 0", (value) => value > 0));
  const time = number(place.field("time"), values, "a time of 0 or more", (value) => value >= 0 && value < Infinity);
  if (t2 > 2 * t1 * (1 + ROUNDING)) place.fail(`has t2 = ${t2} and t1 = ${t1}, but T2 cannot be above 2·T1.`);
  // Damping alone shrinks the coherence at the rate 1 / (2·T1).
  const dephasing = -Math.expm1(-time * Math.max(0, 1 / t2 - 1 / (2 * t1))) / 2;
  return { kind: "relaxation", damping: -Math.expm1(-time / t1), dephasing };
}

function readPauli(place: Place, values: Values): Reading {
  const strings = place.keys('an object such as { "X": 0.01 }');
  const width = strings[0]?.length;
  for (const letters of strings) {
    if (!/^[IXYZL]+$/.test(letters))
      place.fail(`has the string ${describe(letters)}, but the letters are I, X, Y, Z and L.`);
    if (letters.length !== width) place.fail(`has strings of different lengths: ${strings[0]} and ${letters}.`);
  }
  const lost = [...(strings[0] ?? "")].filter((_, at) => strings.some((letters) => letters[at] === "L"));
  if (lost.length > MOST_LOST_AT_ONCE)
    place.fail(`can lose ${lost.length} qubits, and the limit is ${MOST_LOST_AT_ONCE}.`);
  const terms = strings.map((letters) => [letters, probability(place.field(letters), values)] as const);
  const sum = terms.reduce((total, [, own]) => total + own, 0);
  if (sum > 1 + ROUNDING) place.fail(`has probabilities that add up to ${sum}, which is more than 1.`);
  return { channel: { kind: "pauli", terms }, width };
}

function readKraus(place: Place, values: Values): Reading {
  const matrices = place.items("a list of matrices");
  if (matrices.length === 0) place.fail("has no matrix.");
  const size = matrices[0].items("a list of rows").length;
  const width = Math.log2(size);
  if (!Number.isInteger(width) || width < 1 || width > MOST_KRAUS_QUBITS) {
    matrices[0].mustBe(`a list of 2, 4... up to ${2 ** MOST_KRAUS_QUBITS} rows`);
  }
  const part = (item: Place): number => number(item, values, "a finite number", Number.isFinite);
  const operators = matrices.map((matrix) => {
    const entries = matrix
      .items(`a list of ${size} rows`, size)
      .flatMap((row) => row.items(`a list of ${size} entries`, size));
    return Float64Array.from(
      entries.flatMap((entry) =>
        Array.isArray(entry.value) ? entry.items("[re, im]", 2).map(part) : [part(entry), 0],
      ),
    );
  });
  const error = traceError(operators);
  if (!(error <= TRACE_TOLERANCE)) {
    place.fail(`does not preserve the trace: the sum of K†K differs from the identity by ${error.toPrecision(3)}.`);
  }
  return { channel: { kind: "kraus", operators }, width };
}
