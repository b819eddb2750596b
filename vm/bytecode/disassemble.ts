import { Gate } from "./gates";
import { Form, formOf, Op, operandCount } from "./opcodes";
import { functionName, functorPrefix, Positions } from "./positions";
import type { Bytecode, PooledConstant, Shape } from "./program";

const longestQuote = 100;

/** Lists every function: one instruction a line, with its position and its operands, under its line of source. */
export function disassemble(bytecode: Bytecode): string {
  const positions = new Positions(bytecode);
  const digits = String(bytecode.code.length).length;
  const listings = bytecode.functions.map((code, index) => {
    const entry = index === bytecode.entry.function ? ", entry" : "";
    const kind = bytecode.callables[code.callable].kind;
    const path = positions.placeAt(code.start)?.path ?? "the library";
    const lines = [
      `${kind} ${functionName(bytecode, code)} (#${index}, arity ${code.arity}, slots ${code.slots}${entry}) in ${path}`,
    ];
    let lastLine = 0;
    for (let position = code.start; position < code.end; position += 1 + operandCount(bytecode.code[position])) {
      const source = positions.locate(position);
      if (source !== undefined && source.place.line !== lastLine) {
        lastLine = source.place.line;
        lines.push(`  ; ${lastLine}: ${quote(source.lineText.trim())}`);
      }
      const instruction = `${Op[bytecode.code[position]].padEnd(19)} ${operands(bytecode, position)}`;
      lines.push(`  ${String(position).padStart(digits)}  ${instruction}`.trimEnd());
    }
    return lines.join("\n") + "\n";
  });
  return listings.join("\n");
}

function quote(line: string): string {
  return line.length > longestQuote ? `${line.slice(0, longestQuote)}...` : line;
}

function operands(bytecode: Bytecode, position: number): string {
  const [op, first, second] = bytecode.code.subarray(position, position + 3);
  switch (formOf(op)) {
    case Form.None:
      return "";
    case Form.Slot:
      return `$${first}`;
    case Form.Count:
      return String(first);
    case Form.Constant:
      return constantText(bytecode.constants[first]);
    case Form.Target:
      return `-> ${first}`;
    case Form.SlotTarget:
      return `$${first} -> ${second}`;
    case Form.Function:
      return `${functionName(bytecode, bytecode.functions[first])} (#${first})`;
    case Form.Callable:
      return bytecode.callables[first].name;
    case Form.Shape:
      return shapeText(bytecode.shapes[first]);
    case Form.Gate:
      return functorPrefix(second) + Gate[first];
    case Form.Builtin:
      return functorPrefix(second) + bytecode.builtins[first].name;
  }
}

function constantText(constant: PooledConstant): string {
  if (typeof constant === "string") return JSON.stringify(constant);
  return Object.is(constant, -0) ? "-0" : String(constant);
}

export function shapeText(shape: Shape): string {
  switch (shape.kind) {
    case "array":
      return `${shapeText(shape.item)}[]`;
    case "tuple":
      return shape.items.length === 0 ? "Unit" : `(${shape.items.map(shapeText).join(", ")})`;
    case "udt":
      return shape.name;
    default:
      return shape.kind;
  }
}
