import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import { version } from "../../../package.json";
import { Compilation } from "../../compilation";
import { messageOf } from "../../errors";
import { invalid, rejectUnknownOptions, resolveEngine, stopOptionNames } from "../../options";
import { createJob } from "../../run/job";
import { Stopper } from "../../run/stopper";
import { PointRunner, type Task } from "../runner";
import type { WorkOptions } from "../types";
import {
  type Answer,
  answersKey,
  decodeSubmission,
  keyLifetime,
  type PointJob,
  queueName,
  submissionKey,
  sweepsKey,
} from "./protocol";
import { type Address, briefly, connect, parseAddress } from "./redis";

const optionNames = ["queue", "idleTimeout", "onRow", "onNotice", "backend", "threads", "maxMemory"];
const cachedSweeps = 16;

/**
 * A killed worker's points go back to the queue when their locks lapse. Short locks are safe, because points run on
 * other threads than the one that renews them, and a point that runs twice gives the same row twice.
 */
const recovery = { lockDuration: 4000, stalledInterval: 1000, maxStalledCount: 1000, runRetryDelay: 1000 };

export async function work(options: WorkOptions): Promise<number> {
  rejectUnknownOptions(options, [...optionNames, ...stopOptionNames]);
  const { idleTimeout = Infinity, onNotice } = options;
  if (typeof idleTimeout !== "number" || !(idleTimeout > 0)) invalid("idleTimeout", "a positive number", idleTimeout);
  const address = parseAddress(options.queue);
  const engine = resolveEngine(options);
  const stopper = new Stopper(options);
  try {
    const client = await connect(address, stopper, onNotice);
    const computed = client ? await serve(client, new PointRunner(engine, stopper, "worker"), address, options) : 0;
    stopper.throwIfStopped(computed);
    return computed;
  } finally {
    stopper.dispose();
  }
}

async function serve(client: Redis, runner: PointRunner, address: Address, options: WorkOptions): Promise<number> {
  const { idleTimeout = Infinity, onNotice } = options;
  const desk = new Desk(client, runner, options);
  const worker = new Worker<PointJob>(queueName, ({ data }) => desk.handle(data), {
    connection: client,
    concurrency: runner.mostAtOnce,
    ...recovery,
  });
  worker.on("error", () => {}); // The client reports these, and the submitter makes up for them.
  onNotice?.(`ketvm ${version} is taking points from ${address.label}.`);

  let timer: NodeJS.Timeout | undefined;
  const idle = new Promise<void>((resolve) => {
    timer = setInterval(() => {
      if (desk.idleSeconds() >= idleTimeout) resolve();
      else if (client.status === "ready") desk.refuseOtherReleases().catch(() => {});
    }, 500);
  });
  await Promise.race([idle, runner.stopper.stopped]);
  clearInterval(timer);
  await briefly(worker.close(client.status !== "ready"));
  client.disconnect();
  return desk.computed;
}

/** Turns jobs into answers. A job that ends without one is queued again by its submitter. */
class Desk {
  computed = 0;
  private busy = 0;
  private lastBusy = Date.now();
  private readonly tasks = new Map<string, Task>();
  private readonly refused = new Set<string>();

  constructor(
    private readonly client: Redis,
    private readonly runner: PointRunner,
    private readonly options: WorkOptions,
  ) {}

  idleSeconds(): number {
    return this.busy > 0 ? 0 : (Date.now() - this.lastBusy) / 1000;
  }

  async handle(job: PointJob): Promise<void> {
    this.busy++;
    try {
      const answer = await this.answer(job);
      if (!answer) return;
      const key = answersKey(job.sweep);
      await Promise.all([
        this.client.hset(key, job.point, JSON.stringify(answer)),
        this.client.expire(key, keyLifetime),
      ]);
      if ("row" in answer) {
        this.computed++;
        this.options.onRow?.(answer.row);
      }
    } finally {
      this.busy--;
      this.lastBusy = Date.now();
    }
  }

  /** Says, once for each, why another release's sweeps get no help from this worker. */
  async refuseOtherReleases(): Promise<void> {
    for (const [sweep, release] of Object.entries(await this.client.hgetall(sweepsKey))) {
      if (release === version || this.refused.has(sweep)) continue;
      this.refused.add(sweep);
      this.options.onNotice?.(`Refusing a sweep from ketvm version ${release}: this worker has version ${version}.`);
    }
  }

  private async answer({ sweep, ...point }: PointJob): Promise<Answer | undefined> {
    const key = submissionKey(sweep);
    const known = this.tasks.get(sweep);
    const submission = known ? await this.client.exists(key) : await this.client.get(key);
    if (!submission) return undefined;
    try {
      const task = known ?? this.tasks.get(sweep) ?? this.takeUp(sweep, String(submission), point.args);
      const [row] = await this.runner.run(task, [point]);
      // A point that outgrows the heap would end each worker in turn, so its submitter must hear of it.
      if (!row && this.runner.stopper.reason === "limit") this.runner.stopper.throwIfStopped(undefined);
      return row && { row };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }

  private takeUp(sweep: string, submission: string, args: PointJob["args"]): Task {
    const { project, entry, simulator, header } = decodeSubmission(submission);
    const { backend, threads, maxMemory } = this.options;
    const { precision, noise } = header.options;
    const settings = { args, backend, threads, maxMemory, simulator, precision, noise };
    const task = { header, job: createJob(new Compilation(project).bytecode(entry), settings) };
    if (this.tasks.size === cachedSweeps) this.tasks.delete(this.tasks.keys().next().value as string);
    this.tasks.set(sweep, task);
    this.options.onNotice?.(`Working on a sweep of ${header.entry} over ${header.swept.join(", ")}.`);
    return task;
  }
}
