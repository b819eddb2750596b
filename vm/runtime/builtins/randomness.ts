import { RunError } from "../../errors";
import { builtin, type BuiltinTable } from "../../machine/runtime";
import type { Int, Value } from "../../values";
import type { QuantumRuntime } from "../quantum-runtime";

function checkRange(min: Int, max: Int): void {
  if (min > max) throw new RunError("EmptyRange", `cannot draw from the empty range from ${min} to ${max}`);
}

function drawInt(runtime: QuantumRuntime, min: Int, max: Int): Value | undefined {
  checkRange(min, max);
  return min === max ? min : runtime.finish(runtime.device.draw({ kind: "int", min, max }, runtime.mask));
}

function drawDouble(runtime: QuantumRuntime, min: number, max: number): Value | undefined {
  checkRange(min, max);
  if (!Number.isFinite(min) || !Number.isFinite(max)) {
    throw new RunError("InvalidDraw", `the bounds of a draw must be finite, not ${min} and ${max}`);
  }
  return min === max ? min : runtime.finish(runtime.device.draw({ kind: "double", min, max }, runtime.mask));
}

function drawBool(runtime: QuantumRuntime, probability: number): Value | undefined {
  if (!(probability >= 0 && probability <= 1)) {
    throw new RunError("InvalidDraw", `a probability must be from 0 to 1, not ${probability}`);
  }
  if (probability === 0 || probability === 1) return probability === 1;
  if (runtime.context.isNoiseless && probability !== 0.5) return runtime.device.record?.takeLikelier(probability);
  return runtime.finish(runtime.device.draw({ kind: "bit", probability }, runtime.mask));
}

export const randomnessBuiltins: BuiltinTable<QuantumRuntime> = {
  DrawRandomInt: builtin("(Int, Int) -> Int", drawInt, "maskable"),
  DrawRandomDouble: builtin("(Double, Double) -> Double", drawDouble, "maskable"),
  DrawRandomBool: builtin("(Double) -> Bool", drawBool, "maskable"),
};
