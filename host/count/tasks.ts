import type { Counts } from "../../vm/count/types";
import type { Failure } from "../../vm/run-types";
import type { Job } from "../run/job";
import type { Control } from "../run/control";
import { bindArguments } from "../values/arguments";
import type { CountInput } from "./input";

export type Counted = Counts & { readonly failure?: Failure };

function logicalCounts({ bytecode, args }: Job, input: CountInput, control: Control): Counted {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a task cannot wait, and few runs need this one
  const { countResources } = require("../../vm/count") as typeof import("../../vm/count");
  const { intrinsics, shouldStop, onOutput } = control;
  const settings = { ...input, args: bindArguments(bytecode.entry, args), intrinsics, shouldStop, onOutput };
  return countResources(bytecode, settings);
}

export const countingTasks = { logicalCounts };
