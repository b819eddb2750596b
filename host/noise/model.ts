// A noise model as a job carries it. Its parameters are arguments like the entry's own, under names such as `noise.p`.
import { runShots } from "../../vm";
import type { Bytecode, EntryInfo } from "../../vm/bytecode/program";
import type { ModelSettings } from "../../vm/noise/model";
import { UsageError } from "../errors";
import type { Job } from "../run/job";
import { Place } from "./place";
import { readRule } from "./rules";
import type { NoiseModel } from "./types";

/** Plain data, which can be posted to a worker. */
export interface CheckedModel {
  readonly source: NoiseModel;
  /** How messages name it. */
  readonly label: string;
  /** The numbers that are text, and a program that gives their values. */
  readonly expressions: readonly { readonly text: string; readonly path: string }[];
  readonly bytecode: Bytecode | undefined;
  /** By rule, 1 once it has matched. All threads share it. */
  readonly matched: Uint8Array;
}

const prefix = "noise.";

export function noiseParameterNames(model: CheckedModel | undefined): string[] {
  return Object.keys(model?.source.parameters ?? {}).map((name) => prefix + name);
}

/** The entry with one more parameter for each of the model's that is among the names. */
export function withNoiseParameters(
  entry: EntryInfo,
  model: CheckedModel | undefined,
  names: readonly string[],
): EntryInfo {
  const given = names.filter((name) => name.startsWith(prefix));
  if (given.length === 0) return entry;
  const known = noiseParameterNames(model);
  const unknown = given.find((name) => !known.includes(name));
  if (model === undefined)
    throw new UsageError(`'${unknown}' sets a parameter of a noise model, but there is no --noise-model.`);
  if (unknown !== undefined) {
    const has = known.length === 0 ? "It has none" : `It has ${known.join(", ")}`;
    throw new UsageError(`${model.label} has no parameter '${unknown}'. ${has}.`);
  }
  const added = known
    .filter((name) => given.includes(name))
    .map((name) => ({ name, shape: { kind: "Double" } as const }));
  return { ...entry, parameters: [...entry.parameters, ...added] };
}

/** The rules for these arguments. Throws a UsageError that names the place of any fault in them. */
export function checkNoise(job: Job, args: Job["args"] = job.args): ModelSettings | undefined {
  const { noiseModel: model, bytecode } = job;
  if (model === undefined) return undefined;
  const values = evaluate(model, job, args);
  const rules = new Place(model.source, model.label).field("rules").items("a list of rules");
  return { rules: rules.map((rule) => readRule(rule, values, bytecode)), matched: model.matched };
}

function evaluate(
  { source, label, expressions, bytecode }: CheckedModel,
  { engine }: Job,
  given: Job["args"],
): Map<string, number> {
  if (bytecode === undefined) return new Map();
  // JSON holds a Double that is not finite as text.
  const numberOf = (value: unknown): number =>
    Number(typeof value === "string" ? value.replace(/inf$/, "Infinity") : value);
  const args = Object.entries(source.parameters ?? {}).map(([name, value]) => numberOf(given[prefix + name] ?? value));
  const settings = { args, engine, seed: 0, firstShot: 0, shots: 1, keepOutput: "none", translate: false } as const;
  const [{ outcome }] = [...runShots(bytecode, settings)].filter((group) => group !== undefined);
  if ("value" in outcome) return new Map(expressions.map(({ text }, i) => [text, (outcome.value as number[])[i]]));
  const { message, stack } = outcome.failure;
  const index = stack.map(({ callable }) => /Number(\d+)$/.exec(callable)?.[1]).find(Boolean);
  throw new UsageError(`${label}: ${expressions[Number(index ?? 0)].path} cannot be worked out: ${message}`);
}

/** For after a run. */
export function noticeIdleRules(
  { noiseModel: model }: Pick<Job, "noiseModel">,
  onNotice?: (text: string) => void,
): void {
  model?.source.rules.forEach(({ on, qubits }, index) => {
    if (model.matched[index] === 1) return;
    const limited = qubits === undefined ? "" : ` on the qubits ${qubits.join(", ")}`;
    onNotice?.(`${model.label}: rules[${index}] never matched, since no ${[on].flat().join(" or ")} ran${limited}.`);
  });
}
