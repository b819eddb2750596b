import { checkStop, type EngineOptions } from "../../quantum/state";
import { tooMuchMemory } from "../limits";
import type { StabilizerLimits } from "../state";

const LONG_WORK = 2 ** 22;

/** What a block's states and their copies have in common. */
export class Resources {
  usedBytes = 0;

  constructor(
    readonly options: EngineOptions,
    readonly limits: StabilizerLimits,
  ) {}

  /** Comes before about so many steps of work. */
  announce(work: number): void {
    if (work >= LONG_WORK) this.options.beforeLongWork?.(work);
    checkStop(this.options);
  }
}

/** The memory that one part of a state holds. */
export class Account {
  bytes = 0;

  constructor(readonly resources: Resources) {}

  /** Comes before the memory is taken. */
  set(bytes: number): void {
    const used = this.resources.usedBytes + bytes - this.bytes;
    if (bytes > this.bytes && used > this.resources.options.maxMemory) throw tooMuchMemory();
    this.resources.usedBytes = used;
    this.bytes = bytes;
  }
}

export function allocate(length: number): Float64Array {
  try {
    return new Float64Array(length);
  } catch {
    throw tooMuchMemory();
  }
}
