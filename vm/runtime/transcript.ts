import { bitAt } from "../columns/bits";
import { Column, resolve } from "../columns/column";
import type { Mask } from "../columns/mask";
import { merge } from "../columns/merge";
import { RunError } from "../errors";
import type { Output } from "../run-types";
import type { Value } from "../values";

/** Of the output that one shot keeps, roughly in bytes. */
const MAX_KEPT_SIZE = 1 << 28;
const ENTRY_SIZE = 100;

/** Who wants a run's output. */
export interface Audience {
  readonly keepsAll: boolean;
  /** Hears one shot, or the likeliest path. */
  readonly listener: ((output: Output) => void) | undefined;
  /** How much the listener has heard, so that a replay repeats nothing. */
  heard: number;
}

/** A message that differs by shot. */
export interface VaryingMessage {
  readonly kind: "varying";
  /** A column of strings, and of `false` for the shots that have no message here. */
  readonly text: Value;
}

/** Whether a path holds the shot that the listener hears, and in which lane. */
interface Speaker {
  readonly isHeard: boolean;
  heardLane(): number;
}

/** A list from the newest entry back, which paths that split share. */
interface Entry {
  readonly output: Output | VaryingMessage;
  readonly previous: Entry | undefined;
  readonly totalSize: number;
  readonly hasColumns: boolean;
}

/** The output of one path. */
export class Transcript {
  private count = 0;
  private newest: Entry | undefined = undefined;

  constructor(
    private readonly audience: Audience,
    private readonly speaker: Speaker,
  ) {}

  get isWanted(): boolean {
    return this.audience.keepsAll || this.speaker.isHeard;
  }

  get hasColumns(): boolean {
    return this.newest?.hasColumns ?? false;
  }

  copy(speaker: Speaker): Transcript {
    const copy = new Transcript(this.audience, speaker);
    copy.count = this.count;
    copy.newest = this.newest;
    return copy;
  }

  add(output: Output): void {
    if (this.audience.keepsAll) this.keep(output);
    this.announce(output);
  }

  /** A message in those of the path's `shots` that are in the mask. The text may be a column. */
  addWhere(text: Value, mask: Mask, shots: Mask): void {
    const known = resolve(text, mask);
    if (mask === shots && typeof known === "string") return this.add({ kind: "message", text: known });
    if (this.audience.keepsAll) {
      const sides = { left: mask, right: shots.where(mask.bits, false), both: shots };
      this.keep({ kind: "varying", text: mask === shots ? known : (merge(known, false, sides) as Value) });
    }
    if (!this.speaker.isHeard) return;
    const lane = this.speaker.heardLane();
    if (bitAt(mask.bits, lane) === 0) return;
    this.announce({ kind: "message", text: (known instanceof Column ? known.at(lane) : known) as string });
  }

  /** Whether the two paths have kept the very same output, so that one can stand for both. */
  agreesWith(other: Transcript): boolean {
    return this.newest === other.newest;
  }

  /** Call it before the shots are joined. */
  absorb(other: Transcript): void {
    if (other.speaker.isHeard) this.count = other.count;
  }

  kept(): readonly (Output | VaryingMessage)[] {
    const outputs = [];
    for (let entry = this.newest; entry !== undefined; entry = entry.previous) outputs.push(entry.output);
    return outputs.reverse();
  }

  private keep(output: Output | VaryingMessage): void {
    const totalSize = (this.newest?.totalSize ?? 0) + ENTRY_SIZE + sizeOf(output);
    if (totalSize > MAX_KEPT_SIZE) {
      throw new RunError("OutputTooLarge", `the output of one shot is past the limit of ${MAX_KEPT_SIZE >> 20} MiB`);
    }
    const hasColumns = this.hasColumns || output.kind === "varying";
    this.newest = { output, previous: this.newest, totalSize, hasColumns };
  }

  private announce(output: Output): void {
    const { audience } = this;
    if (++this.count <= audience.heard || !this.speaker.isHeard) return;
    audience.heard = this.count;
    audience.listener?.(output);
  }
}

function sizeOf(output: Output | VaryingMessage): number {
  switch (output.kind) {
    case "varying":
      return 0;
    case "message":
      return output.text.length;
    case "state":
      return output.amplitudes.labels.length * (output.qubits + 40);
    case "matrix":
      return output.values.byteLength;
  }
}
