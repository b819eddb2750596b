// Results as the JSON that scripts rely on.
import type { Output, ShotBatch, ShotOutcome } from "../types";

/** JSON.stringify would list the label "10" before "00", as it looks like an array index. */
function outputJson(output: Output): string {
  if (!("dump" in output)) return JSON.stringify(output);
  const { labels, amplitudes } = output.dump;
  return `{"state":{${labels.map((label, i) => `"${label}":[${amplitudes[2 * i]},${amplitudes[2 * i + 1]}]`).join()}}}`;
}

/** An object with at least one field, and `output` last. */
export function jsonWithOutput(fields: object, output: readonly Output[] | undefined): string {
  const json = JSON.stringify(fields);
  return output ? `${json.slice(0, -1)},"output":[${output.map(outputJson).join()}]}` : json;
}

export function* shotLines({ firstShot, outcomes, indices }: ShotBatch): Generator<string> {
  const tails = outcomes.map(({ output, ...fields }: ShotOutcome) => `,${jsonWithOutput(fields, output).slice(1)}`);
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] >= 0) yield `{"shot":${firstShot + i}${tails[indices[i]]}`;
  }
}
