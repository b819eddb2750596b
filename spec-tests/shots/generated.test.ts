// Random circuits with measurement, feedback, noise and loss. Whatever shots share must leave each shot as it is alone.
import test from "ava";
import { shotKeys, Stream, uniform } from "../../vm/shots/random";
import { bytecodeOf, program, shotsOf } from "../support/vm";
import { ENGINES, SCRAMBLE } from "./programs";

const PROGRAMS = Number(process.env.KETVM_SHOT_PROGRAMS ?? 12);
const SHOTS = 1500;
const CHECKED_SHOTS = 60;

function circuit(seed) {
  const keys = shotKeys(seed, 0, 1);
  let counter = 0;
  const below = (n) => Math.floor(n * uniform(keys, 0, Stream.Main, counter++));
  const pick = (items) => items[below(items.length)];
  const width = pick([4, 4, 5, 7, 9]);
  const pauli = () => pick(["PauliI", "PauliX", "PauliY", "PauliZ"]);
  const statement = () => {
    const ids = [...Array(width).keys()];
    const [a, b, c, d] = [0, 1, 2, 3].map(() => `qs[${ids.splice(below(ids.length), 1)}]`);
    const slice = pick(["qs", "qs[1...]", "qs[...2...]", "Reversed(qs)", "qs[...1]"]);
    return pick([
      () => `${pick(["H", "H", "X", "S", "T", "Adjoint SX"])}(${a});`,
      () => `${pick(["CNOT", "CZ", "SWAP"])}(${a}, ${b});`,
      () => `Controlled ${pick(["X", "H", "T"])}([${a}, ${b}, ${c}], ${d});`,
      () => `Exp([${pauli()}, ${pauli()}, PauliX], 0.4, [${a}, ${b}, ${c}]);`,
      () => `if ${pick(["M", "MResetZ", "MResetX"])}(${a}) == One { ${statement()} }`,
      () => `log += [Measure([${pauli()}, ${pauli()}], [${a}, ${b}])];`,
      () => `log += ${pick(["MeasureEachZ", "MResetEachZ"])}(${slice});`,
      () => `{ let _ = M(${a}); ${pick([`Reset(${b});`, `X(${a});`, `Relabel([${a}, ${b}], [${b}, ${a}]);`])} }`,
      () => `Clear(${slice});`,
      () => `{ ${SCRAMBLE} }`,
      () => `for _ in 0..DrawRandomInt(0, 2) { ${statement()} }`,
      () => `repeat { Reset(${a}); H(${a}); CNOT(${a}, ${b}); } until M(${a}) == One;`,
      () => `{ use extra = Qubit(); H(extra); CNOT(extra, ${a}); Reset(extra); }`,
      () => `{ borrow extra = Qubit(); CNOT(${a}, extra); }`,
      () => `ConfigurePauliNoise(${pick(["0.0, 0.0, 0.0", "0.002, 0.0, 0.0", "0.01, 0.02, 0.01"])});`,
      () => `ConfigureQubitLoss(${pick(["0.0", "0.0", "0.003"])});`,
    ])();
  };
  const statements = Array.from({ length: 4 + below(14) }, statement).join("\n");
  return `use qs = Qubit[${width}]; mutable log = []; ${pick([SCRAMBLE, "H(qs[0]);"])}
    ${statements}
    log += MeasureEachZ(qs[1..2]); Clear(qs); H(qs[0]); log + [MResetZ(qs[0])]`;
}

function compiled(seed, clear) {
  return bytecodeOf(program("Result[]", circuit(seed), `operation Clear(qs : Qubit[]) : Unit { ${clear} }`));
}

for (let seed = 0; seed < PROGRAMS; seed++) {
  test(`grouped shots equal single shots: circuit ${seed}`, (t) => {
    const plain = compiled(seed, "for q in qs { Reset(q); }");
    const alone = Array.from({ length: CHECKED_SHOTS }, (_, firstShot) => shotsOf(plain, { firstShot }).texts[0]);
    const engine = ENGINES[seed % ENGINES.length];
    const { texts } = shotsOf(compiled(seed, "ResetAll(qs);"), { shots: SHOTS, engine });
    t.true(new Set(alone).size > 1);
    t.deepEqual(texts.slice(0, CHECKED_SHOTS), alone, circuit(seed));
  });
}
