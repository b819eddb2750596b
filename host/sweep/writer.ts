import { fdatasyncSync, fstatSync, ftruncateSync, writeSync } from "node:fs";
import { fileProblem, RunError, UsageError } from "../errors";
import { invalid } from "../options";
import { differences } from "./format";
import { lockFile } from "./lock";
import { openSweepFile, SweepReader } from "./reader";
import { firstPoint, whole } from "./shard";
import type { RowStore } from "./store";
import type { AnySweepRow, Shard, SweepHeader } from "./types";

/** Milliseconds of finished rows that a power cut may cost. A killed process costs none. */
const syncInterval = 5000;

/** Appends to a sweep file. The only bytes that it ever removes are those of a torn last line. */
export class SweepWriter extends SweepReader implements RowStore {
  private unlock = (): void => {};
  private lastSync = Date.now();

  /** `headerFor` is given the file's seed, if it has one, and gives the header that the file must have. */
  static async open(path: string, headerFor: (seed?: number) => SweepHeader): Promise<[SweepWriter, SweepHeader]> {
    if (typeof path !== "string" || path === "") invalid("out", "a file's path", path);
    if (/\.csv$/i.test(path)) {
      throw new UsageError(`--out is for the sweep file, which is JSON Lines. For CSV, add --format csv > ${path}.`);
    }
    const writer = new SweepWriter(path, openSweepFile(path, "a+"));
    try {
      writer.unlock = await lockFile(writer.descriptor, path);
      writer.scan();
      return [writer, writer.begin(headerFor(writer.header?.seed))];
    } catch (error) {
      writer.close();
      throw error;
    }
  }

  add(row: AnySweepRow): void {
    const start = this.intact.end;
    this.append(`${JSON.stringify(row)}\n`);
    this.note(row.point, start, this.intact.end);
    if (Date.now() - this.lastSync > syncInterval) {
      this.attempt(() => fdatasyncSync(this.descriptor));
      this.lastSync = Date.now();
    }
  }

  override close(): void {
    this.unlock();
    // A network file system may report a full disk only now.
    this.attempt(() => super.close());
  }

  private begin(expected: SweepHeader): SweepHeader {
    const found = this.header;
    const reasons = found ? [...differences(found, expected), ...shardDifference(found.shard, expected.shard)] : [];
    if (reasons.length > 0) {
      throw new UsageError(
        `${this.path} belongs to another sweep: it has ${reasons.join(", and ")}. It was left as it is. ` +
          "Repeat that sweep's command to resume it, or give --out another file.",
      );
    }
    if (fstatSync(this.descriptor).size > this.intact.end) {
      this.attempt(() => ftruncateSync(this.descriptor, this.intact.end));
    }
    if (!found) this.append(`${JSON.stringify(expected)}\n`);
    if (!this.intact.ended) this.append("\n");
    return (this.header = found ?? expected);
  }

  private append(text: string): void {
    const { size, nlink } = fstatSync(this.descriptor);
    if (size !== this.intact.end || nlink === 0) {
      throw new RunError(`Another process has ${nlink === 0 ? "removed" : "changed"} ${this.path}, so this one stops.`);
    }
    const bytes = Buffer.from(text);
    this.attempt(() => {
      for (let done = 0; done < bytes.length;) done += writeSync(this.descriptor, bytes, done);
    });
    this.intact = { end: size + bytes.length, ended: true };
  }

  private attempt(write: () => void): void {
    try {
      write();
    } catch (error) {
      throw new RunError(
        `Cannot write ${this.path}: ${fileProblem(error)}. The rows written so far are kept, and the same command resumes.`,
      );
    }
  }
}

function shardDifference(found: Shard = whole, expected: Shard = whole): string[] {
  if (found.count === expected.count && firstPoint(found) === firstPoint(expected)) return [];
  const show = (shard: Shard): string => (shard.count === 1 ? "every point" : `shard ${shard.index}/${shard.count}`);
  return [`${show(found)} in place of ${show(expected)}`];
}
