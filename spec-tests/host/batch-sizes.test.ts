// A large state must be worked out for few batches, since each of them repeats it.
import test from "ava";
import { BatchSizes } from "../../host/run/batch-sizes";
import { Pace } from "../../host/run/pace";

test("batches of a large state grow once a smaller one has proved no quicker", (t) => {
  const report = (done: number) => ({
    done,
    milliseconds: done < 12 ? 40 : 900,
    large: true,
    leastShots: 8,
    outOfMemory: false,
  });
  const sizes = new BatchSizes({ ...report(0), abandoned: "slow" }, 2 ** 22, 1, false);
  let batches = 0;
  for (let left = 10_000; left > 0; batches++) {
    const size = sizes.next(left, 1);
    sizes.learn(report(size));
    left -= size;
  }
  t.true(batches <= 7, `${batches} batches`);
});

test("a trial of the stabilizer engine that is given up does not make the first batch too slow", async (t) => {
  const [tried, givenUp] = [new Pace(10_000, 1, () => {}), new Pace(10_000, 1, () => {})];
  for (const pace of [tried, givenUp]) pace.noteSpread(512);
  givenUp.noteGathered();
  while (!tried.isTooSlow()) await new Promise((resolve) => setTimeout(resolve, 50));
  t.false(givenUp.isTooSlow());
});
