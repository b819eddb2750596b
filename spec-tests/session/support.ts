import { createSession, type Session, type SessionOptions } from "../../host";

/** A session with seed 1 that has evaluated some fragments. It is closed when the test ends. */
export async function sessionOf(t, fragments: readonly string[] = [], options: SessionOptions = {}): Promise<Session> {
  const session = await createSession({ seed: 1, threads: 1, ...options });
  t.teardown(() => session.close());
  for (const fragment of fragments) await session.eval(fragment);
  return session;
}

export async function textOf(session: Session, fragment: string): Promise<string> {
  return (await session.eval(fragment)).text;
}

/** The codes of a fragment's compile errors, or that of its failure. */
export async function faultOf(session: Session, fragment: string): Promise<string> {
  try {
    await session.eval(fragment);
  } catch (error) {
    if (error.failure) return error.failure.code;
    if (!error.diagnostics) throw error;
    return error.diagnostics.flatMap(({ severity, code }) => (severity === "error" ? code : [])).join();
  }
  return "none";
}
