// The costs that a program declares in place of running gates: blocks that are cached, blocks that are repeated, and
// figures that it states outright. A cached or repeated block runs once, between two barriers, so its cost is the
// difference of the tallies at its two ends.
import { RunError } from "../errors";
import { reserve } from "../meter";
import type { Schedule } from "./schedule";
import { type Amount, Figure, plus, type Tally, times } from "./tally";

interface Start {
  readonly totals: readonly Amount[];
  readonly layer: number;
  readonly rotationLayers: number;
}

interface Block {
  readonly cost: readonly Amount[];
  readonly firstLayer: number;
  readonly layers: number;
  readonly rotationLayers: number;
}

/** What `AccountForEstimates` states, summed by kind. */
export interface Estimates {
  readonly t: Amount;
  readonly rotations: Amount;
  readonly rotationDepth: Amount;
  readonly ccz: Amount;
  readonly measurements: Amount;
}

export class Blocks {
  private readonly cache = new Map<string, Block>();
  private readonly caching: { readonly key: string; readonly start: Start }[] = [];
  private readonly repeating: { readonly count: Amount; readonly start: Start }[] = [];

  constructor(
    private readonly tally: Tally,
    private readonly schedule: Schedule,
  ) {}

  /** Whether the block has to run. If not, its cost has been added. */
  beginCaching(name: string, variant: Amount): boolean {
    const key = `${name}-${variant}`;
    const block = this.cache.get(key);
    if (block === undefined) {
      this.caching.push({ key, start: this.begin() });
      return true;
    }
    // The QDK appends the layers and moves no qubit, so later gates may share them.
    this.schedule.layers.appendCopy(block.firstLayer, block.layers, block.rotationLayers);
    this.schedule.depthBarrier();
    this.tally.addAll(block.cost, 1);
    return false;
  }

  endCaching(): void {
    const open = this.caching.pop();
    if (open === undefined) throw invalid("EndEstimateCaching has no BeginEstimateCaching that returned true");
    this.cache.set(open.key, this.end(open.start));
  }

  beginRepeat(count: Amount): void {
    if (count < 0) throw invalid(`a block cannot be repeated ${count} times`);
    this.repeating.push({ count, start: this.begin() });
  }

  /** As in the QDK, a block that is repeated 0 times still counts once. */
  endRepeat(): void {
    const open = this.repeating.pop();
    if (open === undefined || open.count === 0) return;
    const { tally, schedule } = this;
    const { cost, rotationLayers } = this.end(open.start);
    const more = plus(open.count, -1);
    tally.addAll(cost, more);
    if (rotationLayers === 0) {
      schedule.layers.appendPlain(1);
    } else if (more !== 0) {
      schedule.layers.appendRotations(times(rotationLayers, more));
    } else {
      // For a count of 1 the QDK adds a layer with one rotation. It is in no total, until a block around it is copied.
      schedule.layers.appendRotations(1);
      tally.add(Figure.StrayRotations, 1);
    }
    schedule.barrier();
  }

  account(estimates: Estimates, ids: readonly number[], auxiliaries: readonly number[]): void {
    const { rotations, rotationDepth } = estimates;
    if (rotations > times(rotationDepth, ids.length)) {
      throw invalid(
        `${rotations} rotations do not fit in a rotation depth of ${rotationDepth} on ${ids.length} qubits`,
      );
    }
    const { tally, schedule } = this;
    const layers = Math.max(1, Number(rotationDepth));
    // Rotations are shared out evenly, and the first layer takes the remainder.
    const withRotation = rotations >= layers ? layers : Math.min(1, Number(rotations));
    schedule.layers.appendRotations(withRotation);
    schedule.layers.appendPlain(layers - withRotation);
    schedule.skipLayers([...ids, ...auxiliaries], ids.length, layers);
    tally.add(Figure.T, estimates.t);
    tally.add(Figure.Rotations, rotations);
    tally.add(Figure.Ccz, estimates.ccz);
    tally.add(Figure.Measurements, estimates.measurements);
  }

  private begin(): Start {
    const { layers } = this.schedule;
    this.schedule.barrier();
    const totals = this.tally.totals();
    reserve(2 * totals.length);
    return { totals, layer: layers.length, rotationLayers: layers.withRotation };
  }

  private end(start: Start): Block {
    const { layers } = this.schedule;
    this.schedule.barrier();
    const cost = this.tally.since(start.totals);
    cost[Figure.Rotations] = plus(cost[Figure.Rotations], cost[Figure.StrayRotations]);
    cost[Figure.StrayRotations] = 0;
    return {
      cost,
      firstLayer: start.layer,
      layers: layers.length - start.layer,
      rotationLayers: layers.withRotation - start.rotationLayers,
    };
  }
}

export function invalid(message: string): RunError {
  return new RunError("InvalidEstimate", message);
}
