import type { Mask } from "../columns/mask";
import type { Question } from "../engines/chance";
import type { Ensemble, Level } from "./ensemble";

/** The shots of a path on the stabilizer engine, which takes their draws. They keep their lanes however they split and join. */
export class ShotMask implements Ensemble<ShotMask> {
  readonly chance = undefined;
  readonly answer = undefined;
  readonly isNegligible = false;

  constructor(
    public mask: Mask,
    /** The offset in the batch of the shot in lane 0. */
    private readonly offset: number,
    /** Whether anyone hears the first shot of the batch. */
    private readonly hasListener: boolean,
  ) {}

  get shots(): number {
    return this.mask.count;
  }

  get isHeard(): boolean {
    return this.hasListener && this.offset === 0 && (this.mask.bits[0] & 1) === 1;
  }

  get runStart(): number | undefined {
    return this.mask === this.mask.lanes.all ? this.offset : undefined;
  }

  heardLane(): number {
    return 0;
  }

  members(): Uint32Array {
    const { list } = this.mask;
    const offsets = new Uint32Array(list.length);
    for (let i = 0; i < list.length; i++) offsets[i] = this.offset + list[i];
    return offsets;
  }

  divide(question: Question): ShotMask | undefined {
    if (question.kind !== "split") return undefined;
    const rest = this.mask.where(question.mask.bits, false);
    const [larger, smaller] = rest.count >= question.mask.count ? [rest, question.mask] : [question.mask, rest];
    this.mask = larger;
    return new ShotMask(smaller, this.offset, this.hasListener);
  }

  /** Shots that took different branches have taken different numbers of draws, so only the program tells who is behind. */
  level(question: Question, progress: () => Level): Level | undefined {
    return question.kind === "join" ? progress() : undefined;
  }

  absorb(_: ShotMask, both: Mask | undefined): void {
    this.mask = both as Mask;
  }

  restart(): void {}
}
