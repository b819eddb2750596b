import type { Output as VmOutput } from "../../vm/run-types";
import type { Complex, Output } from "../types";
import { StateDump } from "./state-dump";

export function publicOutput(output: VmOutput): Output {
  switch (output.kind) {
    case "message":
      return { message: output.text };
    case "state":
      return stateOutput(new StateDump(output.qubits, output.amplitudes.labels, output.amplitudes.values));
    case "matrix": {
      const { size, values } = output;
      const item = (index: number): Complex => [values[2 * index], values[2 * index + 1]];
      const row = (_: unknown, r: number): Complex[] => Array.from({ length: size }, (_, c) => item(r * size + c));
      return { matrix: Array.from({ length: size }, row) };
    }
  }
}

/** The record is built on first use, since it costs far more than the typed array. */
function stateOutput(dump: StateDump): Output {
  let state: Record<string, Complex> | undefined;
  const output = {
    get state(): Record<string, Complex> {
      return (state ??= dump.toJSON());
    },
    dump,
  };
  return Object.defineProperty(output, "dump", { enumerable: false });
}

export function dumpsIn(output: readonly Output[]): StateDump[] {
  return output.flatMap((item) => ("dump" in item ? [item.dump] : []));
}

/** About how many bytes of the heap an item holds. */
export function outputBytes(output: VmOutput): number {
  switch (output.kind) {
    case "message":
      return 64 + output.text.length;
    case "state":
      return 256 + output.amplitudes.labels.length * (48 + output.qubits);
    case "matrix":
      return 256 + 32 * output.values.length;
  }
}
