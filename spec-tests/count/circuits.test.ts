// The circuits that only a count takes must do what the simulated ones do. Here the host answers IsResourceEstimating,
// so that both kinds can be simulated in one program.
import test from "ava";
import { compileSource, onlyValue } from "../support/run";

async function passes(source, dialect) {
  const program = await compileSource(source, dialect);
  let counting = false;
  const intrinsics = {
    SetCounting: ([on]) => void (counting = on),
    IsResourceEstimating: () => counting,
    LookUpEstimates: () => true,
    StoreEstimates: () => {},
    TallyWrites: () => {},
  };
  // The host may stand in only for a program's own intrinsics.
  for (const info of program.compilation.bytecode().builtins) if (info.name in intrinsics) info.fromLibrary = false;
  return onlyValue(await program.run({ seed: 1, threads: 1, intrinsics }));
}

/**
 * Each case is a call on the register `q`, with a mask of the qubits that start in superposition; the others start in
 * |0⟩. One kind of circuit must undo the other, plainly and under one and two controls.
 */
function programOf(namespaces, cases) {
  const checks = cases.flatMap(([width, mask, call, controllable = true]) =>
    (controllable ? [0, 1, 2] : [0]).map((controls) => {
      const applied = (functor) =>
        controls === 0 ? `${functor} ${call}` : `Controlled ${functor} ${call.replace("(", "(c, (")})`;
      const undoes = (first) => `
        Spread(${mask}, q, c);
        SetCounting(${first}); ${applied("")}; SetCounting(${!first}); ${applied("Adjoint")};
        Adjoint Spread(${mask}, q, c);
        for qubit in q + c { if M(qubit) == One { fail "${call} with ${controls} controls"; } }`;
      return `use (q, c) = (Qubit[${width}], Qubit[${controls}]) { ${undoes(true)} ${undoes(false)} }`;
    }),
  );
  return `namespace Test {
    ${namespaces.map((name) => `open Microsoft.Quantum.${name};`).join(" ")}
    operation SetCounting(on : Bool) : Unit { body intrinsic; }
    operation Spread(mask : Int, q : Qubit[], c : Qubit[]) : Unit is Adj {
      for i in 0..Length(q) - 1 { if ((mask >>> i) &&& 1) == 1 { H(q[i]); for _ in 0..i { T(q[i]); } Ry(0.4, q[i]); } }
      for qubit in c { H(qubit); }
    }
    function Turn(j : Int) : (Qubit => Unit is Adj + Ctl) { return RFrac(PauliY, j + 1, 4, _); }
    @EntryPoint() operation Main() : Int { ${checks.join("\n")} return ${checks.length}; }
  }`;
}

const table =
  "[[true, false], [true, true], [false, true], [true, false], [false, false], [true, true], [false, true], [true, true]]";

const modern = [
  ...["RippleCarryTTKIncByLE", "RippleCarryCGIncByLE", "FourierTDIncByLE"].flatMap((adder) =>
    ["q[0..0], q[1..2]", "q[0..2], q[3..5]", "q[0..2], q[3..6]", "q[0..1], q[2..6]"].map((args) => [
      7,
      -1,
      `${adder}(${args})`,
    ]),
  ),
  ...["RippleCarryCGAddLE", "LookAheadDKRSAddLE"].flatMap((adder) => [
    [13, 0x1ff, `${adder}(q[0..3], q[4..7], q[8..12])`, false],
    [24, 0x15b6d, `${adder}(q[0..7], q[8..15], q[16..23])`, false],
  ]),
  [6, -1, "IncByLEUsingAddLE(LookAheadDKRSAddLE, RippleCarryCGAddLE, q[0..2], q[3..5])"],
  [4, -1, "IncByI(6, q)"],
  [4, -1, "ReflectAboutInteger(5, q)"],
  ...["Less", "Equal", "GreaterOrEqual"].flatMap((name) => [
    [6, -1, `ApplyIf${name}L(Y, 9L, q[0..4], q[5])`],
    [7, -1, `ApplyIf${name}LE(Y, q[0..2], q[3..5], q[6])`],
  ]),
  [5, 7, `Select(${table}, q[0..2], q[3..4])`],
  [6, 15, `Select(${table} + Reversed(${table}), q[0..3], q[4..5])`],
  [4, 0, "PrepareUniformSuperposition(10, q)", false],
  [3, 0, "PreparePureStateD([0.1, -0.2, 0.3, 0.5, 0.4], q)"],
];

const le = (range) => `LittleEndian(q[${range}])`;
const classic = [
  [3, 3, "ApplyAnd(q[0], q[1], q[2])"],
  ...[
    "RippleCarryAdderD",
    "RippleCarryAdderCDKM",
    "RippleCarryAdderTTK",
    "GreaterThan",
    "CompareUsingRippleCarry",
  ].flatMap((name) => [
    [3, -1, `${name}(${le("0..0")}, ${le("1..1")}, q[2])`],
    [7, -1, `${name}(${le("0..2")}, ${le("3..5")}, q[6])`],
  ]),
  [6, -1, `AddI(${le("0..1")}, ${le("2..5")})`],
  [4, -1, `IncrementByInteger(-3, ${le("0..3")})`],
  [3, 3, `IncrementByModularInteger(3, 5, ${le("0..2")})`],
  [5, 15, `MultiplyAndAddByModularInteger(-3, 7, ${le("0..1")}, ${le("2..4")})`],
  [3, 3, `MultiplyByModularInteger(3, 7, ${le("0..2")})`],
  ...["I", "X", "Y", "Z"].map((axis) => [3, -1, `MultiplexPauli([0.1, 0.7, -0.4], Pauli${axis}, ${le("0..1")}, q[2])`]),
  [3, -1, `ApplyDiagonalUnitary([0.1, 0.7, -0.4, 0.0, 1.3], ${le("0..2")})`],
  [5, -1, `MultiplexOperationsFromGenerator((5, Turn), ${le("0..3")}, q[4])`],
];

test("the counted circuits of the modern library do what the simulated ones do", async (t) => {
  const namespaces = ["Arithmetic", "Arrays", "StatePreparation", "TableLookup"];
  t.true(Number(await passes(programOf(namespaces, modern), "modern")) > modern.length);
});

test("so do those of the classic libraries", async (t) => {
  t.true(Number(await passes(programOf(["Arithmetic", "Canon", "Intrinsic"], classic), "classic")) > classic.length);
});
