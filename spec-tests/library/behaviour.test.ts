import test from "ava";
import { runKetvm } from "../support/ketvm";
import { runReference } from "../support/reference";
import * as arithmetic from "./cases/arithmetic";
import * as arrays from "./cases/arrays";
import * as gates from "./cases/gates";
import * as math from "./cases/math";
import { differences, programOf } from "./compare";
import { documentedItems } from "./documented";

const tables = { arrays, math, gates, arithmetic };

for (const [name, { agreeing, refused }] of Object.entries(tables)) {
  test.serial(`${name}: values, states and matrices are those of the reference`, async (t) => {
    t.deepEqual(await differences(agreeing), []);
  });

  test.serial(`${name}: bad arguments fail at run time, as on the reference`, async (t) => {
    for (const code of refused) {
      const source = programOf([code]);
      const [theirs] = await runReference(source);
      t.regex(theirs.error?.code ?? "no error", /\.Eval\./, code);
      t.truthy((await runKetvm(source)).error, code);
    }
  });
}

test("every public item has a case", (t) => {
  const cases = Object.values(tables).flatMap((table) => table.agreeing);
  const words = new Set(
    programOf(cases)
      .replace(/\/\/.*/g, "")
      .match(/\w+/g),
  );
  const untested = documentedItems.filter((item) => !words.has(item.name));
  t.deepEqual(untested, []);
});
