// The host's intrinsics get each call's arguments by that call's own types.
import test from "ava";
import { compile } from "../../host";
import { compileSource } from "../support/run";

test("a generic intrinsic hears and gives a value of each type", async (t) => {
  const program = await compileSource(`
    function Note<'T>(item : 'T) : Unit { body intrinsic; }
    function Echo<'T>(item : 'T) : 'T { body intrinsic; }
    function Main() : (Pauli, Double[], Range) {
        Note(5);
        Note((6, 7));
        Note(1...);
        (Echo(PauliY), Echo([0.5]), Echo(1..3))
    }`);
  const heard = [];
  const { counts } = await program.run({ intrinsics: { Note: ([item]) => heard.push(item), Echo: ([item]) => item } });
  t.deepEqual(heard, [5, [6, 7], "1..."]);
  t.deepEqual(counts, { "(PauliY, [0.5], 1..3)": 1 });
});

test("a controlled call has its controls first", async (t) => {
  const program = await compileSource(`
    operation Pulse(width : Double, q : Qubit) : Unit is Adj + Ctl { body intrinsic; }
    operation Main() : Unit {
        use qs = Qubit[3];
        Controlled Adjoint Pulse(qs[0..1], (0.5, qs[2]));
    }`);
  const heard = [];
  await program.run({ intrinsics: { Pulse: (args, call) => void heard.push(args, call) } });
  t.deepEqual(heard, [[[0, 1], 0.5, 2], { adjoint: true, controlled: true }]);
});

test("an intrinsic outside any namespace can be supplied", async (t) => {
  const program = await compile({ snippet: "function Ask() : Int { body intrinsic; } Ask()" });
  t.is((await program.run({ intrinsics: { Ask: () => 42 } })).value, 42);
});
