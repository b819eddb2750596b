// Random steps on the states of a block, and on each shot alone. Every answer must agree.
import assert from "node:assert/strict";
import { Gate, gateTable } from "../../vm/bytecode/gates";
import { channelOf } from "../../vm/noise/channel";
import { Pauli } from "../../vm/values";
import { range, seededRandom } from "../engine/circuits";
import { Oracle } from "../engine/oracle";
import { everyBackend } from "./ensemble";
import { rowOf, Shot } from "./reference";

const { I, X, Y, Z, H, S, T, SX, Rx, Ry, Rz, R1, Rxx, Ryy, Rzz, SWAP } = Gate;
const TURNING = [Rx, Ry, Rz, R1, Rxx, Ryy, Rzz];

/** How often a gate is not Clifford, and which gates there are. */
export const STYLES = {
  clifford: { magic: 0, gates: [I, X, Y, Z, H, H, H, S, SX, SWAP, ...TURNING] },
  "nearly Clifford": { magic: 0.1, gates: [X, Y, Z, H, H, H, S, SX, SWAP, Rz, Ryy] },
  diagonal: { magic: 0.6, gates: [X, Z, S, S, H, Rz, R1, Rzz] },
  arithmetic: { magic: 0.5, gates: [X, X, X, X, X, X, Z, SWAP, SWAP, H] },
  general: { magic: 0.5, gates: [I, X, Y, Z, H, H, S, SX, SWAP, ...TURNING] },
};

/** `padding` qubits are named first and left idle, so that the others lie across the words of a Pauli string. */
export function randomRun({ seed, width, lanes, steps, style, padding = 0 }) {
  const { real, below, pick, shuffled } = seededRandom(seed);
  const chance = (probability) => real() < probability;
  const distinct = (count) => shuffled(range(width)).slice(0, count);
  const { magic, gates } = STYLES[style];
  const block = { seed: pick([seed, 2 ** 52 + seed]), firstShot: pick([0, 2 ** 32 - 3, 2 ** 45]), lanes };
  const first = everyBackend(block, { activeQubits: width });
  for (const qubit of range(padding)) first.gate(Z, false, 0, width + qubit, -1, []);
  const groups = [{ state: first, shots: range(lanes).map((lane) => new Shot(width, block, lane)) }];
  const counts = { joins: 0, refusals: 0 };

  const rowFor = (shots) =>
    rowOf(
      shots.map(({ lane }) => lane),
      lanes,
    );
  const some = (shots) => {
    const [share, sure] = [pick([0.02, 0.5, 0.5, 0.95]), pick(shots)];
    return shots.filter((shot) => shot === sure || chance(share));
  };
  const expectBits = (actual, shots, isSet) => {
    const set = shots.filter(isSet);
    assert.deepEqual(actual, set.length === 0 ? false : set.length === shots.length ? true : rowFor(set));
  };
  const observable = () => {
    const qubits = distinct(pick([1, 1, 2, 3, width]));
    return [qubits.map(() => (chance(0.3) ? Pauli.Z : below(4))), qubits];
  };
  const angle = (isMagic) => (isMagic ? pick([Math.PI / 4, -Math.PI / 4, 7 * real()]) : (below(9) - 4) * (Math.PI / 2));
  const randomChannel = (qubits, events) => {
    const [count, rate] = [pick([1, 3, 15, 40]), pick([0.002, 0.03, 0.03, 0.3, 1])];
    const fault = () => ({
      probability: rate / count,
      paulis: range(qubits).map(() => below(4)),
      events: below(1 << events),
    });
    return channelOf(range(count).map(fault), rate);
  };
  const channels = range(3).map(() => randomChannel(1, 0));

  function gateArguments() {
    const isMagic = chance(magic);
    const gate = isMagic && style !== "arithmetic" && chance(0.4) ? T : pick(gates);
    const [target, ...others] = distinct(4);
    const second = gateTable[gate].targets === 2 ? others.pop() : -1;
    const controls = others.slice(0, isMagic ? pick([0, 0, 1, 2, 2, 3]) : 0);
    return [gate, gateTable[gate].inverse === "distinct" && chance(0.5), angle(isMagic), target, second, controls];
  }

  function gate({ state, shots }, args = gateArguments()) {
    for (const target of [state, ...shots]) target.gate(...args);
  }

  function couple(group) {
    const [a, b] = distinct(2);
    gate(group, [pick([X, X, Y, Z]), false, 0, a, -1, [b]]);
  }

  function exp({ state, shots }) {
    const isMagic = chance(magic);
    const qubits = distinct(below(5));
    const controls = qubits.splice(0, isMagic ? below(3) : 0);
    const args = [qubits.map(() => 1 + below(3)), angle(isMagic) / 2, qubits, controls];
    for (const target of [state, ...shots.map((shot) => shot.state)]) target.exp(...args);
  }

  function unitary({ state, shots }) {
    if (!chance(magic)) return;
    const qubits = distinct(pick([1, 1, 2, 2, 3]));
    // On the doubled register, gates on the upper half act on the rows of a matrix.
    const size = qubits.length;
    const matrix = new Oracle(2 * size);
    for (const i of range(1 << size)) matrix.values[2 * ((i << size) + i)] = 1;
    const rows = range(size).map((i) => size + i);
    for (let i = below(4); i >= 0; i--)
      matrix.exp(
        rows.map(() => below(4)),
        angle(chance(0.5)) / 2,
        rows,
        [],
      );
    state.unitary(matrix.values, qubits);
    for (const shot of shots) shot.state.unitary(matrix.values, qubits, []);
  }

  function pauli({ state, shots }) {
    const [kind, qubit, chosen] = [below(4), below(width), some(shots)];
    state.pauli(kind, qubit, rowFor(chosen));
    for (const shot of chosen) shot.pauli(kind, qubit);
  }

  function site({ state, shots }) {
    const [channel, qubit] = [pick(channels), below(width)];
    state.site(channel, qubit);
    for (const shot of shots) shot.strike(channel, [qubit]);
  }

  function strike({ state, shots }) {
    const qubits = distinct(1 + below(3));
    const channel = randomChannel(qubits.length, pick([0, 2, 8]));
    const chosen = chance(0.5) ? some(shots) : undefined;
    const raised = state.strike(channel, qubits, chosen && rowFor(chosen));
    const events = new Map((chosen ?? shots).map((shot) => [shot, shot.strike(channel, qubits)]));
    assert.equal(raised.length, channel.events);
    raised.forEach((bits, i) => expectBits(bits, shots, (shot) => (events.get(shot) >> i) & 1));
  }

  function measure({ state, shots }) {
    const args = chance(0.5) ? [[Pauli.Z], distinct(1), chance(0.5)] : [...observable(), false];
    const bits = state.measure(...args);
    expectBits(bits, shots, (shot) => shot.measure(...args));
    return bits;
  }

  function probability({ state, shots }, args = observable()) {
    const actual = state.probability(...args);
    return shots.map(({ lane, state }) => {
      const found = actual(lane);
      const expected = state.probabilityOfPauli(...args);
      assert.ok(Math.abs(found - expected) < 1e-9, `lane ${lane}: ${found} should be ${expected}`);
      return found;
    });
  }

  function project(group) {
    const [args, one] = [observable(), chance(0.5)];
    if (probability(group, args).some((ofOne) => (one ? ofOne : 1 - ofOne) < 1e-3)) return;
    group.state.project(...args, one);
    for (const shot of group.shots) shot.state.collapsePauli(...args, one);
  }

  function draw({ state, shots }) {
    const chosen = chance(0.6) ? some(shots) : undefined;
    const draws = new Map((chosen ?? shots).map((shot) => [shot, shot.draw()]));
    if (chance(0.5)) {
      const bound = pick([0, 1, 0.5, real(), pick([...draws.values()]), pick([...draws.values()]) + 2 ** -53]);
      expectBits(state.drawBelow(bound, chosen && rowFor(chosen)), shots, (shot) => draws.get(shot) < bound);
    } else {
      const actual = state.drawUniform(chosen && rowFor(chosen));
      for (const [{ lane }, expected] of draws) assert.equal(actual(lane), expected);
    }
    const shot = pick(shots);
    assert.equal(state.drawCount(shot.lane), shot.draws);
  }

  function split(group) {
    const chosen = new Set(some(group.shots));
    if (chosen.size === group.shots.length || groups.length > 3) return undefined;
    const part = { state: group.state.split(rowFor([...chosen])), shots: [...chosen] };
    group.shots = group.shots.filter((shot) => !chosen.has(shot));
    groups.push(part);
    return part;
  }

  function join(group, other = pick(groups)) {
    if (other === group) return;
    const signatures = chance(0.7) ? [group.state.signature(), other.state.signature()] : [undefined];
    const joined = group.state.absorb(other.state);
    if (!signatures.includes(undefined)) assert.equal(joined, signatures[0] === signatures[1]);
    counts[joined ? "joins" : "refusals"]++;
    if (!joined) return;
    group.shots = [...group.shots, ...other.shots];
    groups.splice(groups.indexOf(other), 1);
  }

  /** The two arms of a condition, which then try to join. */
  function branch(group) {
    const part = split(group);
    if (part === undefined) return;
    for (let i = below(5); i > 0; i--) pick([gate, pauli, site, site, strike, draw, measure])(pick([group, part]));
    if (chance(0.5)) join(group, part);
    else join(part, group);
  }

  function clear({ state, shots }) {
    if (chance(0.2)) for (const target of [state, ...shots]) target.clear();
  }

  function clone(group) {
    if (lanes > 1) return;
    const original = group.state;
    group.state = original.clone();
    original.gate(...gateArguments());
    original.strike(channels[0], [0]);
    original.measure([Pauli.X], [0], false);
    original.dispose();
  }

  const changes = [gate, gate, gate, gate, gate, gate, couple, couple, couple, exp, unitary, pauli, site, site];
  const others = [
    measure,
    measure,
    measure,
    measure,
    probability,
    project,
    strike,
    draw,
    branch,
    branch,
    join,
    clear,
    clone,
  ];
  const quiet = pick([0.5, 0.7, 0.95]);
  try {
    for (let step = 0; step < steps; step++) pick(chance(quiet) ? changes : others)(pick(groups));
    for (const group of groups) for (let i = 0; i < 2 * width; i++) (i < width ? probability : measure)(group);
  } finally {
    for (const { state } of groups) state.dispose();
  }
  return counts;
}
