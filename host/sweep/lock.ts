import { fstatSync } from "node:fs";
import { createServer } from "node:net";
import { UsageError } from "../errors";

/** Local socket names that belong to no file, and so vanish with their process even after kill -9. */
const namespaces: Partial<Record<NodeJS.Platform, string>> = { linux: "\0", win32: "\\\\.\\pipe\\" };
/** Node 20 fills a socket's address up to this length with zeros, and Node 22 does not. A full one suits both. */
const addressLength = 108;

/**
 * Keeps this machine's other sweeps off an open file, and gives the function that lets them back. Node has no flock,
 * and a lock file would outlive a crash. Where this lock does not reach, the writer notices that the file has grown.
 */
export function lockFile(descriptor: number, path: string): Promise<() => void> {
  const namespace = namespaces[process.platform];
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  const server = createServer((socket) => socket.destroy()).unref();
  const release = (): void => void server.close();
  return new Promise((resolve, reject) => {
    if (namespace === undefined) return resolve(release);
    server.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code === "EADDRINUSE") reject(new UsageError(`Another sweep is writing to ${path}.`));
      else resolve(release);
    });
    const name = `${namespace}ketvm-sweep-${dev}-${ino}`;
    server.listen({ path: namespace === "\0" ? name.padEnd(addressLength, "\0") : name, exclusive: true }, () =>
      resolve(release),
    );
  });
}
