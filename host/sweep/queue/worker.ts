import { randomUUID } from "node:crypto";
import { getHeapStatistics } from "node:v8";
import { DelayedError, type Job as QueueJob, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { Compilation } from "../../compilation";
import { messageOf } from "../../errors";
import { invalid, isObject, rejectUnknownOptions, resolveEngine, stopOptionNames } from "../../options";
import { jsonText } from "../../render/json";
import { createJob } from "../../run/job";
import { Stopper } from "../../run/stopper";
import { kindOf } from "../kinds";
import type { Task } from "../kinds/kind";
import type { Point } from "../points";
import { PointRunner } from "../runner";
import type { WorkOptions } from "../types";
import { announce, type Capacity, hasChance, retire } from "./capacity";
import {
  type Answer,
  answersKey,
  decodeSubmission,
  keyLifetime,
  type PointJob,
  queueName,
  release,
  submissionKey,
  sweepsKey,
} from "./protocol";
import { type Address, briefly, connect, parseAddress } from "./redis";
import { passingCause, Refusals } from "./refusals";

const optionNames = ["queue", "idleTimeout", "onRow", "onNotice", "backend", "threads", "maxMemory"];
const cachedSweeps = 16;
/** Milliseconds for which a job that was handed back rests, before it is offered to the next free worker. */
const restTime = 250;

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
    const capacity = { worker: randomUUID(), memory: engine.maxMemory, heap: getHeapStatistics().heap_size_limit };
    const runner = new PointRunner(engine, stopper, "worker");
    const computed = client ? await serve(client, runner, capacity, address, options) : 0;
    stopper.throwIfStopped(computed);
    return computed;
  } finally {
    stopper.dispose();
  }
}

async function serve(
  client: Redis,
  runner: PointRunner,
  capacity: Capacity,
  { label }: Address,
  options: WorkOptions,
): Promise<number> {
  const { idleTimeout = Infinity, onNotice } = options;
  const refusals = new Refusals(label, onNotice);
  const desk = new Desk(client, refusals, runner, capacity, options);
  const worker = new Worker<PointJob>(queueName(), (job, token) => desk.handle(job, token), {
    connection: client,
    concurrency: runner.mostAtOnce,
    ...recovery,
  });
  let closing = false;
  // The client reports other errors, and the submitter makes up for them. After a refusal BullMQ would ask again at once.
  worker.on("error", async (error) => {
    if (!passingCause(error) || worker.isPaused()) return;
    await worker.pause(true);
    await refusals.endure(error);
    await refusals.insist(() => announce(client, capacity)).catch(() => {});
    if (!closing) await worker.resume();
  });
  onNotice?.(`ketvm ${release()} is taking points from ${label}.`);

  let timer: NodeJS.Timeout | undefined;
  const idle = new Promise<void>((resolve) => {
    timer = setInterval(() => {
      if (desk.idleSeconds() >= idleTimeout) resolve();
      else if (client.status === "ready")
        Promise.all([announce(client, capacity), desk.refuseOthers()]).catch(() => {});
    }, 500);
  });
  await Promise.race([idle, runner.stopper.stopped]);
  clearInterval(timer);
  closing = true;
  await briefly(Promise.all([worker.close(client.status !== "ready"), retire(client, capacity).catch(() => {})]));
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
    private readonly refusals: Refusals,
    private readonly runner: PointRunner,
    private readonly capacity: Capacity,
    private readonly options: WorkOptions,
  ) {}

  idleSeconds(): number {
    return this.busy > 0 ? 0 : (Date.now() - this.lastBusy) / 1000;
  }

  async handle(job: QueueJob<PointJob>, token?: string): Promise<void> {
    const { sweep, point, failed } = job.data;
    if (!hasChance(this.capacity, failed)) {
      if (!(await this.client.exists(submissionKey(sweep)))) return;
      await job.moveToDelayed(Date.now() + restTime, token);
      throw new DelayedError();
    }
    this.busy++;
    try {
      const answer = await this.answer(sweep, JSON.parse(point) as Point);
      if (!answer) return;
      const [key, text] = [answersKey(sweep), jsonText(answer)];
      await this.refusals.insist(() =>
        Promise.all([this.client.hset(key, String(job.id), text), this.client.expire(key, keyLifetime)]),
      );
      if ("row" in answer) {
        this.computed++;
        this.options.onRow?.(answer.row);
      }
    } finally {
      this.busy--;
      this.lastBusy = Date.now();
    }
  }

  /** Says, once for each, why another build's sweeps get no help from this worker. */
  async refuseOthers(): Promise<void> {
    for (const [sweep, theirs] of Object.entries(await this.client.hgetall(sweepsKey))) {
      if (theirs === release() || this.refused.has(sweep)) continue;
      this.refused.add(sweep);
      this.options.onNotice?.(`Refusing a sweep from ketvm version ${theirs}: this worker has version ${release()}.`);
    }
  }

  private async answer(sweep: string, point: Point): Promise<Answer | undefined> {
    const key = submissionKey(sweep);
    const known = this.tasks.get(sweep);
    const submission = known ? await this.client.exists(key) : await this.client.get(key);
    if (!submission) return undefined;
    try {
      const task = known ?? this.tasks.get(sweep) ?? this.takeUp(sweep, String(submission), point.args);
      const notices = new Set<string>();
      const [row] = await this.runner.run({ ...task, onNotice: (message) => notices.add(message) }, [point]);
      // A point that outgrows the heap would end each worker in turn, so its submitter must hear of it.
      if (!row && this.runner.stopper.reason === "limit") this.runner.stopper.throwIfStopped(undefined);
      const matched = task.job.noiseModel && [...task.job.noiseModel.matched];
      return row && { row, capacity: row.outOfMemory && this.capacity, notices: [...notices], matched };
    } catch (error) {
      return { point: point.point, error: messageOf(error) };
    }
  }

  private takeUp(sweep: string, submission: string, args: Point["args"]): Task {
    const { project, entry, simulator, header, input } = decodeSubmission(submission);
    const { backend, threads, maxMemory } = this.options;
    const { precision, noise, qubitLoss } = header.options;
    // Text would be read as the path of a file on this machine.
    const noiseModel = isObject(header.options.noiseModel) ? header.options.noiseModel : undefined;
    const settings = { args, backend, threads, maxMemory, simulator, precision, noise, qubitLoss, noiseModel };
    const compiled = new Compilation(project).bytecode(entry);
    const task = { header, input, job: createJob(kindOf(header).adapt?.(compiled, input) ?? compiled, settings) };
    if (this.tasks.size === cachedSweeps) this.tasks.delete(this.tasks.keys().next().value as string);
    this.tasks.set(sweep, task);
    this.options.onNotice?.(`Working on a sweep of ${header.entry} over ${header.swept.join(", ")}.`);
    return task;
  }
}
