// Prints values as string interpolation does: in the modern style, or in that of .NET for the older dialects.
import type { CallableInfo, Shape } from "./bytecode/program";
import { limits, stringTooLong } from "./limits";
import { reserve } from "./meter";
import type { Callable, Qubit, Range, Value } from "./values";

const resultNames = ["Zero", "One", "Loss"];
const pauliNames = ["PauliI", "PauliX", "PauliZ", "PauliY"];

/** `callables` are the program's, and give callable values their names. */
export function formatValue(
  value: Value,
  shape: Shape,
  dotnetPrinting: boolean,
  callables: readonly CallableInfo[] = [],
): string {
  switch (shape.kind) {
    case "Int":
    case "String":
    case "unknown":
      return String(value);
    case "BigInt":
      return counted(String(value));
    case "Double":
      return formatDouble(value as number, dotnetPrinting);
    case "Bool":
      return dotnetPrinting ? (value ? "True" : "False") : String(value);
    case "Result":
      return resultNames[value as number];
    case "Pauli":
      return pauliNames[value as number];
    case "Qubit":
      return `${dotnetPrinting ? "q:" : "Qubit"}${(value as Qubit).id}`;
    case "Range": {
      const { start, step, end } = value as Range;
      return step === 1 && !dotnetPrinting ? `${start}..${end}` : `${start}..${step}..${end}`;
    }
    case "callable":
      return formatCallable(value as Callable, dotnetPrinting, callables);
    case "array": {
      const format = (item: Value): string => formatValue(item, shape.item, dotnetPrinting, callables);
      return join("[", formatItems(value as readonly Value[], format), dotnetPrinting ? "," : ", ", "]");
    }
    case "tuple": {
      if (shape.openEnds) return formatOpenRange(value as readonly Value[], shape.openEnds);
      const format = (item: Value, i: number): string => formatValue(item, shape.items[i], dotnetPrinting, callables);
      return join("(", formatItems(value as readonly Value[], format), ", ", shape.items.length === 1 ? ",)" : ")");
    }
    case "udt": {
      const base = formatValue(value, shape.base, dotnetPrinting, callables);
      return dotnetPrinting ? `${simpleName(shape.name)}(${base})` : base;
    }
  }
}

function formatOpenRange([start, step, end]: readonly Value[], openEnds: number): string {
  const written = [openEnds & 1 ? [] : start, step === 1 ? [] : step, openEnds & 2 ? [] : end].flat();
  if (written.length === 0) return "...";
  return `${openEnds & 1 ? "..." : ""}${written.join("..")}${openEnds & 2 ? "..." : ""}`;
}

function counted(text: string): string {
  reserve(text.length);
  return text;
}

/** Gives one flat string, since `+` would leave a chain with a link for each item. */
function join(open: string, parts: string[], separator: string, close: string): string {
  if (parts.length === 0) return open + close;
  parts[0] = open + parts[0];
  parts[parts.length - 1] += close;
  return parts.join(separator);
}

function formatItems(items: readonly Value[], format: (item: Value, index: number) => string): string[] {
  let length = 0;
  reserve(items.length);
  return items.map((item, i) => {
    const part = format(item, i);
    if ((length += part.length + 2) > limits.stringLength) throw stringTooLong();
    reserve(4 + (part.length >> 2));
    return part;
  });
}

function simpleName(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

function formatCallable(value: Callable, dotnetPrinting: boolean, callables: readonly CallableInfo[]): string {
  const name = value.index in callables ? callables[value.index].name : "<callable>";
  const functors = "Controlled ".repeat(value.controlled) + (value.adjoint ? "Adjoint " : "");
  if (name === "<lambda>") return `${functors}<closure>`;
  if (!dotnetPrinting) return functors + name;
  return functors === "" ? simpleName(name) : `(${functors}${simpleName(name)})`;
}

export function formatDouble(value: number, dotnetPrinting: boolean): string {
  if (Number.isNaN(value)) return "NaN";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  return sign + (dotnetPrinting ? dotnetMagnitude(Math.abs(value)) : modernMagnitude(Math.abs(value)));
}

/** Never an exponent: all the digits of a whole number, and the fewest that identify any other. */
function modernMagnitude(size: number): string {
  if (size === Infinity) return "inf";
  if (Number.isInteger(size)) return `${Number.isSafeInteger(size) ? size : BigInt(size)}.0`;
  const text = String(size);
  const decimal = size >= 1e-6 ? text : withoutExponent(text);
  // Halfway between two shortest forms, JavaScript takes the even one and Q# the larger. It takes 16 digits or more,
  // and a short binary fraction, to be there.
  if (text.length < 17 || !Number.isInteger(size * 2 ** 27)) return decimal;
  const larger = size.toFixed(decimal.length - decimal.indexOf(".") - 1);
  return Number(larger) === size ? larger : decimal;
}

function withoutExponent(tiny: string): string {
  const [mantissa, exponent] = tiny.split("e");
  return `0.${"0".repeat(-Number(exponent) - 1)}${mantissa.replace(".", "")}`;
}

function dotnetMagnitude(size: number): string {
  if (size === Infinity) return "Infinity";
  const [mantissa, power] = size.toExponential().split("e");
  const exponent = Number(power);
  if (exponent > -5 && exponent < 17) return String(size);
  return `${mantissa}E${power[0]}${power.slice(1).padStart(2, "0")}`;
}
