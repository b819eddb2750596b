// Computes points, and decides where. A row depends on none of these decisions.
import { setImmediate as eventLoopTurn } from "node:timers/promises";
import type { EngineOptions } from "../../vm/quantum/state";
import { machineLimits } from "../machine";
import { probabilitiesOf } from "../run/calls";
import { countShots } from "../run/counts";
import type { Job } from "../run/job";
import type { Session } from "../run/session";
import type { Stopper } from "../run/stopper";
import { summarize } from "../run/tally";
import type { EntryOptions } from "../types";
import type { Point } from "./points";
import type { AnySweepRow, SweepHeader } from "./types";

/** What the points of a sweep have in common. */
export interface Task extends Pick<EntryOptions, "intrinsics"> {
  readonly job: Job;
  readonly header: SweepHeader;
}

interface Computed {
  /** Absent if a stop cut the point short. */
  readonly row?: AnySweepRow;
  readonly large: boolean;
  readonly outOfMemory: boolean;
}

/** In milliseconds: the least work that repays starting threads, and the least that repays a message to one. */
const worthThreads = 400;
const worthMessage = 0.4;
/** Milliseconds for which quick points may keep the event loop waiting. */
const longestStretch = 50;

/**
 * Points with small states run side by side in worker threads, each with a share of the memory. Points with large
 * states, and those too few or too quick to repay threads, run one at a time with the whole engine.
 */
export class PointRunner {
  /** The most points that are worth having in hand. */
  readonly mostAtOnce: number;
  private readonly lanes: number;
  private spreading: boolean;
  private large = false;
  /** Recent points' milliseconds. The first few are slow, until the JIT has warmed up. */
  private pace: number | undefined;
  private lastTurn = performance.now();
  private readonly running = new Set<Promise<unknown>>();
  private exclusive: Promise<unknown> = Promise.resolve();

  /** `role`: a caller with a signal needs its thread kept free, and a queue's worker also has no end of points. */
  constructor(
    private readonly engine: Pick<EngineOptions, "threads" | "maxMemory">,
    readonly stopper: Stopper,
    private readonly role: "blocking" | "responsive" | "worker",
  ) {
    const { cores } = machineLimits();
    this.lanes = Math.min(engine.threads, cores);
    // Spare points keep threads fed. They wait in the pool only if it has no thread beyond those we may use.
    this.mostAtOnce = this.lanes === cores && cores > 1 ? 2 * cores : this.lanes;
    this.spreading = role === "worker";
  }

  /** How many points to have in hand now. */
  get width(): number {
    return this.spreading && !this.large ? this.mostAtOnce : 1;
  }

  /** `left` counts the unfinished points, this one included. Gives nothing if a stop came first. */
  async run(task: Task, point: Point, left = Infinity): Promise<AnySweepRow | undefined> {
    const lanes = Math.min(this.width, this.lanes, left);
    if (lanes > 1) {
      const { threads, maxMemory } = this.engine;
      const share = { threads: Math.floor(threads / lanes), maxMemory: Math.floor(maxMemory / this.lanes) };
      const shared = await this.schedule(false, () => this.compute(task, point, share, true));
      // A share of the memory must not decide a row.
      this.large ||= shared.outOfMemory;
      if (!shared.outOfMemory) return shared.row;
    }
    return this.schedule(true, () => this.runAlone(task, point, left - 1));
  }

  private async runAlone(task: Task, point: Point, left: number): Promise<AnySweepRow | undefined> {
    if (performance.now() - this.lastTurn > longestStretch) {
      await eventLoopTurn();
      this.lastTurn = performance.now();
    }
    const start = performance.now();
    const { threads, maxMemory } = this.engine;
    const { row, large } = await this.compute(task, point, { threads, maxMemory }, this.role !== "blocking");
    const milliseconds = performance.now() - start;
    const pace = (this.pace = Math.min(milliseconds, ((this.pace ?? milliseconds) + milliseconds) / 2));
    this.large = large;
    this.spreading ||= !task.intrinsics && this.lanes > 1 && pace > worthMessage && pace * left > worthThreads;
    return row;
  }

  /** Work that needs the whole machine waits for all work before it, and holds up all work after it. */
  private schedule<Result>(alone: boolean, work: () => Promise<Result>): Promise<Result> {
    const result = (alone ? Promise.all(this.running) : this.exclusive).then(work);
    const settled: Promise<unknown> = result.catch(() => {}).then(() => this.running.delete(settled));
    this.running.add(settled);
    if (alone) this.exclusive = settled;
    return result;
  }

  private compute(task: Task, point: Point, share: Partial<EngineOptions>, offload: boolean): Promise<Computed> {
    const job = { ...task.job, args: point.args, engine: { ...task.job.engine, ...share } };
    const session = { stopper: this.stopper, intrinsics: task.intrinsics, offload };
    const { cutoff } = task.header.options;
    return cutoff === undefined ? sample(job, point, task.header.shots, session) : solve(job, point, cutoff, session);
  }
}

const ranOutOfMemory = (failures: readonly { code: string }[]): boolean =>
  failures.some(({ code }) => code === "OutOfMemory");

async function sample(job: Job, point: Point, shots: number, session: Session): Promise<Computed> {
  const { tally, large } = await countShots(job, { seed: point.seed, firstShot: 0, shots }, session);
  const summary = summarize(tally, job.bytecode.entry.output);
  const failures = summary.failures.map(({ message, count, firstShot }) => ({ message, count, firstShot }));
  const row = tally.shots === shots ? { ...point, ...summary, failures } : undefined;
  return { row, large, outOfMemory: ranOutOfMemory(summary.failures) };
}

async function solve(job: Job, { point, args }: Point, cutoff: number, session: Session): Promise<Computed> {
  const result = await probabilitiesOf(job, cutoff, session);
  const failures = result.failures.map(({ message, probability }) => ({ message, probability }));
  const row = session.stopper.reason ? undefined : { point, args, ...result, failures };
  return { row, large: false, outOfMemory: ranOutOfMemory(result.failures) };
}
