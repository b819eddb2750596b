// Where the rows of a sweep or a merge go, besides their caller.
import { UsageError } from "../errors";
import { SweepPlot } from "./plot";
import { MemoryStore, type RowStore } from "./store";
import type { AnySweepOptions, Row, RowOutputOptions, SweepHeader } from "./types";
import { type Expected, SweepWriter } from "./writer";

export const rowOutputOptionNames = ["out", "mixBuilds", "plot", "plotX", "plotY", "plotLog", "onStart", "onNotice"];

/** Opens the output, passes on the rows that `produce` draws from it, and plots them if it gets to the end. */
export async function* withOutput(
  expected: Expected,
  options: RowOutputOptions & Pick<AnySweepOptions, "extend">,
  produce: (store: RowStore, header: SweepHeader) => AsyncIterable<Row> | Iterable<Row>,
): AsyncGenerator<Row> {
  if (options.extend && options.out === undefined)
    throw new UsageError("--extend needs the sweep file, as --out FILE.");
  const plot = await SweepPlot.for(expected, options);
  const writer = options.out === undefined ? undefined : await SweepWriter.open(options.out, expected, options);
  const [store, header] = [writer ?? new MemoryStore(), writer?.header ?? expected.headerFor()];
  try {
    options.onStart?.(header, store.size);
    for await (const row of produce(store, header)) {
      plot?.add(row);
      yield row;
    }
    await store.finish();
  } finally {
    store.close();
  }
  await plot?.write();
}
