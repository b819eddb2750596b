import { invalid } from "../options";
import type { Shard } from "./types";

/** What a sweep without shards is. */
export const whole: Shard = { index: 0, count: 1 };

export function resolveShard(shard: Shard | string): Shard {
  const text = typeof shard === "string" ? shard : `${shard?.index}/${shard?.count}`;
  const [, index, count] = (/^\s*(\d{1,9})\s*\/\s*(\d{1,9})\s*$/.exec(text) ?? []).map(Number);
  return count > 0 && index <= count ? { index, count } : invalid("shard", "I/N with I from 0 to N, such as 3/8", text);
}

export function firstPoint({ index, count }: Shard): number {
  return index % count;
}

/** How many of a sweep's points fall to the shard. */
export function shardSize(shard: Shard, points: number): number {
  return Math.max(0, Math.ceil((points - firstPoint(shard)) / shard.count));
}
