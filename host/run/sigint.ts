// Ctrl-C as a flag that busy code on any thread can poll. A listener would hear it only from the event loop.

/** The part of Node behind `breakOnSigint`, which its REPL also uses. It has no public form that can be polled. */
interface SigintWatchdog {
  startSigintWatchdog(): boolean;
  stopSigintWatchdog(): boolean;
  watchdogHasPendingSigint(): boolean;
}

let binding: SigintWatchdog | null | undefined;

function watchdog(): SigintWatchdog | null {
  if (binding === undefined) {
    try {
      const found = (process as unknown as { binding(name: string): Partial<SigintWatchdog> }).binding("contextify");
      binding = found.watchdogHasPendingSigint ? (found as SigintWatchdog) : null;
    } catch {
      binding = null;
    }
  }
  return binding;
}

/** Takes over Ctrl-C, and gives a function that hands it back. Where Node refuses, Ctrl-C keeps its usual effect. */
export function catchSigint(): () => void {
  let caught = watchdog()?.startSigintWatchdog();
  return () => {
    if (!caught) return;
    caught = false;
    // Node puts back its default action, which only a first listener replaces.
    const listeners = process.rawListeners("SIGINT") as (() => void)[];
    listeners.forEach((listener) => process.off("SIGINT", listener));
    watchdog()?.stopSigintWatchdog();
    listeners.forEach((listener) => process.on("SIGINT", listener));
  };
}

/** Whether Ctrl-C was pressed since `catchSigint`. */
export function sigintPending(): boolean {
  return watchdog()?.watchdogHasPendingSigint() ?? false;
}
