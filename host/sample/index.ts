import { constants } from "node:buffer";
import type { Layout } from "../../vm/sampling/reference";
import { bitsPerShot } from "../../vm/sampling/table";
import type { Compilation } from "../compilation";
import { RunError, UsageError } from "../errors";
import { noticeIdleRules } from "../noise";
import {
  invalid,
  rejectUnknownOptions,
  resolveSeed,
  simulationOptionNames,
  stopOptionNames,
  wholeNumber,
} from "../options";
import { renderStack } from "../render/failure";
import { runBatches } from "../run/batches";
import { sessionFor } from "../run/calls";
import { createJob } from "../run/job";
import { perform } from "../run/session";
import { withStopper } from "../run/stopper";
import type { RunFailure } from "../types";
import type { SampleOptions, Samples } from "./types";

const optionNames = [
  ...["entry", "args", "intrinsics", "shots", "seed", "detectors", "onRows", "onSeed", "onProgress", "onNotice"],
  ...[...simulationOptionNames, ...stopOptionNames],
];

/** What the rows of a batch may take, and the most shots that it has however short they are. */
const batchBytes = 2 ** 24;
const mostBatchShots = 2 ** 20;

const nothing: Layout = { measurements: 0, detectors: 0, observables: 0, reference: new Uint8Array() };

export async function sample(compilation: Compilation, options: SampleOptions): Promise<Samples> {
  rejectUnknownOptions(options, optionNames);
  const { detectors = false, onRows, onProgress, onNotice } = options;
  if (typeof detectors !== "boolean") invalid("detectors", "true or false", detectors);
  const job = createJob(compilation.bytecode(options.entry, options), options);
  const range = { seed: resolveSeed(options.seed), firstShot: 0, shots: wholeNumber("shots", options.shots ?? 1, 1) };
  return withStopper(options, async (stopper) => {
    options.onSeed?.(range.seed);
    const session = { ...sessionFor(options, stopper, []), onOutput: undefined };
    const { layout, problem } = await perform("survey", job, { ...range, detectors }, session);
    if (problem) throw failed(problem.shot, problem.failure);
    const empty = emptySamples(layout ?? nothing, range.seed);
    if (layout === undefined) return (stopper.throwIfStopped(empty), empty);
    const { bytesPerShot } = empty;
    if (bytesPerShot === 0) {
      onNotice?.(
        `The rows are empty, since the program ${detectors ? "declares no Detector or Observable" : "measures nothing"}.`,
      );
    }

    const all = allocate(onRows ? 0 : range.shots * bytesPerShot);
    const largest = Math.min(mostBatchShots, 2 ** Math.max(0, Math.floor(Math.log2(batchBytes / bytesPerShot))));
    const listening = {
      ...session,
      onProgress: onProgress && ((done: number) => onProgress({ done, total: range.shots })),
    };
    let shots = 0;
    for await (const { done, bits, failure } of runBatches(
      "sample",
      job,
      { ...range, layout, detectors },
      listening,
      largest,
    )) {
      const rows = done - Number(failure !== undefined);
      if (onRows) await onRows({ ...empty, shots: rows, bits });
      else all.set(bits, shots * bytesPerShot);
      shots += rows;
      if (failure) throw failed(`Shot ${shots}`, failure);
    }
    const result = { ...empty, shots, bits: all.subarray(0, shots * bytesPerShot) };
    if (shots < range.shots) stopper.throwIfStopped(result);
    noticeIdleRules(job, onNotice);
    return result;
  });
}

function emptySamples(layout: Layout, seed: number): Samples {
  const { measurements, detectors, observables } = layout;
  const width = bitsPerShot(layout);
  const sizes = { measurements, detectors, observables, bitsPerShot: width, bytesPerShot: Math.ceil(width / 8) };
  return { shots: 0, seed, ...sizes, bits: new Uint8Array() };
}

function allocate(bytes: number): Uint8Array {
  try {
    return new Uint8Array(bytes);
  } catch {
    const limit = bytes > constants.MAX_LENGTH ? "one array holds" : "there is memory for";
    throw new UsageError(
      `The samples take ${bytes} bytes, which is more than ${limit}. Take them in parts with onRows.`,
    );
  }
}

function failed(shot: string, { message, stack }: RunFailure): RunError {
  return new RunError([`${shot} failed: ${message}`, ...renderStack(stack)].join("\n"));
}
