// Runs one batch of shots to its end, on whichever engine suits it: see engines/choice.ts. The stabilizer engine takes the
// batch in blocks, in order, each as large as the cache and the memory limit allow.
import type { Bytecode } from "../bytecode/program";
import { Lanes } from "../columns/mask";
import { useKernels } from "../columns/kernels";
import { limitColumns } from "../columns/memory";
import type { Question } from "../engines/chance";
import { type Cause, Fragmented, FRAGMENTED_LANES, StabilizerTrial, StabilizerWatch } from "../engines/choice";
import { type EngineHistory, historyOf } from "../engines/history";
import { EngineError } from "../quantum/state";
import { nativeFor } from "../stabilizer/native";
import type { RunEnd, ShotGroup, ShotSettings } from "../run-types";
import { Batch } from "./batch";
import type { Ensemble } from "./ensemble";
import { FinishedShots } from "./finished";
import { Launcher, type PathSettings } from "./launcher";
import type { Path } from "./path";
import { type Group, resultsOf } from "./results";
import { ShotList } from "./shot-list";
import { ShotMask } from "./shot-mask";
import { type Route, Walk } from "./walk";

/** `undefined` comes now and then in between, so that the caller regains control. */
export type Groups<End> = Generator<ShotGroup | undefined, End>;

const PAUSE_INTERVAL_MS = 20;
const STEPS_PER_LOOK = 16;

/** A run that splits less often than this costs about the same whatever its shots. */
const MANY_SPLITS = 32;
const FEW_SMALL_PARTS = 4;
const LEAST_SPLITTING_SHOTS = 8;

const LEAST_LANES = 2 ** 9;
const MOST_LANES = 2 ** 16;
const LEAST_USUAL_LANES = 2 ** 12;
/** Larger blocks are faster even past the cache, but their frames should not take much more memory than this. */
const FRAME_BITS = 2 ** 28;
/** A block whose dense parts need more than this beside its tableaux is slower than a smaller one. */
const COMFORTABLE_BYTES = 2 ** 28;
const LEAST_COLUMN_BYTES = 2 ** 28;
const MOST_COLUMN_BYTES = 2 ** 31;

interface Members {
  members(): Uint32Array;
  /** The offset of the first, if they follow one another. */
  readonly runStart?: number;
}

export class BatchRun {
  private readonly launcher: Launcher;
  private readonly finished: FinishedShots;
  private readonly history: EngineHistory;
  private splits = 0;
  private dueTrial: StabilizerTrial | undefined = undefined;
  private pauseAt = Date.now() + PAUSE_INTERVAL_MS;
  /** The groups of a path that has not fitted in memory, for those of its shots that the stabilizer engine leaves. */
  private refused: Group[] = [];

  constructor(
    bytecode: Bytecode,
    private readonly settings: ShotSettings & PathSettings,
  ) {
    this.launcher = new Launcher(bytecode, { ...settings, isOneShot: settings.shots === 1 });
    this.finished = new FinishedShots(settings.shots);
    if (settings.shots > 1) useKernels(nativeFor(settings.engine));
    this.history = historyOf(bytecode, settings.runKey);
  }

  *groups(): Groups<RunEnd> {
    const { engine, shots } = this.settings;
    const { trial, failed } = this.history;
    // A lack of memory is tried again, since a batch on another thread may have had only a share of it.
    for (const cause of [...failed, ...(trial ? [trial.cause] : [])])
      if (cause !== "memory") this.launcher.watch?.ruleOut(cause);
    const beginsThere = shots > 0 && (engine.simulator === "stabilizer" || trial !== undefined);
    if (beginsThere && (yield* this.onStabilizer(trial?.cause, trial?.width ?? 0)) === "stopped") return "stopped";
    for (;;) {
      yield* this.finished.claimNew(this.refused.splice(0));
      const offsets = this.finished.unfinished();
      if (offsets.length === 0) return "finished";
      try {
        if ((yield* this.onAmplitudes(offsets)) === "stopped") return "stopped";
      } catch (error) {
        if (!(error instanceof StabilizerTrial)) throw error;
        if ((yield* this.onStabilizer(error.trigger, error.width)) === "stopped") return "stopped";
      }
    }
  }

  /** Ends early, with shots left over, where a trial has taken some of them. */
  private *onAmplitudes(offsets: Uint32Array): Groups<RunEnd> {
    const { launcher, settings } = this;
    const { seed, firstShot, shots, onOutput, shouldStop } = settings;
    limitColumns(Infinity);
    const route: Route<ShotList> = {
      start: (list) => launcher.onAmplitudes(list),
      avoidSplit: (path, question) => this.avoidSplit(path, question),
      beforeFork: (_, part) => this.countSplit(part.shots),
      finish: (path) => launcher.readRegister(path),
      beforeRefusal: (path) => {
        this.refused = [...resultsOf(path, () => path.ensemble.members())];
        launcher.watch?.consider("memory");
        this.refused = [];
      },
      shouldStop,
    };
    const list = ShotList.of(
      new Batch({ seed, firstShot, lanes: shots }, settings.engine),
      offsets,
      onOutput !== undefined,
    );
    return yield* this.walk(new Walk(route, list), false);
  }

  private avoidSplit(path: Path<ShotList>, question: Question): boolean {
    const { ensemble } = path;
    const { lockstep = "auto", register } = this.settings;
    if (question.kind === "split") return false;
    if (ensemble.mask !== undefined) {
      ensemble.mask = undefined;
      path.leaveLockstep();
    }
    const qubit = question.kind === "bit" && !register ? question.qubit : undefined;
    if (qubit !== undefined && path.beginReadout(qubit, lockstep, (earlier) => ensemble.enterLockstep(earlier)))
      return true;
    if (ensemble.shots === 1) return false;
    this.dueTrial = this.launcher.watch?.splitting(ensemble.shots);
    return this.dueTrial !== undefined;
  }

  /** A part with a small share of the shots is a sign of many more to come. */
  private countSplit(shots: number): void {
    this.splits += shots * MANY_SPLITS <= this.settings.shots ? MANY_SPLITS / FEW_SMALL_PARTS : 1;
    if (this.splits >= MANY_SPLITS) this.settings.onSpread?.(LEAST_SPLITTING_SHOTS);
  }

  /** Ends early, with shots left over, where this engine is the wrong one. */
  private *onStabilizer(cause: Cause | undefined, width: number): Groups<RunEnd> {
    const { settings, finished } = this;
    const { shots, keepOutput, engine } = settings;
    // A dump that is shown needs amplitudes, and often only the first shot's is.
    const leavesFirst = this.launcher.context.showsPhase && keepOutput === "none" && shots > 1;
    const { history } = this;
    history.trial = cause && { cause, width };
    for (let offset = finished.next(Number(leavesFirst)); offset >= 0; offset = finished.next(offset)) {
      const most = Math.min(MOST_LANES, history.lanes);
      const fitting = Math.max(LEAST_USUAL_LANES, FRAME_BITS / (2 * width));
      const blocks = Math.ceil((shots - offset) / Math.min(most, fitting));
      const lanes = Math.min(shots - offset, most, 512 * Math.ceil((shots - offset) / blocks / 512));
      const watch = new StabilizerWatch(cause, lanes);
      const maxMemory = Math.min(
        engine.maxMemory,
        lanes > FRAGMENTED_LANES ? COMFORTABLE_BYTES + 8 * width ** 2 : Infinity,
      );
      try {
        if ((yield* this.onBlock(offset, lanes, watch, maxMemory, cause === undefined)) === "stopped") return "stopped";
      } catch (error) {
        if (!(error instanceof EngineError) || error.reason === "invalid") throw error;
        if (error instanceof Fragmented && !error.isHopeless) history.lanes = FRAGMENTED_LANES;
        else if (error.reason === "memory" && lanes > 1) history.lanes = Math.ceil(lanes / 8);
        else return this.giveUp(cause);
      }
      width = watch.width;
      history.trial = cause && { cause, width };
    }
    return "finished";
  }

  private giveUp(cause: Cause | undefined): "finished" {
    const { history } = this;
    [history.trial, history.lanes] = [undefined, Infinity];
    if (cause !== undefined) history.failed.add(cause);
    this.settings.onGather?.();
    return "finished";
  }

  private *onBlock(
    offset: number,
    lanes: number,
    watch: StabilizerWatch,
    maxMemory: number,
    isForced: boolean,
  ): Groups<RunEnd> {
    const { launcher, settings } = this;
    const { seed, firstShot, onOutput, shouldStop, engine } = settings;
    const block = { seed, firstShot: firstShot + offset, lanes };
    limitColumns(Math.min(MOST_COLUMN_BYTES, Math.max(LEAST_COLUMN_BYTES, engine.maxMemory / 2)));
    if (lanes > LEAST_LANES) settings.onSpread?.(LEAST_LANES);
    const route: Route<ShotMask> = {
      beforeFork: ({ runtime }, part) => {
        watch.isNoisy ||= !runtime.device.isIdeal;
        if (lanes <= LEAST_LANES) this.countSplit(part.shots);
      },
      start: (mask) => launcher.onStabilizer(mask, block, watch, maxMemory),
      finish: (path) => launcher.readRegister(path),
      beforeRefusal: isForced && lanes === 1 ? () => {} : undefined,
      shouldStop,
    };
    const walk = new Walk(route, new ShotMask(lanesFor(lanes).all, offset, onOutput !== undefined));
    return yield* this.walk(walk, this.finished.hasAnyOf(offset, lanes));
  }

  private *walk<E extends Ensemble<E> & Members>(walk: Walk<E>, mayRepeat: boolean): Groups<RunEnd> {
    try {
      for (let steps = 1; !walk.isOver; steps++) {
        const ending = walk.step();
        if (ending?.path !== undefined) {
          const { ensemble, path } = ending;
          this.settings.onPath?.(ensemble instanceof ShotMask ? "stabilizer" : "amplitudes");
          const groups = resultsOf(path, () => ensemble.members());
          const { finished } = this;
          const claimed = mayRepeat
            ? finished.claimNew(groups)
            : finished.claim(groups, ensemble.shots, ensemble.runStart ?? ensemble.members());
          for (const group of claimed) {
            yield group;
            if (++steps % STEPS_PER_LOOK === 0 && this.settings.shouldStop?.() === true) return "stopped";
          }
        } else if (this.dueTrial !== undefined) {
          // A trial that finishes no shot leaves the walk to go on, with the states that it has worked out.
          const [{ trigger, width }, before] = [this.dueTrial, this.finished.count];
          this.dueTrial = undefined;
          const end = yield* this.onStabilizer(trigger, width);
          if (end === "stopped" || this.finished.count > before) return end;
          limitColumns(Infinity);
        } else if (Date.now() >= this.pauseAt) {
          yield undefined;
          this.pauseAt = Date.now() + PAUSE_INTERVAL_MS;
        }
      }
      return walk.wasStopped ? "stopped" : "finished";
    } finally {
      walk.abandon();
    }
  }
}

let lastLanes: Lanes | undefined;

/** Blocks of one size share their numbering, and so its row and its list. */
function lanesFor(size: number): Lanes {
  return lastLanes?.size === size ? lastLanes : (lastLanes = new Lanes(size));
}
