// Rows of a Hamiltonian's mean.
import { UsageError } from "../../errors";
import { type Observation, observedBytecode, observeOptionNames, resolveObservation } from "../../observe/observation";
import { defaultShots } from "../../observe/shot-sums";
import { resolveSeed, wholeNumber } from "../../options";
import { resolveCutoff } from "../../run/calls";
import { digest } from "../digest";
import { normalInterval } from "../interval";
import { argumentText } from "../text";
import type { ObserveSweepRow } from "../types";
import { inSeries, isNumber, type Kind, memoryMark, rounded } from "./kind";

export const observeKind: Kind<ObserveSweepRow> = {
  optionNames: [...observeOptionNames, "shots", "seed", "exact", "cutoff"],
  description: "a sweep of a Hamiltonian",

  settings(options) {
    const { exact, shots, seed, cutoff, shard } = options;
    if (exact && (shots ?? seed) !== undefined) throw new UsageError("An exact sweep takes neither shots nor a seed.");
    if (!exact && cutoff !== undefined) throw new UsageError("The cutoff is for an exact sweep.");
    const input = resolveObservation(options);
    const { terms, ...rest } = input;
    const observe = { ...rest, hamiltonian: digest([JSON.stringify(terms)]) };
    if (exact) return { seed: 0, shots: 0, input, options: { observe, exact, cutoff: resolveCutoff(cutoff) } };
    // Most such programs leave nothing to chance, so their shards need not be given a seed.
    const own = seed === undefined ? (shard === undefined ? undefined : 0) : resolveSeed(seed);
    return { seed: own, shots: wholeNumber("shots", shots ?? defaultShots, 1), input, options: { observe } };
  },

  adapt: (bytecode, input) => observedBytecode(bytecode, input as Observation),

  async compute({ job, header, input }, points, session) {
    const { exact, cutoff } = header.options;
    const shared = { observation: input as Observation, ...(exact ? { exact, cutoff } : { shots: header.shots }) };
    const results = await inSeries("observe", job, points, ({ seed }) => ({ ...shared, seed }), session);
    if (session.stopper.reason) return [{}];
    return results.map((result, index) => {
      const { point, args, seed } = points[index];
      const start = { point, args, kind: "observe" } as const;
      if ("stopped" in result) return {};
      if ("failure" in result) {
        const { failure } = result;
        const failures = [{ message: failure.message }];
        return { row: { ...start, ...(!exact && { seed }), failures, ...memoryMark([failure]) } };
      }
      return { row: { ...start, ...(result.shots && { seed }), ...result, mean: result.value, failures: [] } };
    });
  },

  isWhole: ({ kind, value, failures }) => kind === "observe" && (isNumber(value) || (failures as unknown[]).length > 0),

  /** Only the means are kept, so a point with more shots is computed from its first. */
  extend: (row, _, after) => ({ ...row, unfinished: (row.shots ?? Infinity) < after.shots || undefined }),

  text(row, { options }) {
    const gradient = options.observe?.gradient === undefined ? [] : ["gradient"];
    const slopes = [row.gradient ?? []].flat().map((slope) => rounded(slope, 6));
    const failure = row.failures.map(({ message }) => `failed (${message})`).join();
    const cells = [rounded(row.value, 8), rounded(row.standardError, 2), ...gradient.map(() => slopes.join(", "))];
    return { headings: ["value", "std. error", ...gradient, ""], lines: [[...cells, failure]] };
  },

  csv({ value = "", standardError = "", gradient = "", failures }) {
    const cells = [value, standardError, isNumber(gradient) ? gradient : argumentText(gradient)];
    return {
      headings: ["value", "standardError", "gradient", "error"],
      lines: [[...cells, failures[0]?.message ?? ""]],
    };
  },

  estimate({ shots, value: mean, standardError }) {
    const known = mean !== undefined && standardError !== undefined;
    return { shots, mean, standardError, ...(known && normalInterval(mean, standardError)) };
  },

  figures: () => ({ value: "Mean of the Hamiltonian" }),
};
