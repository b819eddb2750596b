// A machine with a few compute qubits, on which gates act, and a memory that holds the rest. Either the program moves
// qubits between the two, or a qubit is read in when a gate needs it and another is written out to make room.
import { RunError } from "../errors";
import { Figure } from "./tally";

export interface Memory {
  /** The most compute qubits that were in use at once. */
  readonly mostInCompute: number;
  /** An operation is about to act on these qubits. */
  use(ids: readonly number[]): void;
}

/** Writes out the qubit that has waited longest. */
export class LeastRecentlyUsed implements Memory {
  /** In order of last use. */
  private readonly inCompute = new Set<number>();

  constructor(
    private readonly ran: Float64Array,
    private readonly capacity: number,
  ) {}

  get mostInCompute(): number {
    return this.inCompute.size;
  }

  use(ids: readonly number[]): void {
    const { inCompute, ran } = this;
    if (this.capacity === 0) return;
    for (const id of ids) {
      if (!inCompute.delete(id)) ran[Figure.MemoryReads]++;
      inCompute.add(id);
      if (inCompute.size <= this.capacity) continue;
      const [oldest] = inCompute;
      inCompute.delete(oldest);
      ran[Figure.MemoryWrites]++;
    }
  }
}

/** Writes out the qubit with the fewest uses since it was read in, and among those the one that has waited longest. */
export class LeastFrequentlyUsed implements Memory {
  private readonly uses = new Map<number, number>();
  /** By their number of uses, in order of last use. */
  private readonly groups = new Map<number, Set<number>>();

  constructor(
    private readonly ran: Float64Array,
    private readonly capacity: number,
  ) {}

  get mostInCompute(): number {
    return this.uses.size;
  }

  use(ids: readonly number[]): void {
    const { uses, groups, ran, capacity } = this;
    if (capacity === 0) return;
    if (ids.length > capacity) {
      throw misplaced(`a gate on ${ids.length} qubits does not fit in a compute capacity of ${capacity}`);
    }
    const missing = ids.filter((id) => !uses.has(id)).length;
    ran[Figure.MemoryReads] += missing;
    for (; uses.size + missing > capacity; ran[Figure.MemoryWrites]++) this.remove(this.leastUsedBut(ids));
    for (const id of ids) {
      const count = this.remove(id) + 1;
      uses.set(id, count);
      groups.set(count, (groups.get(count) ?? new Set<number>()).add(id));
    }
  }

  private leastUsedBut(needed: readonly number[]): number {
    let [least, fewest] = [-1, Infinity];
    for (const [count, group] of this.groups) {
      for (const id of group) {
        if (count >= fewest) break;
        if (!needed.includes(id)) [least, fewest] = [id, count];
      }
    }
    return least;
  }

  /** Gives its number of uses. */
  private remove(id: number): number {
    const count = this.uses.get(id) ?? 0;
    const group = this.groups.get(count);
    this.uses.delete(id);
    group?.delete(id);
    if (group?.size === 0) this.groups.delete(count);
    return count;
  }
}

/** A qubit that is fresh or reset takes up no room until it is used. */
type Place = "fresh" | "compute" | "memory";

/** The program calls `Load` and `Store`. */
export class ManualMemory implements Memory {
  mostInCompute = 0;
  mostInMemory = 0;
  private readonly places = new Map<number, Place>();
  private readonly sizes: Record<Place, number> = { fresh: 0, compute: 0, memory: 0 };

  constructor(private readonly ran: Float64Array) {}

  allocate(id: number): void {
    this.move(id, "fresh");
  }

  release(id: number): void {
    const place = this.places.get(id);
    if (place !== undefined) this.sizes[place]--;
    this.places.delete(id);
  }

  use(ids: readonly number[]): void {
    for (const id of ids) this.moveFromCompute(id, "compute");
  }

  reset(id: number): void {
    this.moveFromCompute(id, "fresh");
  }

  store(id: number): void {
    this.moveFromCompute(id, "memory");
    this.ran[Figure.MemoryWrites]++;
  }

  load(id: number): void {
    if (this.places.get(id) !== "memory") throw misplaced(`Qubit${id} cannot be loaded, since it is not in memory`);
    this.move(id, "compute");
    this.ran[Figure.MemoryReads]++;
  }

  private moveFromCompute(id: number, to: Place): void {
    const place = this.places.get(id);
    if (place === undefined) throw misplaced(`Qubit${id} was allocated before the memory was enabled`);
    if (place === "memory") throw misplaced(`Qubit${id} is in memory; Load it first`);
    this.move(id, to);
  }

  private move(id: number, to: Place): void {
    this.release(id);
    this.places.set(id, to);
    this.sizes[to]++;
    this.mostInCompute = Math.max(this.mostInCompute, this.sizes.compute);
    this.mostInMemory = Math.max(this.mostInMemory, this.sizes.memory);
  }
}

function misplaced(message: string): RunError {
  return new RunError("MemoryCompute", message);
}
