import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Project } from "../../compilation";
import { RunError } from "../../errors";
import { jsonText } from "../../render/json";
import type { Stopper } from "../../run/stopper";
import type { Notice } from "../axis";
import { digest } from "../digest";
import type { Point } from "../points";
import type { AnySweepOptions, Row } from "../types";
import { type Capacity, hasChance, liveWorkers } from "./capacity";
import {
  type Answer,
  answersKey,
  encodeSubmission,
  keyLifetime,
  type PointJob,
  queueName,
  release,
  type Submission,
  submissionKey,
  sweepsKey,
} from "./protocol";
import { briefly, connect, parseAddress, queueError } from "./redis";
import { Refusals } from "./refusals";

/** How many points wait in Redis at once, whatever the size of the sweep. */
const mostQueued = 4096;
/** Milliseconds. */
const pollInterval = 25;
const repairInterval = 2000;
/** For how long a point that ran out of memory waits for a worker that may still be starting. */
const gracePeriod = 5000;

type Sweep = Pick<Submission, "header" | "input">;
type Submit = (sweep: Sweep, points: Iterator<Point>, stopper: Stopper, reports: Reports) => AsyncGenerator<Row>;

/** Where the workers' findings go, besides their rows. */
interface Reports {
  /** It passes on once what many points raise. */
  readonly onNotice?: Notice;
  /** The marks of the noise model's rules. */
  readonly matched?: Uint8Array;
}

interface Waiting {
  readonly point: Point;
  /** The workers on which it ran out of memory, and the last one's row. */
  readonly failed: readonly Capacity[];
  readonly failure?: { readonly row: Row; readonly time: number };
}

/**
 * Checks the queue's URL, and gives the function that hands points to workers. That function gives rows as they finish,
 * now and then twice, and also those that an earlier submitter of the same sweep left behind.
 */
export function submitter(project: Project, { queue, entry, simulator, onNotice }: AnySweepOptions): Submit {
  const address = parseAddress(queue);
  return async function* (settings, points, stopper, reports) {
    const client = await connect(address, stopper, onNotice);
    if (!client) return;
    const refusals = new Refusals(address.label, onNotice);
    const sweep = new QueuedSweep(client, refusals, { project, entry, simulator, ...settings }, points, reports);
    let interrupt = (): void => {};
    void stopper.stopped.then(() => interrupt());
    try {
      while (!stopper.reason && !sweep.finished) {
        // A stop must not wait for a Redis that is down.
        yield* await new Promise<Row[]>((resolve, reject) => {
          interrupt = () => resolve([]);
          sweep.step().then(resolve, (error) => reject(queueError(address, error)));
        });
      }
    } finally {
      await briefly(sweep.withdraw());
      client.disconnect();
    }
  };
}

class QueuedSweep {
  private readonly id: string;
  private readonly encoded: string;
  private readonly queue: Queue<PointJob>;
  private readonly waiting = new Map<number, Waiting>();
  /** Answers stay in Redis until the step after the one that read them, by when their rows are in the file. */
  private taken: string[] = [];
  private exhausted = false;
  private withdrawn = false;
  private nextRepair = 0;
  /** Set once a worker has answered, or the user has been told that there is none. */
  private heard = false;

  constructor(
    private readonly client: Redis,
    private readonly refusals: Refusals,
    submission: Submission,
    private readonly points: Iterator<Point>,
    private readonly reports: Reports,
  ) {
    // The file's version changes when an extension ends, while the sweep stays the same.
    this.id = digest([release(), jsonText({ ...submission.header, version: undefined })]).slice(0, 24);
    this.encoded = encodeSubmission(submission);
    this.queue = new Queue(queueName(), { connection: client, streams: { events: { maxLen: 100 } } });
    this.queue.on("error", () => {}); // The client reports these.
    client.on("ready", () => (this.nextRepair = 0));
  }

  get finished(): boolean {
    return this.exhausted && this.waiting.size === 0;
  }

  /** Collects rows, and queues points: new ones, and those whose job has vanished without an answer. */
  async step(): Promise<Row[]> {
    const rows: Row[] = [];
    const repairing = Date.now() >= this.nextRepair;
    try {
      if (this.taken.length > 0) await this.client.hdel(answersKey(this.id), ...this.taken);
      // A worker answers before its job goes, so a job seen to be gone before the answers are read is truly lost.
      const gone = repairing ? await this.lostJobs() : [];
      const due = await this.collect(rows);
      if (repairing) {
        await this.giveUpOnMemory(rows);
        await this.renewKeys();
        this.nextRepair = Date.now() + repairInterval;
      }
      due.push(...gone.filter((one) => this.waiting.get(one.point.point) === one));
      // Rows that a killed submitter left behind are passed on first, so that their points are not queued again.
      if (this.waiting.size > 0 || rows.length === 0) due.push(...this.draw());
      if (due.length > 0 && !this.withdrawn) await this.queue.addBulk(due.map((one) => this.jobFor(one)));
      if (repairing) this.refusals.end();
    } catch (error) {
      // Whatever was not queued is found to be lost at the next step.
      this.nextRepair = 0;
      await this.refusals.endure(error);
    }
    if (!this.finished) await sleep(pollInterval);
    return rows;
  }

  /** Takes the sweep out of Redis. Answers stay if it is unfinished, for the submitter that resumes it. */
  async withdraw(): Promise<void> {
    this.withdrawn = true;
    const keys = [submissionKey(this.id), ...(this.finished ? [answersKey(this.id)] : [])];
    await Promise.all([this.client.del(keys), this.client.hdel(sweepsKey, this.id)]);
    await this.queue.close();
  }

  private jobId({ point, failed }: Waiting): string {
    const attempt = failed.length === 0 ? "" : `-${digest(failed.map(({ worker }) => worker)).slice(0, 12)}`;
    return `${this.id}-${point.point}${attempt}`;
  }

  private jobFor(waiting: Waiting): Parameters<Queue<PointJob>["addBulk"]>[0][number] {
    return {
      name: "point",
      data: { sweep: this.id, point: jsonText(waiting.point), failed: waiting.failed },
      opts: { jobId: this.jobId(waiting), removeOnComplete: true, removeOnFail: true },
    };
  }

  private draw(): Waiting[] {
    const drawn: Waiting[] = [];
    while (!this.exhausted && this.waiting.size < mostQueued) {
      const next = this.points.next();
      if (next.done) this.exhausted = true;
      else {
        const waiting = { point: next.value, failed: [] };
        this.waiting.set(next.value.point, waiting);
        drawn.push(waiting);
      }
    }
    return drawn;
  }

  /** Adds the answers to `rows`, and gives the points that are to be offered to other workers. */
  private async collect(rows: Row[]): Promise<Waiting[]> {
    const answers = await this.client.hgetall(answersKey(this.id));
    this.taken = Object.keys(answers);
    this.heard ||= this.taken.length > 0;
    const again: Waiting[] = [];
    for (const [job, text] of Object.entries(answers)) {
      const answer = JSON.parse(text) as Answer;
      if ("error" in answer) {
        await this.client.hdel(answersKey(this.id), job);
        throw new RunError(`A worker could not run point ${answer.point}: ${answer.error}`);
      }
      const { row, capacity, notices, matched } = answer;
      matched?.forEach((mark, rule) => mark && this.reports.matched?.fill(1, rule, rule + 1));
      notices?.forEach((message) => this.reports.onNotice?.(message));
      const known = this.waiting.get(row.point);
      if (!capacity) {
        this.waiting.delete(row.point);
        rows.push(row);
      } else if (known && this.jobId(known) === job) {
        const waiting = { ...known, failed: [...known.failed, capacity], failure: { row, time: Date.now() } };
        this.waiting.set(row.point, waiting);
        again.push(waiting);
        this.reports.onNotice?.("A worker ran out of memory. Its point is offered to the others.");
      }
    }
    return again;
  }

  /** Adds to `rows` the failures of the points that no worker has a chance with. */
  private async giveUpOnMemory(rows: Row[]): Promise<void> {
    let workers: Capacity[] | undefined;
    for (const waiting of this.waiting.values()) {
      const { failure, failed } = waiting;
      if (!failure || Date.now() - failure.time < gracePeriod) continue;
      workers ??= await liveWorkers(this.client);
      if (workers.some((worker) => hasChance(worker, failed))) continue;
      const job = this.jobId(waiting);
      // A job that a worker holds is not removed. That worker may only just have joined, or have been out of reach.
      if ((await this.client.exists(this.queue.toKey(job))) && !(await this.queue.remove(job))) continue;
      this.waiting.delete(failure.row.point);
      rows.push(failure.row);
    }
  }

  private async renewKeys(): Promise<void> {
    const { client, id } = this;
    if (this.withdrawn) return;
    const [renewed] = await Promise.all([
      client.expire(submissionKey(id), keyLifetime),
      client.hset(sweepsKey, id, release()),
      client.expire(sweepsKey, keyLifetime),
    ]);
    if (!renewed && !this.withdrawn) await client.set(submissionKey(id), this.encoded, "EX", keyLifetime);
    if (this.waiting.size > 0 && !this.heard && (await this.queue.getActiveCount()) === 0) {
      this.heard = true;
      this.reports.onNotice?.(`Waiting for workers. Start 'ketvm worker --queue URL' with ketvm ${release()}.`);
    }
  }

  private async lostJobs(): Promise<Waiting[]> {
    const all = [...this.waiting.values()];
    const present = await Promise.all(all.map((one) => this.client.exists(this.queue.toKey(this.jobId(one)))));
    return all.filter((_, index) => !present[index]);
  }
}
