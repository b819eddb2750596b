import { toInt } from "../arithmetic/int";
import type { Answer, Draw, RandomEvent } from "../engines/chance";
import { type Channel, faultFor } from "../noise/channel";
import type { EngineOptions } from "../quantum/state";
import { blockKeys } from "../stabilizer/sampling";
import type { Block } from "../stabilizer/state";
import { Stream, uniform, wideBits } from "./random";

/** Up to here, 53 bits give each integer of a range its share to within one part in two million. */
const NARROW_RANGE = 2 ** 32;

/** No two shots are likely to give the same answer. */
export function isWide(question: RandomEvent): boolean {
  if (question.kind !== "int") return question.kind === "double";
  return Number(question.max) - Number(question.min) >= NARROW_RANGE;
}

/** A number in a range that is not too wide, from a uniform draw. */
export function numberFor(draw: Exclude<Draw, { kind: "bit" }>, uniform: number): number {
  const [min, max] = [draw.min as number, draw.max as number];
  if (draw.kind === "int") return min + Math.floor(uniform * (max - min + 1));
  return Math.max(min, Math.min(max, min * (1 - uniform) + max * uniform));
}

/** What is known about each shot of a run, by its offset. Nothing is computed until a draw needs it. */
export class Batch {
  private knownKeys: Int32Array | undefined = undefined;
  /** The hazard, counted along its path, at which each shot has its next fault. */
  faultAt = new Float64Array(0);
  private faultCounts = new Uint32Array(0);
  /** Room for a mark on each shot of the list that is being divided. */
  readonly marks: Uint8Array;

  constructor(
    private readonly block: Block,
    readonly options: EngineOptions,
  ) {
    this.marks = new Uint8Array(block.lanes);
  }

  get keys(): Int32Array {
    return (this.knownKeys ??= blockKeys(this.options, this.block));
  }

  /** A shot's answer to its draw number `counter`. */
  answer(shot: number, question: Draw, counter: number): Answer {
    const draw = uniform(this.keys, shot, Stream.Main, counter);
    if (question.kind === "bit") return draw < question.probability ? 1 : 0;
    const { kind, min, max } = question;
    if (kind === "double" || (typeof min === "number" && typeof max === "number" && max - min < NARROW_RANGE)) {
      return numberFor(question, draw);
    }
    const span = BigInt(max) - BigInt(min) + 1n;
    return toInt(BigInt(min) + ((wideBits(this.keys, shot, counter) * span) >> 128n));
  }

  faultOf(shot: number, channel: Channel): Answer {
    return 1 + faultFor(channel, uniform(this.keys, shot, Stream.FaultKind, this.faultCounts[shot]));
  }

  /** For a shot that is due at a channel with a `bound`: if its draw spares it, its next fault moves on past `hazard`. */
  thin(shot: number, { rate, bound = rate }: Channel, hazard: number): void {
    const draw = uniform(this.keys, shot, Stream.FaultKind, this.faultCounts[shot]);
    if (draw * bound >= rate) this.scheduleFault(shot, hazard, false);
  }

  /** Places a shot's next fault, or its first, an exponential draw past `hazard`, and returns where. */
  scheduleFault(shot: number, hazard: number, first: boolean): number {
    if (this.faultAt.length === 0) {
      this.faultAt = new Float64Array(this.block.lanes);
      this.faultCounts = new Uint32Array(this.block.lanes);
    }
    const count = (this.faultCounts[shot] = first ? 0 : this.faultCounts[shot] + 1);
    return (this.faultAt[shot] = hazard - Math.log(1 - uniform(this.keys, shot, Stream.FaultGap, count)));
  }
}
