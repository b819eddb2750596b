// The two pipes to the Python package. A frame is a count of parts and the length of each, as 32-bit numbers in the
// machine's byte order, and then the parts. The first part is JSON, and the others are raw bytes.
import { read, readSync, writeSync } from "node:fs";

export type Frame = readonly Uint8Array[];

/** Smaller frames go out in one write, so that the reader wakes once. */
const joinedBytes = 1 << 16;
/** Node takes no more in one read or write. */
const longestTransfer = 2 ** 30;

export class Pipes {
  constructor(
    private readonly input: number,
    private readonly output: number,
  ) {}

  /** Holds up the event loop until a frame has come. */
  readNow(count = new Uint32Array(1), filled = 0): Frame {
    this.fill(count, filled);
    return Array.from(this.fill(new Uint32Array(count[0])), (length) => this.fill(new Uint8Array(length)));
  }

  /** Lets timers and threads go on until a frame begins. */
  async read(): Promise<Frame> {
    const count = new Uint32Array(1);
    const filled = await new Promise<number>((resolve) =>
      read(this.input, count, 0, count.byteLength, null, (error, length) => resolve(error ? 0 : length)),
    );
    return this.readNow(count, filled);
  }

  write(frame: Frame): void {
    const lengths = Uint32Array.of(frame.length, ...frame.map((part) => part.length));
    const pieces = [new Uint8Array(lengths.buffer), ...frame];
    const isSmall = lengths.reduce((sum, length) => sum + length) < joinedBytes;
    for (const piece of isSmall ? [Buffer.concat(pieces)] : pieces) this.writeBytes(piece);
  }

  writeBytes(bytes: Uint8Array): void {
    transferAll(bytes.length, 0, (start, length) => writeSync(this.output, bytes, start, length));
  }

  private fill<View extends NodeJS.ArrayBufferView>(view: View, filled = 0): View {
    transferAll(view.byteLength, filled, (start, length) => readSync(this.input, view, start, length, null));
    return view;
  }
}

/** Ends the process once the other side has gone. */
function transferAll(total: number, start: number, transfer: (start: number, length: number) => number): void {
  for (let done = start; done < total;) {
    try {
      const length = transfer(done, Math.min(total - done, longestTransfer));
      if (length === 0) endNow();
      done += length;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EINTR") endNow();
    }
  }
}

/** `process.exit` would wait for threads that are inside the addon. */
export function endNow(): void {
  process.kill(process.pid, "SIGKILL");
}
