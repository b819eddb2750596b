#!/usr/bin/env node
// Starts the bundled command line from V8's code cache, which saves parsing and compiling it at every start.
"use strict";
const { existsSync, readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const dist = join(__dirname, "..", "dist");
const cachePath = (name) => join(dist, `${name}.cache`);

/** Runs a bundle, from its cache if there is one. V8 ignores a cache that another version of it made. */
function load(name) {
  const filename = join(dist, `${name}.js`);
  const cachedData = existsSync(cachePath(name)) ? readFileSync(cachePath(name)) : undefined;
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  // A cached script cannot use import() itself.
  const bundle = script.runInThisContext()(require, (name) => import(name), dist);
  return { bundle, script };
}

if (require.main !== module) {
  module.exports = { load, cachePath };
} else if (!existsSync(dist)) {
  console.error(`ketvm: this copy is not built yet. Run 'npm install' in ${join(__dirname, "..")}.`);
  process.exitCode = 2;
} else {
  // Schedulers send this one as a warning. With no listener, Node takes it as the order to open its debugger on a port.
  process.on("SIGUSR1", () => {});
  const cli = load("cli").bundle;
  process.on("uncaughtException", (error) => process.exit(cli.report(error)));
  cli.main(process.argv.slice(2)).then((code) => process.exit(code));
}
