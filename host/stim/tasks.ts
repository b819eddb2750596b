import type { Exported } from "../../vm/stim-export";
import { type Control, settingsOf } from "../run/control";
import type { Job } from "../run/job";

function stim(job: Job, _input: unknown, control: Control): Exported {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a task cannot wait, and few runs need this one
  const { exportStim } = require("../../vm/stim-export") as typeof import("../../vm/stim-export");
  return exportStim(job.bytecode, settingsOf(job, control));
}

export const stimTasks = { stim };
