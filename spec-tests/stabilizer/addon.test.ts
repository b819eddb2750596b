// The stabilizer engine's entry points, called directly and with what the engine would never send.
import ava from "ava";
import { loadAddon } from "../../native/addon";
import { Step } from "../../native/stabilizer-addon";
import { wordsFor } from "../../vm/columns/bits";
import { BAD_NUMBERS, BAD_VALUES } from "../engine/bad-values";
import { range, seededRandom } from "../engine/circuits";
import { randomRun } from "./random-run";

const addon = loadAddon();
const test = addon instanceof Error ? ava.serial.skip : ava.serial;
const ROUNDS = Number(process.env.KETVM_FUZZ_ROUNDS ?? 1500);
/** Slots that the engine will not reach in this file, for a channel on one qubit and one on two with events. */
const [NARROW, WIDE] = [1020, 1021];
const CHANNELS = {
  [NARROW]: [0.1, 0.1, 1, 0, 0.05, 0, 1, 0.05, 0, 3],
  [WIDE]: [0.5, 0.4, 2, 8, 0.3, 129, 1, 2, 0.1, 2, 0, 3],
};

test("a state and its kin leave nothing behind", (t) => {
  for (const seed of range(6)) randomRun({ seed, width: 3, lanes: 1 + 8 * (seed % 2), steps: 200, style: "general" });
  t.is(addon.liveStabilizers(), 0);
});

test("a bad queue is refused with its cause", (t) => {
  addon.defineChannel(WIDE, Float64Array.from(CHANNELS[WIDE]));
  const cases = [
    [[99], /unknown command/],
    [[Step.Clifford, 0, 1, 5], /commute/],
    [[Step.Clifford, -1, 1, 2], /out of range/],
    [[Step.Couple, 2, 1], /same wire twice/],
    [[Step.Couple, 2, 4], /identity/],
    [[Step.Swap, 0], /cut short/],
    [[Step.Rotate, 1, 1, NaN, 0], /not finite/],
    [[Step.Measure, 0, 0], /empty product/],
    [[Step.Measure, 1, 1, 1], /reset/],
    [[Step.Pauli, 1], /no row/],
    [[Step.Site, 1019, 0], /unknown channel/],
    [[Step.Site, WIDE, 0], /does not fit/],
    [[Step.DrawUniform, 0], /no room/],
    [[Step.Clone], /one lane/],
    [[Step.DrawCount, 0, Step.Clear], /after a question/],
  ];
  for (const [numbers, message] of cases) {
    const handle = addon.createStabilizer("baseline", 2 ** 20, undefined, 1, 0, 9);
    const run = (queue) => addon.runStabilizer(handle, 4, Float64Array.from(queue), queue.length);
    t.is(t.throws(() => run(numbers), { message }).reason, "invalid");
    t.throws(() => run([]), { message: /after an error/ });
    addon.disposeStabilizer(handle);
    t.throws(() => addon.disposeStabilizer(handle), { message: /disposed of/ });
  }
});

function soundSteps({ real, below, pick, shuffled }, lanes) {
  const wires = shuffled([0, 1, 2, 3, 4, pick([5, 5, 5, 70])]);
  const factor = (paulis = 3) => 4 * wires.pop() + 1 + below(paulis);
  const product = (count = 1 + below(3)) => [count, ...range(count).map(() => factor())];
  const rotate = () => [Step.Rotate, ...product(), pick([real(), Math.PI / 8, Math.PI / 4]), below(2)];
  const actions = [
    () => [
      Step.Clifford,
      wires.pop(),
      ...shuffled([1, 2, 3])
        .slice(1)
        .map((pauli) => pauli + 4 * below(2)),
    ],
    () => [Step.Couple, factor(2), factor(2)],
    () => [Step.Swap, wires.pop(), wires.pop()],
    rotate,
    rotate,
    () => [Step.Pauli, factor()],
    () => [Step.Site, NARROW, wires.pop()],
    () => [Step.WideSite, WIDE, wires.pop(), wires.pop(), below(2)],
    () => pick([[Step.Project, ...product(), below(2)], [Step.Clear], [Step.SkipDraws, 2 ** 32 - 1]]),
  ];
  const questions = [
    () => [Step.Strike, WIDE, wires.pop(), wires.pop(), below(2)],
    () => [pick([Step.Peek, Step.Probability]), ...product()],
    () => [Step.Measure, ...product(), 0],
    () => [Step.DrawBelow, real(), below(2)],
    () => pick([[Step.DrawUniform, below(2)], [Step.DrawCount, below(lanes)], [Step.Signature]]),
    () => [lanes === 1 ? pick([Step.ExactSignature, Step.Clone]) : Step.Split],
  ];
  return { action: pick(actions), question: pick(questions) };
}

test("any call ends in a result or an error with a reason, and leaks nothing", (t) => {
  const outcomes = { result: 0, invalid: 0, memory: 0, unsupported: 0 };
  for (const seed of range(ROUNDS)) {
    const random = seededRandom(seed);
    const { real, below, pick } = random;
    const spoil = (items, bad) => items.map((item) => (real() < 0.05 / items.length ? pick(bad) : item));
    const attempt = (name, ...args) => {
      try {
        const result = addon[name](...spoil(args, BAD_VALUES).slice(0, real() < 0.01 ? -1 : undefined));
        outcomes.result++;
        return result;
      } catch (error) {
        if (!(error.reason in outcomes)) t.fail(`seed ${seed}: ${error.stack}`);
        outcomes[error.reason]++;
        return undefined;
      }
    };
    const [set, lanes, limit] = [pick(addon.instructionSets), pick([1, 2, 64, 100, 513, 1100]), pick([0, 1, 3, 6, 6])];
    // It starts between two 64-bit words.
    const randomRow = () =>
      Int32Array.from(range(1 + wordsFor(lanes)), () => below(2 ** 32) & below(2 ** 32)).subarray(1);
    for (const slot of [NARROW, WIDE])
      attempt("defineChannel", slot, Float64Array.from(spoil(CHANNELS[slot], BAD_NUMBERS)));
    // A spoilt limit could let a spoilt wire take all of the machine's memory.
    const handles = [addon.createStabilizer(set, 2 ** (9 + below(15)), undefined, seed, 0, lanes)];
    const other = attempt("createStabilizer", set, 2 ** 20, undefined, seed, 0, lanes);
    if (other !== undefined) addon.disposeStabilizer(other);
    for (let call = 0; call < 8; call++) {
      const question = soundSteps(random, lanes).question();
      const steps = spoil(
        [...range(below(12)).flatMap(() => soundSteps(random, lanes).action()), ...question],
        BAD_NUMBERS,
      );
      const queue = new Float64Array(steps.length + pick([0, 1200, 1200, 1200, 1200, 1200]));
      queue.set(steps);
      const before = addon.liveStabilizers();
      const answer = attempt("runStabilizer", pick(handles), limit, queue, steps.length, randomRow());
      if (addon.liveStabilizers() > before) handles.push(answer);
      if (handles.length > 1) attempt("absorbStabilizer", pick(handles), limit, pick(handles));
    }
    const keys = new Int32Array(2 * lanes);
    attempt("fillKeys", set, seed, 0, keys);
    const nodes = Int32Array.from(
      spoil(
        range(lanes).map(() => below(5) - 1),
        BAD_NUMBERS,
      ),
    );
    attempt(
      "descend",
      set,
      keys,
      seed,
      nodes,
      Float64Array.from(range(4), () => pick(BAD_NUMBERS)),
      randomRow(),
    );
    const numbers = Float64Array.from(range(lanes), () => pick(BAD_NUMBERS));
    attempt("chooseRowKernels", set);
    attempt("combineRows", randomRow(), randomRow(), randomRow(), below(16));
    attempt("pairsIn", randomRow(), randomRow(), randomRow());
    attempt("countBits", randomRow());
    attempt("listBits", randomRow(), new Int32Array(below(lanes)));
    attempt("addRows", numbers, spoil(range(below(7)).map(randomRow), BAD_VALUES), real());
    attempt("compareNumbers", numbers, numbers.subarray(pick([0, 1, lanes - 1])), randomRow(), below(16));
    for (const handle of new Set(handles)) {
      try {
        addon.disposeStabilizer(handle);
      } catch (error) {
        t.regex(error.message, /disposed of/);
      }
    }
  }
  t.is(addon.liveStabilizers(), 0);
  for (const [outcome, count] of Object.entries(outcomes)) t.true(count > ROUNDS / 20, `${count} times ${outcome}`);
});
