import type { Session } from "./session";
import type { SessionOptions } from "./types";

export type { CallableType, UserType, ValueType } from "../../frontend/api";
export { EvaluationError } from "./errors";
export type { Session } from "./session";
export type { SessionCallable } from "./callable";
export type * from "./types";

/** Starts a session, on a project or on nothing. Throws as `compile` does. */
export async function createSession(options: SessionOptions = {}): Promise<Session> {
  return (await import("./open")).openSession(options);
}
