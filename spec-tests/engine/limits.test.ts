// States that only the right form can hold, and what happens past the limits.
import test from "ava";
import { Gate } from "../../vm/bytecode/gates";
import { EngineError } from "../../vm/quantum/state";
import { BACKENDS, range, stateOf } from "./circuits";

const MiB = 2 ** 20;
const near = (t, actual, expected) => t.true(Math.abs(actual - expected) < 1e-10, `${actual} is not ${expected}`);

function makeCat(state, width) {
  state.gate(Gate.H, false, 0, 0, []);
  range(width - 1).forEach((qubit) => state.gate(Gate.X, false, 0, qubit + 1, [qubit]));
  return state;
}

/** Entangles the qubits, with no amplitude zero. */
function fill(state, qubits) {
  qubits.forEach((qubit) => state.gate(Gate.Ry, false, 1.3, qubit, []));
  qubits.slice(1).forEach((qubit, i) => state.gate(Gate.Z, false, 0, qubit, [qubits[i]]));
  state.probabilityOfOne(qubits[0]);
  return state;
}

function refusal(t, work, reason = "memory") {
  const error = t.throws(work, { instanceOf: EngineError });
  t.is(error.reason, reason);
  return error.message;
}

for (const backend of BACKENDS) {
  const check = (title, body) =>
    test(`${title}: ${backend}`, (t) => {
      const open = (width, options) => {
        const state = stateOf(width, { backend, maxMemory: 16 * MiB, ...options });
        t.teardown(() => state.dispose());
        return state;
      };
      body(t, open);
    });

  check("a cat state of 200 qubits has two terms", (t, open) => {
    const state = makeCat(open(200), 200);
    const { labels, values } = state.amplitudes(range(200));
    t.deepEqual(labels, ["0".repeat(200), "1".repeat(200)]);
    [Math.SQRT1_2, 0, Math.SQRT1_2, 0].forEach((part, i) => near(t, values[i], part));
    state.collapse(77, true);
    t.true(range(200).every((qubit) => state.probabilityOfOne(qubit) === 1));
  });

  check("a cat state of 200 qubits has even parity in the X basis", (t, open) => {
    const state = makeCat(open(200), 200);
    range(200).forEach((qubit) => state.gate(Gate.H, false, 0, qubit, []));
    for (const qubit of range(199)) {
      near(t, state.probabilityOfOne(qubit), 0.5);
      state.collapse(qubit, qubit < 7);
    }
    near(t, state.probabilityOfOne(199), 1);
  });

  check("5,000 qubits in basis states take no memory, even in a dense state", (t, open) => {
    const state = open(5000, { simulator: "dense", maxMemory: 0 });
    [0, 1].forEach((qubit) => state.gate(Gate.X, false, 0, qubit, []));
    range(4997).forEach((qubit) => state.gate(Gate.X, false, 0, qubit + 2, [qubit, qubit + 1]));
    state.gate(Gate.S, false, 0, 4998, [3]);
    state.swap(0, 4999, [1]);
    t.deepEqual(state.amplitudes(range(5000)), { labels: ["0" + "1".repeat(4999)], values: Float64Array.of(0, 1) });
  });

  check("unentangled qubits take no memory, also under phase kickback", (t, open) => {
    const state = open(301, { maxMemory: 0 });
    state.gate(Gate.X, false, 0, 300, []);
    range(301).forEach((qubit) => state.gate(Gate.H, false, 0, qubit, []));
    range(100).forEach((i) => state.gate(Gate.X, false, 0, 300, [3 * i]));
    range(301).forEach((qubit) => state.gate(Gate.H, false, 0, qubit, []));
    t.deepEqual(state.amplitudes(range(301)).labels, ["100".repeat(100) + "1"]);
  });

  check("a gate takes more controls than the queue holds", (t, open) => {
    const state = makeCat(open(20001), 20000);
    state.gate(Gate.X, false, 0, 20000, range(20000));
    t.deepEqual(state.amplitudes(range(20001)).labels, ["0".repeat(20001), "1".repeat(20001)]);
  });

  check("a state goes sparse as it thins out, and dense as it fills", (t, open) => {
    const state = fill(open(72), range(12));
    const copy = () => range(60).forEach((i) => state.gate(Gate.X, false, 0, 12 + i, [i % 12]));
    t.deepEqual(state.denseQubits(), range(12));
    copy();
    t.deepEqual(state.denseQubits(), []);
    copy();
    range(60).forEach((i) => state.release(12 + i));
    range(12).forEach((qubit) => state.gate(Gate.Ry, false, -1.3, qubit, [(qubit + 1) % 12]));
    t.deepEqual(state.denseQubits(), range(12));
  });

  check("a dense state past the limit says what it needs and what would help", (t, open) => {
    t.is(
      refusal(t, () => fill(open(40, { maxMemory: 12 * MiB }), range(40))),
      "A dense state of 20 entangled qubits needs 16 MiB, but the limit is 12 MiB. To run it, raise --max-memory, " +
        "halve the need with --precision single, or entangle fewer qubits at a time.",
    );
    t.is(fill(open(20, { maxMemory: 12 * MiB, precision: "single" }), range(20)).size(), 2 ** 20);
    const forced = refusal(t, () => makeCat(open(200, { simulator: "dense" }), 200).probabilityOfOne(0));
    t.regex(forced, /--simulator auto/);
  });

  check("a sparse state past the limit is refused", (t, open) => {
    const state = makeCat(open(140), 100);
    const message = refusal(t, () => fill(state, range(140).slice(100)));
    t.regex(message, /^A sparse state of [\d,]+ basis states over \d+ entangled qubits needs .* the limit is 16 MiB\./);
  });

  check("copies share the limit, and give their part back", (t, open) => {
    const state = fill(open(18, { maxMemory: 9 * MiB }), range(18));
    const before = state.probabilityOfOne(3);
    const copy = state.clone();
    t.is(state.clone(), undefined);
    t.is(state.split(3, true), undefined);
    near(t, state.probabilityOfOne(3), before);
    copy.dispose();
    const other = state.split(3, true);
    t.deepEqual([state.probabilityOfOne(3), other.probabilityOfOne(3)], [1, 0]);
    other.dispose();
  });

  check("a state too large to list is refused at once", (t, open) => {
    const state = open(100);
    range(100).forEach((qubit) => state.gate(Gate.H, false, 0, qubit, []));
    t.is(state.size(), 2 ** 100);
    t.regex(
      refusal(t, () => state.amplitudes(range(100))),
      /too many to list/,
    );
  });

  check("one state's failure does not reach another", (t, open) => {
    const [failing, sound] = [open(30, { simulator: "dense" }), open(3)];
    const failLater = () => makeCat(failing, 30);
    if (backend === "native") failLater();
    near(t, makeCat(sound, 3).probabilityOfOne(2), 0.5);
    refusal(t, () => (backend === "native" ? failing.probabilityOfOne(0) : failLater()));
  });

  for (const Memory of [ArrayBuffer, SharedArrayBuffer]) {
    check(`long work is announced, and stops at a flag in a ${Memory.name}`, (t, open) => {
      const stopFlag = new Int32Array(new Memory(4));
      const options = { stopFlag, beforeLongWork: () => Atomics.store(stopFlag, 0, 1), maxMemory: 1024 * MiB };
      near(t, makeCat(open(200, options), 200).probabilityOfOne(5), 0.5);
      refusal(t, () => fill(open(25, options), range(25)), "stopped");
    });
  }
}
