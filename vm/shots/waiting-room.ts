import type { Question } from "../runtime/chance";
import { stateFingerprint, valueFingerprint } from "./fingerprint";
import type { Party } from "./party";
import type { Path } from "./path";

const MAX_WAITING = 1 << 15;
/** Of all the fingerprints in the room, in characters. */
const MAX_TOTAL_LENGTH = 1 << 26;
const MAX_VALUE_LENGTH = 1 << 13;
const MAX_AMPLITUDES = 1 << 10;

// Comparing paths is paid for from a credit, in characters of fingerprint, so that it costs little where none meet.
const FIRST_CREDIT = 2000;
const FIRST_CREDIT_PER_SHOT = 2;
/** A join earns the price of this many comparisons, and some more for each shot that no longer travels apart. */
const COMPARISONS_PER_JOIN = 4;
const CREDIT_PER_JOINED_SHOT = 100;
const CHARACTERS_PER_AMPLITUDE = 30;

/**
 * Where paths wait before they split, so that those that reach the same machine and quantum state go on as one.
 * Feedback that undoes a measurement's outcome, as in teleportation, thus keeps few paths where there would be 2^n.
 */
export class WaitingRoom<P extends Party<P>> {
  /** By level, then by fingerprint. */
  private readonly levels = new Map<number, Map<string, Path<P>>>();
  private waiting = 0;
  private totalLength = 0;
  private credit: number;

  constructor(
    shots: number,
    /** The program can show a global phase, so states that differ in it are not alike. */
    private readonly keepsPhase: boolean,
  ) {
    this.credit = FIRST_CREDIT + FIRST_CREDIT_PER_SHOT * shots;
  }

  get isEmpty(): boolean {
    return this.waiting === 0;
  }

  /** Keeps a path, or joins it to its like. False if the path should go on by itself. */
  admit(path: Path<P>, question: Question): boolean {
    if (this.credit <= 0) return false;
    const level = path.party.level(question);
    const fingerprint = level === undefined ? undefined : this.fingerprint(path);
    if (level === undefined || fingerprint === undefined) return false;
    const paths = this.levels.get(level) ?? new Map<string, Path<P>>();
    const like = paths.get(fingerprint);
    if (like !== undefined) {
      if (!like.runtime.transcript.agreesWith(path.runtime.transcript)) return false;
      const shots = Math.min(like.party.shots, path.party.shots);
      this.credit += COMPARISONS_PER_JOIN * fingerprint.length + CREDIT_PER_JOINED_SHOT * shots;
      like.absorb(path);
      return true;
    }
    if (this.waiting === MAX_WAITING || this.totalLength > MAX_TOTAL_LENGTH) return false;
    this.levels.set(level, paths.set(fingerprint, path));
    this.waiting++;
    this.totalLength += fingerprint.length;
    return true;
  }

  /** Lets out the paths that are furthest behind. */
  takeEarliest(): Path<P>[] {
    let earliest = Infinity;
    for (const level of this.levels.keys()) earliest = Math.min(earliest, level);
    const paths = this.levels.get(earliest) ?? new Map<string, Path<P>>();
    this.levels.delete(earliest);
    this.waiting -= paths.size;
    for (const fingerprint of paths.keys()) this.totalLength -= fingerprint.length;
    return [...paths.values()];
  }

  private fingerprint({ machine, runtime }: Path<P>): string | undefined {
    const { qubits, device } = runtime;
    const size = device.state.size();
    if (size > MAX_AMPLITUDES || size * CHARACTERS_PER_AMPLITUDE > this.credit) return undefined;
    const values = [machine.snapshot(), runtime.describe()];
    const classical = valueFingerprint(values, (qubit) => qubits.isLive(qubit), MAX_VALUE_LENGTH);
    this.credit -= classical?.length ?? MAX_VALUE_LENGTH;
    // Listing the amplitudes of a state can make it larger.
    const copy = classical === undefined ? undefined : device.state.get().clone();
    if (copy === undefined) return undefined;
    try {
      const quantum = stateFingerprint(copy.amplitudes([...qubits.order(), ...device.hiddenQubits()]), this.keepsPhase);
      this.credit -= quantum.length;
      return classical + quantum;
    } finally {
      copy.dispose();
    }
  }
}
