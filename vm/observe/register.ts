import { mapLanes } from "../columns/map";
import { AmplitudeEngine } from "../engines/amplitude-engine";
import type { Engine, Ids } from "../engines/engine";
import type { FrameSampler } from "../engines/frame-sampler";
import { reserve, Stop } from "../meter";
import type { Register } from "../run-types";
import type { Value } from "../values";
import type { Hamiltonian } from "./hamiltonian";

const TERMS_PER_POLL = 16;

/** Makes each path's value the list of its terms' means. */
export function observedRegister({ qubits, products }: Hamiltonian, shouldStop: () => boolean): Register {
  const { starts, factors } = products;
  function read(engine: Engine, ids: Ids): Value {
    // An exact run keeps the list of every path.
    reserve(starts.length);
    if (engine instanceof AmplitudeEngine) return Array.from(engine.amplitudeState().means(products, ids));
    return Array.from({ length: starts.length - 1 }, (_, term) => {
      const own = Array.from(factors.subarray(starts[term], starts[term + 1]));
      if (own.length === 0) return 1;
      if (term % TERMS_PER_POLL === 0 && shouldStop()) throw new Stop();
      const ofOne = engine.probability(
        own.map((factor) => factor & 3),
        own.map((factor) => ids[factor >> 2]),
      );
      if (typeof ofOne === "number") return 1 - 2 * ofOne;
      return mapLanes([ofOne], (engine.sampler as FrameSampler).shots, ([ofShot]) => 1 - 2 * (ofShot as number));
    });
  }
  return { qubits, read };
}
