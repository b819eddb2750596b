import type { Reporter } from "../diagnostics";
import type { Expression, Item } from "../syntax/tree";
import { didYouMean } from "./spelling";

const knownAttributes = [
  ..."EntryPoint Test Config SimulatableIntrinsic Measurement Reset".split(" "),
  ..."NoiseIntrinsic CircuitRenderingOptions Unimplemented".split(" "),
];

export function attributeArgument(item: Item, name: string): Expression | undefined {
  return item.attributes.find((attribute) => attribute.name.text === name)?.argument;
}

export function checkAttributes(item: Item, reporter: Reporter): void {
  if (item.span.file.dialect.openAttributes) return;
  for (const { name } of item.attributes) {
    if (knownAttributes.includes(name.text)) continue;
    const hint = didYouMean(name.text, knownAttributes);
    reporter.error(name.span, "UnknownAttribute", `there is no attribute \`${name.text}\``, hint);
  }
}

/** A simulator has every capability, so `@Config` keeps an item unless it asks for Base or for the lack of one. */
export function isConfigured(item: Item): boolean {
  const conditions = item.attributes.filter(({ name }) => name.text === "Config");
  return conditions.every(({ argument }) => {
    const negated = argument.kind === "unary";
    const target = negated ? argument.operand : argument;
    return (target.kind === "path" && target.path[0].text === "Base") === negated;
  });
}

/** How many versions lie between `version` and those that `@Since` and `@Until` give a library item. */
export function versionDistance(item: Item, version: number): number {
  const bound = (name: string): number => {
    const argument = attributeArgument(item, name);
    return argument?.kind === "literal" ? Number(argument.value) : version;
  };
  return Math.max(0, bound("Since") - version, version - bound("Until"));
}
