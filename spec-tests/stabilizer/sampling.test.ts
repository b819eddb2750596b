import test from "ava";
import { shotKeys, Stream, uniform } from "../../vm/shots/random";
import { blockKeys, descend } from "../../vm/stabilizer/sampling";
import { range, seededRandom } from "../engine/circuits";
import { CONFIGURATIONS, rowOf } from "./reference";

for (const [name, options] of CONFIGURATIONS) {
  test(`${name}: a step down a tree follows each shot's own draw`, (t) => {
    const { real, below, pick } = seededRandom(1);
    for (const [lanes, counter] of [
      [1, 0],
      [700, 5],
      [1024, 2 ** 32 + 1],
    ]) {
      const block = { seed: 2 ** 40 + 3, firstShot: 2 ** 32 - 300, lanes };
      const keys = blockKeys(options, block);
      t.deepEqual(keys, shotKeys(block.seed, block.firstShot, lanes));
      const draws = range(lanes).map((lane) => uniform(keys, lane, Stream.Main, counter));
      // The last few lanes have a probability that only their draw's low word can tell from the draw.
      const odds = Float64Array.from(draws, (draw, lane) =>
        lane < lanes - 8 ? pick([0, 1, real()]) : draw + pick([0, 2 ** -53]),
      );
      const before = Int32Array.from(draws, (_, lane) => (lane < lanes - 8 ? pick([-1, below(lanes), 0]) : lane));
      const nodes = before.slice();
      const isOne = (lane) => before[lane] >= 0 && draws[lane] < odds[before[lane]];
      t.deepEqual(descend(options, keys, counter, nodes, odds), rowOf(range(lanes).filter(isOne), lanes));
      t.deepEqual(
        nodes,
        before.map((node, lane) => (node < 0 ? node : 2 * node + isOne(lane))),
      );
    }
  });
}
