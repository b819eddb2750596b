// The kinds of benchmark row. Each builds a function from the run's settings to a result, which has `times` (ours
// beside another's), `memory` (peaks beside their bound) or `curves` (seconds against qubits).
import { totalmem } from "node:os";
import { fidelity, requireAgreement, sameDistribution, totalOf } from "./agreement.mjs";
import { fastest, runOnce, runPeer } from "./peers.mjs";
import {
  entryOf,
  ketvm,
  runArguments,
  sliceOfState,
  timeAndWeigh,
  timeKetvm,
  timeNode,
  workloadPath,
} from "./processes.mjs";

const pythonPeers = ["qdk", "qsim", "qulacs", "aer"];
const once = { minSamples: 1, maxTime: 0.001 };

/** The instance that a row times, and the one on which peers choose their settings. */
function instancesOf(row, { quick, threads }) {
  const { workload, flags } = row;
  const args = quick ? (row.quick ?? row.args) : row.args;
  const shots = quick ? Math.min(row.shots ?? 1, 2000) : (row.shots ?? 1);
  const label = [`${workload} \`${entryOf(args)}\``, shots > 1 && `${shots.toLocaleString("en")} shots`];
  if (flags) label.push(`\`${flags.join(" ")}\``);
  return {
    label: label.filter(Boolean).join(", "),
    full: { workload, args, shots, threads, flags },
    tune: { workload, args: quick ? args : (row.tune ?? args) },
    timing: quick ? once : undefined,
  };
}

function compared(label, ours, peer, { seconds, setting, atLeast }, target) {
  return { label, ours: ours.seconds, against: peer, setting, theirs: seconds, atLeast, target };
}

/** The peer's fastest setting among those whose distribution is ours on the row's `check` instance. */
function checkedSetting(peer, row, tune, threads) {
  if (!row.check) return fastest(peer, [tune], { threads, limit: 10 });
  const check = { workload: row.workload, ...row.check };
  const { counts } = JSON.parse(ketvm(...runArguments({ ...check, shots: 100_000, threads })));
  return fastest(peer, [check, tune], { threads, limit: 10 }, ([run]) => sameDistribution(counts, run.counts));
}

function scaled(run, shots, wanted) {
  if (shots === wanted) return run;
  const setting = `${run.setting}; scaled from ${shots.toLocaleString("en")} shots`;
  return { ...run, setting, seconds: (run.seconds * wanted) / shots };
}

export const startUpRow = (row) => async (settings) => {
  const { label, full } = instancesOf(row, settings);
  const ours = await timeKetvm(["run", workloadPath(row.workload), "--entry", entryOf(full.args)]);
  return { times: [compared(label, ours, "`node -e 0`", await timeNode(["-e", "0"]), row.target)] };
};

/** A whole program beside the peers that run it. Their shot rate is measured on about two seconds' worth of shots. */
export const programRow = (row) => async (settings) => {
  const { label, full, tune, timing } = instancesOf(row, settings);
  const ours = await timeKetvm(runArguments(full), timing);
  const trialShots = Math.min(full.shots, 5000);
  const peers = Object.keys(row.targets).filter((peer) => settings.peers || !pythonPeers.includes(peer));
  const times = peers.map((peer) => {
    const { setting, runs } = checkedSetting(peer, row, { ...tune, shots: trialShots }, settings.threads);
    const shots = Math.min(full.shots, Math.max(trialShots, Math.round((2 * trialShots) / runs.at(-1).seconds)));
    const theirs = runOnce(peer, { ...full, shots }, setting, settings);
    if (row.certain && !theirs.atLeast) {
      requireAgreement(Object.keys(theirs.counts)[0] in JSON.parse(ours.stdout).counts, peer, "the value");
    }
    return compared(label, ours, peer, scaled(theirs, shots, full.shots), row.targets[peer]);
  });
  return { times };
};

function memoryOf(label, qubits, precision, { peak }) {
  return { label, peak, bound: 1.1 * 2 ** qubits * (precision === "double" ? 16 : 8) + 150e6 };
}

function requireSameState(slice, precision, peer, { amplitudes }) {
  const theirs = Object.keys(slice).map((label) => amplitudes[label]);
  const tolerance = peer === "qsim" || precision === "single" ? 1e-6 : 1e-12;
  requireAgreement(1 - fidelity(Object.values(slice), theirs) < tolerance, peer, "the state");
}

/** One shot of a large dense state in both precisions, beside the state-vector simulators. */
export const denseRow = (row) => async (settings) => {
  const { label, full, tune, timing } = instancesOf(row, settings);
  const ours = {};
  for (const precision of ["double", "single"]) {
    const instance = { ...full, flags: ["--precision", precision] };
    const timed = await timeAndWeigh(runArguments(instance), timing);
    ours[precision] = { ...timed, label: `${label}, ${precision}`, slice: sliceOfState(instance) };
  }
  const labels = Object.values(ours).flatMap(({ slice }) => Object.keys(slice));
  const memory = Object.entries(ours).map(([precision, run]) => memoryOf(run.label, labels[0].length, precision, run));
  if (!settings.peers)
    return { times: Object.values(ours).map((run) => ({ label: run.label, ours: run.seconds })), memory };

  const run = (peer) => {
    // qsim is quick enough to try every fusion size on the instance itself, and its best one twice.
    const { setting, runs } = fastest(peer, [peer === "qsim" ? full : tune], { threads: settings.threads, race: true });
    const theirs = runOnce(peer, { ...full, labels }, setting, settings);
    if (peer === "qsim") theirs.seconds = Math.min(theirs.seconds, runs[0].seconds);
    if (!theirs.atLeast) {
      for (const [precision, { slice }] of Object.entries(ours)) requireSameState(slice, precision, peer, theirs);
    } else {
      // A run that was cut short has no state to show, so the smaller instance stands in.
      const slice = sliceOfState({ ...tune, threads: settings.threads });
      const smaller = runOnce(peer, { ...tune, labels: Object.keys(slice) }, setting, { threads: settings.threads });
      requireSameState(slice, "double", peer, smaller);
    }
    return theirs;
  };
  const qsim = run("qsim");
  const times = [
    ...Object.entries(ours).map(([precision, own]) => compared(own.label, own, "qsim", qsim, row.qsim[precision])),
    ...["qulacs", "aer"].map((peer) => compared(ours.double.label, ours.double, peer, run(peer), { faster: 3 })),
  ];
  return { times, memory };
};

export const memoryRow = (row) => async (settings) => {
  const { label, full } = instancesOf(row, settings);
  const [qubits] = full.args;
  if (totalmem() < 1.25 * 16 * 2 ** qubits) return { skipped: "this machine has too little memory" };
  return { memory: [memoryOf(`${label}, double`, qubits, "double", await timeAndWeigh(runArguments(full), once))] };
};

/** Many shots of a circuit that is measured at its end, beside one shot. */
export const sharedShotsRow = (row) => async (settings) => {
  const { label, full, tune, timing } = instancesOf(row, settings);
  const many = await timeKetvm(runArguments(full), timing);
  const one = await timeKetvm(runArguments({ ...full, shots: 1 }), timing);
  const times = [compared(label, many, "ketvm, one shot", one, row.target)];
  for (const peer of settings.peers ? ["aer", "qdk"] : []) {
    // The QDK simulates every shot afresh, so one shot gives a bound that is quick to measure.
    const shots = peer === "qdk" ? 1 : full.shots;
    const { setting } = checkedSetting(peer, row, { ...tune, shots }, settings.threads);
    const theirs = runOnce(peer, { ...full, shots }, setting, { ...settings, limit: Math.min(settings.limit, 20) });
    times.push(compared(label, many, peer === "qdk" ? "qdk, one shot" : peer, theirs));
  }
  return { times };
};

/** A sweep of the Ising model's field: on two threads beside one, and beside Aer's parameter binding. */
export const sweepRow = (row) => async (settings) => {
  const points = settings.quick ? row.quickPoints : row.points;
  const label = `${points.toLocaleString("en")} points of ising \`Main(3, 4, 5, field)\`, ${row.shots.toLocaleString("en")} shots each`;
  const fixed = ["rows=3", "columns=4", "steps=5"].flatMap((argument) => ["--arg", argument]);
  const grid = ["--grid", `field=${2 / points}..${2 / points}..2.0`];
  const sweep = (threads) => {
    const options = ["--shots", row.shots, "--seed", 1, "--threads", threads, "--format", "json"].map(String);
    return timeKetvm(
      ["sweep", workloadPath("ising"), ...fixed, ...grid, ...options],
      settings.quick ? once : undefined,
    );
  };
  const two = await sweep(2);
  const times = [compared(`${label}, two threads`, two, "ketvm, one thread", await sweep(1), row.twoThreads)];
  if (settings.peers && row.aer) {
    const ours = settings.threads === 2 ? two : await sweep(settings.threads);
    const { rows } = JSON.parse(ours.stdout);
    const scales = rows.map(({ args }) => args.field);
    const instance = { workload: "ising", args: [3, 4, 5, "1.0"], shots: row.shots, scales };
    const { setting } = fastest("aer", [{ ...instance, scales: scales.slice(-100) }], { threads: settings.threads });
    const theirs = runOnce("aer", instance, setting, { threads: settings.threads });
    const agrees = (counts, point) => totalOf(counts) === row.shots && sameDistribution(rows[point].counts, counts);
    requireAgreement(theirs.pointCounts.every(agrees), "aer", "the counts");
    times.push(compared(label, ours, "aer", theirs, row.aer));
  }
  return { times };
};

/** Time against qubits. Each curve ends at the first size that takes its simulator over two seconds. */
export const chartRow = (row) => async (settings) => {
  const enough = 2;
  const sizes = settings.quick ? row.quick : row.qubits;
  const instances = sizes.map((qubits) => ({ workload: row.workload, args: [qubits, row.depth] }));
  const curves = [];
  for (const precision of ["double", "single"]) {
    for (const instance of instances) {
      const args = runArguments({ ...instance, threads: settings.threads, flags: ["--precision", precision] });
      const { seconds } = await timeKetvm(args, once);
      curves.push({ simulator: `ketvm, ${precision}`, qubits: instance.args[0], seconds });
      if (seconds > enough) break;
    }
  }
  for (const peer of ["qsharp-lang", ...(settings.peers ? pythonPeers : [])]) {
    const tried = runPeer(peer, instances, { threads: settings.threads, enough: enough / 2, limit: 10 });
    sizes.forEach((qubits, index) => {
      const seconds = Math.min(...tried.map(({ runs }) => runs[index]?.seconds ?? Infinity));
      if (seconds < Infinity) curves.push({ simulator: peer, qubits, seconds });
    });
  }
  return { curves };
};
