// The loops over long rows, in the addon and in TypeScript, against a lane at a time.
import ava from "ava";
import { Op } from "../../vm/bytecode/opcodes";
import { addTerms } from "../../vm/columns/add-up";
import { computeNumbers } from "../../vm/columns/arithmetic";
import { bitAt, combine, countBits, listBits, pairsIn, variesIn } from "../../vm/columns/bits";
import { NumberColumn } from "../../vm/columns/column";
import { useKernels } from "../../vm/columns/kernels";
import { Lanes } from "../../vm/columns/mask";
import { nativeFor } from "../../vm/stabilizer/native";
import { range, seededRandom } from "../engine/circuits";
import { CONFIGURATIONS, rowOf } from "./reference";

const test = ava.serial;
const SIZE = 2048 + 700 + 13;
const LANES = range(SIZE);
const { real, pick } = seededRandom(1);
const rowWhere = (isSet) => rowOf(LANES.filter(isSet), SIZE);
const randomRow = (share) => rowWhere(() => real() < share);

for (const [name, options] of CONFIGURATIONS) {
  test(`${name}: rows are combined, counted and listed`, (t) => {
    useKernels(nativeFor(options));
    for (const table of range(16)) {
      const [a, b, mask] = range(3).map(() => randomRow(pick([0, 0.001, 0.5, 1])));
      const pairAt = (lane) => 2 * bitAt(a, lane) + bitAt(b, lane);
      const combined = combine(a, b, table);
      t.true(LANES.every((lane) => bitAt(combined, lane) === ((table >> pairAt(lane)) & 1)));
      const set = LANES.filter((lane) => bitAt(mask, lane));
      t.is(
        pairsIn(a, b, mask),
        set.reduce((seen, lane) => seen | (1 << pairAt(lane)), 0),
      );
      t.is(variesIn(a, mask), new Set(set.map((lane) => bitAt(a, lane))).size === 2);
      const listed = new Int32Array(countBits(mask) + 1).fill(-1);
      t.is(listBits(mask, listed.subarray(0, -1)), set.length);
      t.deepEqual([...listed], [...set, -1]);
    }
    t.true(variesIn(rowOf([SIZE - 1], SIZE), randomRow(1)));
  });

  test(`${name}: rows are added up`, (t) => {
    useKernels(nativeFor(options));
    const kinds = [0.01, 0.5, 1].map(randomRow);
    for (const count of [1, 2, 3, 4, 7, 8, 9, 16, 100, 256, 257]) {
      // The first lanes are set in every row, so that their count takes every digit.
      const rows = range(count).map(() => pick(kinds).slice().fill(-1, 0, 1));
      const numbers = Float64Array.from(LANES);
      addTerms(
        numbers,
        rows.reduce((next, bits) => ({ bits, amount: -3, next }), undefined),
      );
      t.true(LANES.every((lane) => numbers[lane] === rows.reduce((sum, row) => sum - 3 * bitAt(row, lane), lane)));
    }
  });

  test(`${name}: numbers are compared`, (t) => {
    useKernels(nativeFor(options));
    const { all } = new Lanes(SIZE);
    const column = () =>
      new NumberColumn(
        all,
        Float64Array.from(LANES, () => pick([-1, -0, 0, 0.5, Infinity, NaN])),
      );
    const at = (value, lane) => (typeof value === "number" ? value : value.at(lane));
    const comparisons = [
      [Op.Less, (x, y) => x < y],
      [Op.GreaterEqual, (x, y) => x >= y],
      [Op.Equal, (x, y) => x === y],
      [Op.NotEqual, (x, y) => x !== y],
    ];
    for (const [op, holds] of comparisons) {
      for (const [a, b] of [
        [column(), column()],
        [column(), 0],
        [0.5, column()],
      ]) {
        t.deepEqual(
          computeNumbers(op, a, b, all).bits,
          rowWhere((lane) => holds(at(a, lane), at(b, lane))),
        );
      }
    }
  });
}
