import type { Bytecode } from "../bytecode/program";
import type { Cause } from "./choice";

/** What earlier batches of one run have found out, so that later ones need not try again. It changes no result. */
export interface EngineHistory {
  /** The trial of the stabilizer engine that has not failed so far. */
  trial?: { readonly cause: Cause; readonly width: number };
  /** The causes whose trials have failed. */
  readonly failed: Set<Cause>;
  /** The most lanes that a block can have. */
  lanes: number;
}

/** A program mostly runs with one set of arguments after another, so only the last is kept. */
const histories = new WeakMap<Bytecode, { readonly key: string; readonly history: EngineHistory }>();

/** `key` tells runs of one program apart. With none, the history starts empty and is not kept. */
export function historyOf(bytecode: Bytecode, key: string | undefined): EngineHistory {
  const known = histories.get(bytecode);
  if (key !== undefined && known?.key === key) return known.history;
  const history = { failed: new Set<Cause>(), lanes: Infinity };
  if (key !== undefined) histories.set(bytecode, { key, history });
  return history;
}
