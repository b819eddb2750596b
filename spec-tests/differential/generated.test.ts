// For a long run, set KETVM_SEEDS to a range such as 1000..9999.
import test from "ava";
import { findDifferences } from "./compare";

const [first, last] = (process.env.KETVM_SEEDS ?? "0..99").split("..").map(Number);

test(`generated programs ${first} to ${last} agree with the reference, interpreted and translated`, async (t) => {
  t.deepEqual(await findDifferences(first, last), []);
});
