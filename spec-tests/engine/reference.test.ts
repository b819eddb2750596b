// Seeded random Q# circuits over all gates and functors, on the QDK and on every engine.
import test from "ava";
import { folderWith, ketvm } from "../support/command";
import { runReference } from "../support/reference";
import { distance, ENGINES, range, seededRandom } from "./circuits";

const CIRCUITS = 48;

/** A call of any gate on some of the `free` qubits, which it takes. */
function randomGate(random, free) {
  const angle = () => random.pick([14 * random.real() - 7, (Math.PI / 4) * (random.below(17) - 8)]).toFixed(17);
  const pauli = () => `Pauli${random.pick([..."IXYZ"])}`;
  const one = () => free.pop();
  const product = () => {
    const qubits = free.splice(0, 1 + random.below(4));
    return [`[${qubits.map(pauli)}]`, `[${qubits}]`];
  };
  const gates = [
    ...["I", "X", "Y", "Z", "H", "H", "H", "S", "T", "SX"].map((name) => () => [name, one()]),
    ...["Rx", "Ry", "Rz", "R1"].map((name) => () => [name, angle(), one()]),
    ...["CNOT", "CX", "CY", "CZ", "SWAP"].map((name) => () => [name, one(), one()]),
    ...["Rxx", "Ryy", "Rzz"].map((name) => () => [name, angle(), one(), one()]),
    () => ["CCNOT", one(), one(), one()],
    () => ["R", pauli(), angle(), one()],
    () => ["RFrac", pauli(), random.below(9) - 4, random.below(5), one()],
    () => ["R1Frac", random.below(9) - 4, random.below(5), one()],
    () => ["ApplyPauli", ...product()],
    ...range(2).map(() => () => ["Exp", ...product().toSpliced(1, 0, angle())]),
  ];
  return random.pick(gates)();
}

/** Wraps a call in up to three functors. The controls come from the `free` qubits. */
function withFunctors(random, free, [name, ...args]) {
  let call = [name, `(${args})`];
  for (let left = random.below(4); left > 0; left--) {
    if (random.real() < 0.5) call = [`Adjoint ${call[0]}`, call[1]];
    else call = [`Controlled ${call[0]}`, `([${free.splice(0, random.below(3))}], ${call[1]})`];
  }
  return `${call.join("")}; Settle(qs);`;
}

function randomBody(random, width, statements, inner) {
  const statement = () => {
    const free = random.shuffled(range(width).map((i) => `qs[${i}]`));
    const nested = inner !== undefined && random.real() < 0.2;
    return withFunctors(random, free, nested ? [inner, `[${free.splice(0, 3)}]`] : randomGate(random, free));
  };
  const block = () => (random.real() < 0.1 ? `within { ${statement()} } apply { ${statement()} }` : statement());
  return range(statements).map(block).join("\n");
}

/** Each circuit is undone after its dump, so that nothing is left to chance. */
function circuit(seed) {
  const random = seededRandom(seed);
  const width = 3 + (seed % 9);
  return `
    operation Inner${seed}(qs : Qubit[]) : Unit is Adj + Ctl { ${randomBody(random, 3, 4)} }
    operation Circuit${seed}() : Unit {
      use qs = Qubit[${width}];
      within {
        ApplyToEachA(H, qs[...${random.below(width)}]);
        ${randomBody(random, width, 10 + seed, `Inner${seed}`)}
      } apply { Std.Diagnostics.DumpMachine(); }
    }`;
}

const source = `${range(CIRCUITS).map(circuit).join("\n")}
  operation Main() : Unit { ${range(CIRCUITS)
    .map((seed) => `Circuit${seed}();`)
    .join(" ")} }`;

// The QDK queues rotations, and may run them out of order, as in Rx(-π), Ry(1), Rx(π). A check empties its queue.
const settle = (body) => `
  operation Settle(qs : Qubit[]) : Unit is Adj + Ctl {
    body ... { ${body} }
    adjoint self;
    controlled (_, ...) { Settle(qs); }
  }`;
const reference = runReference(source + settle("for q in qs { let _ = Std.Diagnostics.CheckZero(q); }"));

function listOf(state) {
  const keys = Object.keys(state).sort();
  return { labels: keys.map((key) => key.replace(/[^01]/g, "")), values: keys.flatMap((key) => state[key]) };
}

for (const { backend, instructionSet = "" } of ENGINES) {
  for (const simulator of ["auto", "dense", "sparse"]) {
    test.serial(`random circuits give the QDK's amplitudes: ${backend} ${instructionSet} ${simulator}`, async (t) => {
      const [{ states, error }] = await reference;
      t.is(error, undefined);
      const { code, stdout, stderr } = await ketvm(
        ["run", "main.qs", "--backend", backend, "--simulator", simulator, "--format", "json"],
        { cwd: folderWith(t, { "main.qs": source + settle("") }), env: { ...process.env, KETVM_ISA: instructionSet } },
      );
      t.is(code, 0, stderr);
      const { output } = JSON.parse(stdout);
      t.deepEqual([output.length, states.length], [CIRCUITS, CIRCUITS]);
      for (const seed of range(CIRCUITS)) {
        const off = distance(listOf(states[seed]), listOf(output[seed].state));
        t.true(off < 1e-10, `circuit ${seed} is off by ${off}`);
      }
    });
  }
}
