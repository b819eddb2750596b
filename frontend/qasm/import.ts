// Makes a program callable from Q#, in the three forms of the QDK's `import_openqasm`. The Q# that this writes has only
// signatures and stand-ins; circuit/link.ts puts the program's own bytecode behind them.
import { shapeText } from "../../vm/bytecode/disassemble";
import { type EntryInfo, type Shape, Specialization } from "../../vm/bytecode/program";
import type { CheckedImport, ImportForm } from "../circuit/api";
import { item } from "../circuit/fold";
import { link } from "../circuit/link";
import { load, type Node, type Routine, variable } from "../circuit/nodes";
import { modern } from "../dialect";
import type { Span } from "../source";
import { fromHost, toHost } from "./casts";
import type { Program } from "./program";
import type { Subroutine } from "./scope";
import { onlyComputes, returnsTuple } from "./subroutines";
import { arrayOf, baseOf, qubitType, refusal, shapeOf } from "./types";

type Parameters = EntryInfo["parameters"];

const { Body, Adjoint, Controlled, ControlledAdjoint } = Specialization;

/** A name that Q# reserves gets an underscore. */
function inQsharp(name: string): string {
  return modern.keywords.has(name) ? `${name}_` : name;
}

function signature(name: string, parameters: Parameters, output: Shape): string {
  const list = parameters.map((parameter) => `${inQsharp(parameter.name)} : ${shapeText(parameter.shape)}`);
  return `${inQsharp(name)}(${list.join(", ")}) : ${shapeText(output)}`;
}

/** So that names made here hide none of the program's. */
const numbered = (shapes: readonly Shape[]): Parameters => shapes.map((shape, i) => ({ name: `_${i}`, shape }));

export function importOf(program: Program, form: ImportForm, home: Span): CheckedImport["imported"] {
  const standIns = new Map<string, readonly number[]>();
  const body = (...functions: number[]): string => {
    const message = `This stands in for OpenQASM code (${form.id}.${standIns.size}).`;
    standIns.set(message, functions);
    return `{ fail "${message}"; }`;
  };
  const lines = form.as === "fragments" ? callablesOf(program, body, home) : [];
  const circuit = program.finish(form.as === "fragments");
  const { entry } = circuit;
  const { physicalCount } = program.scope;
  const physical = physicalCount > 0 ? [{ name: "__physical", type: arrayOf(qubitType, physicalCount) }] : [];
  const registers = [...physical, ...program.registers];

  const preparation = circuit.preparation as EntryInfo;
  const qubits = registers.map(({ name, type }) => (type.kind === "array" ? inQsharp(name) : `[${inQsharp(name)}]`));
  const args = [...entry.parameters.map(({ name }) => inQsharp(name)), qubits.join(" + ") || "[]"];
  const inner = signature("__circuit", numbered(preparation.parameters.map(({ shape }) => shape)), entry.output);
  const run = `operation ${inner} ${body(preparation.function)} __circuit(${args.join(", ")})`;

  if (form.as === "file") {
    const head = signature(form.name, entry.parameters, entry.output);
    lines.push(`namespace qasm_import { operation ${head} ${body(entry.function)} }`);
  } else if (form.as === "operation") {
    const given = registers.map(({ name, type }) => ({ name, shape: shapeOf(type, home) }));
    lines.push(`operation ${signature(form.name, [...entry.parameters, ...given], entry.output)} {`);
    for (const { name, type } of registers) {
      if (type.kind !== "array") continue;
      const isWrong = `Std.Core.Length(${inQsharp(name)}) != ${type.length}`;
      lines.push(`if ${isWrong} { fail "The register ${name} must have ${type.length} qubits."; }`);
    }
    lines.push(`${run} }`);
  } else {
    if (entry.parameters.length > 0) throw refusal(home, "Unsupported", "fragments cannot have an `input`");
    for (const { name, type } of registers) {
      lines.push(`use ${inQsharp(name)} = Qubit${type.kind === "array" ? `[${type.length}]` : "()"};`);
    }
    lines.push(`mutable (${program.globalNames.map(inQsharp).join(", ")}) = { ${run} };`);
  }
  return { qsharp: lines.join("\n"), link: (bytecode) => link(bytecode, circuit, standIns) };
}

/** The program's own gates, and those of its subroutines that need no durations and no physical qubits. */
function callablesOf({ scope, builder }: Program, body: (...functions: number[]) => string, home: Span): string[] {
  const lines: string[] = [];
  for (const [name, { gate, angles, qubits }] of scope.gates) {
    if (typeof gate !== "object") continue;
    const shapes = Array.from({ length: angles + qubits }, (_, i): Shape => ({
      kind: i < angles ? "Double" : "Qubit",
    }));
    const functions = [Body, Adjoint, Controlled, ControlledAdjoint].map((which) => builder.export(gate, which));
    const head = signature(name, numbered(shapes), { kind: "tuple", items: [] });
    lines.push(`operation ${head} is Adj + Ctl ${body(...functions)}`);
  }
  for (const [name, subroutine] of scope.subroutines) {
    const { callee, parameters, output, usesPhysical } = subroutine;
    const isTimed = [output, ...parameters.map(({ type }) => type)].some((type) => baseOf(type).kind === "duration");
    if (!("body" in callee) || callee.span.file.isLibrary || usesPhysical || isTimed) continue;
    const given = parameters.map((it) => ({ name: it.name as string, shape: shapeOf(it.type, home) }));
    const head = `${onlyComputes(subroutine) ? "function" : "operation"} ${signature(name, given, shapeOf(output, home))}`;
    lines.push(`${head} ${body(builder.export(forHost(callee, subroutine), Body))}`);
  }
  return lines;
}

/** The same subroutine, taking and giving the host's types. */
function forHost(callee: Routine, subroutine: Subroutine): Routine {
  const parameters = subroutine.parameters.map(() => variable());
  const args = subroutine.parameters.map(({ name, type }, i) => fromHost(load(parameters[i]), type, `\`${name}\``));
  const call: Node = { kind: "call", callee, args };
  const result = { type: subroutine.output, node: returnsTuple(subroutine) ? item(call, 0) : call };
  return { ...callee, parameters, body: { kind: "return", value: toHost(result, callee.span) } };
}
