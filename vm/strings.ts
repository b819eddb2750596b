import { limits, stringTooLong } from "./limits";
import { reserve } from "./meter";

const shortLength = 1024;

export function concatStrings(a: string, b: string): string {
  const length = a.length + b.length;
  if (length > shortLength) {
    if (length > limits.stringLength) throw stringTooLong();
    // V8 links the two and copies them only when the result is read, so a part of that cost is counted.
    reserve(length >> 8);
  }
  return a + b;
}
