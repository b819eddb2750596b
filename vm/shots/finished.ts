import { Group } from "./results";

/** Which shots of a batch have their results, so that none gets two when the batch starts again on another engine. */
export class FinishedShots {
  /** By offset, 1 for a shot that is finished. */
  private readonly marks: Uint8Array;
  count = 0;
  /** No shot before it is unfinished. */
  private first = 0;

  constructor(shots: number) {
    this.marks = new Uint8Array(shots);
  }

  /** The first unfinished shot from an offset on; -1 if there is none. */
  next(offset: number): number {
    return this.marks.indexOf(0, offset);
  }

  hasAnyOf(offset: number, shots: number): boolean {
    return this.count > this.first && this.marks.subarray(offset, offset + shots).includes(1);
  }

  unfinished(): Uint32Array {
    const { marks } = this;
    const offsets = new Uint32Array(marks.length - this.count);
    if (this.count === this.first) for (let i = 0; i < offsets.length; i++) offsets[i] = this.first + i;
    else
      for (let offset = this.first, i = 0; i < offsets.length; offset++) if (marks[offset] === 0) offsets[i++] = offset;
    return offsets;
  }

  /** Passes on the groups of one path, none of whose shots is finished. `members` lists them, or gives the first of a run. */
  *claim(groups: Iterable<Group>, count: number, members: Uint32Array | number): Generator<Group> {
    const { marks } = this;
    let left = count;
    for (const group of groups) {
      if ((left -= group.count) === 0) {
        if (typeof members === "number") marks.fill(1, members, members + count);
        else for (let i = 0; i < members.length; i++) marks[members[i]] = 1;
        this.count += count;
        this.first = this.count === marks.length ? this.count : marks.indexOf(0, this.first);
        if (this.first === this.count) group.prefix = this.count;
      }
      yield group;
    }
  }

  /** The same for groups that may hold finished shots, which are left out. */
  *claimNew(groups: Iterable<Group>): Generator<Group> {
    for (const { shots, outcome, output } of groups) {
      const fresh = shots.filter((offset) => this.marks[offset] === 0);
      if (fresh.length > 0)
        yield* this.claim([new Group(fresh.length, () => fresh, outcome, output)], fresh.length, fresh);
    }
  }
}
