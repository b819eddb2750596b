// What the engine promises beyond right answers: what stays Clifford, what joins, and what is rounding error.
import test from "ava";
import { Gate } from "../../vm/bytecode/gates";
import { channelOf } from "../../vm/noise/channel";
import { shotKeys, Stream, uniform } from "../../vm/shots/random";
import { createBackend, createStabilizer } from "../../vm/stabilizer";
import { Pauli } from "../../vm/values";
import { range } from "../engine/circuits";
import { probabilityIn } from "./ensemble";
import { bitOf, CONFIGURATIONS, rowOf } from "./reference";

const { X, Z, H, S, T, Rx, Ry, Rz, SWAP } = Gate;
const LANES = 100;
const BLOCK = { seed: 3, firstShot: 0, lanes: LANES };

const apply = (state, gate, target, ...controls) => state.gate(gate, false, 0, target, -1, controls);
const turn = (state, gate, angle, target) => state.gate(gate, false, angle, target, -1, []);
const measure = (state, qubit, pauli = Pauli.Z) => state.measure([pauli], [qubit], false);
const ofOne = (state, qubit, pauli = Pauli.Z) => state.probability([pauli], [qubit]);

for (const [name, options] of CONFIGURATIONS) {
  const create = (t, activeQubits, lanes = LANES) => {
    const state = createStabilizer(options, { ...BLOCK, lanes }, { activeQubits });
    t.teardown(() => state.dispose());
    return state;
  };

  test(`${name}: arithmetic on measured bits needs no dense part`, (t) => {
    const state = create(t, 0);
    const bits = range(12).map((qubit) => (apply(state, H, qubit), measure(state, qubit)));
    // Adds 1 to the twelve bits, and then exchanges two of them under a third.
    for (const qubit of range(12).reverse()) apply(state, X, qubit, ...range(qubit));
    state.gate(SWAP, false, 0, 1, 2, [0]);
    const after = range(12).map((qubit) => measure(state, qubit));
    const valueOf = (rows, lane) => rows.reduce((sum, row, i) => sum + (bitOf(row, lane) << i), 0);
    for (const lane of range(LANES)) {
      const sum = (valueOf(bits, lane) + 1) % 4096;
      t.is(valueOf(after, lane), [3, 5].includes(sum % 8) ? sum ^ 6 : sum);
    }
  });

  test(`${name}: rotations that cancel, add up or commute with the measurement need no dense part`, (t) => {
    const state = create(t, 0);
    for (const qubit of range(5)) apply(state, H, qubit);
    for (const gate of [T, T, S]) apply(state, gate, 0);
    t.is(measure(state, 0, Pauli.X), true);
    for (let i = 0; i < 2; i++) apply(state, Z, 1, 2, 3);
    t.is(measure(state, 1, Pauli.X), false);
    turn(state, Rz, 0.3, 4);
    measure(state, 4);
    t.is(ofOne(state, 4, Pauli.X), 0.5);
    turn(state, Rx, 21 * Math.PI, 5);
    t.is(measure(state, 5), true);
  });

  test(`${name}: a small angle is real, and rounding error is not`, (t) => {
    const state = create(t, 2);
    const near = (actual, expected) => t.true(Math.abs(actual / expected - 1) < 1e-6, `${actual}`);
    turn(state, Ry, 2 * Math.sqrt(1e-13), 0);
    near(ofOne(state, 0), 1e-13);
    state.project([Pauli.Z], [0], true);
    t.is(ofOne(state, 0), 1);
    turn(state, Ry, Math.PI / 2 + 1e-9, 1);
    near(ofOne(state, 1) - 0.5, 0.5e-9);
    for (const angle of [0.1, 0.7, -0.8]) {
      turn(state, Rx, angle, 2);
      ofOne(state, 2);
    }
    t.is(ofOne(state, 2), 0);
    turn(state, Rx, 1e17, 3);
    near(ofOne(state, 3), Math.sin(0.5e17) ** 2);
  });

  test(`${name}: the arms of a teleported T gate join`, (t) => {
    const state = create(t, 2);
    for (const qubit of [0, 1]) apply(state, H, qubit);
    apply(state, T, 1);
    apply(state, X, 1, 0);
    const odd = state.split(state.measure([Pauli.Z], [1], true));
    apply(odd, S, 0);
    t.is(odd.signature(), state.signature());
    t.true(state.absorb(odd));
    for (const pauli of [Pauli.X, Pauli.Y]) {
      const answer = ofOne(state, 0, pauli);
      for (const lane of range(LANES)) t.true(Math.abs(probabilityIn(answer, lane) - (1 - Math.SQRT1_2) / 2) < 1e-14);
    }
  });

  test(`${name}: an exact signature tells the state, and not the way to it`, (t) => {
    const start = create(t, 1, 1);
    const after = (...steps) => {
      const state = start.clone();
      for (const step of steps) {
        if (typeof step === "function") step(state);
        else apply(state, ...step);
      }
      const signature = state.exactSignature();
      state.dispose();
      return signature;
    };
    const bell = [
      [H, 0],
      [X, 1, 0],
    ];
    const flip = (state) => state.pauli(Pauli.X, 1, rowOf([0], 1));
    const project = (one) => (state) => state.project([Pauli.X, Pauli.X], [0, 1], one);
    t.is(after(...bell), after([H, 1], [X, 0, 1], [H, 70], [H, 70]));
    t.is(after(...bell), after(project(false)));
    t.is(after(...bell, [Z, 0]), after(project(true)));
    t.is(after(...bell, [X, 0]), after(...bell, flip));
    t.is(
      after(),
      after(...bell, (state) => state.clear()),
    );
    const distinct = [[], [[X, 0]], [[X, 1]], [[H, 0]], bell, [...bell, [Z, 0]], [...bell, [S, 0]], [...bell, flip]];
    t.is(new Set(distinct.map((steps) => after(...steps))).size, distinct.length);
    t.is(after([H, 0], [T, 0]), undefined);
  });

  test(`${name}: the count of draws goes past 32 bits, in each shot at its own time`, (t) => {
    const backend = createBackend(options, BLOCK, { activeQubits: 0 });
    const keys = shotKeys(BLOCK.seed, 0, LANES);
    const ahead = range(LANES).filter((lane) => lane % 3 === 0);
    backend.skipDraws(2 ** 32 - 4);
    backend.drawBelow(0.5, rowOf(ahead, LANES));
    for (const step of range(8)) {
      const probability = step % 2 === 0 ? 0.5 : 0.3;
      const draw = (lane) => uniform(keys, lane, Stream.Main, 2 ** 32 - 4 + step + ahead.includes(lane));
      t.deepEqual(
        backend.drawBelow(probability),
        rowOf(
          range(LANES).filter((lane) => draw(lane) < probability),
          LANES,
        ),
      );
    }
    t.is(backend.drawCount(3), 2 ** 32 + 5);
    backend.dispose();
  });

  test(`${name}: a program may make any number of channels`, (t) => {
    const state = create(t, 0);
    const certain = (pauli) => channelOf([{ probability: 1, paulis: [pauli], events: 0 }]);
    const flip = certain(Pauli.X);
    for (const i of range(2501)) {
      state.site(flip, 0);
      state.site(certain(i % 7 === 0 ? Pauli.X : Pauli.Z), 1 + (i % 7));
    }
    t.deepEqual(
      range(4).map((qubit) => measure(state, qubit)),
      [true, false, false, false],
    );
  });
}
