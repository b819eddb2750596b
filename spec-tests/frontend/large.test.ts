import test from "ava";
import { check } from "../../frontend";
import { CompileError } from "../../host";
import { standardLibrary } from "../../host/compilation";
import { evaluate } from "../support/run";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

for (const [title, snippet, value] of [
  ["30,000 statements", `mutable sum = 0; ${times(30_000, (i) => `sum += ${i};`).join("\n")} sum`, "449985000"],
  ["30,000 variables", `let a0 = 0; ${times(30_000, (i) => `let a${i + 1} = a${i} + 1;`).join("")} a30000`, "30000"],
  ["a 100,000-item literal", `let a = [${times(100_000, (i) => i)}]; (Length(a), a[99999])`, "(100000, 99999)"],
  ["a 5,000-term sum", `let x = 2; ${times(5000, (i) => `x * ${i}`).join(" + ")}`, "24995000"],
  ["5,000 conditions", `let x = 1; ${times(5000, (i) => `x < ${i + 2}`).join(" and ")} ? 1 | 0`, "1"],
  ["5,000 branches", `let x = 4999; if ${times(5000, (i) => `x == ${i} { ${i} }`).join(" elif ")} else { 0 }`, "4999"],
  ["5,000 conditionals", `let x = 4999; ${times(5000, (i) => `x == ${i} ? ${i} | `).join("")} 0`, "4999"],
  [
    "10,000 generic callables",
    `${times(10_000, (i) => `function F${i}<'T>(x : 'T) : Int { F${i + 1}(x) + 1 }`).join("\n")}
    function F10000<'T>(x : 'T) : Int { 0 } F0(1) + F0(1.0)`,
    "20000",
  ],
  [
    "the adjoint of 30,000 gates",
    `operation Turn(q : Qubit) : Unit is Adj { ${times(15_000, (i) => `Rx(0.${i}, q); T(q);`).join("\n")} }
    use q = Qubit(); Turn(q); Adjoint Turn(q); M(q)`,
    "Zero",
  ],
  ["nesting just inside the limit", `${"(1 + ".repeat(80)}0${")".repeat(80)}`, "80"],
]) {
  test.serial(title, async (t) => t.is(await evaluate(snippet), value));
}

const deep = 100_000;

for (const [title, snippet, code] of [
  ["parentheses", `${"(".repeat(deep)}1${")".repeat(deep)}`, "TooDeep"],
  ["blocks", `${"{".repeat(deep)}${"}".repeat(deep)}`, "TooDeep"],
  ["negations", `${"not ".repeat(deep)}true`, "TooDeep"],
  ["indices", `[1]${"[...]".repeat(deep)}`, "TooDeep"],
  ["functors", `${"Adjoint ".repeat(deep)}H`, "TooDeep"],
  ["array types", `let a : Int${"[]".repeat(deep)} = [];`, "TooDeep"],
  ["strings", `${'$"{'.repeat(deep)}1${'}"'.repeat(deep)}`, "TooDeep"],
  ["inferred types", `let a0 = 1; ${times(1000, (i) => `let a${i + 1} = [a${i}];`).join("")}`, "TypeTooLarge"],
  ["doubling types", `let a0 = 1; ${times(60, (i) => `let a${i + 1} = (a${i}, a${i});`).join("")}`, "TypeTooLarge"],
  ["newtypes", `newtype T0 = Int; ${times(1000, (i) => `newtype T${i + 1} = T${i};`).join("")}`, "RecursiveType"],
  ["within blocks", `${"within { ".repeat(40)}${"} apply { } ".repeat(40)}`, "ProgramTooLarge"],
]) {
  test.serial(`too many nested ${title} are refused`, async (t) => {
    const { diagnostics } = await t.throwsAsync(evaluate(snippet), { instanceOf: CompileError });
    t.is(diagnostics[0].code, code);
  });
}

test("a program too large for the heap is refused", (t) => {
  const sources = [{ path: "Large.qs", text: `function Main() : Int[] { [${times(50_000, (i) => i)}] }` }];
  const codesWith = (bytes) =>
    check({ sources }, { library: standardLibrary(), heapBytes: () => bytes }).diagnostics.map(({ code }) => code);
  t.deepEqual(codesWith(2 ** 24), ["ProgramTooLarge"]);
  t.deepEqual(codesWith(2 ** 30), []);
});
