import { join } from "node:path";
import { StoppedError, type StopReason } from "../errors";
import { late } from "../late";
import { threadLimits } from "../machine";
import { invalid } from "../options";
import { distFolder } from "../paths";
import type { StopOptions } from "../types";
import { catchSigint } from "./sigint";
import { createStopFlag, now, pollMilliseconds, raise, raiseIfDue, reasonOf, type Watch } from "./stop-flag";

/** Fewer updates of amplitudes than this end soon enough by themselves, and do not repay a watchdog thread. */
const watchedWork = 2 ** 31;
/** A terminal and a parent such as npm can both pass on one Ctrl-C. A later one ends the process at once. */
const echoMilliseconds = 1000;

/**
 * Turns an AbortSignal, a timeout and Ctrl-C into one shared flag, which the VM and the addon poll.
 *
 * A timer looks for the last two while this thread waits, `shouldStop` while it computes, and a watchdog thread while
 * it is inside the addon.
 */
export class Stopper {
  readonly flag = createStopFlag();
  /** Absent if there is neither a timeout nor Ctrl-C to look for. */
  private readonly watch?: Watch;
  private readonly cleanups: (() => void)[] = [];
  private releaseSigint?: () => void;
  private announcement?: Promise<void>;
  private hasWatchdog = false;
  private nextPoll = 0;
  private announce = (): void => {};

  constructor(private readonly options: StopOptions) {
    const { signal, timeout, stopOnSigint } = options;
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
    if (stopOnSigint) this.releaseSigint = catchSigint();
    if (stopOnSigint || timeout !== undefined) {
      this.watch = { flag: this.flag, deadline: now() + (timeout ?? Infinity) * 1000, sigint: !!stopOnSigint };
    }
  }

  /** Resolves at a stop. Whoever waits for other threads or machines asks for it, which starts the timer. */
  get stopped(): Promise<void> {
    return (this.announcement ??= new Promise((resolve) => {
      this.announce = resolve;
      if (this.shouldStop() || !this.watch) return;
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
    const release = this.releaseSigint;
    if (release && this.reason === "interrupted") {
      this.releaseSigint = undefined;
      setTimeout(release, echoMilliseconds).unref();
    }
  }

  throwIfStopped(partial: unknown): void {
    const { reason } = this;
    if (reason) throw new StoppedError(reason, this.explain(reason), partial);
  }

  readonly shouldStop = (): boolean => {
    if (this.watch && now() >= this.nextPoll) {
      this.nextPoll = now() + 1;
      raiseIfDue(this.watch);
    }
    const { reason } = this;
    if (reason) this.stop(reason);
    return reason !== undefined;
  };

  readonly beforeLongWork = (work: number): void => {
    if (this.shouldStop() || !this.watch || this.hasWatchdog || work < watchedWork) return;
    this.hasWatchdog = true;
    try {
      const { Worker } = late("node:worker_threads");
      new Worker(join(distFolder, "watchdog.js"), {
        workerData: this.watch,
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
    this.releaseSigint?.();
    this.cleanups.forEach((cleanup) => cleanup());
    Atomics.notify(this.flag, 0);
  }

  private explain(reason: StopReason): string {
    switch (reason) {
      case "aborted":
        return "The run was aborted.";
      case "interrupted":
        return "The run was interrupted.";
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
