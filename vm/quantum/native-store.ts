import { type Addon, Command } from "../../native/addon";
import type { Pauli } from "../values";
import { branches, type Matrix, X } from "./matrix";
import { outOfMemory, type Shortfall } from "./memory";
import type { PauliProducts } from "./pauli-products";
import { checkStop, EngineError, type EngineOptions } from "./state";
import type { Store, Terms } from "./store";

/** The dense state has a queue of its own for the planner, so this one only has to make the crossings few. */
const QUEUE_LENGTH = 1 << 14;
/** Amplitudes times gates that may take a noticeable time. */
const LONG_WORK = 2 ** 28;
const MOST_THREADS = 1024;

/** One queue serves all the stores of a thread, so that a copy allocates none. It holds the commands of `writer`. */
let queue = new Float64Array(QUEUE_LENGTH);
let length = 0;
let writer: NativeStore | undefined;
/** Where the hint of the Add command that starts the present run of them is, or -1. */
let hint = -1;
let families = 0;

export function nativeStores(addon: Addon, instructionSet: string, options: EngineOptions): () => Store {
  const family = families++;
  const { simulator, precision, stopFlag } = options;
  const threads = Math.min(options.threads, MOST_THREADS);
  const maxMemory = Math.floor(Math.min(options.maxMemory, Number.MAX_SAFE_INTEGER));
  const sharedFlag = stopFlag?.buffer instanceof ArrayBuffer ? undefined : stopFlag;
  return () => {
    try {
      const handle = addon.create(family, simulator, precision, instructionSet, threads, maxMemory, sharedFlag);
      return new NativeStore(addon, options, handle, 0, 0);
    } catch (error) {
      throw engineError(error, options);
    }
  };
}

function engineError(error: unknown, options: EngineOptions): unknown {
  if (!(error instanceof Error && "reason" in error)) return error;
  if ("shortfall" in error) return outOfMemory(error.shortfall as Shortfall, options);
  return new EngineError(error.reason as EngineError["reason"], error.message);
}

/** Queues commands, and hands them to the addon when an answer is needed or the queue is full. */
class NativeStore implements Store {
  /** Gates since the last answer: the addon may not have run any of them yet. */
  private gates = 0;
  /** What went wrong when another store had this one's commands run, to get at the queue. */
  private failure: unknown = undefined;

  constructor(
    private readonly addon: Addon,
    private readonly options: EngineOptions,
    private readonly handle: number,
    private width: number,
    /** The state has at most two to the power of this many terms. */
    private branchings: number,
  ) {}

  add(wire: number, one: boolean): void {
    this.width++;
    this.begin(Command.Add, 3);
    queue[length++] = wire;
    queue[length++] = one ? 1 : 0;
    if (hint < 0) hint = length;
    else queue[hint]++;
    queue[length++] = 0;
  }

  apply(matrix: Matrix, wire: number, controls: Int32Array, count: number): void {
    this.begin(matrix === X ? Command.Flip : Command.Apply, 10 + count);
    if (matrix !== X) {
      for (let i = 0; i < 8; i++) queue[length + i] = matrix[i];
      length += 8;
      if (branches(matrix)) this.noteBranching();
    }
    queue[length++] = wire;
    this.writeControls(controls, count);
  }

  exp(paulis: readonly Pauli[], angle: number, wires: readonly number[], controls: Int32Array, count: number): void {
    this.begin(Command.Exp, 3 + 2 * wires.length + count);
    queue[length++] = angle;
    queue[length++] = wires.length;
    for (let i = 0; i < wires.length; i++) {
      queue[length++] = paulis[i];
      queue[length++] = wires[i];
    }
    this.noteBranching();
    this.writeControls(controls, count);
  }

  damp(factor: number, outcomes: Int32Array, count: number): void {
    this.begin(Command.Damp, 2 + count);
    queue[length++] = factor;
    this.writeControls(outcomes, count);
  }

  probabilityOf(wire: number, one: boolean): number {
    this.begin(one ? Command.Probability : Command.ProbabilityOfZero, 1);
    queue[length++] = wire;
    return this.ask();
  }

  collapse(wire: number, one: boolean): void {
    this.writeOutcome(Command.Collapse, wire, one);
    this.width--;
    hint = -1;
  }

  split(wire: number, one: boolean): Store | undefined {
    this.writeOutcome(Command.Split, wire, one);
    const other = this.askForStore(this.width - 1);
    if (other !== undefined) this.width--;
    return other;
  }

  project(outcomes: Int32Array, count: number): Store | undefined {
    this.begin(Command.Project, 1 + count);
    this.writeControls(outcomes, count);
    return this.askForStore(this.width - count);
  }

  means(products: PauliProducts): Float64Array {
    const count = products.starts.length - 1;
    this.begin(Command.Means, 1 + count + 2 * products.factors.length);
    this.writeProducts(products, undefined);
    this.ask();
    return queue.slice(1, 1 + count);
  }

  attachSum(products: PauliProducts, coefficients: Float64Array, selector: number): number {
    this.begin(Command.AttachSum, 2 + 2 * coefficients.length + 2 * products.factors.length);
    queue[length++] = selector;
    this.writeProducts(products, coefficients);
    this.branchings = this.width;
    return this.ask();
  }

  clone(): Store | undefined {
    this.begin(Command.Clone, 0);
    return this.askForStore(this.width);
  }

  size(): number {
    this.begin(Command.Size, 0);
    return this.flush();
  }

  isDense(): boolean {
    this.begin(Command.IsDense, 0);
    return this.flush() === 1;
  }

  distribution(wires: readonly number[]): Float64Array {
    const weights = new Float64Array(2 ** wires.length);
    this.call(() => this.addon.distribution(this.handle, Float64Array.from(wires), weights));
    return weights;
  }

  terms(wires: readonly number[], most: number): Terms | undefined {
    const count = this.call(() => this.addon.countTerms(this.handle, most));
    if (count > most) return undefined;
    const digits = new Uint8Array(count * wires.length);
    const values = new Float64Array(2 * count);
    this.call(() => this.addon.listTerms(this.handle, Float64Array.from(wires), digits, values));
    return { digits, values };
  }

  dispose(): void {
    if (writer === this) {
      writer = undefined;
      length = 0;
      hint = -1;
    }
    this.addon.dispose(this.handle);
  }

  private noteBranching(): void {
    if (this.branchings < this.width) this.branchings++;
    hint = -1;
  }

  /** Writes a command, and makes room for its operands. */
  private begin(command: Command, operands: number): void {
    if (writer !== this) this.takeQueue();
    if (length + operands >= queue.length) {
      this.flush();
      if (operands >= queue.length) queue = new Float64Array(2 * operands);
    }
    queue[length++] = command;
  }

  private takeQueue(): void {
    if (this.failure !== undefined) throw this.failure;
    if (writer !== undefined && length > 0) {
      try {
        writer.flush();
      } catch (error) {
        writer.failure = error;
      }
    }
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    writer = this;
  }

  private writeOutcome(command: Command, wire: number, one: boolean): void {
    this.begin(command, 2);
    queue[length++] = wire;
    queue[length++] = one ? 1 : 0;
  }

  private writeControls(controls: Int32Array, count: number): void {
    queue[length++] = count;
    for (let i = 0; i < count; i++) queue[length++] = controls[i];
    this.gates++;
  }

  private writeProducts({ starts, factors }: PauliProducts, coefficients: Float64Array | undefined): void {
    const count = starts.length - 1;
    queue[length++] = count;
    for (let product = 0; product < count; product++) {
      queue[length++] = starts[product + 1] - starts[product];
      for (let i = starts[product]; i < starts[product + 1]; i++) {
        queue[length++] = factors[i] & 3;
        queue[length++] = factors[i] >> 2;
      }
      if (coefficients !== undefined) queue[length++] = coefficients[product];
    }
    this.gates += count;
  }

  private flush(): number {
    const { options } = this;
    const written = length;
    length = 0;
    hint = -1;
    const bits = options.simulator === "dense" ? this.width : Math.min(this.width, this.branchings + 6);
    const work = (this.gates + 4) * (1 << Math.min(bits, 30));
    if (work >= LONG_WORK) options.beforeLongWork?.(work);
    checkStop(options);
    try {
      const answer = this.addon.run(this.handle, queue, written);
      this.branchings = queue[0] < 2 ** 30 ? 32 - Math.clz32(queue[0] - 1) : 30;
      return answer;
    } catch (error) {
      throw engineError(error, options);
    }
  }

  private ask(): number {
    const answer = this.flush();
    this.gates = 0;
    return answer;
  }

  private askForStore(width: number): Store | undefined {
    const { branchings } = this;
    const handle = this.ask();
    return handle < 0 ? undefined : new NativeStore(this.addon, this.options, handle, width, branchings);
  }

  /** Calls an entry point that takes no commands, once those that wait have been run. */
  private call<T>(entryPoint: () => T): T {
    if (writer !== this) this.takeQueue();
    this.ask();
    try {
      return entryPoint();
    } catch (error) {
      throw engineError(error, this.options);
    }
  }
}
