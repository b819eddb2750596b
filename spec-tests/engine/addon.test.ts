// The addon's entry points, called directly and with what the engine would never send.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import ava from "ava";
import { Command, loadAddon } from "../../native/addon";
import { BAD_NUMBERS, BAD_VALUES } from "./bad-values";
import { range, runCircuit, seededRandom, stateOf } from "./circuits";

const addon = loadAddon();
const test = addon instanceof Error ? ava.serial.skip : ava.serial;
const ROUNDS = Number(process.env.KETVM_FUZZ_ROUNDS ?? 1500);
const r = Math.SQRT1_2;
const HADAMARD = [r, 0, r, 0, r, 0, -r, 0];

let families = 2 ** 40;
const creation = (simulator = "auto") => [families++, simulator, "double", "baseline", 1, 2 ** 20, undefined];
const run = (handle, ...numbers) => addon.run(handle, Float64Array.from(numbers), numbers.length);

test("a bad queue is refused with its cause", (t) => {
  const cases = [
    [[99], /unknown command/],
    [[Command.Add, 0, 0, 0], /in use/],
    [[Command.Add, 2.5, 0, 0], /out of range/],
    [[Command.Flip, 7, 0], /does not hold/],
    [[Command.Flip, 0, 1, 1], /same wire twice/],
    [[Command.Flip, 0, 1], /cut short/],
    [[Command.Apply, 1, 0, 1, 0, 1, 0, 1, 0, 0, 0], /not unitary/],
    [[Command.Exp, NaN, 1, 1, 0, 0], /not finite/],
    [[Command.Means, 2, 1, 1, 0], /cut short/],
    [[Command.Means, 1, 2, 1, 0, 2, 0], /same wire twice/],
    [[Command.AttachSum, 0, 1, 1, 1, 0, 1], /same wire twice/],
    [[Command.AttachSum, 0, 1, 1, 1, 1, 2], /coefficient above 1/],
    [[Command.Flip, 0, 0, Command.AttachSum, 0, 0], /selector/],
    [[Command.Clone, Command.Size], /after a question/],
    [[Command.Collapse, 0, 1, Command.Probability, 1], /impossible|zero/],
  ];
  for (const simulator of ["dense", "sparse"]) {
    for (const [numbers, message] of cases) {
      const handle = addon.create(...creation(simulator));
      run(handle, Command.Add, 0, 0, 0, Command.Add, 1, 0, 0);
      t.is(t.throws(() => run(handle, ...numbers), { message }).reason, "invalid");
      t.throws(() => run(handle, Command.Size), { message: /after an error/ });
      addon.dispose(handle);
      t.throws(() => addon.dispose(handle), { message: /disposed of/ });
    }
  }
});

/** A sound command for a store with these wires, which it updates. */
function soundCommand(random, wires) {
  const free = random.shuffled(wires);
  const controls = () => {
    const chosen = free.splice(0, random.below(3));
    return [chosen.length, ...chosen.map((wire) => 2 * wire + random.below(2))];
  };
  const kind = wires.length < 2 ? 0 : random.below(10);
  if (kind < 2) {
    wires.push(Math.max(-1, ...wires) + 1);
    return [Command.Add, wires.at(-1), random.below(2), random.pick([0, 0, 0, 9])];
  }
  if (kind < 6) return [Command.Flip, free.pop(), ...controls()];
  if (kind < 9) return [Command.Apply, ...HADAMARD, free.pop(), ...controls()];
  return [
    Command.Exp,
    random.real(),
    2,
    1 + random.below(3),
    free.pop(),
    1 + random.below(3),
    free.pop(),
    ...controls(),
  ];
}

function soundProduct(random, wires) {
  const chosen = random.shuffled(wires).slice(0, random.below(5));
  return [chosen.length, ...chosen.flatMap((wire) => [1 + random.below(3), wire])];
}

test("any call ends in a result or an error with a reason, and leaks nothing", (t) => {
  const before = addon.liveCount();
  const outcomes = { result: 0, invalid: 0, memory: 0 };
  for (const seed of range(ROUNDS)) {
    const random = seededRandom(seed);
    const spoil = (items, bad) => items.map((item) => (random.real() < 0.15 / items.length ? random.pick(bad) : item));
    const attempt = (name, ...args) => {
      try {
        const result = addon[name](...spoil(args, BAD_VALUES).slice(0, random.real() < 0.02 ? -1 : undefined));
        outcomes.result++;
        return result;
      } catch (error) {
        if (!(error.reason in outcomes)) t.fail(`seed ${seed}: ${error.stack}`);
        outcomes[error.reason]++;
        return undefined;
      }
    };
    const options = creation(random.pick(["auto", "dense", "sparse"]));
    options.splice(
      2,
      4,
      random.pick(["double", "single"]),
      random.pick(addon.instructionSets),
      2,
      2 ** random.below(23),
    );
    const handle = attempt("create", ...options);
    const wires = [];
    for (let call = 0; call < 4 && handle !== undefined; call++) {
      const commands = range(random.below(50)).flatMap(() => soundCommand(random, wires));
      const some = random.shuffled(wires).slice(0, random.below(4));
      const products = (end) => range(random.below(12)).map(() => [...soundProduct(random, wires), ...end]);
      const counted = (items) => [items.length, ...items.flat()];
      const selector = Math.max(-1, ...wires) + 1;
      const question = random.pick([
        [Command.Means, ...counted(products([]))],
        [Command.Add, selector, 0, 0, Command.AttachSum, selector, ...counted(products([0.5]))],
        [random.pick([Command.Probability, Command.ProbabilityOfZero]), some[0]],
        [random.pick([Command.Size, Command.IsDense, Command.Clone])],
        [random.pick([Command.Split, Command.Collapse]), wires.at(-1), random.below(2)],
        [Command.Project, some.length, ...some.map((wire) => 2 * wire + random.below(2))],
      ]);
      if (question[0] === Command.Split || question[0] === Command.Collapse) wires.pop();
      if (question[0] === Command.Add) wires.push(selector);
      const queue = Float64Array.from(spoil([...commands, ...question], BAD_NUMBERS));
      attempt("run", handle, queue, queue.length);
      const asked = Float64Array.from(spoil(wires.slice(0, random.below(5)), BAD_NUMBERS));
      const terms = random.below(40);
      attempt("countTerms", handle, terms);
      attempt("distribution", handle, asked, new Float64Array(2 ** asked.length));
      attempt("listTerms", handle, asked, new Uint8Array(terms * asked.length), new Float64Array(2 * terms));
    }
    // Spoilt calls make handles that are hard to foresee, so try them all.
    for (let other = 0; addon.liveCount() > before && other < 1000; other++) {
      try {
        addon.dispose(other);
      } catch (error) {
        t.regex(error.message, /disposed of/);
      }
    }
  }
  t.is(addon.liveCount(), before);
  for (const [outcome, count] of Object.entries(outcomes)) t.true(count > ROUNDS / 10, `${count} times ${outcome}`);
});

test("a state and its copies leave no store behind", (t) => {
  const before = addon.liveCount();
  for (const seed of range(50)) {
    runCircuit(stateOf(6, { backend: "native" }), { seed, width: 6, steps: 100, style: "general", measuring: 0.4 });
  }
  t.is(addon.liveCount(), before);
});

test("worker threads have stores of their own, and may be ended at work", async (t) => {
  const path = process.env.KETVM_ADDON ?? join(__dirname, "..", "build", "Release", "ketvm.node");
  const source = `
    const { parentPort, workerData: { path, prepare, layer } } = require("node:worker_threads");
    const addon = require(path);
    const handle = addon.create(0, "auto", "double", "baseline", 2, 2 ** 30, new Int32Array(new SharedArrayBuffer(4)));
    parentPort.postMessage([addon.run(handle, prepare, prepare.length), addon.liveCount()]);
    for (;;) addon.run(handle, layer.slice(), layer.length);`;
  const hadamards = range(18).flatMap((wire) => [Command.Apply, ...HADAMARD, wire, 0]);
  const layer = Float64Array.of(...hadamards, Command.Probability, 0);
  const prepare = Float64Array.of(...range(18).flatMap((wire) => [Command.Add, wire, 0, 0]), ...layer);
  const workers = range(3).map(() => new Worker(source, { eval: true, workerData: { path, prepare, layer } }));
  for (const [[probability, stores]] of await Promise.all(workers.map((worker) => once(worker, "message")))) {
    t.true(Math.abs(probability - 0.5) < 1e-10);
    t.is(stores, 1);
  }
  t.deepEqual(await Promise.all(workers.map((worker) => worker.terminate())), [1, 1, 1]);
});
