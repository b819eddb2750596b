import ava from "ava";
import { Gate } from "../../vm/bytecode/gates";
import { createStabilizer } from "../../vm/stabilizer";
import { Pauli } from "../../vm/values";
import { range } from "../engine/circuits";
import { CONFIGURATIONS, rowOf } from "./reference";

const test = ava.serial;
const apply = (state, gate, target, ...controls) => state.gate(gate, false, 0.3, target, -1, controls);

/** Leaves so many qubits in the dense part. */
function activate(state, count) {
  for (const qubit of range(count)) apply(state, Gate.Ry, qubit);
  return state.probability(
    range(count).map(() => Pauli.Z),
    range(count),
  );
}

for (const [name, defaults] of CONFIGURATIONS) {
  const create = (t, options, lanes = 1, limits = { activeQubits: 24 }) => {
    const state = createStabilizer({ ...defaults, ...options }, { seed: 1, firstShot: 0, lanes }, limits);
    t.teardown(() => state.dispose());
    return state;
  };

  test(`${name}: the limit on active qubits is read as the run goes`, (t) => {
    const limits = { activeQubits: 0 };
    const state = create(t, {}, 1, limits);
    limits.activeQubits = 3;
    t.true(Math.abs(activate(state, 3) - (1 - Math.cos(0.3) ** 3) / 2) < 1e-14);
    t.is(t.throws(() => activate(state, 4), { message: /more than 3 qubits/ }).reason, "unsupported");
  });

  test(`${name}: a deep dense circuit is refused before any measurement`, (t) => {
    const state = create(t, {}, 1, { activeQubits: 4 });
    const error = t.throws(() => {
      for (const i of range(600)) apply(state, i % 20 < 10 ? Gate.Ry : Gate.Rz, i % 10);
      return state.bytes;
    });
    t.is(error.reason, "unsupported");
  });

  test(`${name}: many controls in superposition and large matrices are refused`, (t) => {
    const state = create(t, {});
    for (const qubit of range(7)) apply(state, Gate.H, qubit);
    t.is(t.throws(() => apply(state, Gate.X, 7, ...range(7))).reason, "unsupported");
    t.is(t.throws(() => create(t, {}).unitary(new Float64Array(512), range(4))).reason, "unsupported");
  });

  test(`${name}: frames, tableaux and vectors all count against the memory limit`, (t) => {
    const options = { maxMemory: 2 ** 20 };
    const touch = (state, count) => {
      for (const qubit of range(count)) apply(state, Gate.H, qubit);
      return state.bytes;
    };
    const outgrows = (work) => t.is(t.throws(work, { message: /--max-memory/ }).reason, "memory");
    touch(create(t, options, 8192), 100);
    outgrows(() => touch(create(t, options, 8192), 600));
    outgrows(() => touch(create(t, options), 2000));
    activate(create(t, options), 14);
    outgrows(() => activate(create(t, options), 17));

    const state = create(t, options, 64);
    touch(state, 500);
    outgrows(() => {
      for (const lane of range(20)) {
        const part = state.split(rowOf([lane], 64));
        t.teardown(() => part.dispose());
      }
    });
  });

  test(`${name}: what is disposed of no longer counts, and idle qubits never do`, (t) => {
    const state = create(t, { maxMemory: 2 ** 20 });
    activate(state, 13);
    for (let i = 0; i < 50; i++) state.clone().dispose();
    t.true(range(100000).every((qubit) => state.measure([Pauli.Z], [100 + qubit], true) === false));
    t.is(state.drawCount(0), 100000);
  });

  test(`${name}: long work is announced, and can be stopped`, (t) => {
    const stopFlag = new Int32Array(new SharedArrayBuffer(4));
    const state = create(t, { stopFlag, beforeLongWork: () => (stopFlag[0] = 1) });
    activate(state, 8);
    t.is(stopFlag[0], 0);
    t.is(t.throws(() => activate(state, 24)).reason, "stopped");
  });
}
