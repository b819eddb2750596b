// Runs and times ketvm as a user would: as a whole process.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import Benchmark from "benchmark";
import { checkout, childPath } from "./instances";
import type { Counts, Settings, Timing } from "./types";

class OutOfTime extends Error {}

interface Printed {
  readonly stdout: Buffer;
  readonly stderr: string;
}

export interface TimedRun extends Timing, Printed {}

interface TimingOptions {
  /** Also reports the peak memory. */
  readonly weigh?: boolean;
  /** Sends standard output nowhere, so that reading it is not timed. */
  readonly discard?: boolean;
  /** One run, however short. */
  readonly once?: boolean;
}

export function runNode(args: readonly string[], limit: number, discard = false): Printed {
  const { status, signal, error, stdout, stderr } = spawnSync(process.execPath, args, {
    stdio: ["ignore", discard ? "ignore" : "pipe", "pipe"],
    maxBuffer: 2 ** 30,
    timeout: Math.ceil(1000 * limit),
    killSignal: "SIGKILL",
  });
  if (error && "code" in error && error.code === "ETIMEDOUT") throw new OutOfTime(`ketvm took over ${limit} s`);
  if (error) throw error;
  if (status !== 0) throw new Error(`ketvm failed: ${String(stderr).trim().split("\n")[0] || (signal ?? status)}`);
  return { stdout, stderr: String(stderr) };
}

const commandIn = (root: string): string => join(root, "bin", "ketvm.js");

/** What an untimed command prints. */
export function ketvm(args: readonly string[], { limit }: Settings): Buffer {
  return runNode([commandIn(checkout), ...args], limit).stdout;
}

export function countsOf(stdout: Buffer): Counts {
  return (JSON.parse(String(stdout)) as { counts: Counts }).counts;
}

function timeOnce(args: readonly string[], limit: number, discard?: boolean): Promise<TimedRun> {
  return new Promise((resolve, reject) => {
    let printed: Printed;
    // A deferred test is spared the untimed run that the package otherwise makes before each sample.
    const benchmark = new Benchmark({
      defer: true,
      minSamples: 1,
      minTime: 0.001,
      maxTime: 0.001,
      fn(deferred: Benchmark.Deferred) {
        try {
          printed = runNode(args, limit, discard);
        } catch (error) {
          reject(error);
          benchmark.abort();
        }
        deferred.resolve();
      },
      onComplete: () => resolve({ ...printed, seconds: benchmark.stats.sample[0] }),
    });
    benchmark.run();
  });
}

function median(runs: readonly TimedRun[]): TimedRun {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

/** A run of over three seconds stands alone. A shorter one is made three times, or more until 1.5 s are spent. */
function isEnough(runs: readonly TimedRun[]): boolean {
  if (runs.length === 1) return runs[0].seconds > 3;
  return runs.length % 2 === 1 && runs.reduce((sum, run) => sum + run.seconds, 0) > 1.5;
}

/** The median run of a Node.js process. */
export async function timeNode(args: readonly string[], { limit, quick }: Settings): Promise<TimedRun> {
  const runs: TimedRun[] = [];
  do runs.push(await timeOnce(args, limit));
  while (!quick && !isEnough(runs));
  return median(runs);
}

/** The median run of a ketvm command. Under --against, the other checkout runs the command after each of ours. */
export async function timeKetvm(
  args: readonly string[],
  { limit, quick, against }: Settings,
  { weigh, discard, once = quick }: TimingOptions = {},
): Promise<TimedRun> {
  const preload = weigh ? ["--require", childPath("peak-memory")] : [];
  const [ours, theirs]: TimedRun[][] = [[], []];
  let failure: Timing["other"];
  do {
    ours.push(await timeOnce([...preload, commandIn(checkout), ...args], limit, discard));
    if (against === undefined || failure) continue;
    // An older version may need hours for a row that was written after it.
    const patience = 2 + 3 * ours[0].seconds;
    try {
      theirs.push(await timeOnce([...preload, commandIn(against), ...args], patience, discard));
    } catch (error) {
      failure = error instanceof OutOfTime ? { seconds: patience, atLeast: true } : { error: (error as Error).message };
    }
  } while (!once && !isEnough(ours));
  const peaks = ours.map(({ stderr }) => Number(/^peak (\d+)$/m.exec(stderr)?.[1]));
  return {
    ...median(ours),
    peak: weigh ? Math.max(...peaks) : undefined,
    other: failure ?? (theirs.length > 0 ? { seconds: median(theirs).seconds } : undefined),
  };
}
