// Updates in place must be cheap, and no program may see them.
import test from "ava";
import { bytecodeOf, program } from "../support/vm";
import { modes, runAll, runInEveryMode } from "./harness";

const size = 200000;
const updates = {
  appends: ["[]", "set a += [i]; set a w/= i / 2 <- a[i];", "Length(a)", size],
  ranges: [`[0, size = ${size + 1}]`, "set a w/= i..i + 1 <- [0, a[i] + 1];", "a[-1]", size],
  "updates between calls that return arrays": [
    `[0, size = ${size + 1}]`,
    "set a w/= i + 1 <- Subarray([i], a)[0] + 1;",
    "a[-1]",
    size,
  ],
  rows: [
    `[[0, size = ${size + 1}], size = 2]`,
    "set a[1][i + 1] = a[1][i] + Length(a) + 0 * Length(a[1]);",
    "a[1][-1]",
    2 * size,
  ],
};

for (const [kind, [initial, statement, result, expected]] of Object.entries(updates)) {
  test(`${kind} take work in proportion to their number`, (t) => {
    const bytecode = bytecodeOf(
      program("Int", `mutable a = ${initial}; for i in 0..${size - 1} { ${statement} } ${result}`),
    );
    for (const translate of modes) {
      // Polls count work. A copy at each update would bring one for every turn of the loop.
      let polls = 0;
      const [record] = runAll(bytecode, { translate, shouldStop: () => ++polls > size / 50 });
      t.is(record?.value, String(expected));
    }
  });
}

const keepers = ["a", "a[...]", "a + []", "a w/ 1 <- [0, 0]", "[a[0], a[1]]", "[Head(a), a[1]]", "Mapped(r -> r, a)"];

for (const keeper of keepers) {
  test(`a row that is kept by ${keeper} does not change`, (t) => {
    const body = `mutable a = [[0, size = 2], size = 2]; set a[0][0] = 1; let kept = ${keeper}; set a[0][1] = 2; (kept, a)`;
    t.is(runInEveryMode(t, program("(Int[][], Int[][])", body)).value, "([[1, 0], [0, 0]], [[1, 2], [0, 0]])");
  });
}

const holders = {
  "x -> x": "kept",
  "x -> (1, [x])": "{ let (_, rows) = kept; rows[0] }",
  "x -> Box(x)": "kept!",
  "x -> (() -> x)": "kept()",
  "x -> [[0], size = 1000] + [x]": "kept[1000]",
};

for (const [holder, read] of Object.entries(holders)) {
  test(`an array that ${holder} returns does not change`, (t) => {
    const body = `mutable a = [1]; set a += [2]; let kept = (${holder})(a); set a w/= 0 <- 3; (${read}) + a`;
    t.is(runInEveryMode(t, program("Int[]", body, "newtype Box = Int[];")).value, "[1, 2, 3, 2]");
  });
}

test("a changed row that goes to another place leaves the old one alone", (t) => {
  const body = "mutable a = [[0], [0]]; set a[0][0] = 1; set a w/= 1 <- (a[0] w/ 0 <- 2); set a[1][0] += 1; a";
  t.is(runInEveryMode(t, program("Int[][]", body)).value, "[[1], [3]]");
});

test("an array can be written over a range of itself", (t) => {
  const body = "mutable a = [1, 2]; set a += [3]; set a w/= 2..-1..0 <- a; a";
  t.is(runInEveryMode(t, program("Int[]", body)).value, "[3, 2, 1]");
});

test("shots that split keep their own rows", (t) => {
  const body = "mutable a = [[0, size = 3]]; for i in 0..2 { set a[0][i] += DrawRandomInt(1, 2); } a";
  const bytecode = bytecodeOf(program("Int[][]", body));
  const alone = Array.from({ length: 30 }, (_, firstShot) => runAll(bytecode, { firstShot })[0]);
  t.true(new Set(alone.map(({ value }) => value)).size > 4);
  for (const translate of modes) t.deepEqual(runAll(bytecode, { shots: 30, translate }), alone);
});
