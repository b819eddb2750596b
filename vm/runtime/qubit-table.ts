import { RunError } from "../errors";
import { Callable, Qubit, type Value } from "../values";

export const MAX_QUBITS = 1_000_000;

class AllocatedQubit extends Qubit {
  constructor(
    id: number,
    /** Rises with each allocation. */
    readonly serial: number,
  ) {
    super(id);
  }
}

// An id has been seen in the operation in hand if its stamp is the current one.
let stamps = new Float64Array(64);
let stamp = 0;

/** Which qubits are live, and under which ids. */
export class QubitTable {
  count = 0;
  private serial = 0;
  /** No id below this one is free. */
  private lowestFree = 0;
  private knownOrder: readonly number[] | undefined = undefined;

  private constructor(
    private readonly live: (AllocatedQubit | undefined)[],
    /** Free ids, where the one freed last is reused first. */
    private readonly freed: number[] | undefined,
  ) {}

  static empty(reusesLastFreed: boolean): QubitTable {
    return new QubitTable([], reusesLastFreed ? [] : undefined);
  }

  /** No id from here on has been used. */
  get extent(): number {
    return this.live.length;
  }

  copy(): QubitTable {
    const copy = new QubitTable(this.live.slice(), this.freed?.slice());
    copy.count = this.count;
    copy.serial = this.serial;
    copy.lowestFree = this.lowestFree;
    copy.knownOrder = this.knownOrder;
    return copy;
  }

  checkRoom(size: number): void {
    if (this.count + size <= MAX_QUBITS) return;
    const message = `cannot allocate ${size} more qubits beside ${this.count}: the limit is ${MAX_QUBITS} at once`;
    throw new RunError("TooManyQubits", message);
  }

  allocate(): Qubit {
    let id: number;
    if (this.freed !== undefined) {
      id = this.freed.pop() ?? this.live.length;
    } else {
      while (this.lowestFree < this.live.length && this.live[this.lowestFree] !== undefined) this.lowestFree++;
      id = this.lowestFree;
    }
    if (id >= stamps.length) stamps = new Float64Array(2 * id);
    this.count++;
    this.knownOrder = undefined;
    return (this.live[id] = new AllocatedQubit(id, this.serial++));
  }

  release(id: number): void {
    this.live[id] = undefined;
    this.count--;
    this.knownOrder = undefined;
    this.freed?.push(id);
    if (id < this.lowestFree) this.lowestFree = id;
  }

  isLive(qubit: Qubit): boolean {
    return this.live[qubit.id] === qubit;
  }

  idOf(qubit: Qubit): number {
    if (this.live[qubit.id] !== qubit) throw unusable(qubit);
    return qubit.id;
  }

  /** Begins an operation, whose qubits `claim` then checks. */
  begin(): void {
    stamp++;
  }

  /** The id of a qubit that is live and that the operation in hand has not named yet. */
  claim(qubit: Qubit): number {
    const id = this.idOf(qubit);
    if (stamps[id] === stamp) throw repeated(id);
    stamps[id] = stamp;
    return id;
  }

  claimAll(qubits: readonly Qubit[]): number[] {
    return qubits.map((qubit) => this.claim(qubit));
  }

  distinctIds(qubits: readonly Qubit[]): number[] {
    this.begin();
    return this.claimAll(qubits);
  }

  /** The live ids, oldest first. */
  order(): readonly number[] {
    return (this.knownOrder ??= this.live
      .filter((qubit) => qubit !== undefined)
      .sort((a, b) => a.serial - b.serial)
      .map((qubit) => qubit.id));
  }

  /** The live qubits that none of the values holds, by rising id. */
  outOfReach(values: readonly Value[]): Qubit[] {
    const reached = new Set<Value>();
    const unvisited: Value[] = [values];
    for (let value = unvisited.pop(); value !== undefined; value = unvisited.pop()) {
      if (reached.has(value)) continue;
      reached.add(value);
      const items = value instanceof Callable ? value.captures : Array.isArray(value) ? value : [];
      for (const item of items) if (typeof item === "object") unvisited.push(item);
    }
    return this.live.filter((qubit): qubit is AllocatedQubit => qubit !== undefined && !reached.has(qubit));
  }

  /** Tables with equal descriptions give out the same ids from now on. */
  describe(): Value {
    return [runsOf(this.order()), runsOf(this.freed ?? [])];
  }

  /** For a table with the same description: what the qubits of that table's values are here, where that differs. */
  translationFrom(other: QubitTable): Map<Qubit, Qubit> {
    const translation = new Map<Qubit, Qubit>();
    this.live.forEach((own, id) => {
      const theirs = other.live[id];
      if (own === undefined || theirs === undefined || own === theirs) return;
      translation.set(theirs, own).set(own, new Qubit(id));
    });
    return translation;
  }
}

/** The first and the last id of each run that rises or falls by one. */
export function runsOf(ids: readonly number[]): number[] {
  const runs: number[] = [];
  for (let start = 0, end = 1; start < ids.length; start = end++) {
    while (Math.abs(ids[end] - ids[end - 1]) === 1) end++;
    runs.push(ids[start], ids[end - 1]);
  }
  return runs;
}

function unusable(qubit: Qubit): RunError {
  return qubit.id < 0
    ? new RunError("InvalidQubit", "this qubit was never allocated: it is a default item of `new Qubit[n]`")
    : new RunError("QubitUsedAfterRelease", `Qubit${qubit.id} is used after its release`);
}

function repeated(id: number): RunError {
  return new RunError("QubitUniqueness", `the qubits of one operation must be distinct, but Qubit${id} is given twice`);
}
