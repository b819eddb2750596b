import type { Bytecode } from "../bytecode/program";
import { Status } from "../machine/machine";
import { withFullNeed } from "../quantum/memory";
import { EngineError } from "../quantum/state";
import type { Outcome, Output } from "../run-types";
import type { Party } from "./party";
import { type Path, type PathSettings, pathStarter } from "./path";
import { WaitingRoom } from "./waiting-room";

/** Where a party's path ends. With no outcome, the party was too light to follow. */
export interface Ending<P> {
  readonly party: P;
  readonly outcome?: Outcome;
  readonly output: readonly Output[];
}

const NO_OUTPUT: readonly Output[] = [];
/** A step can be as quick as a look at the clock. The machine and the engine poll during long ones. */
const STEPS_PER_POLL = 16;

/**
 * Takes a party through a program. Where its members disagree the path is copied, and the lighter side goes first, so
 * few copies wait. A party with no memory for a copy starts again when the others are done.
 */
export class Walk<P extends Party<P>> {
  wasStopped = false;
  private steps = 0;
  /** The path in hand is the last one. */
  private readonly stack: Path<P>[] = [];
  private readonly room: WaitingRoom<P>;
  private readonly unstarted: P[];
  private readonly start: (party: P) => Path<P>;

  constructor(
    bytecode: Bytecode,
    private readonly settings: PathSettings,
    party: P,
  ) {
    this.room = new WaitingRoom(party.shots);
    this.start = pathStarter(bytecode, settings);
    this.unstarted = [party];
  }

  get isOver(): boolean {
    return this.wasStopped || (this.stack.length === 0 && this.room.isEmpty && this.unstarted.length === 0);
  }

  /** Takes one path as far as its end or its next split. */
  step(): Ending<P> | undefined {
    if (this.steps++ % STEPS_PER_POLL === 0 && this.settings.shouldStop?.() === true) return this.stop();
    if (this.stack.length === 0) this.refill();
    const path = this.stack[this.stack.length - 1];
    if (path.party.isNegligible) return this.end(path, undefined);
    try {
      switch (path.advance()) {
        case Status.Done:
          return this.end(path, { value: path.machine.value });
        case Status.Failed:
          return this.end(path, { failure: path.machine.failure });
        case Status.Stopped:
          return this.stop();
        case Status.Suspended:
          return this.branch(path);
      }
    } catch (error) {
      if (!(error instanceof EngineError) || error.reason === "invalid") throw error;
      return error.reason === "stopped" ? this.stop() : this.recover(path, error);
    }
  }

  /** Frees every state, and returns the parties that were on their way. */
  abandon(): P[] {
    const paths = this.stack.splice(0);
    while (!this.room.isEmpty) for (const path of this.room.takeEarliest()) paths.push(path);
    for (const path of paths) path.dispose();
    return paths.map((path) => path.party);
  }

  private refill(): void {
    const party = this.room.isEmpty ? this.unstarted.pop() : undefined;
    if (party !== undefined) this.stack.push(this.start(party));
    else for (const path of this.room.takeEarliest()) this.stack.push(path);
  }

  private branch(path: Path<P>): Ending<P> | undefined {
    const { question } = path.runtime.device;
    if (question === undefined) throw new Error("A machine is suspended with no question.");
    if (path.metAt !== question) {
      path.metAt = question;
      // A path that is on its own has no one to wait for.
      if ((this.stack.length > 1 || !this.room.isEmpty) && this.room.admit(path, question)) {
        this.stack.pop();
        return undefined;
      }
    }
    const party = path.party.divide(question);
    if (party === undefined) return undefined;
    if (party.isNegligible) return { party, output: NO_OUTPUT };
    let other: Path<P> | undefined;
    try {
      other = path.fork(party);
    } finally {
      if (other === undefined) this.replay(party);
      else this.stack.push(other);
    }
    return undefined;
  }

  /** A path fails for lack of memory only if it would on its own. Otherwise all start again, this one first. */
  private recover(path: Path<P>, error: EngineError): Ending<P> | undefined {
    if (this.stack.length === 1 && this.room.isEmpty) {
      const message = withFullNeed(error, path.runtime.qubits.count);
      return this.end(path, { failure: { code: "OutOfMemory", message, stack: path.machine.callStackOf(error) } });
    }
    for (const party of this.abandon()) if (party !== path.party) this.replay(party);
    this.replay(path.party);
    return undefined;
  }

  private replay(party: P): void {
    party.restart();
    this.unstarted.push(party);
  }

  private end(path: Path<P>, outcome: Outcome | undefined): Ending<P> {
    this.stack.pop();
    path.dispose();
    return { party: path.party, outcome, output: path.runtime.transcript.kept() };
  }

  private stop(): undefined {
    this.wasStopped = true;
    return undefined;
  }
}
