import type { Bytecode, Specialization } from "../bytecode/program";
import { specializationOf } from "../callables";
import { RunError } from "../errors";
import type { Callable, Value } from "../values";

interface Watch {
  /** The callable whose calls are watched; -1 for a watch on qubits. */
  readonly callable: number;
  /** A call counts if its specialization has all the functors of this one. */
  readonly functors: number;
  readonly left: number;
  readonly message: string;
}

const QUBITS = -1;

/** The counters of `Std.Diagnostics`, and the limits that the classic libraries put on calls and qubits. */
export class Counters {
  private watches: readonly Watch[] = [];

  constructor(
    private readonly bytecode: Bytecode,
    /** By callable and specialization. */
    private readonly calls = new Map<number, number>(),
    /** The ids allocated since the count of qubits began. */
    private allocatedIds: Set<number> | undefined = undefined,
  ) {}

  copy(): Counters {
    const copy = new Counters(this.bytecode, new Map(this.calls), this.allocatedIds && new Set(this.allocatedIds));
    copy.watches = this.watches;
    return copy;
  }

  describe(): Value {
    const watches = this.watches.map((watch): Value => Object.values(watch));
    return [[...this.calls], this.allocatedIds === undefined ? false : [...this.allocatedIds], watches];
  }

  startCountingCalls(callable: Callable): void {
    const key = keyOfValue(callable);
    if (this.calls.has(key)) throw new RunError("CallableAlreadyCounted", "this callable is already being counted");
    this.calls.set(key, 0);
  }

  stopCountingCalls(callable: Callable): number {
    const key = keyOfValue(callable);
    const count = this.calls.get(key);
    if (count === undefined) throw new RunError("CallableNotCounted", "this callable is not being counted");
    this.calls.delete(key);
    return count;
  }

  startCountingQubits(): void {
    if (this.allocatedIds !== undefined) throw new RunError("QubitsAlreadyCounted", "qubits are already being counted");
    this.allocatedIds = new Set();
  }

  stopCountingQubits(): number {
    if (this.allocatedIds === undefined) throw new RunError("QubitsNotCounted", "qubits are not being counted");
    const count = this.allocatedIds.size;
    this.allocatedIds = undefined;
    return count;
  }

  /** Watches the calls of a callable, or else the qubits. */
  startWatching(callable: Callable | undefined, limit: number, message: string): void {
    const functors = callable === undefined ? 0 : specializationOf(callable);
    this.watches = [...this.watches, { callable: callable?.index ?? QUBITS, functors, left: limit, message }];
  }

  /** Ends the newest watch of its kind. */
  stopWatching(kind: "calls" | "qubits"): void {
    const newest = this.watches.findLast((watch) => (watch.callable === QUBITS) === (kind === "qubits"));
    this.watches = this.watches.filter((watch) => watch !== newest);
  }

  called(functionIndex: number): void {
    const { callable, specialization } = this.bytecode.functions[functionIndex];
    const key = keyOf(callable, specialization);
    const count = this.calls.get(key);
    if (count !== undefined) this.calls.set(key, count + 1);
    this.spend(callable, specialization, 1);
  }

  allocated(id: number): void {
    this.allocatedIds?.add(id);
    this.spend(QUBITS, 0, 1);
  }

  released(count: number): void {
    this.spend(QUBITS, 0, -count);
  }

  private spend(callable: number, functors: number, amount: number): void {
    if (!this.watches.some((watch) => watch.callable === callable)) return;
    this.watches = this.watches.map((watch) => {
      if (watch.callable !== callable || (functors & watch.functors) !== watch.functors) return watch;
      if (amount > 0 && watch.left < amount) throw new RunError("Fail", watch.message);
      return { ...watch, left: watch.left - amount };
    });
  }
}

function keyOf(callable: number, specialization: Specialization): number {
  return 4 * callable + specialization;
}

function keyOfValue(callable: Callable): number {
  return keyOf(callable.index, specializationOf(callable));
}
