// Ints past 2^53 are computed in a BigInt64Array: V8 compiles arithmetic between its items to machine instructions
// that allocate nothing.
import type { Int } from "../values";

export interface Registers {
  readonly wide: BigInt64Array;
  /** Null leaves the register as it is. */
  readonly load: (register: number, value: Int | null) => void;
  readonly read: (register: number) => Int;
}

/** The functions are closures because V8 can then treat the arrays as constants. */
export function createRegisters(count: number): Registers {
  const wide = new BigInt64Array(count).fill(1n);
  const halves = new Int32Array(wide.buffer);
  // Where each half of a register lies, by the machine's byte order.
  const low = halves[1];
  const high = halves[0];
  return {
    wide,
    load: (register, value) => {
      if (typeof value === "number") {
        halves[2 * register + low] = value;
        halves[2 * register + high] = Math.floor(value / 4294967296);
      } else if (value !== null) {
        wide[register] = value;
      }
    },
    read: (register) => {
      const lowHalf = halves[2 * register + low];
      const highHalf = halves[2 * register + high];
      if (highHalf === lowHalf >> 31) return lowHalf;
      const value = highHalf * 4294967296 + (lowHalf >>> 0);
      return Math.abs(value) <= 9007199254740991 ? value : wide[register];
    },
  };
}
