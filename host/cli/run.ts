// The `run` and `eval` commands.
import {
  compile,
  type ExactOptions,
  type Output,
  type Program,
  type RunFailure,
  type RunOptions,
  UsageError,
} from "..";
import { csvRows } from "../render/csv";
import { renderFailure } from "../render/failure";
import { jsonPieces, shotLines } from "../render/json";
import { histogram, outputLines, plural } from "../render/text";
import {
  argOption,
  type Command,
  type CommandLine,
  dialectOption,
  entryOption,
  ExitCode,
  formatOption,
  maxErrorsOption,
  type Option,
  readEntryOptions,
  readSimulationOptions,
  seedOption,
  shotOption,
  shotsOption,
  simulationOptions,
  timeoutOption,
} from "./command";
import { compileOperands, noteFallback, readFormat, readStopOptions, showing, withWarnings } from "./common";
import { print, printLines, printPieces, ProgressLine, warn } from "./terminal";

const formats = ["text", "json", "jsonl", "csv"] as const;
type Format = (typeof formats)[number];

const maxFailuresShown = 10;
const csvRowsAtOnce = 1000;

const runOptions: readonly Option[] = [
  shotsOption,
  seedOption,
  shotOption,
  maxErrorsOption,
  { name: "exact", help: "Probabilities in place of shots" },
  { name: "cutoff", value: "WEIGHT", help: "With --exact, leaves out less likely paths. Default 1e-12" },
  formatOption(formats),
  ...simulationOptions,
  timeoutOption,
  dialectOption,
];

export const runCommand: Command = {
  operands: "PATH...",
  options: [entryOption, argOption, ...runOptions],
  run: (line) => execute(line, () => compileOperands(line)),
};

export const evalCommand: Command = {
  operands: "CODE",
  options: runOptions,
  run: (line) =>
    execute(line, async () =>
      withWarnings(await compile({ snippet: line.operands.join(" "), dialect: line.text("dialect") })),
    ),
};

async function execute(line: CommandLine, load: () => Promise<Program>): Promise<ExitCode> {
  const format = readFormat(line, formats);
  rejectConflicts(line, format);
  const listeners = {
    text: (output: Output) => printLines(outputLines(output)),
    json: undefined,
    jsonl: ignore,
    csv: ignore,
  };
  const shared = {
    ...readEntryOptions(line),
    ...readSimulationOptions(line),
    ...readStopOptions(line),
    onOutput: listeners[format],
  };
  const [shots, seed, shot, cutoff, maxErrors] = ["shots", "seed", "shot", "cutoff", "max-errors"].map((name) =>
    line.number(name),
  );
  const program = await load();
  noteFallback(line);
  if (line.has("exact")) return showProbabilities(program, { ...shared, exact: true, cutoff }, format);

  const progress = new ProgressLine("shots", maxErrors);
  const onSeed = seed === undefined && format !== "json" ? (drawn: number) => warn(`seed ${drawn}`) : undefined;
  const options = { ...shared, shots, shot, seed, maxErrors, onSeed, onProgress: progress.update.bind(progress) };
  try {
    return await (format === "jsonl" ? streamShots(program, options) : showCounts(program, options, format));
  } finally {
    progress.clear();
  }
}

function ignore(): void {}

function rejectConflicts(line: CommandLine, format: Format): void {
  const clash =
    line.has("exact") &&
    (format === "jsonl" ? "format jsonl" : ["shots", "shot", "max-errors"].find((name) => line.has(name)));
  if (clash) throw new UsageError(`--exact runs no shots, so it does not go with --${clash}.`);
  if (line.has("cutoff") && !line.has("exact")) throw new UsageError("--cutoff needs --exact.");
  if (line.has("shot") && !line.has("seed"))
    throw new UsageError("--shot needs the --seed of the run that it replays.");
}

async function streamShots(program: Program, options: RunOptions): Promise<ExitCode> {
  let failed = false;
  for await (const batch of program.batches(options)) {
    failed ||= batch.outcomes.some((outcome) => "error" in outcome);
    for (const chunk of shotLines(batch)) print(chunk);
  }
  return failed ? ExitCode.Failed : ExitCode.Success;
}

async function showCounts(program: Program, options: RunOptions, format: Format): Promise<ExitCode> {
  const single = options.shot !== undefined || (options.shots ?? 1) === 1;
  const result = await showing(program.run(options), async (result, stopped) => {
    const { shots, seed, dialect, backend, counts, mean, standardError, output } = result;
    const failures = result.failures.map(({ message, count, firstShot }) => ({ message, count, firstShot }));
    if (format === "json") {
      const fields = { shots, seed, dialect, backend, counts, failures, mean, standardError, stopped: stopped?.reason };
      printPieces(jsonPieces(fields, output));
    } else if (format === "csv") {
      await printCsv(
        "count",
        counts,
        failures.map(({ message, count }) => [message, count]),
      );
    } else {
      printLines(single ? Object.keys(counts) : histogram(counts, shots, String));
    }
    showFailures(result.failures, ({ count, firstShot }) =>
      single
        ? []
        : [`  in ${count} of ${plural(shots, "shot")}; replay the first with --seed ${seed} --shot ${firstShot}`],
    );
    if (stopped && !single) warn(`${shots} of ${options.shots} shots had finished: the same as with --shots ${shots}.`);
  });
  return result.failures.length > 0 ? ExitCode.Failed : ExitCode.Success;
}

async function showProbabilities(program: Program, options: ExactOptions, format: Format): Promise<ExitCode> {
  const result = await showing(program.run(options), async (result, stopped) => {
    const { dialect, backend, probabilities, unexplored, cutoff, mean, output } = result;
    const failures = result.failures.map(({ message, probability }) => ({ message, probability }));
    if (format === "json") {
      const fields = { dialect, backend, probabilities, unexplored, cutoff, failures, mean, stopped: stopped?.reason };
      printPieces(jsonPieces(fields, output));
    } else {
      if (format === "text") printLines(histogram(probabilities, 1, (weight) => weight.toPrecision(10)));
      else
        await printCsv(
          "probability",
          probabilities,
          failures.map(({ message, probability }) => [message, probability]),
        );
      const rest = `unexplored ${unexplored.toPrecision(3)}${stopped ? "" : ` (paths less likely than ${cutoff})`}`;
      if (unexplored > 0 && format === "text") printLines([rest]);
      else if (unexplored > 0) warn(rest);
    }
    showFailures(result.failures, ({ probability }) => [`  with probability ${probability.toPrecision(10)}`]);
  });
  return result.failures.length > 0 ? ExitCode.Failed : ExitCode.Success;
}

async function printCsv(
  measure: string,
  values: Readonly<Record<string, number>>,
  failures: readonly [string, number][],
): Promise<void> {
  const header = ["value", measure, "error"];
  const rows = Object.entries(values).map(([value, weight]) => [value, weight, ""]);
  const all = [header, ...rows, ...failures.map(([message, weight]) => ["", weight, message])];
  for (let i = 0; i < all.length; i += csvRowsAtOnce) print(await csvRows(all.slice(i, i + csvRowsAtOnce)));
}

function showFailures<Failure extends RunFailure>(
  failures: readonly Failure[],
  notes: (failure: Failure) => string[],
): void {
  for (const failure of failures.slice(0, maxFailuresShown))
    warn([renderFailure(failure), ...notes(failure)].join("\n"));
  if (failures.length > maxFailuresShown) {
    warn(`... and ${plural(failures.length - maxFailuresShown, "other message")}; --format json lists them all`);
  }
}
