// What `sample` wants of a shot: its measurements, or its detectors and observables. Each goes straight to a `Sampling`
// as it happens, for all the shots of the path at once. The path keeps only counts, so
// paths that have had as many can still join.
import type { Bits } from "../columns/bits";
import { BitColumn, Column, resolve } from "../columns/column";
import { partition } from "../columns/groups";
import { mapLanes, Parting } from "../columns/map";
import type { Mask } from "../columns/mask";
import type { Side } from "../engines/engine";
import { RunError } from "../errors";
import type { Failure } from "../run-types";
import { Result, type Value } from "../values";

/** A bit for each shot: the sum of these, modulo 2. A row counts only in the lanes of its path's mask. */
export interface ShotBits {
  readonly isOdd: boolean;
  readonly rows: readonly Bits[];
}

export const EVEN: ShotBits = { isOdd: false, rows: [] };

/** Which shots a path holds at the moment. */
export interface Shots {
  readonly mask: Mask | undefined;
  /** Their offsets in the batch, in the order of their lanes. */
  members(): Uint32Array;
}

export interface Counts {
  readonly measurements: number;
  readonly detectors: number;
}

/** A shot that starts again gives the same bits again. */
export interface Sampling {
  /** A `reference` shot is noiseless, and takes the likelier outcome of each measurement. */
  readonly conditions: "noisy" | "noiseless" | "reference";
  readonly wantsDetectors: boolean;
  /** These shots are at the start. `firstShot` is that of lane 0, if shots keep their lanes from now on. */
  begin(shots: Shots, firstShot: number | undefined): void;
  measurement(index: number, bits: ShotBits, shots: Shots): void;
  /** These two may throw a RunError. */
  detector(index: number, bits: ShotBits, shots: Shots): void;
  observable(index: number, bits: ShotBits, shots: Shots): void;
  /** Tells what is wrong with shots that have ended so, if anything is. */
  end(counts: Counts, shots: Shots): string | undefined;
}

/** A loop may wait for ever for an outcome that the noiseless shots are denied. */
const MOST_FORCED_DRAWS = 2 ** 26;

export class ShotRecord implements Counts {
  measurements = 0;
  detectors = 0;
  private hasLoss = false;
  private forcedDraws = 0;

  private constructor(
    private readonly sampling: Sampling,
    private readonly shots: Shots,
  ) {}

  /** Only shots are sampled, never weights. */
  static begin(sampling: Sampling, side: Side, firstShot: number | undefined): ShotRecord {
    sampling.begin(side as Side & Shots, firstShot);
    return new ShotRecord(sampling, side as Side & Shots);
  }

  get isReference(): boolean {
    return this.sampling.conditions === "reference";
  }

  get wantsDetectors(): boolean {
    return this.sampling.wantsDetectors;
  }

  copy(side: Side): ShotRecord {
    const copy = new ShotRecord(this.sampling, side as Side & Shots);
    copy.measurements = this.measurements;
    copy.detectors = this.detectors;
    copy.hasLoss = this.hasLoss;
    copy.forcedDraws = this.forcedDraws;
    return copy;
  }

  describe(): Value {
    return this.sampling.wantsDetectors ? this.detectors : [this.measurements, this.hasLoss];
  }

  /** It is called between the steps of an instruction, where nothing may be thrown. */
  measured(result: Value, mask: Mask | undefined): void {
    const { sampling, shots } = this;
    this.hasLoss ||= result === Result.Loss;
    const isWanted = !sampling.wantsDetectors && !this.hasLoss;
    sampling.measurement(this.measurements++, isWanted ? parityOf([result], mask) : EVEN, shots);
  }

  addDetector(results: Value, mask: Mask | undefined): void {
    if (!this.sampling.wantsDetectors) return;
    this.sampling.detector(this.detectors, parityOf(results, mask), this.shots);
    this.detectors++;
  }

  addToObservable(index: Value, results: Value, mask: Mask | undefined): void {
    if (!this.sampling.wantsDetectors) return;
    const known = resolve(index, mask as Mask);
    if (known instanceof Column) throw new Parting(partition(known, mask as Mask)[0][1]);
    this.sampling.observable(known as number, parityOf(results, mask), this.shots);
  }

  /** The value of a draw of a Bool in a noiseless shot. */
  takeLikelier(probability: number): boolean {
    if (++this.forcedDraws <= MOST_FORCED_DRAWS) return probability > 0.5;
    throw new RunError("NoReference", "the program does not end when each DrawRandomBool takes its likelier value");
  }

  end(): Failure | undefined {
    const hasLoss = this.hasLoss && !this.sampling.wantsDetectors;
    const message = hasLoss ? "a measurement gave Loss, which a bit cannot hold" : this.sampling.end(this, this.shots);
    return message === undefined ? undefined : { code: "NotSampled", message, stack: [] };
  }
}

/** `mask` is that of the device, without which there are no columns. */
function parityOf(results: Value, mask: Mask | undefined): ShotBits {
  let isOdd = false;
  const rows: Bits[] = [];
  // An array whose length varies by shot is a column of arrays.
  for (const item of results instanceof Column ? [results] : (results as readonly Value[])) {
    const bit = isRowOfResults(item, mask) ? item : plainBit(item, mask as Mask);
    if (bit instanceof BitColumn) rows.push(bit.bits);
    if ((bit instanceof BitColumn ? bit.zero : bit) === Result.One) isOdd = !isOdd;
  }
  return { isOdd, rows };
}

/** Zero, One, or a BitColumn of the two. */
function plainBit(item: Value, mask: Mask): Value {
  const known = resolve(item, mask);
  return known instanceof Column ? mapLanes([known], mask, ([own]) => parityOfOne(own)) : parityOfOne(known);
}

function isRowOfResults(value: Value, mask: Mask | undefined): boolean {
  if (!(value instanceof BitColumn) || value.lanes !== mask?.lanes || mask.lanes.size === 1) return false;
  const { zero, one } = value;
  return (zero === Result.Zero && one === Result.One) || (zero === Result.One && one === Result.Zero);
}

/** Of one shot's result, or array of results. */
function parityOfOne(value: Value): Result {
  const results = Array.isArray(value) ? value : [value];
  if (results.includes(Result.Loss)) throw new RunError("NotSampled", "a result that is Loss has no parity");
  return results.filter((result) => result === Result.One).length % 2 === 1 ? Result.One : Result.Zero;
}
