import { Script } from "node:vm";

const key = "ketvm.interruptible";
let script: Script | undefined;

/**
 * Runs synchronous work, which Ctrl-C cuts short with no `finally`; true if it did. Only a script can be run like this,
 * so the work reaches it through a global. Of several such calls in any threads, the latest hears the signal.
 */
export function interruptible(work: () => void): boolean {
  script ??= new Script(`globalThis[Symbol.for("${key}")]()`);
  Reflect.set(globalThis, Symbol.for(key), work);
  try {
    script.runInThisContext({ breakOnSigint: true, displayErrors: false });
    return false;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") return true;
    throw error;
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(key));
  }
}
