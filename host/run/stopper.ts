import { join } from "node:path";
import { StoppedError, type StopReason } from "../errors";
import { late } from "../late";
import { threadLimits } from "../machine";
import { invalid } from "../options";
import { distFolder } from "../paths";
import type { StopOptions } from "../types";
import { catchSignal, type CaughtSignal } from "./signals";
import { createStopFlag, now, raise, reasonOf, signalOf } from "./stop-flag";

/** Fewer updates of amplitudes than this end soon enough by themselves, and do not repay a watchdog thread. */
const watchedWork = 2 ** 31;
/** A terminal and a parent such as npm can both pass on one signal. A later one ends the process at once. */
const echoMilliseconds = 1000;
/** How often a thread that waits looks at the flag. */
const pollMilliseconds = 50;

/**
 * Turns an AbortSignal, a timeout, Ctrl-C and SIGTERM into one shared flag, which the VM and the addon poll.
 *
 * A timer looks at the clock while this thread waits, `shouldStop` while it computes, and a watchdog thread while it is
 * inside the addon.
 */
export class Stopper {
  readonly flag = createStopFlag();
  /** A signal goes unheard for as long as this thread computes. */
  readonly needsEventLoop: boolean;
  private readonly deadline: number | undefined;
  private readonly cleanups: (() => void)[] = [];
  private readonly caught: CaughtSignal[] = [];
  private announcement?: Promise<void>;
  private hasWatchdog = false;
  private announce = (): void => {};

  constructor(private readonly options: StopOptions) {
    const { signal, timeout, stopOnSigint, stopOnSigterm } = options;
    if (timeout !== undefined && !(typeof timeout === "number" && timeout > 0)) {
      invalid("timeout", "a positive number of seconds", timeout);
    }
    if (signal !== undefined && typeof signal?.addEventListener !== "function")
      invalid("signal", "an AbortSignal", signal);

    if (signal) {
      const abort = (): void => this.stop("aborted");
      signal.addEventListener("abort", abort);
      this.cleanups.push(() => signal.removeEventListener("abort", abort));
      if (signal.aborted) abort();
    }
    if (stopOnSigint) this.caught.push(catchSignal("SIGINT", this.flag));
    if (stopOnSigterm) this.caught.push(catchSignal("SIGTERM", this.flag));
    this.needsEventLoop = this.caught.some(({ needsEventLoop }) => needsEventLoop);
    this.deadline = timeout === undefined ? undefined : now() + timeout * 1000;
  }

  /** Resolves at a stop. Whoever waits for other threads or machines asks for it, which starts the timer. */
  get stopped(): Promise<void> {
    return (this.announcement ??= new Promise((resolve) => {
      this.announce = resolve;
      if (this.shouldStop() || (this.deadline === undefined && this.caught.length === 0)) return;
      const timer = setInterval(this.shouldStop, pollMilliseconds).unref();
      this.cleanups.push(() => clearInterval(timer));
    }));
  }

  get reason(): StopReason | undefined {
    return reasonOf(this.flag);
  }

  stop(reason: StopReason): void {
    raise(this.flag, reason);
    this.announce();
    // The first reason may have come from another thread.
    if (this.reason !== "interrupted") return;
    for (const { release } of this.caught.splice(0)) setTimeout(release, echoMilliseconds).unref();
  }

  throwIfStopped(partial: unknown): void {
    const { reason } = this;
    if (reason) throw new StoppedError(reason, this.explain(reason), partial, signalOf(this.flag));
  }

  readonly shouldStop = (): boolean => {
    if (this.deadline !== undefined && now() >= this.deadline) raise(this.flag, "timeout");
    const { reason } = this;
    if (reason) this.stop(reason);
    return reason !== undefined;
  };

  readonly beforeLongWork = (work: number): void => {
    if (this.shouldStop() || this.deadline === undefined || this.hasWatchdog || work < watchedWork) return;
    this.hasWatchdog = true;
    try {
      const { Worker } = late("node:worker_threads");
      new Worker(join(distFolder, "watchdog.js"), {
        workerData: { flag: this.flag, deadline: this.deadline },
        execArgv: [],
        resourceLimits: threadLimits,
      })
        .on("error", () => {})
        .unref();
    } catch {
      // Where threads are refused, the run goes on, and stops between two calls of the engine.
    }
  };

  /** Also ends any work that is still running in other threads. */
  dispose(): void {
    this.stop("aborted");
    this.caught.splice(0).forEach(({ release }) => release());
    this.cleanups.forEach((cleanup) => cleanup());
    Atomics.notify(this.flag, 0);
  }

  private explain(reason: StopReason): string {
    switch (reason) {
      case "aborted":
        return "The run was aborted.";
      case "interrupted":
        return `The run was interrupted${signalOf(this.flag) === "SIGTERM" ? " by SIGTERM" : ""}.`;
      case "timeout":
        return `The run timed out after ${this.options.timeout} s.`;
      case "limit":
        return (
          "The run was stopped because its distinct results or its output no longer fit in memory. " +
          "--format jsonl streams results, and --format text streams output."
        );
    }
  }
}

export async function withStopper<Result>(
  options: StopOptions,
  work: (stopper: Stopper) => Promise<Result>,
): Promise<Result> {
  const stopper = new Stopper(options);
  try {
    return await work(stopper);
  } finally {
    stopper.dispose();
  }
}
