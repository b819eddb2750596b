// Counts a thread's work, so that it can look at the stop signal and the heap now and then instead of at every step.
import { limits, outOfMemory } from "./limits";

const stepsPerPoll = 4096;
/** A step may allocate a few tuples or closures, which nothing else counts. */
const wordsPerStep = 32;
const wordsPerHeapCheck = 2 ** 21;
/** Garbage is collected once the heap is this much fuller than live values may make it. */
const garbageShare = 0.1;
/** V8's stated limit includes the young generation, where nothing can stay. */
const youngBytes = 48 * 2 ** 20;

/** Each call and each turn of a loop takes one step, and calls `poll` once none are left. */
export const meter = { steps: stepsPerPoll, uncheckedWords: 0 };

/** That of the machine that is running, if one is. */
let host: Host | undefined;

interface Host {
  shouldStop(): boolean;
}

export function setHost(running: Host | undefined): void {
  host = running;
}

/** Thrown through the running program when the host wants it to end. */
export class Stop extends Error {}

export function poll(): void {
  meter.steps = stepsPerPoll;
  if (host?.shouldStop() === true) throw new Stop();
  countWords(stepsPerPoll * wordsPerStep);
}

/** Announces work on, or an allocation of, this many 8-byte words. Fails if the heap has no room for them. */
export function reserve(words: number): void {
  // One instruction can take any time: comparing or printing an array whose items are all one large array, say.
  if ((meter.steps -= 1 + (words >> 4)) < 0) poll();
  countWords(words);
}

function countWords(words: number): void {
  meter.uncheckedWords += words;
  if (meter.uncheckedWords > wordsPerHeapCheck) checkHeap(words * 8);
}

/* eslint-disable @typescript-eslint/no-require-imports -- small programs should not pay for loading these modules */
function checkHeap(wantedBytes: number): void {
  meter.uncheckedWords = 0;
  const v8 = require("node:v8") as typeof import("node:v8");
  const { heap_size_limit: limit, used_heap_size: used } = v8.getHeapStatistics();
  const heap = Math.max(limit - youngBytes, limit / 4);
  if (used + wantedBytes <= heap * (limits.heapShare + garbageShare)) return;
  collectGarbage();
  if (v8.getHeapStatistics().used_heap_size + wantedBytes > heap * limits.heapShare) throw outOfMemory(heap);
}

export function collectGarbage(): void {
  (require("node:v8") as typeof import("node:v8")).setFlagsFromString("--expose-gc");
  (require("node:vm") as typeof import("node:vm")).runInNewContext("gc()");
}
