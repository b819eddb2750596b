// Time against qubits, for the chart. Each curve ends at the first size that takes its simulator over two seconds.
import { runArguments } from "../instances";
import { runPeer } from "../peers";
import { timeKetvm } from "../processes";
import { type CurvePoint, type Group, type Outcome, type Peer, peerTitles, type Settings } from "../types";

const enough = 2;
const peers: readonly Peer[] = ["qsharp-lang", "qdk", "qsim", "qulacs", "aer"];

async function measureCurves(settings: Settings): Promise<Outcome> {
  const sizes = settings.quick ? [8, 10, 12] : [12, 14, 16, 18, 20, 22, 24, 26];
  const instances = sizes.map((qubits) => ({ workload: "pairs", args: [qubits, 16] }));
  const curves: CurvePoint[] = [];
  for (const precision of ["double", "single"]) {
    for (const instance of instances) {
      const args = runArguments({ ...instance, flags: ["--precision", precision] }, settings.threads);
      const { seconds } = await timeKetvm(args, { ...settings, against: undefined }, { once: true });
      curves.push({ simulator: `ketvm, ${precision}`, qubits: instance.args[0], seconds });
      if (seconds > enough) break;
    }
  }
  for (const peer of peers.filter((each) => settings.peers.includes(each))) {
    const trials = runPeer(peer, instances, { ...settings, limit: 10 }, { enough: enough / 2 });
    sizes.forEach((qubits, index) => {
      const seconds = Math.min(...trials.map(({ runs }) => runs[index]?.seconds ?? Infinity));
      if (seconds < Infinity) curves.push({ simulator: peerTitles[peer], qubits, seconds });
    });
  }
  return { curves };
}

export const scaling: Group = {
  name: "scaling",
  title: "Time against qubits",
  rows: [{ name: "chart", slow: true, measure: measureCurves }],
};
