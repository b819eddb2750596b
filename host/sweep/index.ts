import type { Compilation } from "../compilation";
import { Stopper } from "../run/stopper";
import { runLocally } from "./local";
import { withOutput } from "./output";
import { planSweep } from "./plan";
import type { Point } from "./points";
import { PointRunner } from "./runner";
import { firstPoint, shardSize, whole } from "./shard";
import type { RowStore } from "./store";
import type { AnySweepOptions, AnySweepRow, SweepHeader, WorkOptions } from "./types";

export { sweepCsv } from "./csv";
export { merge } from "./merge";

/** Gives a row for every point, the resumed ones too, in the order of the points. */
export async function* sweep(compilation: Compilation, options: AnySweepOptions): AsyncGenerator<AnySweepRow> {
  const { job, points, headerFor } = await planSweep(compilation, options);
  const queue = options.queue === undefined ? undefined : await import("./queue/submit");
  const submit = queue?.submitter(compilation.project, options);
  const stopper = new Stopper(options);
  const runner = new PointRunner(job.engine, stopper, options.signal ? "responsive" : "blocking");

  async function* produce(store: RowStore, header: SweepHeader): AsyncGenerator<AnySweepRow> {
    const shard = header.shard ?? whole;
    const total = shardSize(shard, points.size);
    let next = firstPoint(shard);
    let given = 0;
    const isDone = (point: number): boolean => point < next || store.has(point);

    function* pending(): Generator<Point> {
      for (let point = next; point < points.size; point += shard.count) {
        if (!isDone(point)) yield points.at(point, header.seed);
      }
    }

    function* ready(skipGaps: boolean): Generator<AnySweepRow> {
      options.onProgress?.({ done: store.size, total });
      for (; given < store.size && (skipGaps || store.has(next)); next += shard.count) {
        if (!store.has(next)) continue;
        given++;
        yield store.take(next);
      }
    }

    yield* ready(false);
    if (store.size === total) return;
    const finished = submit
      ? submit(header, pending(), stopper)
      : runLocally(runner, { job, header, intrinsics: options.intrinsics }, pending(), total - store.size);
    for await (const row of finished) {
      if (isDone(row.point)) continue;
      store.add(row);
      yield* ready(false);
    }
    if (store.size === total) return;
    yield* ready(true);
    stopper.throwIfStopped({ done: store.size, total });
  }

  try {
    yield* withOutput(headerFor, options, produce);
  } finally {
    stopper.dispose();
  }
}

/** Computes points from a queue until it is stopped or has been idle for long enough. Gives how many it computed. */
export async function work(options: WorkOptions): Promise<number> {
  return (await import("./queue/worker")).work(options);
}
