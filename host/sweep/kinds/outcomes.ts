// What rows of shots and rows of probabilities have in common: a weight for each value, and for each failure.
import { isObject } from "../../options";
import type { SweepHeader } from "../types";
import { type Cell, isNumber } from "./kind";

type Weights = Readonly<Record<string, number>>;
type Failures = readonly (readonly [message: string, weight: number])[];

const valuesShown = 4;

const meanings: Readonly<Record<string, string>> = {
  Int: "Mean value",
  Double: "Mean value",
  Bool: "Probability of true",
  Result: "Probability of One",
};

export function hasMean({ returns }: SweepHeader): boolean {
  return Object.hasOwn(meanings, returns);
}

export function meanFigure(header: SweepHeader): Record<string, string> {
  return hasMean(header) ? { mean: meanings[header.returns] } : {};
}

export function areWeights(weights: unknown, failures: unknown, field: "count" | "probability"): boolean {
  const weighed = (failures as Record<string, unknown>[]).every((failure) => isNumber(failure[field]));
  return weighed && isObject(weights) && Object.values(weights).every(isNumber);
}

/** The weights of the ones and of all, if the values are Bools, Results, or Ints that are all 0 or 1. */
export function proportionOf(weights: Weights): [ones: number, all: number] | undefined {
  const sum = (...values: string[]): number => values.reduce((total, value) => total + (weights[value] ?? 0), 0);
  if (!Object.keys(weights).every((value) => /^(true|false|One|Zero|Loss|1|0)$/.test(value))) return undefined;
  const ones = sum("true", "One", "1");
  return [ones, ones + sum("false", "Zero", "0")];
}

export function outcomeLines(weights: Weights, failures: Failures, end: readonly Cell[]): Cell[][] {
  return [
    ...Object.entries(weights).map(([value, weight]) => [value, weight, "", ...end]),
    ...failures.map(([message, weight]) => ["", weight, message, ...end]),
  ];
}

export function outcomeText(
  weights: Weights,
  [failure, ...others]: Failures,
  show: (weight: number) => string,
): string {
  const values = Object.entries(weights).sort(([, a], [, b]) => b - a);
  const parts = values.slice(0, valuesShown).map(([value, weight]) => `${value}: ${show(weight)}`);
  if (values.length > valuesShown) parts.push(`${values.length - valuesShown} more`);
  if (failure) parts.push(`failed (${failure[0]}): ${show(failure[1])}`);
  if (others.length > 0) parts.push(`${others.length} other failures`);
  return parts.join(", ");
}
