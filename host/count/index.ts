import type { Compilation } from "../compilation";
import { rejectUnknownOptions, stopOptionNames } from "../options";
import { sessionFor } from "../run/calls";
import { createJob } from "../run/job";
import { perform } from "../run/session";
import { withStopper } from "../run/stopper";
import type { Output } from "../types";
import { countInputNames, resolveCountInput } from "./input";
import type { CountOptions, CountResult } from "./types";

const optionNames = [
  "entry",
  "args",
  ...countInputNames,
  "intrinsics",
  "onOutput",
  "onNotice",
  "threads",
  ...stopOptionNames,
];

export async function count(compilation: Compilation, options: CountOptions): Promise<CountResult> {
  rejectUnknownOptions(options, optionNames);
  const input = resolveCountInput(options);
  // No state is made, so the addon need not load.
  const job = createJob(compilation.bytecode(options.entry, options), { ...options, backend: "ts" });
  return withStopper(options, async (stopper) => {
    const output: Output[] = [];
    const counted = await perform("logicalCounts", job, input, sessionFor(options, stopper, output));
    const result = { ...counted, seed: input.seed, output };
    stopper.throwIfStopped(result);
    return result;
  });
}
