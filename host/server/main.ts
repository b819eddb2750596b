// The child process of the Python package. Its arguments are two pipes, for input and output, and the client's process id.
import { endNow, Pipes } from "./frames";
import { endWith } from "./parent-watch";
import { Server } from "./server";

/** For the build, which runs a program to fill the code cache. */
export { compile } from "../index";

export function main(words: readonly string[]): void {
  const [input, output, client] = words.map(Number);

  // SIGINT is meant for the call that is running, if there still is one. With no listener, SIGUSR1 opens Node's debugger.
  for (const signal of ["SIGINT", "SIGUSR1"]) process.on(signal, () => {});
  process.on("uncaughtException", (error) => {
    console.error(error);
    endNow();
  });

  endWith(client);
  void new Server(new Pipes(input, output)).serve();
}
