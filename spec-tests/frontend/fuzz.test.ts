// Mutates the language's test programs. Each mutant must end in diagnostics, a value or a Q# failure.
// KETVM_MUTANTS=200000 makes a long run.
import test from "ava";
import { tokenize } from "../../frontend/syntax/lexer";
import { compile, CompileError, StoppedError } from "../../host";
import { programs } from "../language/programs";

const count = Number(process.env.KETVM_MUTANTS ?? 4000);
const seeds = programs.map(({ text, dialect }) => ({ dialect, tokens: tokenize(text).slice(0, -1) }));
const pool = seeds.flatMap(({ tokens }) => tokens);
const noise = ['"', '$"', "'", "\\", "\0", "\ud800", "😀", "//", "\n", "0x", "1e", "@", "_", "..."];

function generator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39) | 0;
    return ((state ^ (state >>> 13)) >>> 0) % bound;
  };
}

function mutant(seed) {
  const below = generator(seed);
  const pick = (items) => items[below(items.length)];
  const { dialect, tokens } = pick(seeds);
  const words = tokens.map(({ text }) => text);
  for (let edits = 1 + below(2); edits > 0; edits--) {
    const at = below(tokens.length);
    const alike = (from) => pick(from.filter(({ kind }) => kind === tokens[at].kind)).text;
    const run = (from, start = below(from.length)) => from.slice(start, start + 1 + below(12)).map(({ text }) => text);
    pick([
      () => (words[at] = alike(tokens)),
      () => (words[at] = alike(tokens)),
      () => (words[at] = alike(pool)),
      () => (words[at] = pick(noise)),
      () => words.splice(at, 1 + below(4)),
      () => words.splice(at, 0, ...run(tokens)),
      () => words.splice(at, below(4), ...run(pool)),
      () => words.splice(at),
    ])();
  }
  // Some operators are two tokens that must touch.
  const snippet = words.join(" ").replace(/\b(w) (\/)|(<) (-)|\b(and|or) (=)/g, "$1$2$3$4$5$6");
  return { snippet, dialect: pick([dialect, dialect, dialect, undefined, "modern", "classic", "2018"]) };
}

async function outcomeOf(input) {
  try {
    const program = await compile(input);
    await program.run({ seed: 1, threads: 1, timeout: 0.2, maxMemory: "100M" });
    return "ran";
  } catch (error) {
    if (error instanceof StoppedError) return "ran";
    const isPlaced = ({ line, column, message }) => line >= 1 && column >= 1 && !/call stack/.test(message);
    return error instanceof CompileError && error.diagnostics.every(isPlaced) ? "refused" : error.stack;
  }
}

test("every mutant gives a result or a diagnostic", async (t) => {
  const outcomes = { ran: 0, refused: 0 };
  const faults = [];
  for (let seed = 0; seed < count && faults.length < 10; seed++) {
    const input = mutant(seed);
    const outcome = await outcomeOf(input);
    if (outcome in outcomes) outcomes[outcome]++;
    else faults.push({ ...input, outcome });
  }
  t.log(outcomes);
  t.deepEqual(faults, []);
  t.true(outcomes.ran > count / 50 && outcomes.refused > count / 50);
});
