// Writes a sweep file, so that a crash at any moment loses no row.
//
// Rows are appended, and a later row for a point supersedes an earlier one that was not final. The only bytes that are
// ever cut off are those of a torn last line. To change the header, or to drop superseded rows, a whole new file is
// written beside the old one, and then takes its name.
import {
  closeSync,
  fchmodSync,
  fdatasyncSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileProblem, RunError, UsageError } from "../errors";
import { invalid } from "../options";
import { jsonText } from "../render/json";
import { extendedRows, obstaclesToGrowth } from "./extend";
import { checkBuilds, differences, versionFor } from "./format";
import { lockFile } from "./lock";
import type { PointSet } from "./points";
import { openSweepFile, SweepReader } from "./reader";
import { firstPoint, shardSize, whole } from "./shard";
import { type RowStore, standingOf } from "./store";
import type { AnySweepOptions, Row, Shard, SweepHeader } from "./types";

/** Milliseconds of finished rows that a power cut may cost. A killed process costs none. */
const syncInterval = 5000;

/** The sweep that is to be written. */
export interface Expected {
  /** It is given the file's seed, if there is one. */
  headerFor(resumedSeed?: number): SweepHeader;
  /** A merge has none, and cannot extend a file. */
  readonly points?: PointSet;
}

type OpenOptions = Pick<AnySweepOptions, "extend" | "mixBuilds" | "onNotice">;

export class SweepWriter extends SweepReader implements RowStore {
  declare header: SweepHeader;
  private unlock = (): void => {};
  private lastSync = Date.now();

  static async open(path: string, expected: Expected, options: OpenOptions): Promise<SweepWriter> {
    if (typeof path !== "string" || path === "") invalid("out", "a file's path", path);
    if (/\.csv$/i.test(path)) {
      throw new UsageError(`--out is for the sweep file, which is JSON Lines. For CSV, add --format csv > ${path}.`);
    }
    const writer = new SweepWriter(path, openSweepFile(path, "a+"));
    let opened: SweepWriter | undefined;
    try {
      writer.unlock = await lockFile(writer.descriptor, path);
      writer.scan();
      return (opened = await writer.begin(expected, options));
    } finally {
      if (opened !== writer) writer.close();
    }
  }

  add(row: Row): void {
    if (standingOf(row) < this.standing(row.point)) return;
    const start = this.intact.end;
    this.append(`${jsonText(row)}\n`);
    this.note(row, start, this.intact.end);
    if (Date.now() - this.lastSync > syncInterval) {
      this.attempt(() => fdatasyncSync(this.descriptor));
      this.lastSync = Date.now();
    }
  }

  /** Leaves one row for each point, under the lowest version that can hold them. */
  async finish(): Promise<void> {
    const version = this.header.version === 1 || this.holdsOnlyPlainRows() ? versionFor(this.header) : 2;
    if (this.superseded === 0 && version === this.header.version) return;
    try {
      (await this.replaced({ ...this.header, version }, this.rows())).close();
    } catch (error) {
      // The file is sound as it is, and there may be no room for a copy.
      if (!(error instanceof RunError)) throw error;
    }
  }

  override close(): void {
    this.unlock();
    // A network file system may report a full disk only now.
    this.attempt(() => super.close());
  }

  private async begin({ headerFor, points }: Expected, options: OpenOptions): Promise<SweepWriter> {
    const found = this.header as SweepHeader | undefined;
    const expected = headerFor(found?.seed);
    if (found) {
      const otherShard = shardDifference(found.shard, expected.shard);
      const reasons = [...differences(found, expected), ...otherShard];
      const obstacles = [...obstaclesToGrowth(found, expected), ...otherShard];
      if (reasons.length > 0 && options.extend && points) {
        const refuse = (reason: string): never => {
          throw new UsageError(`${this.path} cannot be extended: it has ${reason}. It was left as it is.`);
        };
        if (obstacles.length > 0) refuse(obstacles.join(", and "));
        checkBuilds([this.path, found], ["this sweep", expected], options);
        const header = { ...expected, version: 2, ketvm: found.ketvm, build: found.build } as const;
        return this.replaced(header, extendedRows(this, [found, header], points, refuse));
      }
      if (reasons.length > 0) {
        throw new UsageError(
          `${this.path} belongs to another sweep: it has ${reasons.join(", and ")}. It was left as it is. ` +
            "Repeat that sweep's command to resume it, or give --out another file." +
            (points && obstacles.length === 0 ? " To let that sweep grow, add --extend." : ""),
        );
      }
      const complete = this.size === shardSize(found.shard ?? whole, found.points);
      if (!complete) checkBuilds([this.path, found], ["this sweep", expected], options);
    }
    if (fstatSync(this.descriptor).size > this.intact.end) {
      this.attempt(() => ftruncateSync(this.descriptor, this.intact.end));
      this.scanned = this.intact.end;
    }
    if (!found) this.writeHeader(expected);
    if (!this.intact.ended) this.append("\n");
    // A merge may bring unfinished rows.
    if (this.header.version >= expected.version) return this;
    return this.replaced({ ...this.header, version: expected.version }, this.rows());
  }

  private *rows(): Generator<Row> {
    for (const point of this.points()) yield* this.copies(point);
  }

  /** Puts a file with these rows in the place of this one, all at once or not at all, and gives its writer. */
  private async replaced(header: SweepHeader, rows: Iterable<Row>): Promise<SweepWriter> {
    const target = this.attempt(() => realpathSync(this.path));
    const draft = join(dirname(target), `.${basename(target)}.ketvm-draft`);
    this.attempt(() => rmSync(draft, { force: true }));
    const descriptor = this.attempt(() => openSync(draft, "ax+"));
    const next = new SweepWriter(this.path, descriptor);
    try {
      next.unlock = await lockFile(descriptor, this.path);
      next.writeHeader(header);
      for (const row of rows) next.add(row);
      this.attempt(() => fchmodSync(descriptor, fstatSync(this.descriptor).mode));
      this.attempt(() => fdatasyncSync(descriptor));
      this.requireUnchanged(this.scanned);
      this.attempt(() => renameSync(draft, target));
    } catch (error) {
      rmSync(draft, { force: true });
      next.close();
      throw error;
    }
    syncFolder(dirname(target));
    return next;
  }

  private writeHeader(header: SweepHeader): void {
    this.append(`${jsonText(header)}\n`);
    this.header = header;
  }

  private append(text: string): void {
    this.requireUnchanged(this.intact.end);
    const bytes = Buffer.from(text);
    this.attempt(() => {
      for (let done = 0; done < bytes.length;) done += writeSync(this.descriptor, bytes, done);
    });
    this.intact = { end: (this.scanned = this.intact.end + bytes.length), ended: true };
  }

  private requireUnchanged(knownSize: number): void {
    const { size, nlink } = fstatSync(this.descriptor);
    if (size !== knownSize || nlink === 0) {
      throw new RunError(`Another process has ${nlink === 0 ? "removed" : "changed"} ${this.path}, so this one stops.`);
    }
  }

  private attempt<Result>(write: () => Result): Result {
    try {
      return write();
    } catch (error) {
      throw new RunError(
        `Cannot write ${this.path}: ${fileProblem(error)}. The rows written so far are kept, and the same command resumes.`,
      );
    }
  }
}

/** Makes a new name outlast a power cut, so that the rows written under it do too. */
function syncFolder(path: string): void {
  try {
    const descriptor = openSync(path, "r");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Not every system can. The old file is then the worst that is left.
  }
}

function shardDifference(found: Shard = whole, expected: Shard = whole): string[] {
  if (found.count === expected.count && firstPoint(found) === firstPoint(expected)) return [];
  const show = (shard: Shard): string => (shard.count === 1 ? "every point" : `shard ${shard.index}/${shard.count}`);
  return [`${show(found)} in place of ${show(expected)}`];
}
