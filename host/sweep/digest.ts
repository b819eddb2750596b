import { createHash } from "node:crypto";

/** SHA-256 in hexadecimal. Sweep files hold these, so the way it joins its parts must never change. */
export function digest(parts: readonly string[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(`${part.length}:${part}`);
  return hash.digest("hex");
}
