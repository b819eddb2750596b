// From a sweep's options to its header and its points.
import { version } from "../../package.json";
import { shapeText } from "../../vm/bytecode/disassemble";
import type { Bytecode } from "../../vm/bytecode/program";
import type { Compilation } from "../compilation";
import { UsageError } from "../errors";
import { checkNoise, noiseParameterNames, readNoiseModel } from "../noise";
import { rejectUnknownOptions, resolveSeed, simulationOptionNames, stopOptionNames } from "../options";
import { createJob, type Job } from "../run/job";
import { buildId } from "./build";
import { formatName, programHash, versionFor } from "./format";
import { kindFor, kindOptionNames } from "./kinds";
import { rowOutputOptionNames } from "./output";
import { PointSet } from "./points";
import { resolveShard } from "./shard";
import type { AnySweepOptions, SweepHeader } from "./types";

export interface Plan {
  /** Each point replaces its arguments. */
  readonly job: Job;
  readonly input: unknown;
  readonly points: PointSet;
  /** A sweep with no seed of its own takes that of the file that it resumes. */
  headerFor(resumedSeed?: number): SweepHeader;
}

/** Further sets of noise parameters are checked when their points run. */
const mostCheckedAhead = 20_000;

const optionNames = [
  ...["entry", "args", "intrinsics", "grid", "points", "extend", "shard", "queue", "onProgress"],
  ...[...kindOptionNames, ...rowOutputOptionNames, ...simulationOptionNames, ...stopOptionNames],
];

export async function planSweep(compilation: Compilation, options: AnySweepOptions): Promise<Plan> {
  rejectUnknownOptions(options, optionNames);
  const kind = kindFor(options);
  const shard = options.shard === undefined ? undefined : resolveShard(options.shard);
  if (options.queue !== undefined && options.intrinsics) {
    throw new UsageError("Intrinsics are functions of this process, so they cannot go with a queue.");
  }
  const compiled = compilation.bytecode(options.entry, options);
  const { seed, shots, input, options: own } = kind.settings(options, compiled);
  if (shard && seed === undefined) {
    throw new UsageError("The shards of a sweep must share one seed: give each the same --seed.");
  }
  const drawnSeed = resolveSeed(undefined);

  const bytecode = kind.adapt?.(compiled, input) ?? compiled;
  const noiseModel = readNoiseModel(options.noiseModel);
  const points = await PointSet.from(bytecode.entry, noiseModel, options);
  const job = createJob(bytecode, { ...options, noiseModel, args: points.at(0, 0).args });
  checkNoiseAhead(job, points);
  const { project, checked } = compilation;
  const settings = {
    dialect: project.dialect ?? checked.dialect,
    precision: job.engine.precision,
    ...(job.noise && { noise: job.noise }),
    ...(job.qubitLoss !== undefined && { qubitLoss: job.qubitLoss }),
    ...(noiseModel && { noiseModel: noiseModel.source }),
    ...own,
  };
  return {
    job,
    input,
    points,
    headerFor: (resumedSeed) => ({
      format: formatName,
      version: versionFor({ options: settings }),
      ketvm: version,
      build: buildId(),
      program: programHash(project.root),
      entry: options.entry?.trim() ?? entryName(bytecode),
      returns: shapeText(bytecode.entry.output),
      seed: seed ?? resumedSeed ?? drawnSeed,
      shots,
      options: settings,
      args: points.fixed,
      swept: points.swept,
      points: points.size,
      pointsHash: points.fingerprint,
      ...(shard && { shard }),
    }),
  };
}

/** A value that the model cannot take is refused now, and not hours into the sweep. */
function checkNoiseAhead(job: Job, points: PointSet): void {
  const names = noiseParameterNames(job.noiseModel).filter((name) => points.swept.includes(name));
  if (names.length === 0) return;
  let left = mostCheckedAhead;
  for (const args of points.combinations(names)) {
    try {
      checkNoise(job, args);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      throw new UsageError(`With ${names.map((name) => `${name} = ${args[name]}`).join(", ")}: ${error.message}`);
    }
    if (--left === 0) return;
  }
}

/** Without its namespace, which may come from a file's name. */
function entryName({ callables, functions, entry }: Bytecode): string {
  return callables[functions[entry.function].callable].name.replace(/.*\./, "");
}
