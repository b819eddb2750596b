// The `test` command.
import { type TestReport, type TestResult, UsageError } from "..";
import { renderFailure, renderStack } from "../render/failure";
import { outputLines } from "../render/text";
import {
  type Command,
  dialectOption,
  ExitCode,
  formatOption,
  readSimulationOptions,
  seedOption,
  simulationOptions,
  timeoutOption,
} from "./command";
import { compileOperands, noteFallback, readFormat, readStopOptions, showing } from "./common";
import { printLines, warn } from "./terminal";

interface Reporter {
  test(test: TestResult, number: number): string[];
  end(report: TestReport, stopped: string | undefined): string[];
}

const tapVersion = "TAP version 13";

const reporters: Readonly<Record<"text" | "tap" | "json", Reporter>> = {
  text: {
    test: ({ name, failure, output }) => {
      if (!failure) return [`passed  ${name}`];
      const details = [...output.flatMap((item) => [...outputLines(item)]), renderFailure(failure)];
      return [`FAILED  ${name}`, ...details.map((text) => text.replace(/^/gm, "        "))];
    },
    end: ({ tests, seed }) => {
      const failed = tests.filter(({ failure }) => failure).length;
      return [`${tests.length - failed} passed, ${failed} failed (seed ${seed})`];
    },
  },
  tap: {
    test: ({ name, failure }, number) => {
      const version = number === 1 ? [tapVersion] : [];
      if (!failure) return [...version, `ok ${number} - ${name}`];
      // A JSON string is also a YAML string, whatever it holds.
      const stack = renderStack(failure.stack).map((frame) => `    - ${JSON.stringify(frame.trim())}`);
      const details = ["  ---", `  message: ${JSON.stringify(failure.message)}`, "  stack:", ...stack, "  ..."];
      return [...version, `not ok ${number} - ${name}`, ...details];
    },
    end: ({ tests, seed }, stopped) => [
      ...(tests.length === 0 ? [tapVersion] : []),
      `# seed ${seed}`,
      stopped ? `Bail out! ${stopped}` : `1..${tests.length}`,
    ],
  },
  json: {
    test: () => [],
    end: ({ tests, seed }, stopped) => [
      JSON.stringify({ tests: tests.map(({ name, status, message }) => ({ name, status, message })), seed, stopped }),
    ],
  },
};

const formats = ["text", "tap", "json"] as const;

export const testCommand: Command = {
  operands: "PATH...",
  options: [
    { name: "filter", value: "TEXT", help: "Runs only the tests whose name contains this text" },
    formatOption(formats),
    seedOption,
    ...simulationOptions,
    timeoutOption,
    dialectOption,
  ],
  async run(line) {
    const reporter = reporters[readFormat(line, formats)];
    const filter = line.text("filter");
    const options = { ...readSimulationOptions(line), ...readStopOptions(line), filter, seed: line.number("seed") };
    const program = await compileOperands(line);
    noteFallback(line);
    let count = 0;
    const call = program.test({ ...options, onTest: (test) => printLines(reporter.test(test, ++count)) });
    const { tests } = await showing(call, (report, stopped) => {
      printLines(reporter.end(report, stopped?.reason));
      if (report.unfinished) warn(`${report.unfinished} was still running.`);
    });
    if (tests.length === 0) {
      throw new UsageError(
        filter === undefined
          ? "There is no test: no callable has @Test, and no operation without arguments has a name that ends in Test."
          : `No test has a name that contains '${filter}'.`,
      );
    }
    return tests.some(({ failure }) => failure) ? ExitCode.Failed : ExitCode.Success;
  },
};
