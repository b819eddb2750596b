import type { HostIntrinsic, Output, RunSettings } from "../../vm/run-types";
import { checkNoise, withNoiseParameters } from "../noise/model";
import { bindArguments } from "../values/arguments";
import type { Job } from "./job";

/** How a task hears from, and speaks to, whoever started it. */
export interface Control {
  readonly flag: Int32Array;
  readonly shouldStop: () => boolean;
  readonly beforeLongWork?: (work: number) => void;
  readonly intrinsics?: ReadonlyMap<string, HostIntrinsic>;
  readonly onOutput?: (output: Output) => void;
  /** Hears how many shots have finished and, if the entry can have errors, how many have been seen. */
  readonly onProgress?: (done: number, errors?: number) => void;
  readonly onNotice?: (text: string) => void;
}

export function settingsOf(job: Job, control: Control, beforeLongWork = control.beforeLongWork): RunSettings {
  const { entry } = job.bytecode;
  const args = bindArguments(withNoiseParameters(entry, job.noiseModel, Object.keys(job.args)), job.args);
  return {
    args: args.slice(0, entry.parameters.length),
    engine: { ...job.engine, stopFlag: control.flag, beforeLongWork },
    noise: job.noise,
    qubitLoss: job.qubitLoss,
    noiseModel: checkNoise(job),
    intrinsics: control.intrinsics,
    shouldStop: control.shouldStop,
    onNotice: control.onNotice && onceEach(control.onNotice),
  };
}

/** Passes each distinct text on once. */
export function onceEach(listener: (text: string) => void): (text: string) => void {
  const heard = new Set<string>();
  return (text) => {
    if (!heard.has(text)) listener(text);
    heard.add(text);
  };
}
