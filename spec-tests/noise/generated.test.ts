// Random programs that branch, loop and measure, under models with every kind of channel.
import test from "ava";
import { compile } from "../../host";
import { randomProgram } from "../lockstep/generate";
import { ENGINES, shotsOf } from "./support";

const [FIRST, LAST] = (process.env.KETVM_SEEDS ?? "0..15").split("..").map(Number);
const SHOTS = 48;

const readout = { on: "measure", readout: [0.1, 0.2] };
const paulis = [
  { on: ["x", "y", "z", "h", "reset", "idle"], pauli: { X: 0.05, Z: 0.03 } },
  { on: ["cx", "cz", "ccx", "swap"], depolarizing: 0.05 },
  { on: "measure", qubits: [0, 2], depolarizing: 0.1 },
  readout,
];
const MODELS = [
  paulis,
  [readout],
  [...paulis, { on: "cx", pauli: { LZ: 0.01, IL: 0.01 } }],
  [readout, { on: ["h", "cx", "x", "reset"], relaxation: { t1: 1, t2: 1, time: 0.05 } }],
];

for (let seed = FIRST; seed <= LAST; seed++) {
  test(`every engine gives each noisy shot what it gets alone: program ${seed}`, async (t) => {
    const source = randomProgram(seed);
    const program = await compile({ sources: { "main.qs": source } });
    const noiseModel = { rules: MODELS[seed % MODELS.length] };
    const alone = [];
    for (let shot = 0; shot < SHOTS; shot++) alone.push(...(await shotsOf(program, { shot, noiseModel })));
    for (const engine of ENGINES)
      t.deepEqual(await shotsOf(program, { shots: SHOTS, noiseModel, ...engine }), alone, source);
  });
}
