import test from "ava";
import { compile, UsageError } from "../../host";
import { folderWith, ketvm } from "../support/command";
import { assertClose, onQubits } from "./support";

const declarations = `@NoiseIntrinsic() operation Pair(p : Qubit, q : Qubit) : Unit { body intrinsic; }
  @NoiseIntrinsic() operation Many(qs : Qubit[]) : Unit { body intrinsic; }`;
const flip = () => onQubits("Result", "X(a); Many([b, c]); MResetZ(a)", declarations);
const rule = (fields) => ({
  parameters: { p: 0.75 },
  rules: [
    { on: "h", damping: 0 },
    { on: "x", ...fields },
  ],
});

// prettier-ignore
const FAULTS = [
  [7, /noiseModel must be a path or an object/],
  ["missing.json", /Cannot read missing.json/],
  [{}, /rules is missing/],
  [{ rule: [] }, /unknown key 'rule': did you mean `rules`/],
  [{ rules: [], parameters: { p: "q" } }, /parameters.p must be a number/],
  [{ rules: [{ on: "x", damping: "1" }], parameters: { let: 1 } }, /parameters must have names that Q# allows/],
  [rule({}), /rules\[1\] has no channel/],
  [rule({ damping: 0, depolarizing: 0 }), /rules\[1\] has both depolarizing and damping/],
  [rule({ depolarising: 0.1 }), /rules\[1\] has the unknown key 'depolarising': did you mean `depolarizing`/],
  [rule({ on: ["x", "cnot"], damping: 0 }), /rules\[1\].on\[1\] is 'cnot', which is no gate.*cx/],
  [rule({ on: "constructor", damping: 0 }), /which is no gate/],
  [rule({ qubits: [0, -1], damping: 0 }), /rules\[1\].qubits\[1\] must be a qubit id/],
  [rule({ depolarizing: 1.5 }), /rules\[1\].depolarizing must be a probability from 0 to 1, but it is 1.5/],
  [rule({ damping: "2 * p" }), /rules\[1\].damping must be a probability from 0 to 1, but '2 \* p' is 1.5/],
  [rule({ damping: "2 * q" }), /rules\[1\].damping is '2 \* q', which is no Q# expression.*The parameters are p/],
  [rule({ damping: "p } function" }), /rules\[1\].damping must be a number or one Q# expression/],
  [rule({ damping: "[p][1]" }), /rules\[1\].damping cannot be worked out/],
  [rule({ pauli: { X: 0.5, Z: "p" } }), /rules\[1\].pauli has probabilities that add up to 1.25/],
  [rule({ pauli: { XX: 0.5 } }), /rules\[1\].pauli has strings of length 2, but x acts on 1 qubit/],
  [rule({ on: "Pair", pauli: { X: 0.5 } }), /but Pair acts on 2 qubits/],
  [rule({ pauli: { A: 0.5 } }), /has the string 'A'/],
  [rule({ readout: [0.1, 0.1] }), /puts a readout error on x/],
  [rule({ on: "measure", readout: [0.1] }), /readout must be two probabilities/],
  [rule({ relaxation: { t1: 1, t2: 3, time: 1 } }), /rules\[1\].relaxation has t2 = 3 and t1 = 1, but T2 cannot be above/],
  [rule({ relaxation: { t1: 1, t2: 1 } }), /relaxation.time is missing/],
  [rule({ kraus: [[[1, 0], [0, 0.9]]] }), /rules\[1\].kraus does not preserve the trace/],
  [rule({ kraus: [[[1, 0], [0]]] }), /kraus\[0\]\[1\] must be a list of 2 entries/],
  [rule({ on: "cx", kraus: [[[1, 0], [0, 1]]] }), /has matrices of 2 rows, but cx acts on 2 qubits and needs 4/],
];

test("a fault in a model is named with its place", async (t) => {
  const program = await flip();
  for (const [noiseModel, message] of FAULTS) {
    await t.throwsAsync(program.run({ noiseModel }), { instanceOf: UsageError, message });
  }
});

test("a string of the wrong length for an array of qubits fails the shot", async (t) => {
  const { failures } = await (await flip()).run({ noiseModel: rule({ on: "Many", pauli: { X: 0.5 } }) });
  t.regex(failures[0].message, /rules\[1\] of the noise model is for 1 qubits, but .*Many has 2/);
});

test("numbers are Q# expressions over parameters, which arguments set", async (t) => {
  const program = await flip();
  const run = (damping, args) => program.run({ exact: true, noiseModel: rule({ damping }), args });
  assertClose(t, (await run("p / 3")).probabilities, { Zero: 0.25, One: 0.75 });
  assertClose(t, (await run("Sqrt(p) - 1e-1", { "noise.p": "0.25" })).probabilities, { Zero: 0.4, One: 0.6 });
  assertClose(t, (await run("p / IntAsDouble(3)")).probabilities, { Zero: 0.25, One: 0.75 });
  await t.throwsAsync(run("p", { "noise.q": 1 }), { message: /has no parameter 'noise.q'. It has noise.p/ });
  await t.throwsAsync(program.run({ args: { "noise.p": 1 } }), { message: /there is no --noise-model/ });
});

test("bad arguments of Depolarize and PauliError fail the shot", async (t) => {
  for (const [call, message] of [
    ["Depolarize(1.5, [a])", /from 0 to 1, not 1.5/],
    ["Depolarize(0.5, [a, a])", /distinct|twice|same/],
    ["PauliError([(0.6, [PauliX]), (0.6, [PauliZ])], [a])", /add up to 1.2/],
    ["PauliError([(0.6, [PauliX])], [a, b])", /got 1 for 2/],
  ]) {
    t.regex((await (await onQubits("Unit", call)).run()).failures[0].message, message);
  }
});

test("the command reads a file, and tells of the rules that never matched", async (t) => {
  const rules = [
    { on: "x", pauli: { X: "p" } },
    { on: "x", qubits: [4], damping: 0.5 },
    { on: "measure", readout: [0, 0] },
  ];
  const cwd = folderWith(t, {
    "flip.qs": "operation Main() : Result { use q = Qubit(); X(q); M(q) }",
    "model.json": JSON.stringify({ parameters: { p: 0 }, rules }),
  });
  const line = "run flip.qs --noise-model model.json --arg noise.p=1 --shots 9 --seed 1 --format json";
  const { stdout, stderr } = await ketvm(line.split(" "), { cwd });
  t.deepEqual(JSON.parse(stdout).counts, { Zero: 9 });
  t.is(stderr, "model.json: rules[1] never matched, since no x ran on the qubits 4.\n");
});

test("a classic program can open Ketvm", async (t) => {
  const text = `namespace Old {
    open Microsoft.Quantum.Intrinsic;
    open Ketvm;
    @EntryPoint()
    operation Main() : Result { using (q = Qubit()) { Depolarize(0.3, [q]); return M(q); } }
  }`;
  const program = await compile({ sources: { "old.qs": text } });
  t.is(program.dialect, "classic");
  assertClose(t, (await program.run({ exact: true })).probabilities, { Zero: 0.8, One: 0.2 });
});
