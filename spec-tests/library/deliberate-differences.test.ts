// Where the reference fails or gives a wrong answer, the library gives the right one. docs/libraries.md lists these.
import test from "ava";
import { runKetvm } from "../support/ketvm";
import { programOf } from "./compare";

const cases = [
  ["ExpModI(123456789012, 5, 1234567890123)", `${123456789012n ** 5n % 1234567890123n}`],
  ["use qs = Qubit[70]; ApplyPauliFromInt(PauliX, true, 5, qs); IncByI(3, qs); MeasureBigInt(qs)", "8"],
  ["TestArithmeticOp(r => ApplyIfLessL(X, -3L, r[0], r[1][0]), [2, 1], [1L, 0L])", "[1, 1]"],
  ["TestArithmeticOp(r => ApplyIfGreaterL(X, -3L, r[0], r[1][0]), [2, 1], [1L, 0L])", "[1, 0]"],
  ["TestArithmeticOp(r => Controlled ApplyClassicalFunction(r[0], (x -> x + 1L, r[1])), [1, 2], [1L, 3L])", "[1, 0]"],
  [
    "CheckOperationsAreEqual(3, qs => { use off = Qubit(); Controlled ApproximatelyPreparePureStateCP([off], (0.5, Polars() + Most(Polars()), qs)); }, qs => ())",
    "true",
  ],
];

for (const [code, expected] of cases) {
  test(code, async (t) => {
    t.deepEqual((await runKetvm(programOf([code]))).messages, [expected]);
  });
}

test("a classical function must be one-to-one, with a natural number for each register", async (t) => {
  const faults = [
    ["ApplyClassicalFunction(x -> 1L, qs)", /two values/],
    ["ApplyClassicalFunction(x -> x - 1L, qs)", /negative number -1/],
    ["ApplyClassicalFunctionN(xs -> xs + xs, [qs])", /2 values for 1 registers/],
  ];
  for (const [call, message] of faults) {
    const { error } = await runKetvm(programOf([`use qs = Qubit[2]; H(qs[0]); ${call}`]));
    t.regex(error.message, message);
  }
});
