// Paths wait here, so that those that come to the same place with the same state go on as one. Feedback that undoes a
// measurement's outcome, as in teleportation, thus keeps few paths where there would be 2^n. The paths that are furthest
// behind leave first. Comparing is paid for from a credit, which joins top up, so that it
// costs little in a program whose paths never meet.
import type { Question } from "../engines/chance";
import { sketch } from "./compare-values";
import type { Ensemble, Level } from "./ensemble";
import { Fingerprint } from "./fingerprint";
import type { Path } from "./path";
import { compareLevels, progressOf } from "./progress";

/** What the waiting paths may hold together, and about what each holds beside its state and its mask. */
const MAX_BYTES = 1 << 27;
const BYTES_PER_PATH = 3000;
/** Of the paths that have one key, only this many are compared in full. */
const MOST_CANDIDATES = 8;

const FIRST_CREDIT = 2000;
const MOST_DEBT = 2000;
const FIRST_CREDIT_PER_SHOT = 1;
/** A few paths are always compared, since they may begin to meet late in a program. */
const CREDIT_PER_WAIT = 8;
/** The part of a comparison's price that does not depend on how much is compared. */
const CREDIT_PER_COMPARISON = 100;
/** A join earns the price of this many comparisons, and some more for each shot that no longer runs apart. */
const COMPARISONS_PER_JOIN = 4;
const CREDIT_PER_JOINED_SHOT = 100;

interface Key {
  readonly text: string;
  readonly price: number;
}

interface Rank<E extends Ensemble<E>> {
  readonly level: Level;
  readonly paths: Path<E>[];
  /** Absent until a second path comes, since one alone needs no key. */
  byKey?: Map<string, Path<E>[]>;
  bytes: number;
}

export class JoinQueue<E extends Ensemble<E>> {
  /** The earliest comes last. */
  private readonly ranks: Rank<E>[] = [];
  private readonly fingerprint = new Fingerprint();
  private bytes = 0;
  private credit: number;

  constructor(shots: number) {
    this.credit = FIRST_CREDIT + FIRST_CREDIT_PER_SHOT * shots;
  }

  get isEmpty(): boolean {
    return this.ranks.length === 0;
  }

  /** False if the path should go on by itself. */
  admit(path: Path<E>, question: Question): boolean {
    const { ensemble, machine, runtime } = path;
    this.credit += question.kind === "split" ? COMPARISONS_PER_JOIN * CREDIT_PER_COMPARISON : CREDIT_PER_WAIT;
    // Shots in lockstep keep in step even without credit, since a path that ran ahead could never be joined.
    const inLockstep = question.kind === "join";
    const level = inLockstep || this.credit > 0 ? ensemble.level(question, () => progressOf(machine)) : undefined;
    if (level === undefined) return false;
    const size = runtime.device.engine.joinSize();
    const bytes = BYTES_PER_PATH + size + (ensemble.mask?.bits.byteLength ?? 0);
    if (size === Infinity || (!inLockstep && size > this.credit)) return false;
    const rank = this.rankOf(level);
    const key = this.keyIn(rank, path);
    if (key !== undefined && this.join(rank.byKey?.get(key.text) ?? [], path, key.price)) return true;
    if (this.bytes > MAX_BYTES && rank.paths.length > 0) return false;
    if (key !== undefined) file(rank, key.text, path);
    rank.paths.push(path);
    rank.bytes += bytes;
    this.bytes += bytes;
    return true;
  }

  /** Lets out the paths that are furthest behind. */
  takeEarliest(): Path<E>[] {
    const { paths, bytes } = this.ranks.pop() as Rank<E>;
    this.bytes -= bytes;
    return paths;
  }

  takeAll(): Path<E>[] {
    this.bytes = 0;
    return this.ranks.splice(0).flatMap(({ paths }) => paths);
  }

  private rankOf(level: Level): Rank<E> {
    const { ranks } = this;
    let [low, high] = [0, ranks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const order = compareLevels(ranks[middle].level, level);
      if (order === 0) return ranks[middle];
      if (order > 0) low = middle + 1;
      else high = middle;
    }
    ranks.splice(low, 0, { level, paths: [], bytes: 0 });
    return ranks[low];
  }

  /** Undefined if the path is not to be compared. A rank that has begun to compare goes on into debt. */
  private keyIn(rank: Rank<E>, path: Path<E>): Key | undefined {
    if (rank.byKey === undefined) {
      if (rank.paths.length !== 1 || this.credit <= 0) return undefined;
      rank.byKey = new Map();
      const first = this.keyOf(rank.paths[0]);
      if (first !== undefined) file(rank, first.text, rank.paths[0]);
    }
    return this.credit > -MOST_DEBT ? this.keyOf(path) : undefined;
  }

  private join(candidates: readonly Path<E>[], path: Path<E>, price: number): boolean {
    for (const candidate of candidates) {
      const shots = Math.min(path.ensemble.shots, candidate.ensemble.shots);
      if (!candidate.absorb(path)) continue;
      this.credit += COMPARISONS_PER_JOIN * price + CREDIT_PER_JOINED_SHOT * shots;
      return true;
    }
    return false;
  }

  private keyOf(path: Path<E>): Key | undefined {
    const { machine, runtime, ensemble } = path;
    const { qubits, device, context } = runtime;
    const positions = machine.callsInProgress().map(({ position }) => position);
    // Shots in lockstep can join whatever their variables are.
    const { hash, items } = sketch(ensemble.mask === undefined ? path.variables() : 0);
    const described = this.fingerprint.begin([positions, hash, runtime.describe()]) && this.fingerprint.key();
    const state =
      described === false
        ? undefined
        : device.engine.signature([...qubits.order(), ...device.hiddenQubits()], context.showsPhase);
    const text = state === undefined ? undefined : described + state;
    const price = CREDIT_PER_COMPARISON + items + (text ? text.length : 0);
    this.credit -= price;
    return text ? { text, price } : undefined;
  }
}

function file<E extends Ensemble<E>>({ byKey }: Rank<E>, key: string, path: Path<E>): void {
  byKey?.set(key, [path, ...(byKey.get(key) ?? []).slice(0, MOST_CANDIDATES - 1)]);
}
