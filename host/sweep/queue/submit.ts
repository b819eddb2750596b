import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { version } from "../../../package.json";
import type { Project } from "../../compilation";
import { RunError } from "../../errors";
import type { Stopper } from "../../run/stopper";
import { digest } from "../digest";
import type { Point } from "../points";
import type { AnySweepOptions, AnySweepRow, SweepHeader } from "../types";
import {
  type Answer,
  answersKey,
  encodeSubmission,
  keyLifetime,
  type PointJob,
  queueName,
  type Submission,
  submissionKey,
  sweepsKey,
} from "./protocol";
import { briefly, connect, parseAddress, queueError } from "./redis";

/** How many points wait in Redis at once, whatever the size of the sweep. */
const mostQueued = 4096;
/** Milliseconds. */
const pollInterval = 25;
const repairInterval = 2000;

type Submit = (header: SweepHeader, points: Iterator<Point>, stopper: Stopper) => AsyncGenerator<AnySweepRow>;

/**
 * Checks the queue's URL, and gives the function that hands points to workers. That function gives rows as they finish,
 * now and then twice, and also those that an earlier submitter of the same sweep left behind.
 */
export function submitter(project: Project, { queue, entry, simulator, onNotice }: AnySweepOptions): Submit {
  const address = parseAddress(queue);
  return async function* (header, points, stopper) {
    const client = await connect(address, stopper, onNotice);
    if (!client) return;
    const sweep = new QueuedSweep(client, { project, entry, simulator, header }, points, onNotice);
    let interrupt = (): void => {};
    void stopper.stopped.then(() => interrupt());
    try {
      while (!stopper.reason && !sweep.finished) {
        // A stop must not wait for a Redis that is down.
        yield* await new Promise<AnySweepRow[]>((resolve, reject) => {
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
  private readonly waiting = new Map<number, Point>();
  /** Answers stay in Redis until the step after the one that read them, by when their rows are in the file. */
  private taken: string[] = [];
  private exhausted = false;
  private withdrawn = false;
  private nextRepair = 0;
  /** Set once a worker has answered, or the user has been told that there is none. */
  private heard = false;

  constructor(
    private readonly client: Redis,
    submission: Submission,
    private readonly points: Iterator<Point>,
    private readonly notice?: (message: string) => void,
  ) {
    this.id = digest([version, JSON.stringify(submission.header)]).slice(0, 24);
    this.encoded = encodeSubmission(submission);
    this.queue = new Queue(queueName, { connection: client, streams: { events: { maxLen: 100 } } });
    this.queue.on("error", () => {}); // The client reports these.
    client.on("ready", () => (this.nextRepair = 0));
  }

  get finished(): boolean {
    return this.exhausted && this.waiting.size === 0;
  }

  /** Collects rows, and queues points: new ones, and those whose job has vanished without an answer. */
  async step(): Promise<AnySweepRow[]> {
    if (this.taken.length > 0) await this.client.hdel(answersKey(this.id), ...this.taken);
    // A worker answers before its job goes, so a job seen to be gone before the answers are read is truly lost.
    const gone = Date.now() >= this.nextRepair ? await this.repair() : [];
    const rows = await this.collect();
    const due = gone.filter(({ point }) => this.waiting.has(point));
    // Rows that a killed submitter left behind are passed on first, so that their points are not queued again.
    if (this.waiting.size > 0 || rows.length === 0) due.push(...this.draw());
    if (due.length > 0 && !this.withdrawn) {
      const removed = { removeOnComplete: true, removeOnFail: true };
      const job = (point: Point): Parameters<Queue<PointJob>["addBulk"]>[0][number] => ({
        name: "point",
        data: { ...point, sweep: this.id },
        opts: { jobId: this.jobId(point), ...removed },
      });
      await this.queue.addBulk(due.map(job));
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

  private jobId({ point }: Point): string {
    return `${this.id}-${point}`;
  }

  private draw(): Point[] {
    const drawn: Point[] = [];
    while (!this.exhausted && this.waiting.size < mostQueued) {
      const next = this.points.next();
      if (next.done) this.exhausted = true;
      else {
        this.waiting.set(next.value.point, next.value);
        drawn.push(next.value);
      }
    }
    return drawn;
  }

  private async collect(): Promise<AnySweepRow[]> {
    const answers = await this.client.hgetall(answersKey(this.id));
    this.taken = Object.keys(answers);
    const rows: AnySweepRow[] = [];
    for (const [point, text] of Object.entries(answers)) {
      const answer = JSON.parse(text) as Answer;
      if ("error" in answer) {
        await this.client.hdel(answersKey(this.id), point);
        throw new RunError(`A worker could not run point ${point}: ${answer.error}`);
      }
      this.waiting.delete(answer.row.point);
      rows.push(answer.row);
    }
    if (rows.length > 0) this.heard = true;
    return rows;
  }

  /** Restores the sweep's keys, and gives the waiting points that have no job. */
  private async repair(): Promise<Point[]> {
    const { client, id } = this;
    this.nextRepair = Date.now() + repairInterval;
    const [renewed] = await Promise.all([
      client.expire(submissionKey(id), keyLifetime),
      client.hset(sweepsKey, id, version),
      client.expire(sweepsKey, keyLifetime),
    ]);
    if (!renewed && !this.withdrawn) await client.set(submissionKey(id), this.encoded, "EX", keyLifetime);
    const points = [...this.waiting.values()];
    const present = await Promise.all(points.map((point) => client.exists(this.queue.toKey(this.jobId(point)))));
    if (points.length > 0 && !this.heard && (await this.queue.getActiveCount()) === 0) {
      this.heard = true;
      this.notice?.(`Waiting for workers. Start 'ketvm worker --queue URL' with ketvm ${version}.`);
    }
    return points.filter((_, index) => !present[index]);
  }
}
