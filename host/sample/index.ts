// PLACEHOLDER
import { UsageError } from "../errors";
export function sample(...args: unknown[]): Promise<object> {
  throw new UsageError(`sample is not built yet (${args.length}).`);
}
