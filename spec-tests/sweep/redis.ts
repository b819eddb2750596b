import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { launch, scratch, until } from "./support";

const succeeds = (command, ...args) => spawnSync(command, args, { stdio: "ignore", timeout: 300_000 }).status === 0;

/** Whether there is a redis-server, after installing Debian's where this user may. */
export function ensureRedis() {
  const present = () => succeeds("redis-server", "--version");
  if (!present() && process.getuid?.() === 0 && succeeds("apt-get", "--version")) {
    succeeds("apt-get", "update");
    succeeds("apt-get", "-o", "DPkg::Lock::Timeout=120", "install", "--yes", "--no-install-recommends", "redis-server");
  }
  return present();
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export const password = "s3cret/Pw#";

/** A server on loopback that saves nothing, so that a restart loses all that it held. */
export async function startRedis(t) {
  const port = await freePort();
  const settings = { port, bind: "127.0.0.1", save: "", requirepass: password, dir: scratch(t)("") };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)]);
  // Older servers always take DEBUG, and do not know the setting.
  if (!/v=[1-6]\./.test(String(spawnSync("redis-server", ["--version"]).stdout)))
    args.push("--enable-debug-command", "local");
  let server;
  const redis = {
    url: `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`,
    /** With further settings, it does not wait until the server has loaded its data. */
    async start(...extra) {
      server = launch(t, "redis-server", [...args, ...extra]);
      await until(() => (extra.length > 0 ? /initialized/i : /ready to accept/i).test(server.printed.stdout));
    },
    async kill() {
      server.child.kill("SIGKILL");
      await server.exited;
    },
  };
  await redis.start();
  return redis;
}
