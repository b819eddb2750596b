import { late } from "../late";

const alwaysFits = 2 ** 24;
const ceiling = 2 ** 30;
let share: number | undefined;

/** Whether results of this size may stay on the heap. Most of it is left for sorting and printing them. */
export function fitsInHeap(bytes: number): boolean {
  if (bytes <= alwaysFits) return true;
  share ??= Math.min(late("node:v8").getHeapStatistics().heap_size_limit / 5, ceiling);
  return bytes <= share;
}
