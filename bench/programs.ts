// Times a whole program beside the peers that can run it.
import { requireAgreement, sameDistribution } from "./agreement";
import { type Arguments, type Instance, labelOf, runArguments, type Sized, sized } from "./instances";
import { type ChosenRun, comparisonWith, fastest, runOnce, runPeer, runScaled } from "./peers";
import { countsOf, ketvm, timeKetvm } from "./processes";
import type { Outcome, Peer, Settings, Target } from "./types";

export interface Program extends Sized {
  /** Smaller arguments, on which a peer's setting is chosen. */
  readonly tune?: Arguments;
  /** An instance small enough to compare distributions on. Without one, the program must have one possible value. */
  readonly check?: { readonly args: Arguments; readonly shots: number };
  /** The peers simulate once and then sample, so their time is not in proportion to the shots. */
  readonly measuredAtEnd?: boolean;
  readonly peers: readonly Peer[];
  readonly targets?: { readonly [peer in Peer]?: Target };
}

/** The peer's fastest run of `tune`, among the settings whose distribution is ours on the `check` instance. */
function checkedTrial(peer: Peer, { workload, check }: Program, tune: Instance, settings: Settings): ChosenRun {
  let only: string[] | undefined;
  if (check) {
    const small = { workload, ...check };
    const counts = countsOf(ketvm(runArguments({ ...small, shots: 100_000 }, settings.threads), settings));
    const trials = runPeer(peer, [small], { ...settings, limit: 5 });
    const agreeing = trials.filter(({ runs: [run] }) => run?.counts && sameDistribution(counts, run.counts));
    requireAgreement(agreeing.length > 0, peer, "the distribution");
    only = agreeing.map(({ setting }) => setting);
  }
  return fastest(peer, runPeer(peer, [tune], { ...settings, limit: 10 }, { only, race: true }));
}

export async function measureProgram(program: Program, settings: Settings): Promise<Outcome> {
  const instance = sized(program, settings);
  const ours = await timeKetvm(runArguments(instance, settings.threads), settings);
  const shots = Math.min(instance.shots ?? 1, 5000);
  const tune = { ...instance, args: settings.quick ? instance.args : (program.tune ?? instance.args), shots };
  const comparisons = program.peers
    .filter((peer) => settings.peers.includes(peer))
    .map((peer) => {
      const trial = checkedTrial(peer, program, tune, settings);
      const theirs = program.measuredAtEnd
        ? runOnce(peer, instance, trial.setting, settings)
        : runScaled(peer, instance, trial, shots, settings);
      if (!program.check && theirs.counts) {
        requireAgreement(Object.keys(theirs.counts)[0] in countsOf(ours.stdout), peer, "the value");
      }
      return comparisonWith(peer, theirs, program.targets?.[peer]);
    });
  const remarks = instance.flags ? [`\`${instance.flags.join(" ")}\``] : [];
  return { measurements: [{ label: labelOf(instance, ...remarks), ours, comparisons }] };
}
