import type { Compilation } from "../compilation";
import { UsageError } from "../errors";
import { rejectUnknownOptions, resolveSeed, simulationOptionNames, stopOptionNames } from "../options";
import type { Output, RunFailure, TestOptions, TestReport, TestResult } from "../types";
import { sessionFor } from "./calls";
import { countShots } from "./counts";
import { createJob } from "./job";
import { withStopper } from "./stopper";

/** The `@Test` callables or, in a program with none, the argument-less operations whose name ends in `Test`. */
function testNames({ checked: { callables } }: Compilation, filter: string): string[] {
  const marked = callables.filter(({ isTest }) => isTest);
  const named = callables.filter(
    ({ name, kind, parameterCount }) => kind === "operation" && parameterCount === 0 && name.endsWith("Test"),
  );
  const tests = (marked.length > 0 ? marked : named).filter(({ name }) => name.includes(filter));
  const unfit = tests.find(({ parameterCount }) => parameterCount > 0);
  if (unfit) throw new UsageError(`${unfit.name} has @Test, but a test takes no arguments.`);
  return tests.map(({ name }) => name);
}

export async function runTests(compilation: Compilation, options: TestOptions): Promise<TestReport> {
  rejectUnknownOptions(options, [
    "filter",
    "seed",
    "onTest",
    "intrinsics",
    ...simulationOptionNames,
    ...stopOptionNames,
  ]);
  const seed = resolveSeed(options.seed);
  const names = testNames(compilation, options.filter ?? "");
  return withStopper(options, async (stopper) => {
    const tests: TestResult[] = [];
    for (const name of names) {
      const output: Output[] = [];
      const job = createJob(compilation.bytecode(name, options), options);
      // Each test is shot 0 of the seed, so `run` replays it whichever other tests there are.
      const { tally } = await countShots(job, { seed, firstShot: 0, shots: 1 }, sessionFor(options, stopper, output));
      if (tally.shots === 0) stopper.throwIfStopped({ seed, tests, unfinished: name });
      const [failure]: (RunFailure | undefined)[] = [...tally.failures.values()];
      const test: TestResult = failure
        ? { name, status: "failed", message: failure.message, failure, output }
        : { name, status: "passed", message: "", output };
      tests.push(test);
      options.onTest?.(test);
      if (tests.length < names.length && stopper.shouldStop()) stopper.throwIfStopped({ seed, tests });
    }
    return { seed, tests };
  });
}
