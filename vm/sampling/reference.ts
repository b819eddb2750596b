// The shots that come before the samples: one that shows how wide a row is, and noiseless ones that check the detectors.
import { Gate } from "../bytecode/gates";
import { combine, pairsIn, XOR } from "../columns/bits";
import type { Mask } from "../columns/mask";
import { type Engine, type Ids, NO_QUBITS } from "../engines/engine";
import { RunError } from "../errors";
import { type Pauli, Result } from "../values";
import type { Counts, Sampling, ShotBits, Shots } from "./record";

/** What a row holds. A count is 0 for what is not sampled. */
export interface Layout extends Counts {
  readonly observables: number;
  /** For each detector and then each observable, its value in the reference shot. */
  readonly reference: Uint8Array;
}

/** Probabilities this close to a half are a tie, in single precision too. */
const TIE = 1e-6;

/** Zero on a tie. */
export function measureLikelier(engine: Engine, paulis: readonly Pauli[], qubits: Ids, reset: boolean): Result {
  const one = (engine.probability(paulis, qubits) as number) > 0.5 + TIE;
  engine.project(paulis, qubits, one);
  if (one && reset) engine.gate(Gate.X, false, 0, qubits[0], -1, NO_QUBITS);
  return one ? Result.One : Result.Zero;
}

/** Notes all that one shot gives. */
export class Survey implements Sampling {
  /** So far, whether or not they are wanted. */
  measurements = 0;
  private detectors: number[] = [];
  private observables: number[] = [];

  constructor(
    readonly conditions: Sampling["conditions"],
    readonly wantsDetectors: boolean,
  ) {}

  get layout(): Layout {
    const { detectors, observables } = this;
    return {
      measurements: this.wantsDetectors ? 0 : this.measurements,
      detectors: detectors.length,
      observables: observables.length,
      reference: Uint8Array.from(detectors.concat(observables)),
    };
  }

  begin(): void {
    [this.measurements, this.detectors, this.observables] = [0, [], []];
  }

  measurement(): void {
    this.measurements++;
  }

  detector(index: number, bits: ShotBits): void {
    this.detectors[index] = Number(bits.isOdd);
  }

  observable(index: number, bits: ShotBits): void {
    while (this.observables.length <= index) this.observables.push(0);
    this.observables[index] ^= Number(bits.isOdd);
  }

  end(): undefined {}
}

/** Fails any noiseless shot in which a detector differs from the reference shot's. */
export class DetectorCheck implements Sampling {
  readonly conditions = "noiseless";
  readonly wantsDetectors = true;

  constructor(private readonly layout: Layout) {}

  begin(): void {}

  measurement(): void {}

  detector(index: number, bits: ShotBits, { mask }: Shots): void {
    if (index >= this.layout.detectors) return;
    // What the rows must add up to in every shot.
    const isOne = (this.layout.reference[index] === 1) !== bits.isOdd;
    const sum = bits.rows.length === 0 ? undefined : bits.rows.reduce((a, b) => combine(a, b, XOR));
    if (sum === undefined ? !isOne : pairsIn(sum, sum, (mask as Mask).bits) === (isOne ? 0b1000 : 0b0001)) return;
    const message = `detector ${index} is not deterministic: its parity varies from shot to shot even without noise`;
    throw new RunError("RandomDetector", message);
  }

  observable(): void {}

  end({ detectors }: Counts): string | undefined {
    return mismatch("detector", detectors, this.layout.detectors, "the reference shot");
  }
}

export function mismatch(noun: string, found: number, expected: number, source: string): string | undefined {
  if (found === expected) return undefined;
  return `it has ${found} ${noun}${found === 1 ? "" : "s"} where ${source} has ${expected}, and all rows must be of one length`;
}
