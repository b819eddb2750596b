import { compile, CompileError, type Diagnostic, type ExactOptions } from "../../host";

export { distance } from "../qasm/support";

/** A semicolon stands for a line break. */
export function compileStim(text: string) {
  return compile({ sources: { "test.stim": text.replaceAll(";", "\n") } });
}

/** The probability of each row of measurements, such as `011`. */
export async function distributionOf(
  text: string,
  options: Partial<ExactOptions> = {},
): Promise<Record<string, number>> {
  return rowsOf(await (await compileStim(text)).run({ ...options, exact: true, threads: 1 }));
}

export function rowsOf({ probabilities, failures }): Record<string, number> {
  if (failures.length > 0) throw new Error(failures[0].message);
  const row = (value: string) => value.replace(/Zero|One|./g, (word) => ({ Zero: "0", One: "1" })[word] ?? "");
  return Object.fromEntries(Object.entries<number>(probabilities).map(([value, weight]) => [row(value), weight]));
}

export async function problemsOf(text: string): Promise<readonly Diagnostic[]> {
  try {
    return (await compileStim(text)).warnings;
  } catch (error) {
    if (error instanceof CompileError) return error.diagnostics;
    throw error;
  }
}

/** Whole numbers below a bound, the same in every run. */
export function randomFrom(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => Math.floor(((state = (state * 48_271) % 2_147_483_647) / 2_147_483_647) * bound);
}
