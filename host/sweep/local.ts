import type { Point } from "./points";
import type { LocalTask, PointRunner } from "./runner";
import type { Row } from "./types";

/** Computes `count` points on this machine, and gives their rows as they finish. A stop ends it early. */
export async function* runLocally(
  runner: PointRunner,
  task: LocalTask,
  points: Iterator<Point>,
  count: number,
): AsyncGenerator<Row> {
  const running = new Set<Promise<unknown>>();
  const finished: Row[] = [];
  const errors: unknown[] = [];
  /** Points that were handed out, but that no thread got to. */
  const returned: Point[] = [];
  let [unfinished, unassigned] = [count, count];
  let wake = (): void => {};

  function fill(): void {
    while (unassigned > 0 && errors.length === 0 && !runner.stopper.shouldStop() && running.size < runner.width) {
      const size = runner.portion(unassigned);
      const portion = returned.splice(0, size);
      while (portion.length < size) portion.push(points.next().value as Point);
      unassigned -= size;
      const run: Promise<unknown> = runner
        .run(task, portion, unfinished)
        .then(
          (rows) => {
            finished.push(...rows);
            returned.unshift(...portion.slice(rows.length));
            unfinished -= rows.length;
            unassigned += size - rows.length;
          },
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
