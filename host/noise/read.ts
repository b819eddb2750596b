import { messageOf, UsageError } from "../errors";
import { invalid, isObject } from "../options";
import { readText } from "../project/text";
import { compileExpressions } from "./expressions";
import type { CheckedModel } from "./model";
import { Place } from "./place";
import { channelKeyOf } from "./rules";
import type { NoiseModel } from "./types";

/** Takes a path or the model itself. What depends on the program or on its arguments is checked by `createJob`. */
export function readNoiseModel(given: unknown): CheckedModel | undefined {
  if (given === undefined) return undefined;
  if (isObject(given) && given.matched instanceof Uint8Array) return given as unknown as CheckedModel;
  if (typeof given !== "string" && !isObject(given)) invalid("noiseModel", "a path or an object", given);
  const label = typeof given === "string" ? given : "The noise model";
  const source = parse(given, label);
  const model = new Place(source, label);
  model.keys('an object with "rules"', ["parameters", "rules"]);
  const parameters = model.field("parameters");
  const names = parameters.value === undefined ? [] : parameters.keys('an object such as { "p": 0.001 }');
  for (const name of names) {
    if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) parameters.fail(`has '${name}', which is no name for a Q# variable.`);
    if (typeof parameters.field(name).value !== "number") parameters.field(name).mustBe("a number");
  }
  const rules = model.field("rules").items("a list of rules");
  const texts = rules.flatMap((rule) => textsIn(rule.field(channelKeyOf(rule)), 0));
  const distinct = [...new Map(texts.toReversed().map((place) => [place.value, place])).values()].reverse();
  return {
    source: source as NoiseModel,
    label,
    expressions: distinct.map(({ value, path }) => ({ text: value as string, path })),
    bytecode: distinct.length === 0 ? undefined : compileExpressions(distinct, parameters, names),
    matched: new Uint8Array(new SharedArrayBuffer(rules.length)),
  };
}

/** An object goes through JSON too, since a sweep file must hold the very model that ran. */
function parse(given: string | object, label: string): unknown {
  const text = typeof given === "string" ? readText(given) : undefined;
  const spelled = (_: string, value: unknown): unknown => (value === Infinity ? "1.0 / 0.0" : value);
  try {
    return JSON.parse(JSON.stringify(text === undefined ? given : JSON.parse(text), spelled));
  } catch (error) {
    throw new UsageError(`${label} is not valid JSON: ${messageOf(error)}`);
  }
}

/** No channel is nested more deeply than a list of complex matrices. */
function textsIn(place: Place, depth: number): Place[] {
  const { value } = place;
  if (typeof value === "string") return [place];
  if (typeof value !== "object" || value === null || depth === 4) return [];
  const parts = Array.isArray(value) ? place.items("") : Object.keys(value).map((key) => place.field(key));
  return parts.flatMap((part) => textsIn(part, depth + 1));
}
