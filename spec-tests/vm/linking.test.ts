import test from "ava";
import { runInEveryMode } from "./harness";

const calling = (declaration, call) =>
  `namespace Own { ${declaration} { body intrinsic; } @EntryPoint() operation Main() : String { $"{${call}}" } }`;

test("a user's declaration reaches our built-in of that name", (t) => {
  t.is(runInEveryMode(t, calling("function Sqrt(x : Double) : Double", "Sqrt(9.0)")).value, "3.0");
});

test("a declaration with the wrong signature fails and shows the right one", (t) => {
  for (const [declaration, call] of [
    ["function Sqrt(x : String) : Double", 'Sqrt("9")'],
    ["function Sqrt(x : Double) : Int[]", "Sqrt(9.0)"],
    ["function Sqrt() : Double", "Sqrt()"],
  ]) {
    const { failure } = runInEveryMode(t, calling(declaration, call));
    t.is(failure.code, "IntrinsicSignature");
    t.regex(failure.message, /\(Double\) -> Double/);
  }
});

test("an intrinsic that nobody provides fails only when it is called", (t) => {
  const declaration = "function toString() : Int";
  t.regex(runInEveryMode(t, calling(declaration, "toString()")).failure.message, /Own\.toString .*intrinsic/);
  t.is(runInEveryMode(t, calling(declaration, "One == Zero ? toString() | 4")).value, "4");
});

test("the host's intrinsic comes before ours, and its exceptions fail the shot", (t) => {
  const source = calling("function Sqrt(x : Double) : Double", "Sqrt(9.0)");
  const run = (intrinsic) => runInEveryMode(t, source, { intrinsics: new Map([["Own.Sqrt", intrinsic]]) });
  t.is(run((args) => args[0] + args.length).value, "10.0");
  t.regex(run(() => BigInt("nine")).failure.message, /Own\.Sqrt failed: .*nine/);
});
