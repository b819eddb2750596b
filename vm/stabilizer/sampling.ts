// Draws for many shots at once, for a register that is sampled from its distribution.
import { type Bits, wordsFor } from "../columns/bits";
import type { EngineOptions } from "../quantum/state";
import { shotKeys, Stream, uniform } from "../shots/random";
import { nativeFor } from "./native";
import type { Block } from "./state";

/** As `shotKeys`. */
export function blockKeys(options: EngineOptions, { seed, firstShot, lanes }: Block): Int32Array {
  const native = nativeFor(options);
  if (native === undefined) return shotKeys(seed, firstShot, lanes);
  const keys = new Int32Array(2 * lanes);
  native.addon.fillKeys(native.instructionSet, seed, firstShot, keys);
  return keys;
}

/**
 * Takes each lane one step down a binary tree, and gives the bits. A lane's bit is 1 if its draw number `counter` is
 * below `probabilityOfOne[node]`, and its node becomes twice the node plus the bit. A negative node stays, and gives 0.
 */
export function descend(
  options: EngineOptions,
  keys: Int32Array,
  counter: number,
  nodes: Int32Array,
  probabilityOfOne: Float64Array,
): Bits {
  const row = new Int32Array(wordsFor(nodes.length));
  const native = nativeFor(options);
  if (native !== undefined) {
    native.addon.descend(native.instructionSet, keys, counter, nodes, probabilityOfOne, row);
    return row;
  }
  for (let lane = 0; lane < nodes.length; lane++) {
    if (nodes[lane] < 0) continue;
    const bit = +(uniform(keys, lane, Stream.Main, counter) < probabilityOfOne[nodes[lane]]);
    nodes[lane] = 2 * nodes[lane] + bit;
    row[lane >> 5] |= bit << lane;
  }
  return row;
}
