// Generates operations with loops, to be called under functors. Their gates permute basis states and do not commute,
// so the measured bits are certain, and show any gate that ran out of order.
import type { Choices } from "./choices";

const width = 4;

interface Place {
  /** The Ints in scope. */
  readonly ints: readonly string[];
  /** How many operations were declared before. */
  readonly earlier: number;
  readonly depth: number;
}

function index(choose: Choices, { ints }: Place): string {
  return `${choose.pick(ints)} * ${choose.between(1, 3)} + ${choose.pick(ints)}`;
}

/** The reference runs an empty stepped loop once under Adjoint, so only those with a step of one may be empty. */
function range(choose: Choices, place: Place): string {
  const start = choose.pick(place.ints);
  const step = choose.pick([1, 1, -1, 2, -2, 3]);
  const span = choose.between(Math.abs(step) === 1 ? -1 : 0, 4) * Math.sign(step);
  return `${start}..${step}..${start} + ${span}`;
}

function block(choose: Choices, place: Place): string {
  return `{ ${choose.several(1, 3, () => statement(choose, place)).join(" ")} }`;
}

function statement(choose: Choices, place: Place): string {
  const first = index(choose, place);
  const qubits = (count: number): string =>
    Array.from({ length: count }, (_, offset) => `At(qs, ${first} + ${offset})`).join(", ");
  if (place.depth === 0 || choose.oneIn(3)) {
    const [gate, count] = choose.pick([
      ["X", 1],
      ["CNOT", 2],
      ["CNOT", 2],
      ["SWAP", 2],
      ["CCNOT", 3],
    ] as const);
    return `${gate}(${qubits(count)});`;
  }
  const inner = { ...place, depth: place.depth - 1 };
  const name = `i${place.depth}`;
  const named = { ...inner, ints: [...place.ints, name] };
  const callee = place.earlier === 0 ? "Step" : `U${choose.below(place.earlier)}`;
  return choose.either(
    () => `for ${name} in ${range(choose, place)} ${block(choose, named)}`,
    () => `for ${name} in [${first}, 1, ${index(choose, place)}] ${block(choose, named)}`,
    () => `if (${first}) % 2 == 0 ${block(choose, inner)} else ${block(choose, inner)}`,
    () => `{ let ${name} = Wrap(${first}, 5); ${statement(choose, named)} }`,
    () => `within ${block(choose, inner)} apply ${block(choose, inner)}`,
    () => `${choose.pick(["", "Adjoint "])}${callee}(${first}, qs);`,
    () => `{ use spare = Qubit(); within { CNOT(${qubits(1)}, spare); } apply { CNOT(spare, At(qs, ${first} + 1)); } }`,
    () => `for q in qs[1...] { CNOT(q, qs[0]); SWAP(q, qs[0]); }`,
  );
}

function application(choose: Choices, callee: string): string {
  const n = choose.between(-2, 5);
  return choose.pick([
    `${callee}(${n}, qs);`,
    `Adjoint ${callee}(${n}, qs);`,
    `Controlled ${callee}(cs[0..0], (${n}, qs));`,
    `Controlled Adjoint ${callee}(cs, (${n}, qs));`,
    `Controlled Controlled ${callee}([cs[0]], ([cs[1]], (${n}, qs)));`,
    `let op = ${callee}(${n}, _); Adjoint op(qs);`,
    `let op = Adjoint ${callee}; Controlled Controlled op([cs[1]], ([], (${n}, qs)));`,
    `for op in [Controlled (Adjoint (${callee}(_, qs)))] { Adjoint op(cs, ${n}); }`,
  ]);
}

/** Declares `Circuit() : Result[]` and all that it calls. */
export function declareCircuit(choose: Choices): string {
  const count = choose.between(1, 2);
  const header = (name: string): string => `operation ${name}(n : Int, qs : Qubit[]) : Unit is Adj + Ctl`;
  const operations = Array.from({ length: count }, (_, earlier) => {
    return `${header(`U${earlier}`)} ${block(choose, { ints: ["n", "1"], earlier, depth: 3 - earlier })}`;
  });
  const flips = choose.several(2, 6, () => `X(${choose.pick(["cs[0]", "cs[1]", `qs[${choose.below(width)}]`])});`);
  const calls = choose.several(2, 4, () => application(choose, `U${choose.below(count)}`));
  return `${header("Step")} { X(At(qs, n)); CNOT(At(qs, n), At(qs, n + 1)); }
${operations.join("\n")}
operation Circuit() : Result[] {
  use (qs, cs) = (Qubit[${width}], Qubit[2]);
  ${[...flips, ...calls].join("\n  ")}
  MResetEachZ(qs + cs)
}`;
}
