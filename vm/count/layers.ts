// The QDK sorts the gates that are not Clifford into layers, and its rotation depth is the number of layers that hold a
// rotation. So all that we keep of a layer is that one bit. Layers that a program only declares, or recalls from the
// cache, are kept as spans, so that a billion of them cost no more than one.
import { RunError } from "../errors";
import { reserve } from "../meter";
import type { Amount } from "./tally";

interface Span {
  readonly start: number;
  readonly end: number;
  /** The first of the earlier layers that these are copies of. Without one, each of them holds a rotation. */
  readonly source: number | undefined;
}

const pageSize = 1 << 12;

export class Layers {
  length = 0;
  withRotation = 0;
  /** A bit for each layer that a rotation was placed in, by page. */
  private readonly pages = new Map<number, Uint8Array>();
  private pageStart = -pageSize;
  private page: Uint8Array = new Uint8Array(0);
  /** In order. */
  private readonly spans: Span[] = [];
  private spansEnd = 0;

  /** A gate goes into this layer, which may be the first new one. */
  use(layer: number): void {
    if (layer === this.length) this.length++;
  }

  placeRotation(layer: number): void {
    this.use(layer);
    if (layer < this.pageStart || layer >= this.pageStart + pageSize) this.turnTo(layer);
    const at = (layer - this.pageStart) | 0;
    const bit = 1 << (at & 7);
    if ((this.page[at >> 3] & bit) !== 0) return;
    this.page[at >> 3] |= bit;
    if (layer >= this.spansEnd || !this.isDeclared(layer)) this.withRotation++;
  }

  appendPlain(count: Amount): void {
    this.length += Number(count);
    if (this.length > Number.MAX_SAFE_INTEGER / 2) {
      throw new RunError("CountTooLarge", "the circuit has more than 2^52 layers of rotations");
    }
  }

  appendRotations(count: Amount): void {
    this.append(Number(count), Number(count), undefined);
  }

  /** The layers from `source` on, of which `withRotation` hold a rotation, must be past changing. */
  appendCopy(source: number, count: number, withRotation: number): void {
    this.append(count, withRotation, withRotation === count ? undefined : source);
  }

  private append(count: number, withRotation: number, source: number | undefined): void {
    const start = this.length;
    this.appendPlain(count);
    if (withRotation === 0) return;
    reserve(8);
    this.spans.push({ start, end: this.length, source });
    this.spansEnd = this.length;
    this.withRotation += withRotation;
  }

  private turnTo(layer: number): void {
    const number = Math.floor(layer / pageSize);
    let page = this.pages.get(number);
    if (page === undefined) {
      reserve(pageSize >> 6);
      this.pages.set(number, (page = new Uint8Array(pageSize >> 3)));
    }
    this.page = page;
    this.pageStart = number * pageSize;
  }

  /** Whether a span gave the layer a rotation. */
  private isDeclared(layer: number): boolean {
    for (let span = this.spanAt(layer); span !== undefined; span = this.spanAt(layer)) {
      if (span.source === undefined) return true;
      layer += span.source - span.start;
      const at = layer % pageSize;
      const byte = this.pages.get(Math.floor(layer / pageSize))?.[at >> 3] ?? 0;
      if ((byte & (1 << (at & 7))) !== 0) return true;
    }
    return false;
  }

  private spanAt(layer: number): Span | undefined {
    const { spans } = this;
    let low = 0;
    for (let high = spans.length; low < high;) {
      const middle = (low + high) >> 1;
      if (spans[middle].end <= layer) low = middle + 1;
      else high = middle;
    }
    return low < spans.length && spans[low].start <= layer ? spans[low] : undefined;
  }
}
