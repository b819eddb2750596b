import { RunError } from "../errors";
import type { Output } from "../run-types";

/** Of the output that one shot keeps, roughly in bytes. */
const MAX_KEPT_SIZE = 1 << 28;
const ENTRY_SIZE = 100;

/** Who wants a run's output. */
export interface Audience {
  readonly keepsAll: boolean;
  /** Hears the leading path. */
  readonly listener: ((output: Output) => void) | undefined;
  /** How much the listener has heard, so that a replay repeats nothing. */
  heard: number;
}

/** A list from the newest entry back, which paths that split share. */
interface Entry {
  readonly output: Output;
  readonly previous: Entry | undefined;
  readonly totalSize: number;
}

/** The output of one path. */
export class Transcript {
  private count = 0;
  private newest: Entry | undefined = undefined;

  constructor(
    private readonly audience: Audience,
    private readonly party: { readonly leads: boolean },
  ) {}

  get isWanted(): boolean {
    return this.audience.keepsAll || this.party.leads;
  }

  copy(party: { readonly leads: boolean }): Transcript {
    const copy = new Transcript(this.audience, party);
    copy.count = this.count;
    copy.newest = this.newest;
    return copy;
  }

  add(output: Output): void {
    const { audience, newest } = this;
    if (audience.keepsAll) {
      const totalSize = (newest?.totalSize ?? 0) + ENTRY_SIZE + sizeOf(output);
      if (totalSize > MAX_KEPT_SIZE) {
        throw new RunError("OutputTooLarge", `the output of one shot is past the limit of ${MAX_KEPT_SIZE >> 20} MiB`);
      }
      this.newest = { output, previous: newest, totalSize };
    }
    if (++this.count > audience.heard && this.party.leads) {
      audience.heard = this.count;
      audience.listener?.(output);
    }
  }

  /** Whether the two paths have kept the very same output, so that one can stand for both. */
  agreesWith(other: Transcript): boolean {
    return this.newest === other.newest;
  }

  /** Call it before the parties are joined. */
  absorb(other: Transcript): void {
    if (other.party.leads) this.count = other.count;
  }

  kept(): readonly Output[] {
    const outputs: Output[] = [];
    for (let entry = this.newest; entry !== undefined; entry = entry.previous) outputs.push(entry.output);
    return outputs.reverse();
  }
}

function sizeOf(output: Output): number {
  switch (output.kind) {
    case "message":
      return output.text.length;
    case "state":
      return output.amplitudes.labels.length * (output.qubits + 40);
    case "matrix":
      return output.values.byteLength;
  }
}
