// Carries out the instructions that meet a Variable. Arithmetic goes on the tape. A gate, a comparison or a string gets
// the plain number, and a gate's angle is linked to the step that the gate is about to record.
import { qubitCount } from "../bytecode/gates";
import { Op } from "../bytecode/opcodes";
import { type BuiltinInfo, Specialization } from "../bytecode/program";
import { widthOf } from "../machine/fuse";
import { Interception, type Interceptor } from "../machine/interception";
import type { Machine } from "../machine/machine";
import { inputCount } from "../machine/operands";
import { type Operation, operations } from "../machine/operations";
import type { RunSettings } from "../run-types";
import type { QuantumRuntime } from "../runtime/quantum-runtime";
import { unit, type Value } from "../values";
import { NOISY, type Recorder } from "./recorder";
import { functionRules, operatorRules, type Rule } from "./slopes";
import { notDifferentiable, type Tape, Variable } from "./tape";

const COMPARISONS: ReadonlySet<Op> = new Set([
  Op.Less,
  Op.LessEqual,
  Op.Greater,
  Op.GreaterEqual,
  Op.Equal,
  Op.NotEqual,
  Op.EqualDeep,
]);

/** The built-ins whose result has no slope to lose. */
const FORMATTERS: ReadonlySet<string> = new Set(["Length", "DoubleAsStringWithPrecision", "DoubleAsStringWithFormat"]);

const ROTATIONS = /^(?:Exp|GlobalPhase|__quantum__qis__r([xyz])\1?__body)$/;

export class Differentiator implements Interceptor {
  readonly interceptsEffects = false;
  readonly watchedDepth = -1;

  constructor(
    private readonly tape: Tape,
    private readonly recorder: Recorder,
    private readonly intrinsics: RunSettings["intrinsics"],
  ) {}

  step(machine: Machine): Interception {
    const { stack, top, position } = machine;
    const { code, rules } = machine.program.bytecode;
    const op: Op = code[position];
    const rule = operatorRules[op];
    if (rule !== undefined) {
      const { run } = operations[op] as Operation;
      return this.compute(machine, op, rule, (a, b) => (rule.slopes.length === 1 ? run(a, rules) : run(a, b, rules)));
    }
    if (op === Op.Builtin) return this.callBuiltin(machine);
    if (op === Op.Gate) {
      this.linkAngle(machine, top - qubitCount(code[position + 1]) - 1);
    } else if (COMPARISONS.has(op)) {
      if (isTie(stack[top - 2], stack[top - 1]) === "tie") throw tie();
      unbox(machine, 2);
    } else if (op === Op.Show) {
      unbox(machine, 1);
    }
    return Interception.Passed;
  }

  private compute(machine: Machine, op: Op, rule: Rule, run: (a: number, b: number) => Value): Interception {
    const { stack } = machine;
    const first = machine.top - rule.slopes.length;
    const x = stack[first];
    const y = rule.slopes.length === 2 ? stack[first + 1] : 0;
    const a = plain(x) as number;
    const b = plain(y) as number;
    const result = run(a, b) as number;
    const slopeInA = x instanceof Variable ? rule.slopes[0](a, b, result) : 0;
    const slopeInB = y instanceof Variable ? (rule.slopes[1]?.(a, b, result) ?? 0) : 0;
    if (!Number.isFinite(slopeInA) || !Number.isFinite(slopeInB)) {
      throw notDifferentiable(`${rule.name} has no derivative at ${rule.slopes.length === 1 ? a : `(${a}, ${b})`}`);
    }
    // Such as 0.0 * x, or the argument of a real number. It stays the same nearby, so comparing it is no tie.
    const isConstant = rule.slopes.length === 2 && (x === 0 || y === 0) && slopeInA === 0 && slopeInB === 0;
    stack[first] = isConstant ? result : this.tape.add(result, nodeOf(x), slopeInA, nodeOf(y), slopeInB);
    machine.moveTo(machine.position + widthOf(op), machine.base, first + 1);
    return Interception.Done;
  }

  private callBuiltin(machine: Machine): Interception {
    const { program, position, runtime, stack, top } = machine;
    const { bytecode } = program;
    const info = bytecode.builtins[bytecode.code[position + 1]];
    const count = inputCount(bytecode, position);
    if (this.intrinsics?.has(qualifiedName(info))) {
      throw notDifferentiable(`the parameter reaches ${qualifiedName(info)}, which the host provides`);
    }
    const rule = functionRules.get(info.name);
    const takesDoubles = info.parameters.every(({ kind }) => kind === "Double");
    if (rule !== undefined && takesDoubles && count === rule.slopes.length) {
      const run = program.builtin(bytecode.code[position + 1], Specialization.Body);
      const call = (a: number, b: number): Value | undefined =>
        count === 1 ? run(runtime, a, unit) : run(runtime, a, b, unit);
      return this.compute(machine, Op.Builtin, rule, call as (a: number, b: number) => Value);
    }
    const angle = stack.slice(top - count, top).findIndex((operand) => operand instanceof Variable);
    if (ROTATIONS.test(info.name) && angle >= 0) this.linkAngle(machine, top - count + angle);
    else if (info.name === "Truncate") truncate(machine);
    else if (FORMATTERS.has(info.name)) unbox(machine, count);
    else throw notDifferentiable(`the parameter reaches ${info.name}, which has no derivative`);
    return Interception.Passed;
  }

  private linkAngle({ stack, position, program, runtime }: Machine, place: number): void {
    // A noisy device may build the gate from others, and the link would go to the wrong one.
    if (!(runtime as QuantumRuntime).device.isIdeal) throw notDifferentiable(NOISY);
    const angle = stack[place] as Variable;
    stack[place] = angle.value;
    const isAdjoint = (program.bytecode.code[position + 2] & Specialization.Adjoint) !== 0;
    this.recorder.linkNextAngle(angle.node, isAdjoint ? -1 : 1);
  }
}

/** Rounding would hide the parameter from the gradient. Only RealMod, which keeps the fraction, may do it. */
function truncate(machine: Machine): void {
  const value = plain(machine.stack[machine.top - 1]) as number;
  const callers = machine.callStackOf(new Error()).slice(0, 3);
  if (!callers.some(({ callable, place }) => place === undefined && callable.endsWith(".RealMod"))) {
    throw notDifferentiable("a number that depends on the parameter is rounded to an Int");
  }
  if (value !== 0 && Number.isInteger(value)) throw notDifferentiable("RealMod jumps at this value of the parameter");
  unbox(machine, 1);
}

/** A comparison is a tie if its sides are equal, but need not stay so when the parameter moves. */
function isTie(a: Value, b: Value): "same" | "tie" | "different" {
  if (!Array.isArray(a) || !Array.isArray(b)) {
    if (a === b) return "same";
    return plain(a) === plain(b) ? "tie" : typeof plain(a) === "object" ? "same" : "different";
  }
  const verdicts = a.length === b.length ? a.map((item, i) => isTie(item, b[i])) : ["different"];
  return verdicts.includes("different") ? "different" : verdicts.includes("tie") ? "tie" : "same";
}

function tie(): Error {
  return notDifferentiable(
    "a comparison that depends on the parameter has equal sides, so the least change may take another branch",
  );
}

function plain(value: Value): Value {
  return value instanceof Variable ? value.value : Array.isArray(value) ? value.map(plain) : value;
}

function unbox({ stack, top }: Machine, count: number): void {
  for (let i = top - count; i < top; i++) stack[i] = plain(stack[i]);
}

function nodeOf(value: Value): number {
  return value instanceof Variable ? value.node : -1;
}

function qualifiedName({ namespace, name }: BuiltinInfo): string {
  return namespace === "" ? name : `${namespace}.${name}`;
}
