// Random noisy circuits, and a density matrix to check them against. It shares no code with the simulator.

const r = Math.SQRT1_2;
const real = (rows) => rows.map((row) => row.map((entry) => (Array.isArray(entry) ? entry : [entry, 0])));
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const sum = (terms) => terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0, 0]);
const conjugate = ([a, b]) => [a, -b];
const scaled = (m, factor) => m.map((row) => row.map((entry) => times(entry, [factor, 0])));
const product = (m, n) => m.map((row) => n[0].map((_, j) => sum(row.map((entry, k) => times(entry, n[k][j])))));
const dagger = (m) => m[0].map((_, j) => m.map((row) => conjugate(row[j])));
const tensor = (m, n) => m.flatMap((a) => n.map((b) => a.flatMap((x) => b.map((y) => times(x, y)))));
const added = (m, n) => m.map((row, i) => row.map((entry, j) => sum([entry, n[i][j]])));
const range = (count) => [...Array(count).keys()];

// prettier-ignore
const PAULIS = {
  I: real([[1, 0], [0, 1]]), X: real([[0, 1], [1, 0]]), Y: real([[0, [0, -1]], [[0, 1], 0]]), Z: real([[1, 0], [0, -1]]),
};
const stringMatrix = (letters) => [...letters].map((letter) => PAULIS[letter]).reduce(tensor);
const rotation = (letters) => (angle) =>
  added(
    scaled(stringMatrix("I".repeat(letters.length)), Math.cos(angle / 2)),
    stringMatrix(letters).map((row) => row.map((entry) => times(entry, [0, -Math.sin(angle / 2)]))),
  );
const permutation = (images) => real(images.map((image) => images.map((_, j) => Number(j === image))));

/** By a model's name: the Q# name, the number of qubits and the matrix. */
// prettier-ignore
const GATES = {
  x: ["X", 1, () => PAULIS.X],
  h: ["H", 1, () => real([[r, r], [r, -r]])],
  s_adj: ["Adjoint S", 1, () => real([[1, 0], [0, [0, -1]]])],
  t: ["T", 1, () => real([[1, 0], [0, [r, r]]])],
  sx_adj: ["Adjoint SX", 1, () => rotation("X")(-Math.PI / 2)],
  ry: ["Ry", 1, rotation("Y")],
  cx: ["CNOT", 2, () => permutation([0, 1, 3, 2])],
  swap: ["SWAP", 2, () => permutation([0, 2, 1, 3])],
  rzz: ["Rzz", 2, rotation("ZZ")],
  ccx: ["CCNOT", 3, () => permutation([0, 1, 2, 3, 4, 5, 7, 6])],
};

function generator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  const next = () => ((state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x297a2d39) >>> 0) / 2 ** 32;
  return { next, pick: (list) => list[Math.floor(next() * list.length)] };
}

/** Blocks of a random isometry, of which the first is mostly the identity. */
function randomKraus(size, count, { next }) {
  const columns = [];
  for (const j of range(size)) {
    let column = range(size * count).map((i) => [0.5 * (next() - 0.5) + Number(i === j), 0.5 * (next() - 0.5)]);
    for (const unit of columns) {
      const overlap = sum(unit.map((entry, i) => times(conjugate(entry), column[i])));
      column = column.map((entry, i) => sum([entry, times(times(overlap, [-1, 0]), unit[i])]));
    }
    columns.push(scaled([column], 1 / Math.hypot(...column.flat()))[0]);
  }
  return range(count).map((k) => range(size).map((i) => columns.map((column) => column[k * size + i])));
}

function randomChannel(width, random) {
  const { next, pick } = random;
  const letters = () => range(width).reduce((text) => text + pick([..."IXYZ"]), "");
  const kinds = [
    () => ({ pauli: { [letters()]: 0.2 * next(), [letters()]: 0.1 * next() } }),
    () => ({ damping: 0.4 * next() }),
    () => ({ relaxation: { t1: 1 + next(), t2: 0.5 + 1.5 * next(), time: 0.4 * next() } }),
    () => ({ depolarizing: 0.3 * next() }),
    () => ({ kraus: randomKraus(2 ** width, 2, random) }),
  ];
  return pick(width === 1 ? kinds : width === 2 ? kinds.toSpliced(2, 1) : kinds.slice(0, 2))();
}

/** A program on three qubits that ends by measuring them, and a model with a rule for a few of its operations. */
export function randomCase(seed, noisyOperations = 3) {
  const random = generator(seed);
  const { next, pick } = random;
  const layer = () => range(3).map((qubit) => ({ name: "ry", qubits: [qubit], angle: 3 * next() }));
  const middle = range(6).map(() => {
    const name = pick([...Object.keys(GATES).filter((name) => name !== "ry"), "reset"]);
    const qubits = [pick([0, 1, 2])].flatMap((first) =>
      pick([
        [0, 1, 2],
        [0, 2, 1],
      ]).map((i) => (first + i) % 3),
    );
    return { name, qubits: qubits.slice(0, GATES[name]?.[1] ?? 1), angle: 3 * next() };
  });
  const operations = [...layer(), { name: "rzz", qubits: [0, 1], angle: 1 }, ...middle, ...layer()];
  const rules = range(noisyOperations).map(() => {
    const { name, qubits } = pick(middle);
    return { on: name, qubits, ...randomChannel(qubits.length, random) };
  });
  rules.push({ on: "measure", qubits: [1], ...pick([{ readout: [0.2 * next(), 0.2 * next()] }, { damping: 0.3 }]) });
  const lines = operations.map(({ name, qubits, angle }) => {
    const args = [
      ...(name.startsWith("r") && name !== "reset" ? [angle] : []),
      ...qubits.map((qubit) => `qs[${qubit}]`),
    ];
    return `${GATES[name]?.[0] ?? "Reset"}(${args.map((arg) => (arg === 1 ? "1.0" : arg)).join(", ")});`;
  });
  const source = `operation Main() : Int { use qs = Qubit[3]; ${lines.join(" ")}
    Std.Convert.ResultArrayAsInt([M(qs[2]), M(qs[1]), M(qs[0])]) }`;
  return { source, model: { rules }, operations };
}

function evolve(state, operators, qubits) {
  const own = (index) => qubits.reduce((row, qubit) => 2 * row + ((index >> (2 - qubit)) & 1), 0);
  const others = (index) => qubits.reduce((rest, qubit) => rest & ~(4 >> qubit), index);
  const whole = (m) => range(8).map((i) => range(8).map((j) => (others(i) === others(j) ? m[own(i)][own(j)] : [0, 0])));
  return operators.map((m) => product(product(whole(m), state), dagger(whole(m)))).reduce(added);
}

function mixture(terms, width) {
  const rest = 1 - terms.reduce((total, [, p]) => total + p, 0);
  return [["I".repeat(width), rest], ...terms].map(([letters, p]) => scaled(stringMatrix(letters), Math.sqrt(p)));
}

function disturb(state, { pauli, depolarizing, kraus, damping, relaxation }, qubits) {
  if (kraus) return evolve(state, kraus, qubits);
  if (pauli) return evolve(state, mixture(Object.entries(pauli), qubits.length), qubits);
  if (depolarizing) {
    const strings = qubits.reduce((all) => all.flatMap((text) => [..."IXYZ"].map((letter) => text + letter)), [""]);
    const terms = strings.slice(1).map((letters) => [letters, depolarizing / (strings.length - 1)]);
    return evolve(state, mixture(terms, qubits.length), qubits);
  }
  // What is left of the excited population, and of the coherence.
  const [kept, coherent] = relaxation
    ? [Math.exp(-relaxation.time / relaxation.t1), Math.exp(-relaxation.time / relaxation.t2)]
    : [1 - damping, Math.sqrt(1 - damping)];
  return qubits.reduce((before, qubit) => {
    const bit = 4 >> qubit;
    return before.map((row, i) =>
      row.map((entry, j) => {
        if ((i ^ j) & bit) return times(entry, [coherent, 0]);
        return i & bit ? times(entry, [kept, 0]) : sum([entry, times(before[i | bit][j | bit], [1 - kept, 0])]);
      }),
    );
  }, state);
}

/** By the value that the program returns. */
export function probabilitiesOf({ model, operations }) {
  const matching = (name, qubits) =>
    model.rules.filter((rule) => rule.on === name && qubits.every((qubit) => rule.qubits.includes(qubit)));
  let state = real(range(8).map((i) => range(8).map((j) => Number(i + j === 0))));
  for (const { name, qubits, angle } of operations) {
    state = name === "reset" ? disturb(state, { damping: 1 }, qubits) : evolve(state, [GATES[name][2](angle)], qubits);
    for (const rule of matching(name, qubits)) state = disturb(state, rule, qubits);
  }
  const [last] = matching("measure", [1]);
  if (!last.readout) state = disturb(state, last, [1]);
  const [up, down] = last.readout ?? [0, 0];
  const read = range(8).map((i) => state[i][i][0]);
  return read.map((p, i) => (i & 2 ? p * (1 - down) + read[i ^ 2] * up : p * (1 - up) + read[i ^ 2] * down));
}
