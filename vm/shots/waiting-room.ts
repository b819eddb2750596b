import type { Question } from "../runtime/chance";
import { Fingerprint } from "./fingerprint";
import type { Party } from "./party";
import type { Path } from "./path";

/** Paths with more variables or amplitudes than this are not compared. */
const MAX_VALUE_BYTES = 1 << 13;
const MAX_AMPLITUDES = 1 << 10;
/** What the waiting paths may hold together, and about what each holds beside its amplitudes and its fingerprint. */
const MAX_BYTES = 1 << 27;
const BYTES_PER_PATH = 3000;
const BYTES_PER_AMPLITUDE = 16;

// Comparing paths is paid for from a credit, in bytes of fingerprint, so that it costs little where none meet.
const FIRST_CREDIT = 2000;
const FIRST_CREDIT_PER_SHOT = 1;
/** A few paths are always compared, since they may begin to meet late in a program. */
const CREDIT_PER_SPLIT = 8;
/** The part of a comparison's price that does not depend on its length. */
const CREDIT_PER_COMPARISON = 100;
/** A join earns the price of this many comparisons, and some more for each shot that no longer travels apart. */
const COMPARISONS_PER_JOIN = 4;
const CREDIT_PER_JOINED_SHOT = 100;

interface Level<P extends Party<P>> {
  /** By fingerprint. */
  readonly paths: Map<string, Path<P>>;
  bytes: number;
}

/**
 * Where paths wait before they split, so that those that reach the same machine and quantum state go on as one.
 * Feedback that undoes a measurement's outcome, as in teleportation, thus keeps few paths where there would be 2^n.
 */
export class WaitingRoom<P extends Party<P>> {
  private readonly levels = new Map<number, Level<P>>();
  private readonly fingerprint = new Fingerprint();
  private bytes = 0;
  private credit: number;

  constructor(shots: number) {
    this.credit = FIRST_CREDIT + FIRST_CREDIT_PER_SHOT * shots;
  }

  get isEmpty(): boolean {
    return this.levels.size === 0;
  }

  /** Keeps a path, or joins it to its like. False if the path should go on by itself. */
  admit(path: Path<P>, question: Question): boolean {
    this.credit += CREDIT_PER_SPLIT;
    const rank = this.credit > 0 ? path.party.level(question) : undefined;
    if (rank === undefined) return false;
    const amplitudes = path.runtime.device.state.size();
    if (amplitudes > MAX_AMPLITUDES || amplitudes * BYTES_PER_AMPLITUDE > this.credit) return false;
    const key = this.keyOf(path);
    const price = CREDIT_PER_COMPARISON + (key?.length ?? MAX_VALUE_BYTES);
    this.credit -= price;
    if (key === undefined) return false;

    const level = this.levels.get(rank) ?? { paths: new Map<string, Path<P>>(), bytes: 0 };
    const like = level.paths.get(key);
    if (like !== undefined) {
      if (!like.runtime.transcript.agreesWith(path.runtime.transcript)) return false;
      const shots = Math.min(like.party.shots, path.party.shots);
      this.credit += COMPARISONS_PER_JOIN * price + CREDIT_PER_JOINED_SHOT * shots;
      like.absorb(path);
      return true;
    }
    if (this.bytes > MAX_BYTES) return false;
    const bytes = BYTES_PER_PATH + BYTES_PER_AMPLITUDE * amplitudes + key.length;
    this.levels.set(rank, level);
    level.paths.set(key, path);
    level.bytes += bytes;
    this.bytes += bytes;
    return true;
  }

  /** Lets out the paths that are furthest behind. */
  takeEarliest(): Iterable<Path<P>> {
    let earliest = Infinity;
    for (const rank of this.levels.keys()) earliest = Math.min(earliest, rank);
    const level = this.levels.get(earliest);
    this.levels.delete(earliest);
    this.bytes -= level?.bytes ?? 0;
    return level?.paths.values() ?? [];
  }

  private keyOf({ machine, runtime }: Path<P>): string | undefined {
    const { qubits, device, context } = runtime;
    const values = [machine.snapshot(), runtime.describe()];
    if (!this.fingerprint.begin(values, (qubit) => qubits.isLive(qubit), MAX_VALUE_BYTES)) return undefined;
    // Listing the amplitudes of a state can make it larger.
    const copy = device.state.get().clone();
    if (copy === undefined) return undefined;
    try {
      this.fingerprint.addState(copy.amplitudes([...qubits.order(), ...device.hiddenQubits()]), context.showsPhase);
      return this.fingerprint.key();
    } finally {
      copy.dispose();
    }
  }
}
