import test from "ava";
import { Gate } from "../../vm/bytecode/gates";
import { channelOf } from "../../vm/noise/channel";
import { createStabilizer } from "../../vm/stabilizer";
import { Pauli } from "../../vm/values";
import { range, seededRandom } from "../engine/circuits";
import { everyBackend } from "./ensemble";
import { randomRun, STYLES } from "./random-run";
import { CONFIGURATIONS, depolarizing, rowOf, Shot } from "./reference";

const RUNS = Number(process.env.KETVM_STABILIZER_RUNS ?? 20);

for (const [index, style] of Object.keys(STYLES).entries()) {
  test(`${style} circuits: each shot is what it would be alone`, (t) => {
    let joins = 0;
    for (let i = 0; i < RUNS; i++) {
      const lanes = i % 20 === 19 ? 530 : [1, 5, 9, 3, 70][i % 5];
      const width = lanes > 100 ? 2 : 2 + (i % (lanes > 10 ? 3 : 6));
      const run = { seed: 5 * i + index, width, lanes, steps: 120, style, padding: [0, 0, 30, 0, 62, 0, 126][i % 7] };
      t.notThrows(() => (joins += randomRun(run).joins), JSON.stringify(run));
    }
    t.true(joins > 0);
  });
}

test("on circuits too wide for a plain simulator, the back ends agree, and the inverse undoes them", (t) => {
  for (const seed of range(Math.ceil(RUNS / 10))) {
    const { below, pick, shuffled } = seededRandom(seed);
    const [width, lanes] = [140, 200];
    const gates = range(1500).map((i) => {
      const [target, control] = shuffled(range(width));
      if (i % 150 === 100) return [Gate.T, false, 0, target, -1, []];
      const coupled = below(2) === 0;
      return [
        pick(coupled ? [Gate.X, Gate.Y, Gate.Z] : [Gate.H, Gate.S, Gate.SX]),
        false,
        0,
        target,
        -1,
        coupled ? [control] : [],
      ];
    });
    for (const noise of [undefined, depolarizing(0.001)]) {
      const state = everyBackend({ seed, firstShot: 0, lanes }, { activeQubits: 10 });
      const apply = ([gate, , ...rest], adjoint) => {
        state.gate(gate, adjoint, ...rest);
        if (noise !== undefined) state.site(noise, rest[1]);
      };
      for (const gate of gates) apply(gate, false);
      for (const qubit of range(width)) state.probability([Pauli.Y], [qubit])(below(lanes));
      for (const gate of gates.toReversed()) apply(gate, true);
      const outcomes = range(width).map((qubit) => state.measure([Pauli.Z], [qubit], true));
      t.is(
        outcomes.every((outcome) => outcome === false),
        noise === undefined,
      );
      state.dispose();
    }
  }
});

for (const [name, options] of CONFIGURATIONS) {
  test(`${name}: in a large block, each shot has its own faults`, (t) => {
    const { real, below, pick } = seededRandom(7);
    const block = { seed: 11, firstShot: 5, lanes: 2500 };
    const faults = (rate) => [1, 2, 3].map((events) => ({ probability: rate / 3, paulis: [Pauli.I], events }));
    const channels = [1e-5, 1e-3, 1e-3, 3e-3, 0.02].map((rate) => channelOf(faults(rate)));
    const groups = [
      {
        state: createStabilizer(options, block, { activeQubits: 0 }),
        shots: range(block.lanes).map((lane) => new Shot(0, block, lane)),
      },
    ];
    const rowFor = (shots) =>
      rowOf(
        shots.map(({ lane }) => lane),
        block.lanes,
      );
    let struck = 0;
    for (let step = 0; step < 1200; step++) {
      const group = pick(groups);
      const some = (share) => group.shots.filter((_, i) => i === 0 || (i > 1 && real() < share));
      if (step % 200 === 100) {
        const moved = new Set(some(pick([0.03, 0.6])));
        groups.push({ state: group.state.split(rowFor([...moved])), shots: [...moved] });
        group.shots = group.shots.filter((shot) => !moved.has(shot));
      } else if (step % 200 === 199) {
        const [gone] = groups.splice(below(2), 1);
        t.true(groups[0].state.absorb(gone.state));
        groups[0].shots.push(...gone.shots);
      } else {
        const [channel, where] = [pick(channels), below(5) === 0 ? some(pick([0.03, 0.03, 0.5])) : undefined];
        const raised = group.state.strike(channel, [0], where && rowFor(where));
        const expected = [[], []];
        for (const shot of where ?? group.shots) {
          const events = shot.strike(channel, [0]);
          for (const i of [0, 1]) if ((events >> i) & 1) expected[i].push(shot);
        }
        const rows = expected.map((shots) => shots.length > 0 && rowFor(shots));
        if (String(raised) !== String(rows)) t.fail(`step ${step}`);
        struck += expected[0].length;
      }
    }
    groups[0].state.dispose();
    t.true(struck > block.lanes);
  });
}
