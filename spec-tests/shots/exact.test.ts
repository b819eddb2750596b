import test from "ava";
import { runExact } from "../../vm";
import { InexactError } from "../../vm/run-types";
import { bytecodeOf, chiSquareScore, exactOf, program, settingsOf, shotsOf } from "../support/vm";
import { PROGRAMS, SCRAMBLE, workload } from "./programs";

function near(t, actual, expected) {
  t.true(Math.abs(actual - expected) < 1e-11, `${actual} is not ${expected}`);
}

for (const [name, [source, entry]] of Object.entries(PROGRAMS)) {
  test(`shots follow the exact probabilities: ${name}`, (t) => {
    const bytecode = bytecodeOf(source, entry);
    const { probabilities, unexplored } = exactOf(bytecode);
    near(
      t,
      [...probabilities.values()].reduce((sum, weight) => sum + weight, unexplored),
      1,
    );
    // Paths that fail to join fall below the cut-off in their millions.
    t.true(unexplored < 1e-7);
    t.true(chiSquareScore(shotsOf(bytecode, { shots: 200_000, seed: 5 }).texts, probabilities) < 4);
  });
}

test("the chi-square score notices a bias of one per cent", (t) => {
  const { texts } = shotsOf(bytecodeOf(program("Bool", "DrawRandomBool(0.51)")), { shots: 200_000 });
  t.true(chiSquareScore(texts, exactOf(bytecodeOf(program("Bool", "DrawRandomBool(0.5)"))).probabilities) > 4);
});

test("a state survives 200 teleportations, which have 2^400 paths", (t) => {
  const { probabilities, unexplored } = exactOf(bytecodeOf(workload("teleport"), "Main(200)"));
  near(t, probabilities.get("One"), Math.sin(0.5) ** 2);
  t.is(unexplored, 0);
});

for (const backend of ["ts", "native"]) {
  test(`the weights of a measured register are its squared amplitudes, in any order: ${backend}`, (t) => {
    const order = [5, 2, 7, 0, 1, 6, 4, 3];
    const body = `use qs = Qubit[8]; ${SCRAMBLE} DumpMachine(); MeasureInteger(Subarray([${order}], qs))`;
    let amplitudes;
    const onOutput = (output) => (amplitudes = output.amplitudes);
    const { probabilities } = exactOf(bytecodeOf(program("Int", body)), { engine: { backend }, onOutput, cutoff: 0 });
    t.is(amplitudes.labels.length, 256);
    amplitudes.labels.forEach((label, i) => {
      const value = order.reduce((sum, qubit, bit) => sum + (label[qubit] << bit), 0);
      near(t, probabilities.get(`${value}`) ?? 0, amplitudes.values[2 * i] ** 2 + amplitudes.values[2 * i + 1] ** 2);
    });
  });
}

const COIN_LOOP = program("Int", "use q = Qubit(); mutable n = 0; repeat { n += 1; H(q); } until MResetZ(q) == One; n");

test("an unbounded loop is cut at the cut-off, and the rest is reported", (t) => {
  const { probabilities, unexplored, cutoff, end } = exactOf(bytecodeOf(COIN_LOOP), { cutoff: 1e-3 });
  t.like({ size: probabilities.size, cutoff, end }, { size: 9, cutoff: 1e-3, end: "finished" });
  for (let n = 1; n <= 9; n++) near(t, probabilities.get(`${n}`), 2 ** -n);
  near(t, unexplored, 2 ** -9);
});

test("loops in a row do not multiply their paths", (t) => {
  const body = "use q = Qubit(); for _ in 1..30 { repeat { H(q); } until MResetZ(q) == One; }";
  t.true(exactOf(bytecodeOf(program("Unit", body))).probabilities.get("()") > 1 - 1e-8);
});

test("a stopped run counts what it had not reached as unexplored", (t) => {
  let polls = 0;
  const { probabilities, unexplored, end } = exactOf(bytecodeOf(COIN_LOOP), { shouldStop: () => ++polls > 4 });
  t.is(end, "stopped");
  t.true(unexplored > 0);
  near(
    t,
    [...probabilities.values()].reduce((sum, weight) => sum + weight, unexplored),
    1,
  );
});

test("values that print alike are told apart", (t) => {
  const bytecode = bytecodeOf(program("String[]", 'DrawRandomBool(0.5) ? ["a, b"] | ["a", "b"]'));
  t.is(runExact(bytecode, settingsOf()).outcomes.length, 2);
});

test("a deeply nested closure can be an outcome", (t) => {
  const body = "mutable f = x -> x + 1; for _ in 1..100000 { let g = f; f = x -> g(x); } f";
  t.deepEqual([...exactOf(bytecodeOf(program("(Int -> Int)", body))).probabilities.values()], [1]);
});

test("a draw whose every value is below the cut-off is dropped at once", (t) => {
  const bytecode = bytecodeOf(program("Int", "DrawRandomBool(0.75) ? -1 | DrawRandomInt(0, 1 <<< 50)"));
  let polls = 0;
  const { probabilities, unexplored, end } = exactOf(bytecode, { shouldStop: () => ++polls > 100 });
  t.deepEqual([end, [...probabilities]], ["finished", [["-1", 0.75]]]);
  near(t, unexplored, 0.25);
});

test("a continuous draw is refused, with its place", (t) => {
  const bytecode = bytecodeOf(program("Double", "DrawRandomDouble(0.0, 1.0)"));
  const error = t.throws(() => exactOf(bytecode), { instanceOf: InexactError, message: /DrawRandomDouble/ });
  t.is(error.failure.stack.at(-1).place.line, 4);
});
