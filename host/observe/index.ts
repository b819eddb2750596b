// PLACEHOLDER
import { UsageError } from "../errors";
export function observe(...args: unknown[]): Promise<object> {
  throw new UsageError(`observe is not built yet (${args.length}).`);
}
