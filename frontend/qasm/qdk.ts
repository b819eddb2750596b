// What `include "qdk.inc"` gives, as in the QDK.
import { libraryCode } from "../circuit/dialect";
import { builtin, unitShape } from "../circuit/fold";
import { bind, choose, int, load, type Node, variable } from "../circuit/nodes";
import { bitAsInt } from "./integers";
import type { Subroutine } from "./scope";
import { bitType, intType, qubitType, type Type, voidType } from "./types";

const measureAndReset = builtin("MResetZ", ["Qubit"], "Result");
const isLost = builtin("IsLossResult", ["Result"], "Bool");
const postSelect = builtin("PostSelectZ", ["Result", "Qubit"], unitShape);

function subroutine(name: string, types: Type[], output: Type, build: (...args: Node[]) => Node): [string, Subroutine] {
  const given = types.map(() => variable());
  const body: Node = { kind: "return", value: build(...given.map(load)) };
  const callee = { name, kind: "operation", span: libraryCode, parameters: given, body } as const;
  const parameters = types.map((type) => ({ type, isMutable: false }));
  return [name, { callee, parameters, output, ends: false, usesPhysical: false, usesHost: false }];
}

export const qdkSubroutines: ReadonlyMap<string, Subroutine> = new Map([
  subroutine("mresetz_checked", [qubitType], intType, (qubit) =>
    bind([measureAndReset(qubit)], (result) => choose(isLost(result), int(2), bitAsInt(result))),
  ),
  subroutine("postselectz", [bitType, qubitType], voidType, postSelect),
]);
