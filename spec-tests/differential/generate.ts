import { Choices } from "./choices";
import { ClassicalGenerator } from "./classical";
import { declareCircuit } from "./quantum";
import { prelude, type Signature } from "./scope";

/** A well-typed modern program whose `Main` has only one possible outcome. */
export function generateProgram(seed: number): string {
  const choose = new Choices(seed);
  const generator = new ClassicalGenerator(choose);
  const functions: Signature[] = [];
  const declarations = choose.several(1, 3, () => {
    const { signature, text } = generator.declareFunction([...functions]);
    functions.push(signature);
    return text;
  });
  // Callables print differently in the reference, on purpose.
  const results = functions.map((signature) => {
    const call = generator.call(signature, { variables: [], functions: [], inLoop: false, depth: 1 });
    return signature.output === "(Int -> Int)" ? { type: "Int", call: `${call}(3)` } : { type: signature.output, call };
  });
  const hasCircuit = choose.oneIn(3);
  if (hasCircuit) declarations.push(declareCircuit(choose));
  results.unshift(hasCircuit ? { type: "Result[]", call: "Circuit()" } : { type: "Int", call: "0" });
  const output = results.map(({ type }) => type).join(", ");
  const main = `operation Main() : (${output}) { (${results.map(({ call }) => call).join(", ")}) }`;
  return [prelude, ...declarations, main].join("\n");
}
