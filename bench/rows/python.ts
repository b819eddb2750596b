// The Python package of this checkout: a small call, the first result, and samples as a NumPy array. Each is timed inside
// a new interpreter, so all include the start of Node.js but for the first.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { requireAgreement } from "../agreement";
import { benchPath, checkout, entryOf, labelOf, sized, workloadPath } from "../instances";
import { timeKetvm } from "../processes";
import { type Comparison, type Group, type Measurement, type Outcome, peerTitles, type Settings } from "../types";

interface Printed {
  readonly seconds: number;
  readonly ones?: number;
}

const bell = join(checkout, "examples", "bell.qs");

/** The median run. An untimed one comes first, which leaves Python's bytecode as an install does. */
function timePython(args: readonly (string | number)[], { python, limit, quick }: Settings): Printed {
  const env = { ...process.env, PYTHONPATH: join(checkout, "python", "src"), PYTHONDONTWRITEBYTECODE: "" };
  const words = [benchPath("children/python_calls.py"), ...args.map(String)];
  const [, ...runs] = Array.from({ length: quick ? 2 : 6 }, () => {
    const options = { env, encoding: "utf8", timeout: 1000 * limit } as const;
    const { status, error, stdout, stderr } = spawnSync(python || "python3", words, options);
    if (status !== 0) throw new Error(`Python failed: ${error?.message ?? stderr.trim().split("\n").at(-1)}`);
    return JSON.parse(stdout) as Printed;
  });
  return runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

async function measureSmallCall(settings: Settings): Promise<Outcome> {
  const ours = timePython(["small_calls", bell], settings);
  const comparisons: Comparison[] = [{ against: "A millisecond", seconds: 1e-3, target: { kind: "time", times: 1 } }];
  return { measurements: [{ label: "one `run` of bell.qs, over the first 1,000", ours, comparisons }] };
}

async function measureFirstResult(settings: Settings): Promise<Outcome> {
  const time = (module: string): Printed => timePython(["first_result", bell, module], settings);
  const comparisons: Comparison[] = settings.peers.includes("qdk")
    ? [{ against: peerTitles.qdk, ...time("qdk.qsharp"), target: { kind: "time", times: 1 } }]
    : [];
  const measurement = (module: string): Measurement => ({
    label: `from \`import ${module}\` to the first result`,
    ours: time(module),
    comparisons,
  });
  return { measurements: ["ketvm", "ketvm.qsharp"].map(measurement) };
}

function onesIn(bytes: Buffer, format: string): number {
  let ones = 0;
  for (const byte of bytes) {
    if (format === "01") ones += Number(byte === 0x31);
    else for (let rest = byte; rest !== 0; rest &= rest - 1) ones++;
  }
  return ones;
}

/** A bool for each bit stands beside the command's text, and packed rows beside its bytes. */
async function measureSamples(settings: Settings): Promise<Outcome> {
  if (!settings.python) return { problem: "needs NumPy: add --peers or --python" };
  const instance = sized({ workload: "detectors", args: [7, 7, 0.001], shots: 1e6 }, settings);
  const [path, entry, shots = 1] = [workloadPath(instance.workload), entryOf(instance.args), instance.shots];
  const measurements: Measurement[] = [];
  for (const [format, form] of Object.entries({ b8: "packed", "01": "bools" })) {
    const options = [
      "--entry",
      entry,
      "--shots",
      shots,
      "--seed",
      1,
      "--threads",
      settings.threads,
      "--format",
      format,
    ];
    const command = ["sample", path, "--detectors", ...options.map(String)];
    const { stdout } = await timeKetvm(command, { ...settings, against: undefined }, { once: true });
    const { seconds } = await timeKetvm(command, { ...settings, against: undefined }, { discard: true });
    const ours = timePython(["samples", path, entry, shots, settings.threads, format], settings);
    requireAgreement(ours.ones === onesIn(stdout, format), "the command line", "the bits");
    const target = { kind: "time", times: 1.2 } as const;
    const comparisons = [{ against: `ketvm sample --format ${format}`, seconds, target }];
    measurements.push({ label: labelOf(instance, form), ours: { seconds: ours.seconds }, comparisons });
  }
  return { measurements };
}

export const python: Group = {
  name: "python",
  title: "The Python package",
  rows: [
    { name: "python-call", measure: measureSmallCall },
    { name: "python-start", measure: measureFirstResult },
    { name: "python-samples", measure: measureSamples },
  ],
};
