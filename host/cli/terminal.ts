// Writes block, so that messages appear while the VM computes and a slow reader holds the run back.
import { writeSync } from "node:fs";
import { fileProblem, RunError } from "../errors";
import { late } from "../late";
import { now } from "../run/stop-flag";
import type { Progress } from "../types";

/** The reader of standard output has gone, as after `| head`. */
export class ClosedPipe extends Error {}

const stdout = 1;
const stderr = 2;
const chunkLength = 2 ** 16;

let progressShown = false;

function write(descriptor: number, text: string | Buffer): void {
  if (progressShown) {
    progressShown = false;
    writeStatus("\r\x1b[K");
  }
  if (process.platform === "win32" && late("node:tty").isatty(descriptor)) {
    // The console takes UTF-16, which only the stream converts to.
    (descriptor === stdout ? process.stdout : process.stderr).write(text);
    return;
  }
  const bytes = typeof text === "string" ? Buffer.from(text) : text;
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      // The pipe is full, and another process has made it non-blocking.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

function writeStatus(text: string): void {
  try {
    write(stderr, text);
  } catch {
    // The results matter more than a diagnostic that nobody can read.
  }
}

export function print(text: string | Buffer): void {
  try {
    write(stdout, text);
  } catch (error) {
    if (["EPIPE", "ECONNRESET", "EOF"].includes((error as NodeJS.ErrnoException).code ?? "")) throw new ClosedPipe();
    throw new RunError(`Cannot write the output: ${fileProblem(error)}.`);
  }
}

export function printLines(lines: Iterable<string>): void {
  printPieces(lines, "\n");
}

export function printPieces(pieces: Iterable<string>, ending = ""): void {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece + ending;
    if (chunk.length >= chunkLength) {
      print(chunk);
      chunk = "";
    }
  }
  print(chunk);
}

export function warn(line: string): void {
  writeStatus(`${line}\n`);
}

/** Rate, errors and time left, on one line of a terminal. Any other output replaces it. */
export class ProgressLine {
  private nextDraw = now() + 500;
  /** The rate counts from the first update, since resumed work starts with some done. */
  private first: { readonly work: number; readonly time: number } | undefined;

  /** `maxErrors` is for a run that they end. */
  constructor(
    private readonly unit: string,
    private readonly maxErrors?: number,
  ) {}

  update({ done, total, errors, underWay = 0 }: Progress & { errors?: number; underWay?: number }): void {
    const [time, work] = [now(), done + underWay];
    this.first ??= { work, time };
    if (time < this.nextDraw || work <= this.first.work || !late("node:tty").isatty(stderr)) return;
    this.nextDraw = time + 100;
    const rate = (1000 * (work - this.first.work)) / (time - this.first.time);
    const speed = rate < 10 ? rate.toPrecision(2) : Math.round(rate);
    const end = errors && this.maxErrors ? Math.min(total, (work * this.maxErrors) / errors) : total;
    const seen = errors === undefined ? "" : `${errors}${this.maxErrors ? `/${this.maxErrors}` : ""} errors, `;
    writeStatus(`${done}/${total} ${this.unit}, ${seen}${speed}/s, ${duration(Math.max(0, end - work) / rate)} left`);
    progressShown = true;
  }

  clear(): void {
    writeStatus("");
  }
}

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
