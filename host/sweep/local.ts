import type { Point } from "./points";
import type { PointRunner, Task } from "./runner";
import type { AnySweepRow } from "./types";

/** Computes `count` points on this machine, and gives their rows as they finish. A stop ends it early. */
export async function* runLocally(
  runner: PointRunner,
  task: Task,
  points: Iterator<Point>,
  count: number,
): AsyncGenerator<AnySweepRow> {
  const running = new Set<Promise<unknown>>();
  const finished: AnySweepRow[] = [];
  const errors: unknown[] = [];
  let left = count;
  let wake = (): void => {};

  function fill(): void {
    while (left > 0 && errors.length === 0 && !runner.stopper.reason && running.size < runner.width) {
      const run: Promise<unknown> = runner
        .run(task, points.next().value as Point, left-- + running.size)
        .then(
          (row) => row && finished.push(row),
          (error) => errors.push(error),
        )
        .finally(() => {
          running.delete(run);
          wake();
        });
      running.add(run);
    }
  }

  try {
    for (fill(); running.size + finished.length > 0; fill()) {
      if (finished.length === 0) await new Promise<void>((resolve) => (wake = resolve));
      yield* finished.splice(0);
    }
    if (errors.length > 0) throw errors[0];
  } finally {
    // The caller has left early: no thread goes on working for it.
    if (running.size > 0) runner.stopper.stop("aborted");
    await Promise.all(running);
  }
}
