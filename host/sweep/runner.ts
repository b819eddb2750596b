// Decides where points are computed. A row depends on none of these decisions.
import type { EngineOptions } from "../../vm/quantum/state";
import { machineLimits } from "../machine";
import { worthSplitting } from "../run/pace";
import { shareEventLoop } from "../run/placement";
import { now } from "../run/stop-flag";
import type { Stopper } from "../run/stopper";
import { kindOf } from "./kinds";
import type { Computed, Task } from "./kinds/kind";
import type { Point } from "./points";
import type { SweepMeter } from "./progress";
import type { Row } from "./types";

/** A task with those who hear of its work. */
export interface LocalTask extends Task {
  readonly onNotice?: (message: string) => void;
  readonly meter?: SweepMeter;
}

/** In milliseconds. A quicker point costs less than it does to pass it to a thread and take its counts back. */
const worthMessage = 0.03;
/** Milliseconds of points to see before trusting their pace. */
const trial = 20;
const mostInMessage = 256;

/**
 * Points with small states run side by side in worker threads, each with a share of the memory. Points with large
 * states, and those too few or too quick to repay threads, run one at a time with the whole engine.
 */
export class PointRunner {
  /** The most calls of `run` that are worth having under way. */
  readonly mostAtOnce: number;
  private readonly lanes: number;
  private spreading: boolean;
  private large = false;
  /** Recent points' milliseconds. The first few are slow, until the JIT has warmed up. */
  private pace: number | undefined;
  private spent = 0;
  /** How many points a thread got through at its last call. */
  private stride = 1;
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
    // Spare calls keep threads fed. They wait in the pool only if it has no thread beyond those we may use.
    this.mostAtOnce = this.lanes === cores && cores > 1 ? 2 * cores : this.lanes;
    this.spreading = role === "worker";
  }

  /** How many calls of `run` to have under way now. */
  get width(): number {
    return this.spreading && !this.large ? this.mostAtOnce : 1;
  }

  /** How many points to give the next call. The last ones go in small portions, so that the threads end together. */
  portion(left: number): number {
    if (this.width === 1) return 1;
    return Math.max(1, Math.min(2 * this.stride, mostInMessage, Math.floor(left / this.width)));
  }

  /**
   * Gives the rows of the first few points: at least one, unless a stop came first. `left` counts the unfinished points,
   * these included.
   */
  async run(task: LocalTask, points: readonly Point[], left = Infinity): Promise<Row[]> {
    const lanes = Math.min(this.width, this.lanes, left);
    if (lanes > 1) {
      const { threads, maxMemory } = this.engine;
      const share = { threads: Math.floor(threads / lanes), maxMemory: Math.floor(maxMemory / this.lanes) };
      const shared = await this.schedule(false, () => this.compute(task, points, share, true));
      this.stride = shared.length;
      // A share of the memory must not decide a row.
      const cramped = shared.findIndex(({ row }) => row?.outOfMemory);
      if (cramped !== 0) return rowsOf(cramped < 0 ? shared : shared.slice(0, cramped));
      this.large = true;
    }
    return this.schedule(true, () => this.runAlone(task, points[0], left - 1));
  }

  private async runAlone(task: LocalTask, point: Point, left: number): Promise<Row[]> {
    await shareEventLoop();
    const start = now();
    const { threads, maxMemory } = this.engine;
    const computed = await this.compute(task, [point], { threads, maxMemory }, this.role !== "blocking");
    const milliseconds = now() - start;
    const pace = (this.pace = Math.min(milliseconds, ((this.pace ?? milliseconds) + milliseconds) / 2));
    this.spent += milliseconds;
    this.large = computed[0].large ?? false;
    this.spreading ||=
      !task.intrinsics && this.spent > trial && pace > worthMessage && worthSplitting(pace * left, this.lanes);
    return rowsOf(computed);
  }

  /** Work that needs the whole machine waits for all work before it, and holds up all work after it. */
  private schedule<Result>(alone: boolean, work: () => Promise<Result>): Promise<Result> {
    const result = (alone ? Promise.all(this.running) : this.exclusive).then(work);
    const settled: Promise<unknown> = result.catch(() => {}).then(() => this.running.delete(settled));
    this.running.add(settled);
    if (alone) this.exclusive = settled;
    return result;
  }

  private compute(
    task: LocalTask,
    points: readonly Point[],
    share: Partial<EngineOptions>,
    offload: boolean,
  ): Promise<Computed[]> {
    const { job, header, intrinsics, onNotice, meter } = task;
    const session = { stopper: this.stopper, intrinsics, offload, onNotice, onProgress: meter?.follow(points[0]) };
    return kindOf(header).compute({ ...task, job: { ...job, engine: { ...job.engine, ...share } } }, points, session);
  }
}

/** Only the last can lack its row, since a stop ends a series. */
function rowsOf(computed: readonly Computed[]): Row[] {
  return computed.flatMap(({ row }) => row ?? []);
}
