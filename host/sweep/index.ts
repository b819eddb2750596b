import type { Compilation } from "../compilation";
import { noticeIdleRules } from "../noise";
import { onceEach } from "../run/control";
import { Stopper } from "../run/stopper";
import { runLocally } from "./local";
import { withOutput } from "./output";
import { planSweep } from "./plan";
import type { Point } from "./points";
import { SweepMeter } from "./progress";
import { PointRunner } from "./runner";
import { firstPoint, shardSize, whole } from "./shard";
import { type RowStore, Standing } from "./store";
import type { AnySweepOptions, Row, SweepHeader, WorkOptions } from "./types";

export { sweepCsv } from "./csv";
export { merge } from "./merge";

/** Gives a row for every point, the resumed ones too, in the order of the points. */
export async function* sweep(compilation: Compilation, options: AnySweepOptions): AsyncGenerator<Row> {
  const plan = await planSweep(compilation, options);
  const { job, input, points } = plan;
  const queue = options.queue === undefined ? undefined : await import("./queue/submit");
  const submit = queue?.submitter(compilation.project, options);
  const stopper = new Stopper(options);
  const runner = new PointRunner(job.engine, stopper, options.signal ? "responsive" : "blocking");

  async function* produce(store: RowStore, header: SweepHeader): AsyncGenerator<Row> {
    const shard = header.shard ?? whole;
    const total = shardSize(shard, points.size);
    const meter = new SweepMeter(header, store.size, total, options.onProgress);
    /** Rows that ran out of memory. They end their points for now, but the store does not count them. */
    const provisional = new Map<number, Row>();
    let next = firstPoint(shard);
    let handedOn = 0;
    const resumed = store.size;
    const isReady = (point: number): boolean => store.standing(point) === Standing.Final || provisional.has(point);

    function* pending(): Generator<Point> {
      for (let point = next; point < points.size; point += shard.count) {
        if (point < next || isReady(point)) continue;
        const begun = store.standing(point) === Standing.Unfinished && { begun: store.take(point) };
        yield { ...points.at(point, header.seed), ...begun };
      }
    }

    function* ready(skipGaps: boolean): Generator<Row> {
      meter.report();
      for (; handedOn < meter.done && (skipGaps || isReady(next)); next += shard.count) {
        if (!isReady(next)) continue;
        const row = provisional.get(next) ?? store.take(next);
        provisional.delete(next);
        handedOn++;
        yield row;
      }
    }

    yield* ready(false);
    if (meter.done === total) return;
    const { intrinsics } = options;
    const onNotice = options.onNotice && onceEach(options.onNotice);
    const finished = submit
      ? submit({ header, input }, pending(), stopper, { onNotice, matched: job.noiseModel?.matched })
      : runLocally(runner, { job, header, input, intrinsics, onNotice, meter }, pending(), total - meter.done);
    for await (const row of finished) {
      if (row.point < next || isReady(row.point)) continue;
      store.add(row);
      if (!isReady(row.point)) provisional.set(row.point, row);
      meter.finish(row);
      yield* ready(false);
    }
    // A rule may have matched at a point that was resumed.
    if (meter.done === total) return resumed > 0 ? undefined : noticeIdleRules(job, onNotice);
    yield* ready(true);
    stopper.throwIfStopped({ done: meter.done, total });
  }

  try {
    yield* withOutput(plan, options, produce);
  } finally {
    stopper.dispose();
  }
}

/** Computes points from a queue until it is stopped or has been idle for long enough. Gives how many it computed. */
export async function work(options: WorkOptions): Promise<number> {
  return (await import("./queue/worker")).work(options);
}
