// Random programs with every kind of feedback: those that stay in lockstep, those that split, and those that fail.
import { Choices } from "../differential/choices";
import { program } from "../support/vm";

const DECLARATIONS = `
struct Tally { Count : Int, Seen : Bool[] }
function Majority(bits : Bool[]) : Bool { 2 * Count(bit -> bit, bits) > Length(bits) }
function Collatz(start : Int) : Int {
  mutable (n, steps) = (AbsI(start) % 12 + 1, 0);
  while n != 1 { n = n % 2 == 0 ? n / 2 | 3 * n + 1; steps += 1; }
  steps
}
function Depth(n : Int) : Int { if n <= 0 { return 0; } 1 + Depth(n / 2) }
function Root(bits : Bool[]) : Int {
  mutable parent = SequenceI(0, Length(bits));
  for i in IndexRange(bits) { if bits[i] { parent w/= i + 1 <- parent[i]; } }
  mutable at = Length(bits);
  while parent[at] != at { at = parent[at]; }
  at
}
function Strict(n : Int) : Int { if n % 7 == 5 { fail $"strict {n % 3}"; } n }
operation FirstOne(qs : Qubit[]) : Int {
  for i in IndexRange(qs) { if M(qs[i]) == One { return i; } }
  -1
}
operation Mend(flips : Bool[], qs : Qubit[]) : Unit {
  for (flip, q) in Zipped(flips, qs) { if not flip { Z(q); return (); } X(q); }
}`;

/** `noisy` and `lossy` programs turn on noise and loss; `clifford` ones have no other gates. */
export function randomProgram(seed) {
  const random = new Choices(seed);
  const width = random.pick([3, 4, 5, 7]);
  const isClifford = random.oneIn(3);
  const noise = random.pick(["", "", "0.004, 0.002, 0.003", "0.03, 0.0, 0.02"]);
  const isLossy = random.oneIn(5);
  const qubits = () => {
    const ids = [...Array(width).keys()];
    return [0, 1, 2].map(() => `qs[${ids.splice(random.below(ids.length), 1)}]`);
  };
  const pauli = () => random.pick(["PauliX", "PauliY", "PauliZ", "PauliI"]);
  const isOne = (result) => (isLossy && !random.oneIn(6) ? `Bit(${result})` : `(${result} == One)`);
  const index = (depth, length) => `AbsI(${int(depth)} % ${length})`;

  const int = (depth) =>
    depth <= 0
      ? random.pick([
          "n",
          "m",
          "n",
          "tally.Count",
          "Length(list)",
          `${random.between(0, 4)}`,
          `row[${random.below(3)}]`,
        ])
      : random.either(
          () => `(${int(depth - 1)} ${random.pick(["+", "-", "*", "^^^", "&&&", "|||"])} ${int(depth - 1)})`,
          () => `(${int(depth - 1)} ${random.pick(["/ 2", "% 3", "<<< 2", ">>> 1", "* 3037000507", "<<< 53"])})`,
          () => `(${bool(depth - 1)} ? ${int(depth - 1)} | ${int(depth - 1)})`,
          () => `${random.pick(["Collatz", "Depth", "Strict", "shift"])}(${int(depth - 1)} % 100)`,
          () => random.pick(["BoolArrayAsInt(bits)", "Root(bits)", "Count(b -> b, bits)", "IndexOf(b -> b, bits)"]),
          () =>
            random.pick(["Fold((a, b) -> 2 * a + b, 0, list) % 1000", "Length(Where(b -> not b, bits))", "Round(x)"]),
          () =>
            `${random.pick(["row", "[5, 1, 8]", "table[AbsI(n % 2)]"])}[${index(depth - 1, random.oneIn(12) ? 4 : 3)}]`,
          () => (random.oneIn(4) ? `(60 / ${int(depth - 1)})` : int(0)),
        );
  const bool = (depth) =>
    depth <= 0
      ? random.pick(["flag", `bits[${random.below(4)}]`, `bits[${random.below(4)}]`])
      : random.either(
          () => `(${bool(depth - 1)} ${random.pick(["and", "or", "!=", "=="])} ${bool(depth - 1)})`,
          () => `(not ${bool(depth - 1)})`,
          () => `(${int(depth - 1)} ${random.pick(["<", ">=", "==", "!="])} ${int(depth - 1)})`,
          () => random.pick(["Majority(bits)", "Any(b -> b, bits)", "(bits[0..1] == bits[2..3])", "(x > 0.4)"]),
          () => `bits[${index(depth - 1, 4)}]`,
        );

  const gate = () => {
    const [a, b, c] = qubits();
    const clifford = [
      () => `${random.pick(["H", "H", "H", "S", "Adjoint S", "SX", "Y"])}(${a});`,
      () => `${random.pick(["CNOT", "CNOT", "CZ", "CY", "SWAP"])}(${a}, ${b});`,
      () => `H(${a}); CNOT(${a}, ${b});`,
      () =>
        random.pick([`Ry(PI() / 2.0, ${a});`, `Rzz(-PI() / 2.0, ${a}, ${b});`, `Relabel([${a}, ${b}], [${b}, ${a}]);`]),
    ];
    const others = [
      () => `${random.pick(["T", "Adjoint T"])}(${a}); H(${a});`,
      () => random.pick([`CCNOT(${a}, ${b}, ${c});`, `Controlled S([${a}], ${b});`, `Controlled H([${a}], ${b});`]),
      () => random.pick([`Rx(0.7, ${a});`, `Ryy(1.1, ${a}, ${b});`, `Exp([${pauli()}, PauliX], 0.4, [${a}, ${b}]);`]),
    ];
    return random.either(...clifford, ...(isClifford ? [] : others));
  };
  const measurement = () => {
    const [a, b] = qubits();
    const result = random.pick([
      `M(${a})`,
      `MResetZ(${a})`,
      `MResetX(${a})`,
      `Measure([${pauli()}, ${pauli()}], [${a}, ${b}])`,
    ]);
    return random.either(
      () => `${random.oneIn(2) ? `H(${a}); ` : ""}bits w/= ${random.below(4)} <- ${isOne(result)};`,
      () => `H(${a}); flag = ${isOne(result)};`,
      () => `log += [${result}];`,
      () => (isLossy ? `Reset(${a});` : random.pick([`Reset(${a});`, "m = FirstOne(qs);", "n = MeasureInteger(qs);"])),
    );
  };
  const classical = () =>
    random.either(
      () => `${random.pick(["n", "m"])} ${random.pick(["=", "+=", "+="])} ${int(2)};`,
      () => random.pick(["n += 1;", "m -= 2;", "x += 0.25;", "x = -x * IntAsDouble(n % 5);", "flag = not flag;"]),
      () => `flag = ${bool(2)};`,
      () => `bits w/= ${index(1, 4)} <- ${bool(1)};`,
      () => `row w/= ${index(1, 3)} <- ${int(1)};`,
      () =>
        random.pick([
          `list += [${int(1)} % 9];`,
          "list = Where(b -> b, bits);",
          "list = Reversed(list);",
          "kept = row;",
        ]),
      () =>
        `table[${random.below(2)}][${random.below(3)}] = ${random.pick(["0", "n"])}; table[${index(0, 2)}][1] = ${int(0)};`,
      () =>
        random.pick([
          "row = table[1];",
          `table w/= ${index(0, 2)} <- row;`,
          "row w/= 0 <- 1;",
          "list = flag ? row | list;",
          "list += [3];",
        ]),
      () => `if ${bool(0)} { list += [${random.below(9)}]; }`,
      () => random.pick(["list += Filtered(k -> k != 2, Where(b -> b, bits));", "list = Mapped(k -> k + 1, list);"]),
      () => `table[${index(0, 2)}][${index(0, 3)}] = ${int(1)};`,
      () => `tally = new Tally { Count = ${int(1)}, Seen = ${random.pick(["bits", "tally.Seen + [flag]"])} };`,
      () => `{ let by = ${int(1)}; shift = ${random.pick(["k -> k + by", "k -> 2 * k", "Depth"])}; }`,
      () => `Message($"at {${random.pick([int(0), "bits", "list", "7"])}}");`,
    );
  const draw = () =>
    random.either(
      () => `flag = DrawRandomBool(${random.pick(["0.5", "0.1"])});`,
      () => `${random.pick(["n", "m"])} = DrawRandomInt(0, ${random.pick(["3", "3", "2 + AbsI(m % 2)", "1 <<< 60"])});`,
      () => "x = DrawRandomDouble(0.0, 1.0);",
      () => `ApplyIdleNoise(${qubits()[0]});`,
    );
  const pauliGate = () =>
    random.either(
      () => `${random.pick(["X", "Y", "Z"])}(${qubits()[0]});`,
      () => `${random.pick(["X", "Z"])}(qs[${index(1, width)}]);`,
      () => `ApplyP([PauliI, PauliX, PauliZ][${index(0, 3)}], ${qubits()[0]});`,
      () => "Mend(bits, qs);",
    );

  const block = (depth) => `{ ${random.several(1, 3, () => statement(depth)).join(" ")} }`;
  const compound = (depth) => {
    const [a, b] = qubits();
    return random.either(
      () => `if ${bool(1)} ${block(depth - 1)}`,
      () => `if ${bool(1)} { ${pauliGate()} ${classical()} } else { ${random.either(classical, pauliGate, draw)} }`,
      () => `if ${bool(0)} ${block(depth - 1)} elif ${bool(1)} ${block(depth - 1)} else ${block(depth - 1)}`,
      () => `for _ in ${random.pick(["1..2", `1..${index(0, 3)}`, `${index(0, 3)}..-1..1`])} ${block(depth - 1)}`,
      () =>
        `for item in list { if item > 6 or Length(log) > 9 { ${random.pick(["break", "continue"])}; } ${statement(0)} }`,
      () => `for item in list[...MinI(2, Length(list) - 1)] { m += item; ${statement(depth - 1)} }`,
      () =>
        `repeat { Reset(${a}); H(${a}); ${gate()} n += 1; H(${a}); } until ${isOne(`M(${a})`)} or DrawRandomBool(0.5) fixup { ${pauliGate()} }`,
      () =>
        `{ use extra = Qubit(); CNOT(${a}, extra); H(${b}); if ${isOne("M(extra)")} ${random.oneIn(8) ? "and flag" : ""} { X(extra); } }`,
      () => `{ use extra = Qubit[2]; if ${bool(0)} { H(extra[0]); CZ(extra[0], ${a}); } ResetAll(extra); }`,
      () => `(${bool(0)} ? H | X)(${a});`,
      () =>
        `if ${bool(1)} and DrawRandomBool(0.2) { ${random.pick(['fail $"failed at {n % 3}";', "ResetAll(qs); return (n, [], [], log, x);"])} }`,
      () => `if CheckZero(${a}) { n += 1; }`,
    );
  };
  const statement = (depth) =>
    random.either(
      gate,
      gate,
      measurement,
      measurement,
      classical,
      classical,
      pauliGate,
      draw,
      ...(depth > 0 ? [() => compound(depth), () => compound(depth), () => compound(depth)] : []),
    );

  const body = `
    use qs = Qubit[${width}];
    ${noise && `ConfigurePauliNoise(${noise});`} ${isLossy ? "ConfigureQubitLoss(0.01);" : ""}
    mutable (n, m, x, flag, bits, log, list) = (0, 1, 0.5, false, [false, size = 4], [Zero], [2]);
    mutable (row, kept, table) = ([1, 2, 3], [0], [[0, size = 3], size = 2]);
    mutable (tally, shift) = (new Tally { Count = 0, Seen = [] }, Depth);
    ${width === 7 && !isClifford ? "for i in 0..6 { Ry(0.9, qs[i]); CNOT(qs[i], qs[(i + 1) % 7]); }" : "ApplyToEach(H, qs);"}
    for i in 0..2 { bits w/= i <- ${isOne("M(qs[i])")}; }
    ${random.several(4, 16, () => statement(2)).join("\n    ")}
    log += MResetEachZ(qs);
    (n + 3 * m + shift(tally.Count % 50), row + kept + list + Flattened(table), bits + tally.Seen + [flag], log, x)`;
  const bit = "operation Bit(result : Result) : Bool { not IsLossResult(result) and result == One }";
  return program("(Int, Int[], Bool[], Result[], Double)", body, DECLARATIONS + bit);
}
