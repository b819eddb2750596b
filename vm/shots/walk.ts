import type { Question } from "../engines/chance";
import { Status } from "../machine/machine";
import { Stop } from "../meter";
import { withFullNeed } from "../quantum/memory";
import { EngineError } from "../quantum/state";
import type { Failure } from "../run-types";
import type { Ensemble } from "./ensemble";
import { JoinQueue } from "./join-queue";
import type { Path } from "./path";

/** An ensemble that has come to its end. With no path, it was too light to follow. */
export interface Ending<E extends Ensemble<E>> {
  readonly ensemble: E;
  /** Its `failure` is set, or else its machine's `value`. */
  readonly path?: Path<E>;
}

/** What differs between the walks of a run. */
export interface Route<E extends Ensemble<E>> {
  /** Puts an ensemble at the start of the program. */
  start(ensemble: E): Path<E>;
  /** Comes before a path is divided on a question. True if it has found a way for the path to go on whole. */
  avoidSplit?(path: Path<E>, question: Question): boolean;
  /** Comes before a path is copied for a part that has left it. */
  beforeFork?(path: Path<E>, part: E): void;
  /** Comes before a path that has reached the end of the program is disposed of. */
  finish?(path: Path<E>): void;
  /** Comes before a path that is alone fails for lack of memory. Without it, that lack ends the walk. */
  beforeRefusal?(path: Path<E>): void;
  readonly shouldStop: (() => boolean) | undefined;
}

/** A step can be as quick as a look at the clock. The machine and the engine poll during long ones. */
const STEPS_PER_POLL = 16;

/**
 * Takes an ensemble through a program. Where its members disagree the path is copied, and the lighter side goes first, so
 * few copies wait. A part with no memory for a copy starts again when the others are done.
 */
export class Walk<E extends Ensemble<E>> {
  wasStopped = false;
  private steps = 0;
  /** The path in hand is the last one. */
  private readonly stack: Path<E>[] = [];
  private readonly queue: JoinQueue<E>;
  private readonly unstarted: E[];

  constructor(
    private readonly route: Route<E>,
    ensemble: E,
  ) {
    this.queue = new JoinQueue(ensemble.shots);
    this.unstarted = [ensemble];
  }

  get isOver(): boolean {
    return this.wasStopped || (this.stack.length === 0 && this.queue.isEmpty && this.unstarted.length === 0);
  }

  private get hasCompany(): boolean {
    return this.stack.length > 1 || !this.queue.isEmpty;
  }

  /** Takes one path as far as its end or its next question. */
  step(): Ending<E> | undefined {
    if (this.steps++ % STEPS_PER_POLL === 0 && this.route.shouldStop?.() === true) return this.stop();
    let path: Path<E> | undefined;
    try {
      if (this.stack.length === 0) this.refill();
      path = this.stack[this.stack.length - 1];
      if (path.ensemble.isNegligible) return { ensemble: this.end(path).ensemble };
      const status = path.advance(this.hasCompany);
      if (status === Status.Stopped) return this.stop();
      if (status === Status.Suspended) return this.branch(path);
      if (status === Status.Done) this.route.finish?.(path);
      return this.end(path);
    } catch (error) {
      if (error instanceof Stop || (error instanceof EngineError && error.reason === "stopped")) return this.stop();
      if (!(error instanceof EngineError) || error.reason !== "memory" || !this.route.beforeRefusal) throw error;
      return this.recover(path, error);
    }
  }

  /** Frees every state, and returns the ensembles that were on their way. */
  abandon(): E[] {
    const paths = [...this.stack.splice(0), ...this.queue.takeAll()];
    for (const path of paths) path.dispose();
    return paths.map((path) => path.ensemble);
  }

  private refill(): void {
    const ensemble = this.queue.isEmpty ? this.unstarted.pop() : undefined;
    if (ensemble !== undefined) this.stack.push(this.route.start(ensemble));
    else for (const path of this.queue.takeEarliest()) this.stack.push(path);
  }

  private branch(path: Path<E>): Ending<E> | undefined {
    const { question } = path.runtime.device;
    if (question === undefined) throw new Error("A machine is suspended with no question.");
    if (path.waitedAt !== question || question.kind === "join") {
      path.waitedAt = question;
      if (this.route.avoidSplit?.(path, question) === true) return undefined;
      if (this.hasCompany && this.queue.admit(path, question)) return void this.stack.pop();
    }
    const ensemble = path.ensemble.divide(question);
    if (ensemble === undefined) return undefined;
    if (ensemble.isNegligible) return { ensemble };
    let other: Path<E> | undefined;
    try {
      this.route.beforeFork?.(path, ensemble);
      other = path.fork(ensemble);
    } finally {
      if (other === undefined) this.replay(ensemble);
      else this.stack.push(other);
    }
    return undefined;
  }

  /** A path fails for lack of memory only if it would on its own. Otherwise all start again, this one first. */
  private recover(path: Path<E> | undefined, error: EngineError): Ending<E> | undefined {
    if (path !== undefined && !this.hasCompany) {
      path.failure = outOfMemory(path, error);
      this.route.beforeRefusal?.(path);
      return this.end(path);
    }
    for (const ensemble of this.abandon()) if (ensemble !== path?.ensemble) this.replay(ensemble);
    if (path !== undefined) this.replay(path.ensemble);
    return undefined;
  }

  private replay(ensemble: E): void {
    ensemble.restart();
    this.unstarted.push(ensemble);
  }

  private end(path: Path<E>): Ending<E> {
    this.stack.pop();
    path.dispose();
    return { ensemble: path.ensemble, path };
  }

  private stop(): undefined {
    this.wasStopped = true;
    return undefined;
  }
}

function outOfMemory<E extends Ensemble<E>>({ runtime, machine }: Path<E>, error: EngineError): Failure {
  return { code: "OutOfMemory", message: withFullNeed(error, runtime.qubits.count), stack: machine.callStackOf(error) };
}
