// Node's own modules cost a millisecond or more each to load, so those that few runs need are loaded on first use.

interface LateModules {
  "node:tty": typeof import("node:tty");
  "node:v8": typeof import("node:v8");
  "node:worker_threads": typeof import("node:worker_threads");
}

export function late<Name extends keyof LateModules>(name: Name): LateModules[Name] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(name) as LateModules[Name];
}
