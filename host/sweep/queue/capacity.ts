// Who gets a point that ran out of memory.
//
// Workers announce their memory, and a job lists the workers on which its point has failed. A worker hands back a job
// that it has no better chance with, and the submitter accepts the failure once no worker with a chance is left.
import type { Redis } from "ioredis";
import { workersKey } from "./protocol";

export interface Capacity {
  readonly worker: string;
  /** Bytes for states, and for the program's values. */
  readonly memory: number;
  readonly heap: number;
}

/** Seconds after its last announcement for which a worker counts as alive. */
const patience = 10;

/** One failure may be that of a crowded machine, so it takes two to rule out every worker that has no more memory. */
export function hasChance({ worker, memory, heap }: Capacity, failed: readonly Capacity[]): boolean {
  if (failed.some((other) => other.worker === worker)) return false;
  return failed.filter((other) => other.memory >= memory && other.heap >= heap).length < 2;
}

export async function announce(client: Redis, capacity: Capacity): Promise<void> {
  const now = await secondsOf(client);
  await Promise.all([
    client.zadd(workersKey(), now, JSON.stringify(capacity)),
    client.zremrangebyscore(workersKey(), 0, now - patience),
    client.expire(workersKey(), patience),
  ]);
}

export async function retire(client: Redis, capacity: Capacity): Promise<void> {
  await client.zrem(workersKey(), JSON.stringify(capacity));
}

export async function liveWorkers(client: Redis): Promise<Capacity[]> {
  const members = await client.zrangebyscore(workersKey(), (await secondsOf(client)) - patience, "+inf");
  return members.map((member) => JSON.parse(member) as Capacity);
}

/** The clocks of the machines need not agree. */
async function secondsOf(client: Redis): Promise<number> {
  return Number((await client.time())[0]);
}
