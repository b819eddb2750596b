// Where the rows of a sweep or a merge go, besides their caller.
import { SweepPlot } from "./plot";
import { MemoryStore, type RowStore } from "./store";
import type { AnySweepRow, RowOutputOptions, SweepHeader } from "./types";
import { SweepWriter } from "./writer";

export const rowOutputOptionNames = ["out", "plot", "plotX", "plotLog", "onStart"];

/** Opens the output, passes on the rows that `produce` draws from it, and plots them if it gets to the end. */
export async function* withOutput(
  headerFor: (resumedSeed?: number) => SweepHeader,
  options: RowOutputOptions,
  produce: (store: RowStore, header: SweepHeader) => AsyncIterable<AnySweepRow> | Iterable<AnySweepRow>,
): AsyncGenerator<AnySweepRow> {
  const plot = SweepPlot.for(headerFor(), options);
  const [store, header] =
    options.out === undefined ? [new MemoryStore(), headerFor()] : await SweepWriter.open(options.out, headerFor);
  try {
    options.onStart?.(header, store.size);
    for await (const row of produce(store, header)) {
      plot?.add(row);
      yield row;
    }
  } finally {
    store.close();
  }
  await plot?.write(header);
}
