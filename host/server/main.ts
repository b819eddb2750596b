// The child process of the Python package: `server.js INPUT OUTPUT CLIENT`, with two pipes and the client's process id.
import { endNow, Pipes } from "./frames";
import { endWith } from "./parent-watch";
import { Server } from "./server";

const [input, output, client] = process.argv.slice(2).map(Number);

// SIGINT is meant for the call that is running, if there still is one. With no listener, SIGUSR1 opens Node's debugger.
for (const signal of ["SIGINT", "SIGUSR1"]) process.on(signal, () => {});
process.on("uncaughtException", (error) => {
  console.error(error);
  endNow();
});

endWith(client);
void new Server(new Pipes(input, output)).serve();
