import test from "ava";
import { markBelow, shotKeys, Stream, uniform } from "../../vm/shots/random";
import { bytecodeOf, chiSquareScore, program, shotsOf } from "../support/vm";

const SIZE = 100_000;
const CELLS = 16;
const EVEN_PAIRS = new Map(Array.from({ length: CELLS ** 2 }, (_, cell) => [cell, CELLS ** -2]));

function draws(seed, firstShot, stream, counter) {
  const keys = shotKeys(seed, firstShot, SIZE);
  return Array.from({ length: SIZE }, (_, shot) => uniform(keys, shot, stream, counter));
}

/** Large unless the pairs of draws fill the unit square evenly. */
function dependence(xs, ys) {
  const cells = xs.map((x, i) => CELLS * Math.floor(CELLS * x) + Math.floor(CELLS * ys[i]));
  return Math.abs(chiSquareScore(cells, EVEN_PAIRS));
}

test("keys are those of Threefry-2x32-20", (t) => {
  t.deepEqual([...new Uint32Array(shotKeys(0, 0, 1).buffer)], [0x6b200159, 0x99ba4efe]);
});

test("neighbouring seeds, shots, counters and streams are independent", (t) => {
  const base = draws(7, 1, Stream.Main, 0);
  const neighbours = {
    "next seed": draws(8, 1, Stream.Main, 0),
    "next seed, previous shot": draws(8, 0, Stream.Main, 0),
    "seed + 2^32": draws(7 + 2 ** 32, 1, Stream.Main, 0),
    "next shot": draws(7, 2, Stream.Main, 0),
    "shot + 2^32": draws(7, 1 + 2 ** 32, Stream.Main, 0),
    "next counter": draws(7, 1, Stream.Main, 1),
    "counter + 2^32": draws(7, 1, Stream.Main, 2 ** 32),
    "fault gaps": draws(7, 1, Stream.FaultGap, 0),
    "fault kinds": draws(7, 1, Stream.FaultKind, 0),
    "own low bits": base.map((draw) => (draw * 2 ** 32) % 1),
  };
  for (const [name, other] of Object.entries(neighbours)) t.true(dependence(base, other) < 4, name);
  t.true(dependence(base, base) > 100);
});

test("the successive draws of one shot are independent", (t) => {
  const keys = shotKeys(0, 0, 1);
  const from = (first) => Array.from({ length: SIZE }, (_, i) => uniform(keys, 0, Stream.Main, first + 2 * i));
  t.true(dependence(from(0), from(1)) < 4);
});

test("the first shots of successive seeds measure independently", (t) => {
  const bytecode = bytecodeOf(program("Int", "use qs = Qubit[4]; ApplyToEach(H, qs); MeasureInteger(qs)"));
  const first = (seed) => shotsOf(bytecode, { seed }).texts[0] / CELLS;
  const from = (seed) => Array.from({ length: 5000 }, (_, i) => first(seed + 2 * i));
  t.true(dependence(from(0), from(1)) < 4);
});

test("the fast marks agree with the full draw, even at a tie of the high word", (t) => {
  const keys = shotKeys(3, 0, 100);
  const all = Array.from({ length: 100 }, (_, shot) => shot);
  const drawOf = (shot) => uniform(keys, shot, Stream.Main, 9);
  for (const probability of all.flatMap((shot) => [drawOf(shot), drawOf(shot) + 2 ** -50])) {
    const marks = new Uint8Array(100);
    markBelow(keys, Uint32Array.from(all), 0, 100, 9, probability, marks);
    t.deepEqual(
      [...marks],
      all.map((shot) => Number(drawOf(shot) < probability)),
    );
  }
});

test("doubles and wide integers are drawn evenly", (t) => {
  const body = "(DrawRandomDouble(-1e308, 1e308), DrawRandomInt(-0x7fffffffffffffff - 1, 0x7fffffffffffffff))";
  const values = shotsOf(bytecodeOf(program("(Double, Int)", body)), { shots: 20_000 }).shots.map(
    (shot) => shot.outcome.value,
  );
  t.true(
    dependence(
      values.map(([x]) => x / 1e308 / 2 + 0.5),
      values.map(([, n]) => Number(n) / 2 ** 64 + 0.5),
    ) < 4,
  );
});
