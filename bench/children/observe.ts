// Calls `observe` again and again, as a variational loop does, and prints the median call's time and its result.
import { join } from "node:path";

export interface Observed {
  readonly seconds: number;
  readonly value: number;
  readonly gradient: readonly number[];
}

interface Api {
  compile(path: string): Promise<{ observe(options: object): Promise<Omit<Observed, "seconds">> }>;
}

async function main(path: string, options: object, seconds: number): Promise<void> {
  const { compile } = (await import(join(__dirname, "../../dist/index.js"))) as Api;
  const program = await compile(path);
  const calls: Observed[] = [];
  const end = performance.now() + 1000 * seconds;
  while (calls.length < 3 || performance.now() < end) {
    const start = performance.now();
    const { value, gradient } = await program.observe(options);
    calls.push({ seconds: (performance.now() - start) / 1000, value, gradient: Array.from(gradient) });
  }
  console.log(JSON.stringify(calls.toSorted((a, b) => a.seconds - b.seconds)[calls.length >> 1]));
}

const [path, options, seconds] = process.argv.slice(2);
main(path, JSON.parse(options), Number(seconds)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
