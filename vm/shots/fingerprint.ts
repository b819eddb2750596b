import { Boxed, Callable, Qubit, Range, type Value } from "../values";

/** Closures can nest without end, and values are written by recursion. */
const MAX_DEPTH = 1000;

/** The first byte of a value. A small natural number is a byte by itself, from `Small` on. */
enum Tag {
  Number,
  BigInt,
  String,
  False,
  True,
  Qubit,
  Range,
  Callable,
  Array,
  Small,
}

/** Writes values as bytes, which are the same only for things that print alike. A qubit is its id. */
export class Fingerprint {
  private bytes = Buffer.allocUnsafe(1024);
  private length = 0;

  /** Starts afresh with a value. False if it takes more than `maxLength` bytes, is nested too deeply or holds a column. */
  begin(value: Value, maxLength = Infinity): boolean {
    this.length = 0;
    return this.addValue(value, maxLength, 0);
  }

  /** The bytes so far, in a form that a Map can compare. */
  key(): string {
    return this.bytes.toString("latin1", 0, this.length);
  }

  private addValue(value: Value, maxLength: number, depth: number): boolean {
    if (typeof value === "number") {
      this.addNumber(value);
    } else if (typeof value === "boolean") {
      this.addByte(value ? Tag.True : Tag.False);
    } else if (typeof value !== "object") {
      const text = typeof value === "string" ? value : value.toString(16);
      if (this.length + text.length > maxLength) return false;
      this.addByte(typeof value === "string" ? Tag.String : Tag.BigInt);
      this.addText(text);
    } else if (value instanceof Qubit) {
      this.addByte(Tag.Qubit);
      this.addNumber(value.id);
    } else if (value instanceof Boxed) {
      return false;
    } else if (value instanceof Range) {
      this.addByte(Tag.Range);
      return this.addValue([value.start, value.step, value.end], maxLength, depth + 1);
    } else if (value instanceof Callable) {
      this.addByte(Tag.Callable);
      return this.addValue([value.index, value.adjoint, value.controlled, value.captures], maxLength, depth + 1);
    } else {
      this.addByte(Tag.Array);
      this.addNumber(value.length);
      if (this.length + value.length > maxLength || depth > MAX_DEPTH) return false;
      for (const item of value) if (!this.addValue(item, maxLength, depth + 1)) return false;
    }
    return this.length <= maxLength;
  }

  private addNumber(value: number): void {
    if (Object.is(value & 0xff, value) && value + Tag.Small <= 0xff) return this.addByte(value + Tag.Small);
    this.addByte(Tag.Number);
    this.reserve(8);
    // NaN has many bit patterns.
    this.length = this.bytes.writeDoubleLE(Number.isNaN(value) ? NaN : value, this.length);
  }

  /** A character past 0xfe is escaped. */
  private addText(text: string): void {
    this.addNumber(text.length);
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      this.addByte(Math.min(code, 0xff));
      if (code >= 0xff) this.addNumber(code);
    }
  }

  private addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * this.bytes.length);
  }
}
