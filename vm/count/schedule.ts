// Places each gate as early as its qubits allow. A qubit has four levels: its next layer, as the QDK counts layers,
// and the longest chains that end on it of all operations, of T gates and of Toffoli gates. A barrier lifts every qubit
// to the top. It only records a floor, which is applied when a level is read, so its cost does not grow with the width.
import { Layers } from "./layers";
import { Figure, type Tally } from "./tally";

enum Track {
  Layer,
  Depth,
  TDepth,
  CczDepth,
}

const tracks = 4;
const eighthTurn = Math.PI / 4;

export class Schedule {
  readonly layers = new Layers();
  /** By qubit id, then by track. An id that is used again keeps its levels. */
  private levels = new Float64Array(64 * tracks);
  private readonly floors = new Float64Array(tracks);
  private readonly ran: Float64Array;

  constructor(
    tally: Tally,
    /** The layers of T gates that a Toffoli gate stands for. */
    private readonly cczTDepth: number,
  ) {
    this.ran = tally.ran;
  }

  allocated(id: number): void {
    if (id * tracks < this.levels.length) return;
    const levels = new Float64Array(2 * id * tracks);
    levels.set(this.levels);
    this.levels = levels;
  }

  /** Any operation on one qubit. */
  single(a: number): void {
    const depth = this.level(a, Track.Depth) + 1;
    this.levels[a * tracks + Track.Depth] = depth;
    if (depth > this.ran[Figure.Depth]) this.ran[Figure.Depth] = depth;
  }

  /** Any gate on two qubits. With no `depth`, it only brings them level. */
  pair(a: number, b: number, depth = 1): void {
    const { levels, floors, ran } = this;
    for (let track = 0, i = a * tracks, j = b * tracks; track < tracks; track++, i++, j++) {
      const level = larger(larger(levels[i], levels[j]), floors[track]);
      levels[i] = levels[j] = track === Track.Depth ? level + depth : level;
    }
    ran[Figure.Depth] = larger(ran[Figure.Depth], levels[a * tracks + Track.Depth]);
  }

  toffoli(a: number, b: number, c: number): void {
    const { levels, floors, ran } = this;
    const at = a * tracks;
    for (let track = 0, j = b * tracks, k = c * tracks; track < tracks; track++, j++, k++) {
      const level = larger(larger(levels[at + track], levels[j]), larger(levels[k], floors[track]));
      levels[at + track] = levels[j] = levels[k] = level + (track === Track.TDepth ? this.cczTDepth : 1);
    }
    ran[Figure.Ccz]++;
    this.layers.use(levels[at + Track.Layer] - 1);
    ran[Figure.Depth] = larger(ran[Figure.Depth], levels[at + Track.Depth]);
    ran[Figure.TDepth] = larger(ran[Figure.TDepth], levels[at + Track.TDepth]);
    ran[Figure.CczDepth] = larger(ran[Figure.CczDepth], levels[at + Track.CczDepth]);
  }

  /** The cost of a T gate, beside its place in the plain depth. */
  t(a: number): void {
    const { ran } = this;
    ran[Figure.T]++;
    this.layers.use(this.advance(a, Track.Layer));
    ran[Figure.TDepth] = Math.max(ran[Figure.TDepth], this.advance(a, Track.TDepth) + 1);
  }

  /** The cost of a rotation: nothing at an even multiple of π/4, and a T gate at an odd one. Tells if it is a T gate. */
  rotation(a: number, angle: number): boolean {
    const eighths = Math.round(angle / eighthTurn);
    if (Math.abs(eighths * eighthTurn - angle) > Number.EPSILON) {
      this.ran[Figure.Rotations]++;
      this.layers.placeRotation(this.advance(a, Track.Layer));
      return false;
    }
    if (eighths % 2 === 0) return false;
    this.t(a);
    return true;
  }

  /** Brings qubits to one layer, and moves the first `moved` of them on by `count` more. */
  skipLayers(ids: readonly number[], moved: number, count: number): void {
    const layer = ids.reduce((top, id) => Math.max(top, this.level(id, Track.Layer)), 0);
    ids.forEach((id, i) => (this.levels[id * tracks + Track.Layer] = i < moved ? layer + count : layer));
  }

  exchange(a: number, b: number): void {
    const { levels } = this;
    const ofA = levels.slice(a * tracks, (a + 1) * tracks);
    levels.copyWithin(a * tracks, b * tracks, (b + 1) * tracks);
    levels.set(ofA, b * tracks);
  }

  barrier(): void {
    this.floors[Track.Layer] = this.layers.length;
    this.depthBarrier();
  }

  /** A barrier that leaves the layers alone. */
  depthBarrier(): void {
    const { floors, ran } = this;
    floors[Track.Depth] = ran[Figure.Depth];
    floors[Track.TDepth] = ran[Figure.TDepth];
    floors[Track.CczDepth] = ran[Figure.CczDepth];
  }

  private level(id: number, track: Track): number {
    return larger(this.levels[id * tracks + track], this.floors[track]);
  }

  /** Gives the level before the step. */
  private advance(id: number, track: Track): number {
    const level = this.level(id, track);
    this.levels[id * tracks + track] = level + 1;
    return level;
  }
}

/** Exact for whole numbers up to 2^52. A comparison would be a branch that the processor cannot foresee. */
function larger(a: number, b: number): number {
  return 0.5 * (a + b + Math.abs(a - b));
}
