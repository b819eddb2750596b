import { type Bits, wordsFor } from "../../columns/bits";
import { shotKeys } from "../../shots/random";
import type { Block } from "../state";
import { Account, type Resources } from "./account";

/** For the keys, the four columns below, and a state's lists of lanes. */
const BYTES_PER_LANE = 48;

/** What a block keeps for each lane. Its states share it, and each uses only its own lanes. */
export class ShotTable {
  /** Row 2w has the shots whose frame anticommutes with X on wire w, and row 2w + 1 those for Z. */
  frames: Bits[] = [];
  /** How many more draws a shot has taken than its state counts. */
  readonly drawOffsets: Float64Array;
  /** The hazard, as its state counts it, at which a shot has its next fault. */
  readonly faultAt: Float64Array;
  readonly faultCounts: Uint32Array;
  /** Which of its state's dense vectors a shot has. */
  readonly classes: Int32Array;
  private knownKeys: Int32Array | undefined = undefined;
  private readonly account: Account;
  private users = 0;

  constructor(
    readonly block: Block,
    readonly resources: Resources,
  ) {
    this.account = new Account(resources);
    this.account.set(BYTES_PER_LANE * block.lanes);
    this.drawOffsets = new Float64Array(block.lanes);
    this.faultAt = new Float64Array(block.lanes);
    this.faultCounts = new Uint32Array(block.lanes);
    this.classes = new Int32Array(block.lanes);
  }

  get keys(): Int32Array {
    return (this.knownKeys ??= shotKeys(this.block.seed, this.block.firstShot, this.block.lanes));
  }

  grow(wires: number): void {
    if (2 * wires <= this.frames.length) return;
    const words = wordsFor(this.block.lanes);
    this.account.set(BYTES_PER_LANE * this.block.lanes + 8 * wires * words);
    while (this.frames.length < 2 * wires) this.frames.push(new Int32Array(words));
  }

  copy(): ShotTable {
    const copy = new ShotTable(this.block, this.resources);
    copy.account.set(this.account.bytes);
    copy.frames = this.frames.map((row) => row.slice());
    copy.drawOffsets.set(this.drawOffsets);
    copy.faultAt.set(this.faultAt);
    copy.faultCounts.set(this.faultCounts);
    copy.classes.set(this.classes);
    copy.knownKeys = this.knownKeys;
    return copy;
  }

  retain(): void {
    this.users++;
  }

  release(): void {
    if (--this.users === 0) this.account.set(0);
  }
}
