import { compile, CompileError, type Diagnostic, type RunOptions } from "../../host";
import { onlyValue } from "../support/run";

export const version2 = 'OPENQASM 2.0;\ninclude "qelib1.inc";\n';
export const version3 = 'OPENQASM 3;\ninclude "stdgates.inc";\n';

/** A text with no version line of its own is in OpenQASM 3, with the standard gates. */
export function compileQasm(text: string) {
  return compile({ sources: { "test.qasm": text.includes("OPENQASM") ? text : version3 + text } });
}

export async function valueOf(text: string, options: RunOptions = {}): Promise<string> {
  return onlyValue(await (await compileQasm(text)).run({ seed: 1, shots: 4, threads: 1, ...options }));
}

export async function distributionOf(text: string): Promise<Record<string, number>> {
  const { probabilities, failures } = await (await compileQasm(text)).run({ exact: true, threads: 1 });
  if (failures.length > 0) throw new Error(failures[0].message);
  return probabilities;
}

/** The largest difference between the probabilities of any value. */
export function distance(a: Record<string, number>, b: Record<string, number>): number {
  return Math.max(...Object.keys({ ...a, ...b }).map((value) => Math.abs((a[value] ?? 0) - (b[value] ?? 0))));
}

export async function problemsOf(text: string): Promise<readonly Diagnostic[]> {
  try {
    return (await compileQasm(text)).warnings;
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}
