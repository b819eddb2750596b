// Calls the public API for the Python package, one request at a time. A request names an object, one of its members and
// the arguments, so an option or a method of the API needs no code here.
//
// While a call runs, the client's functions are called by message. To give a call up, the client sends SIGINT and a
// request with a `resync` token. The token is written out bare, which shows the client where whole frames start again.
import { existsSync } from "node:fs";
import * as api from "../index";
import { decode, encode, Opaque, type Remotes } from "./codec";
import type { Frame, Pipes } from "./frames";

interface Request {
  /** The API's module if absent. */
  readonly target?: Record<string, unknown>;
  readonly member: string;
  readonly args: readonly unknown[];
  readonly cwd?: string;
  /** Handles that the client has dropped. They come with `cwd`, and get no reply. */
  readonly release?: readonly number[];
  readonly resync?: string;
  /** Asks for the error of the call that was given up, which holds what it had finished. */
  readonly recall?: boolean;
}

/** What a function of the client's gave. */
interface Answer {
  readonly value?: unknown;
  readonly error?: string;
}

/** A slower call may have left timers and idle threads behind, which need the event loop for a while to end. */
const quickSeconds = 0.1;
const settlingSeconds = 10;

export class Server implements Remotes {
  private readonly objects = new Map<number, object>();
  private readonly streams = new Set<object>();
  private handles = 0;
  /** A `resync` that came in place of an answer. */
  private pending?: Request;
  private lastError?: object;
  private isCalling = false;
  private requestTime = process.uptime();
  private settledTime = 0;
  private waits = 0;

  constructor(private readonly pipes: Pipes) {}

  async serve(): Promise<never> {
    this.send({ pid: process.pid, node: process.versions.node });
    for (;;) {
      const request = this.pending ?? this.decode(await this.nextFrame());
      this.pending = undefined;
      if (request.resync !== undefined) await this.resync(request.resync);
      else if (request.recall) this.send({ error: this.lastError });
      else if (request.release) await this.tidy(request.release, request.cwd);
      else await this.answer(request);
    }
  }

  hold(object: object): number {
    if (Symbol.asyncIterator in object) this.streams.add(object);
    this.objects.set(++this.handles, object);
    return this.handles;
  }

  object(handle: number): unknown {
    return this.objects.get(handle);
  }

  callback(id: number, isListener: boolean): unknown {
    return (...args: unknown[]): unknown => {
      const isHeard = this.isCalling && !this.pending;
      if (isHeard) this.send({ callback: id, args, isListener });
      if (isListener) return undefined;
      const answer = isHeard ? (this.decode(this.pipes.readNow()) as Answer & Request) : undefined;
      if (answer?.resync !== undefined) this.pending = answer;
      if (!answer || this.pending) throw new Error("The call was given up.");
      if (answer.error !== undefined) throw new Error(answer.error);
      return answer.value;
    };
  }

  /** A read that holds up the event loop saves two switches of thread, which are a good part of a small call. */
  private async nextFrame(): Promise<Frame> {
    const now = process.uptime();
    if (now - this.requestTime > quickSeconds) this.settledTime = now + settlingSeconds;
    // An open stream may call the client, which listens only during a request, so it has to wait for the next.
    const waits = this.streams.size > 0 || now > this.settledTime;
    if (waits && ++this.waits % 64 === 0) await new Promise((resolve) => setImmediate(resolve));
    const frame = waits ? this.pipes.readNow() : await this.pipes.read();
    this.requestTime = process.uptime();
    return frame;
  }

  private async answer({ target = api, member, args }: Request): Promise<void> {
    this.isCalling = true;
    this.lastError = undefined;
    try {
      if (!(member in target)) throw new TypeError(`There is no member '${member}'.`);
      const found = target[member];
      const value: unknown = typeof found === "function" ? await found.apply(target, args) : found;
      this.send({ value: member === "project" ? new Opaque(value) : value });
    } catch (error) {
      this.lastError = describeError(error);
      this.send({ error: this.lastError });
    }
    this.isCalling = false;
  }

  private async resync(token: string): Promise<void> {
    // Without the addon, a SIGINT that is still on its way is heard from the event loop. It must not stop the next call.
    await new Promise((resolve) => setTimeout(resolve, 1));
    this.pipes.writeBytes(Buffer.from(token));
  }

  private async tidy(handles: readonly number[], cwd = "."): Promise<void> {
    for (const handle of handles) {
      const object = this.objects.get(handle) as Partial<AsyncGenerator & { close(): Promise<void> }>;
      this.objects.delete(handle);
      this.streams.delete(object);
      await object.return?.(undefined).catch(() => {});
      await object.close?.().catch(() => {});
    }
    if (existsSync(cwd)) process.chdir(cwd);
  }

  private send(message: object): void {
    this.pipes.write(encode(message, this));
  }

  private decode(frame: Frame): Request {
    return decode(frame, this) as Request;
  }
}

/** An error's class in the API, its message and its own fields. */
function describeError(error: unknown): object {
  if (!(error instanceof Error)) return { message: String(error) };
  const kinds = ["EvaluationError", "CompileError", "RunError", "StoppedError", "UsageError"] as const;
  const kind = kinds.find((name) => error instanceof api[name]);
  if (kind === undefined) return { message: error.message, stack: error.stack };
  const shown = error instanceof api.CompileError ? error.diagnostics.filter((it) => it.severity === "error") : [];
  return { ...error, kind, message: shown.map(api.renderDiagnostic).join("\n") || error.message };
}
