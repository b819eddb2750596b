// Keeps a sparse store small when the gate that would shrink it has not reached it yet.
//
// A Toffoli gate that is spelled in H, T and CNOT gates doubles the terms at its first H and halves them at its last.
// The register holds that last H back like any one-qubit gate, and a transpiler may put it off too, so each ancilla of
// a chain would keep the state doubled. When the store has grown, such gates are tried on a copy, which is kept if it is
// smaller. The inverse of the gate joins the qubit's pending matrix, so the state is the same whatever is tried.
import { Pauli } from "../values";
import { branches, H, type Matrix, multiply, phaseShift } from "./matrix";
import { EngineError } from "./state";
import type { Store } from "./store";

/** Fewer terms are not worth a trial. */
const FEWEST_TERMS = 256;
/** Trials wait for this much growth, which pays for those that fail. A single open gate only doubles the terms. */
const GROWTH = 3;
const MOST_FAILURES = 3;
const MOST_REMEMBERED = 16;
const EIGHTH_TURN = Math.PI / 4;

/** The register's side of a trial. */
interface Holder {
  /** -1 for a qubit outside the store. */
  wireOf(qubit: number): number;
  /** Goes on with a copy of the store that has taken a gate which the program did not ask for. */
  adopt(store: Store, qubit: number, gate: Matrix): void;
}

export class OpenBranches {
  /** The qubits that have branched lately, oldest first. */
  private readonly qubits: number[] = [];
  private hasBranched = false;
  /** The fewest terms since the last trials. */
  private least = 1;

  /** The store has taken a gate that branches on the qubit. */
  branched(qubit: number): void {
    const { qubits } = this;
    const known = qubits.indexOf(qubit);
    if (known >= 0 || qubits.length === MOST_REMEMBERED) qubits.splice(Math.max(known, 0), 1);
    qubits.push(qubit);
    this.hasBranched = true;
  }

  /** Comes between two gates. */
  close(store: Store, pending: readonly (Matrix | undefined)[], holder: Holder): void {
    if (!this.hasBranched) return;
    this.hasBranched = false;
    let size = store.isDense() ? 1 : store.size();
    this.least = Math.min(this.least, size);
    if (size < FEWEST_TERMS || size < GROWTH * this.least) return;
    // The latest qubit is in the middle of its gate.
    for (let i = this.qubits.length - 2, failures = 0; i >= 0 && failures < MOST_FAILURES; i--) {
      const [qubit] = this.qubits.splice(i, 1);
      const wire = holder.wireOf(qubit);
      if (wire < 0) continue;
      const smaller = tryClosing(store, wire, pending[qubit]);
      if (smaller === undefined) {
        failures++;
        continue;
      }
      store = smaller.store;
      holder.adopt(store, qubit, smaller.gate);
      size = store.size();
    }
    this.least = size;
  }
}

/** A copy with fewer terms, and the gate that made it so. A trial for which memory is short just fails. */
function tryClosing(
  store: Store,
  wire: number,
  pending: Matrix | undefined,
): { store: Store; gate: Matrix } | undefined {
  let copy = store.clone();
  if (copy === undefined) return undefined;
  try {
    const gate = pending !== undefined && branches(pending) ? pending : gateToZero(copy, wire);
    if (gate === undefined) return undefined;
    copy.apply(gate, wire, new Int32Array(0), 0);
    if (copy.size() >= store.size()) return undefined;
    const smaller = copy;
    copy = undefined;
    return { store: smaller, gate };
  } catch (error) {
    if (error instanceof EngineError && error.reason === "memory") return undefined;
    throw error;
  } finally {
    copy?.dispose();
  }
}

/** For a wire that is entangled with nothing and is as likely 0 as 1, as a clean ancilla is before its last H. */
function gateToZero(store: Store, wire: number): Matrix | undefined {
  const [x, y] = store.means({
    starts: Int32Array.of(0, 1, 2),
    factors: Int32Array.of(4 * wire + Pauli.X, 4 * wire + Pauli.Y),
  });
  if (Math.hypot(x, y) < 0.999) return undefined;
  // The angle that the means give carries their rounding, which would leave a trace in the state.
  const angle = EIGHTH_TURN * Math.round(Math.atan2(y, x) / EIGHTH_TURN);
  return multiply(H, phaseShift(Math.cos(angle), -Math.sin(angle)));
}
