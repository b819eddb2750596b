import { join } from "node:path";
import { StoppedError, type StopReason } from "../errors";
import { late } from "../late";
import { invalid } from "../options";
import { distFolder } from "../paths";
import type { StopOptions } from "../types";
import { interruptible } from "./sigint";
import { createStopFlag, now, raise, reasonOf, Word } from "./stop-flag";
import type { WatchdogData } from "./watchdog";

/** A run that ends sooner starts no watchdog thread, unless the engine announces long work. */
const watchAfterMilliseconds = 300;
const longestTimer = 2 ** 31 - 1;

/**
 * Turns an AbortSignal, a timeout and Ctrl-C into one shared flag, which the VM and the addon poll.
 *
 * While this thread waits, its event loop does that. While it computes, `shouldStop` reads the clock and `guard` catches
 * Ctrl-C; neither reaches into the addon, so a long run hands both duties to a watchdog thread.
 */
export class Stopper {
  readonly flag = createStopFlag();
  /** Resolves at a stop. */
  readonly stopped: Promise<void>;
  private readonly started = now();
  private readonly deadline: number;
  private readonly cleanups: (() => void)[] = [];
  private watchable: boolean;
  private listening = false;
  private announce = (): void => {};

  constructor(private readonly options: StopOptions) {
    const { signal, timeout, stopOnSigint } = options;
    if (timeout !== undefined && !(typeof timeout === "number" && timeout > 0)) {
      invalid("timeout", "a positive number of seconds", timeout);
    }
    if (signal !== undefined && typeof signal?.addEventListener !== "function")
      invalid("signal", "an AbortSignal", signal);
    this.stopped = new Promise((resolve) => (this.announce = resolve));
    this.deadline = this.started + (timeout ?? Infinity) * 1000;
    this.watchable = timeout !== undefined || stopOnSigint === true;

    if (signal) {
      const abort = (): void => this.stop("aborted");
      signal.addEventListener("abort", abort);
      this.cleanups.push(() => signal.removeEventListener("abort", abort));
      if (signal.aborted) abort();
    }
    if (timeout !== undefined && timeout * 1000 <= longestTimer) {
      const timer = setTimeout(() => this.stop("timeout"), timeout * 1000).unref();
      this.cleanups.push(() => clearTimeout(timer));
    }
    if (stopOnSigint) {
      const immediate = setImmediate(() => this.listen(this.watchable));
      this.cleanups.push(() => clearImmediate(immediate));
    }
  }

  get reason(): StopReason | undefined {
    return reasonOf(this.flag);
  }

  stop(reason: StopReason): void {
    raise(this.flag, reason);
    this.announce();
  }

  throwIfStopped(partial: unknown): void {
    const { reason } = this;
    if (reason) throw new StoppedError(reason, this.explain(reason), partial);
  }

  readonly shouldStop = (): boolean => {
    if (this.watchable || this.deadline < Infinity) {
      const time = now();
      if (time >= this.deadline) this.stop("timeout");
      else if (time >= this.started + watchAfterMilliseconds) this.watch();
    }
    return this.reason !== undefined;
  };

  readonly watch = (): void => {
    if (!this.watchable) return;
    this.watchable = false;
    this.listen(false);
    const workerData: WatchdogData = { flag: this.flag, deadline: this.deadline, sigint: !!this.options.stopOnSigint };
    try {
      const watchdog = new (late("node:worker_threads").Worker)(join(distFolder, "watchdog.js"), {
        workerData,
        execArgv: [],
      });
      watchdog
        .on("message", this.announce)
        .on("error", () => {})
        .unref();
    } catch {
      // Where threads are refused, the run goes on, and stops between two calls of the engine.
    }
  };

  /** Runs synchronous work. A Ctrl-C that comes before the watchdog is ready cuts it short. */
  readonly guard = (work: () => void): void => {
    if (!this.options.stopOnSigint || Atomics.load(this.flag, Word.Watched)) return work();
    if (this.listening) this.watch();
    if (interruptible(work)) this.stop("interrupted");
  };

  /** Also ends any work that is still running in other threads. */
  dispose(): void {
    this.stop("aborted");
    this.listen(false);
    this.cleanups.forEach((cleanup) => cleanup());
    Atomics.store(this.flag, Word.Disposed, 1);
    Atomics.notify(this.flag, Word.Disposed);
  }

  private readonly interrupt = (): void => {
    // A second Ctrl-C, but not an echo of the first, ends the process at once.
    if (!this.reason) setTimeout(() => this.listen(false), 1000).unref();
    this.stop("interrupted");
  };

  private listen(on: boolean): void {
    if (on !== this.listening) process[on ? "on" : "off"]("SIGINT", this.interrupt);
    this.listening = on;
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
