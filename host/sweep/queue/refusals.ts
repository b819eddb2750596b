// Redis refuses commands while it is full, while it is a replica, and while it loads its data. All of these pass.
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../errors";

const causes: Readonly<Record<string, string>> = {
  OOM: "is at its maxmemory",
  READONLY: "is a read-only replica",
  LOADING: "is loading its data",
  MASTERDOWN: "has lost its primary",
  NOREPLICAS: "has too few replicas to take writes",
  MISCONF: "cannot save its data, and takes no writes",
  BUSY: "is busy with a script",
};

/** Older servers put the code of a script's error after other words. */
const code = new RegExp(`\\b(${Object.keys(causes).join("|")})\\b`);

/** Milliseconds. */
export const retryDelay = 250;

/** Why Redis refuses for now, if that is what the error says. */
export function passingCause(error: unknown): string | undefined {
  const { previousErrors = [] } = error as { previousErrors?: unknown[] };
  const [, found] = code.exec([error, ...previousErrors].map(messageOf).join(" ")) ?? [];
  return causes[found];
}

export function refusalNotice(label: string, cause: string): string {
  return `Redis at ${label} ${cause}. Waiting for that to pass.`;
}

/** Tells the user when refusals begin and when they end. */
export class Refusals {
  private cause: string | undefined;

  constructor(
    private readonly label: string,
    private readonly notice?: (message: string) => void,
  ) {}

  /** Pauses after a refusal that will pass, and throws any other error on. */
  async endure(error: unknown): Promise<void> {
    const cause = passingCause(error);
    if (cause === undefined) throw error;
    if (cause !== this.cause) this.notice?.(refusalNotice(this.label, cause));
    this.cause = cause;
    await sleep(retryDelay);
  }

  /** A write has gone through. */
  end(): void {
    if (this.cause !== undefined) this.notice?.(`Redis at ${this.label} takes commands again.`);
    this.cause = undefined;
  }

  /** Repeats a write until it goes through, or the connection is closed. */
  async insist(write: () => Promise<unknown>): Promise<void> {
    for (;;) {
      try {
        await write();
        return this.end();
      } catch (error) {
        await this.endure(error);
      }
    }
  }
}
