// Runs tables of cases on ketvm and on the reference, and says where they differ.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runKetvm } from "../support/ketvm";
import { runReference } from "../support/reference";
import { documentedItems } from "./documented";

const imports = [...new Set(documentedItems.map((item) => item.namespace))]
  .filter((namespace) => namespace !== "Std.Core")
  .map((namespace) => `import ${namespace}.*;`);
const helpers = readFileSync(join(__dirname, "..", "spec-tests", "library", "cases", "helpers.qs"), "utf8");

/** A program that prints the value of each case in turn. */
export function programOf(cases) {
  const steps = cases.map((code) => `{ let value = { ${code} }; Message($"{value}"); }`);
  return [...imports, helpers, "operation Main() : Unit {", ...steps, "}"].join("\n");
}

const doubles = /-?\d+\.\d+/g;

/** Doubles may differ in their last digits, as maths libraries do. All else is exact. */
function sameText(a, b) {
  const numbers = (text) => (text.match(doubles) ?? []).map(Number);
  const others = numbers(b);
  const close = (x, i) => Math.abs(x - others[i]) <= 1e-13 * Math.max(1, Math.abs(x));
  return a.replace(doubles, "#") === b.replace(doubles, "#") && numbers(a).every(close);
}

/** A state or a matrix as its entries that are not zero. */
function entriesOf(dump) {
  const entries = Object.entries(Array.isArray(dump) ? dump.flat() : dump);
  return new Map(entries.filter(([, z]) => Math.hypot(...z) > 1e-8).map(([key, z]) => [key.replace(/\D/g, ""), z]));
}

function sameDump(a, b) {
  const [ours, theirs] = [a, b].map(entriesOf);
  const close = ([key, [re, im]]) =>
    theirs.has(key) && Math.hypot(re - theirs.get(key)[0], im - theirs.get(key)[1]) < 1e-9;
  return ours.size === theirs.size && [...ours].every(close);
}

/** Undefined if both run the cases and put out the same. */
async function differenceOn(cases) {
  const source = programOf(cases);
  const [ours, [theirs]] = [await runKetvm(source), await runReference(source)];
  if (ours.error || theirs.error) return { ours: ours.error, theirs: theirs.error };
  for (const [kind, same] of Object.entries({ messages: sameText, states: sameDump, matrices: sameDump })) {
    if (ours[kind].length !== theirs[kind].length)
      return { kind, ours: ours[kind].length, theirs: theirs[kind].length };
    const at = ours[kind].findIndex((item, i) => !same(item, theirs[kind][i]));
    if (at >= 0) return { kind, at, ours: ours[kind][at], theirs: theirs[kind][at] };
  }
  return undefined;
}

/** Runs the cases as one program, and one by one only to name those at fault. */
export async function differences(cases) {
  const together = await differenceOn(cases);
  if (!together) return [];
  const found = [];
  for (const code of cases) {
    const difference = await differenceOn([code]);
    if (difference) found.push({ code, ...difference });
  }
  return found.length > 0 ? found : [{ code: "all cases together", ...together }];
}
