import type { Reporter } from "../diagnostics";
import { pathText, type Attribute, type Expression, type Item } from "../syntax/tree";
import { didYouMean } from "./spelling";

const knownAttributes = [
  ..."EntryPoint Test Config SimulatableIntrinsic Measurement Reset".split(" "),
  ..."NoiseIntrinsic CircuitRenderingOptions Unimplemented".split(" "),
];

const capabilities = [
  ..."Base Adaptive IntegerComputations FloatingPointComputations BackwardsBranching StaticSizedArrays".split(" "),
  ..."CallSupport DynamicQubitAllocation HigherLevelConstructs Unrestricted".split(" "),
];
const profiles = "Base Adaptive Adaptive_RI Adaptive_RIF Unrestricted".split(" ");

export function attributeArgument(item: Item, name: string): Expression | undefined {
  return item.attributes.find((attribute) => attribute.name.text === name)?.argument;
}

/** Whether `@Config` keeps the item. Reports attributes that are unknown or have the wrong argument. */
export function admits(item: Item, reporter: Reporter): boolean {
  const conditions = item.attributes.filter(({ name }) => name.text === "Config");
  const isKept = conditions.map(({ argument }) => holds(argument, reporter)).every(Boolean);
  if (isKept && !item.span.file.dialect.openAttributes) for (const it of item.attributes) checkAttribute(it, reporter);
  return isKept;
}

/** A simulator has every capability, so a condition holds unless it asks for Base or for the lack of one. */
function holds(condition: Expression, reporter: Reporter): boolean {
  const negated = condition.kind === "unary";
  const target = negated ? condition.operand : condition;
  const name = target.kind === "path" ? pathText(target.path) : undefined;
  if (name === undefined) {
    reporter.tolerate(condition.span, "AttributeArgument", "`@Config` takes a capability, or `not` and a capability");
  } else if (!capabilities.includes(name)) {
    const hint = didYouMean(name, capabilities) ?? `the capabilities are ${capabilities.join(", ")}`;
    const message = `there is no capability \`${name}\`, so the item is ${negated ? "left out" : "kept"}`;
    reporter.warn(target.span, "UnknownCapability", message, hint);
  }
  return (name === "Base") === negated;
}

function checkAttribute({ name: { text, span }, argument }: Attribute, reporter: Reporter): void {
  if (!knownAttributes.includes(text)) {
    const hint = didYouMean(text, knownAttributes);
    return reporter.error(span, "UnknownAttribute", `there is no attribute \`${text}\``, hint);
  }
  if (text === "Config" || text === "CircuitRenderingOptions") return;
  if (argument.kind === "tuple" && argument.items.length === 0) return;
  if (text !== "EntryPoint")
    return reporter.tolerate(argument.span, "AttributeArgument", `\`@${text}\` takes no argument`);
  const written = argument.kind === "path" ? pathText(argument.path).toLowerCase() : "";
  if (profiles.some((profile) => profile.toLowerCase() === written)) return;
  const hint = `the profiles are ${profiles.join(", ")}`;
  reporter.tolerate(argument.span, "AttributeArgument", "`@EntryPoint` takes a profile or nothing", hint);
}

/** How many versions lie between `version` and those that `@Since` and `@Until` give a library item. */
export function versionDistance(item: Item, version: number): number {
  const bound = (name: string): number => {
    const argument = attributeArgument(item, name);
    return argument?.kind === "literal" ? Number(argument.value) : version;
  };
  return Math.max(0, bound("Since") - version, version - bound("Until"));
}
