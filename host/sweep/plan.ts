// From a sweep's options to its header and its points.
import { version } from "../../package.json";
import { shapeText } from "../../vm/bytecode/disassemble";
import type { Bytecode } from "../../vm/bytecode/program";
import type { Compilation } from "../compilation";
import { UsageError } from "../errors";
import { rejectUnknownOptions, resolveSeed, simulationOptionNames, stopOptionNames, wholeNumber } from "../options";
import { resolveCutoff } from "../run/calls";
import { createJob, type Job } from "../run/job";
import { programHash, signature } from "./format";
import { rowOutputOptionNames } from "./output";
import { PointSet } from "./points";
import { resolveShard } from "./shard";
import type { AnySweepOptions, SweepHeader } from "./types";

export interface Plan {
  /** Each point replaces its arguments. */
  readonly job: Job;
  readonly points: PointSet;
  /** A sweep with no seed of its own takes that of the file that it resumes. */
  headerFor(resumedSeed?: number): SweepHeader;
}

const optionNames = [
  ...["entry", "args", "intrinsics", "grid", "points", "shots", "seed", "exact", "cutoff", "shard", "queue"],
  ...["onProgress", "onNotice", ...rowOutputOptionNames, ...simulationOptionNames, ...stopOptionNames],
];

export async function planSweep(compilation: Compilation, options: AnySweepOptions): Promise<Plan> {
  rejectUnknownOptions(options, optionNames);
  const { exact, seed } = options;
  const shard = options.shard === undefined ? undefined : resolveShard(options.shard);
  if (exact && (options.shots !== undefined || seed !== undefined)) {
    throw new UsageError("An exact sweep takes neither shots nor a seed.");
  }
  if (!exact && options.cutoff !== undefined) throw new UsageError("The cutoff is for an exact sweep.");
  if (shard && !exact && seed === undefined) {
    throw new UsageError("The shards of a sweep must share one seed: give each the same --seed.");
  }
  if (options.queue !== undefined && options.intrinsics) {
    throw new UsageError("Intrinsics are functions of this process, so they cannot go with a queue.");
  }
  const shots = exact ? 0 : wholeNumber("shots", options.shots ?? 1, 1);
  const ownSeed = exact ? 0 : resolveSeed(seed);

  const bytecode = compilation.bytecode(options.entry);
  const points = await PointSet.from(bytecode.entry, options);
  const job = createJob(bytecode, { ...options, args: points.at(0, 0).args });
  const { project, checked } = compilation;
  return {
    job,
    points,
    headerFor: (resumedSeed) => ({
      ...signature,
      ketvm: version,
      program: programHash(project.root),
      entry: options.entry?.trim() ?? entryName(bytecode),
      returns: shapeText(bytecode.entry.output),
      seed: seed ?? resumedSeed ?? ownSeed,
      shots,
      options: {
        dialect: project.dialect ?? checked.dialect,
        precision: job.engine.precision,
        ...(job.noise && { noise: job.noise }),
        ...(exact && { exact, cutoff: resolveCutoff(options.cutoff) }),
      },
      args: points.fixed,
      swept: points.swept,
      points: points.size,
      pointsHash: points.fingerprint,
      ...(shard && { shard }),
    }),
  };
}

/** Without its namespace, which may come from a file's name. */
function entryName({ callables, functions, entry }: Bytecode): string {
  return callables[functions[entry.function].callable].name.replace(/.*\./, "");
}
