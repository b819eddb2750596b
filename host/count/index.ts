// PLACEHOLDER
import { UsageError } from "../errors";
export function count(...args: unknown[]): Promise<object> {
  throw new UsageError(`count is not built yet (${args.length}).`);
}
