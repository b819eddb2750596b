// The connection to Redis. No message here holds the URL, because it may hold a password.
import { isIP } from "node:net";
import { Redis, type RedisOptions } from "ioredis";
import { messageOf, RunError, UsageError } from "../../errors";
import type { Stopper } from "../../run/stopper";
import { passingCause, refusalNotice, retryDelay } from "./refusals";

export interface Address {
  /** Safe to print. */
  readonly label: string;
  readonly options: RedisOptions;
}

/** Milliseconds. Redis may be starting at the same time as we are. Once it has answered, we wait for it for ever. */
const firstContact = 5000;
/** After a failover the same name may lead to a new primary, so a client of a replica connects anew now and then. */
const replicaInterval = 5000;
/** A stopped process is to end within a second. */
const longestTidying = 500;

export function parseAddress(queue: unknown): Address {
  try {
    const { protocol, hostname, port, pathname, search, hash, username, password } = new URL(queue as string);
    if (!/^rediss?:$/.test(protocol) || hostname === "" || !/^\/?\d*$/.test(pathname + search + hash))
      throw new Error();
    const host = hostname.replace(/^\[|\]$/g, "");
    const options: RedisOptions = {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || process.env.KETVM_QUEUE_PASSWORD,
      // Hosted servers share an address, and are told apart by the name. TLS does not allow a number for it.
      tls: protocol === "rediss:" ? { servername: isIP(host) ? undefined : host } : undefined,
    };
    return { label: `${hostname}:${options.port}`, options };
  } catch {
    throw new UsageError(
      "The queue must be a URL such as redis://host:6379 or rediss://user:password@host:6380/2. " +
        "Percent-encode a password's special characters, or put it in KETVM_QUEUE_PASSWORD.",
    );
  }
}

/** Gives a client whose commands wait out a restart of Redis, or nothing if the stop came first. */
export async function connect(
  { label, options }: Address,
  stopper: Stopper,
  notice: (message: string) => void = () => {},
): Promise<Redis | undefined> {
  let leftReplica = 0;
  const client = new Redis({
    ...options,
    maxRetriesPerRequest: null,
    retryStrategy: () => retryDelay,
    disconnectTimeout: 100,
    maxLoadingRetryTime: retryDelay,
    reconnectOnError({ message }) {
      if (!/\bREADONLY\b/.test(message) || Date.now() - leftReplica < replicaInterval) return false;
      leftReplica = Date.now();
      return true;
    },
  });
  let timer: NodeJS.Timeout | undefined;
  let problem = "it does not answer";
  const ready = new Promise<boolean>((resolve, reject) => {
    timer = setTimeout(() => reject(new UsageError(`Cannot reach Redis at ${label}: ${problem}.`)), firstContact);
    client.once("ready", () => resolve(true));
    // The client is not ready until Redis has loaded its data, however long that takes.
    client.on("connect", async () => {
      if (!/^loading:1/m.test(await client.info("persistence").catch(() => ""))) return;
      clearTimeout(timer);
      notice(refusalNotice(label, "is loading its data"));
    });
    client.on("error", (error: NodeJS.ErrnoException) => {
      problem = error.code === "ECONNREFUSED" ? "nothing listens there" : (error.code ?? error.message);
      if (error.name === "ReplyError" && !passingCause(error))
        reject(new UsageError(`Redis at ${label} refused the connection: ${refusal(error)}`));
    });
  });
  let connected = false;
  try {
    connected = await Promise.race([ready, stopper.stopped.then(() => false)]);
  } finally {
    clearTimeout(timer);
    if (!connected) client.disconnect();
  }
  if (!connected) return undefined;

  let lost = false;
  client.on("reconnecting", () => {
    if (Date.now() - leftReplica < retryDelay) return;
    if (!lost) notice(`Lost the connection to Redis at ${label}. Waiting for it to come back.`);
    lost = true;
  });
  client.on("ready", () => {
    if (lost) notice(`Redis at ${label} is back.`);
    lost = false;
  });
  return client;
}

/** Redis quotes a command that it does not know, and that command may be the one with the password. */
function refusal({ message }: Error): string {
  return /^(WRONGPASS|NOAUTH)/.test(message)
    ? "the password is wrong or missing."
    : message.replace(/, with args.*/s, ".");
}

export function queueError({ label }: Address, error: unknown): RunError {
  return error instanceof RunError ? error : new RunError(`The queue at ${label} failed: ${messageOf(error)}`);
}

/** Gives tidying up a moment, since a command to a Redis that is down never returns. */
export async function briefly(tidying: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([
    tidying.catch(() => {}),
    new Promise((resolve) => (timer = setTimeout(resolve, longestTidying))),
  ]);
  clearTimeout(timer);
}
