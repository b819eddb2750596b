// Runs the calls of a session. Call n since the last seeding is shot n of that seed.
//
// A state cannot move between threads, and a signal is heard only while this thread is free. So calls that involve live
// qubits go to a thread of the session's own, and all others run as any shot does.
import type { Piscina } from "piscina";
import type { Bytecode } from "../../vm/bytecode/program";
import { type CallEnd, hasLastingEffects } from "../../vm/session";
import { resolveEngine, resolveNoise } from "../options";
import { sessionFor } from "../run/calls";
import { createJob, type Job } from "../run/job";
import { startPool } from "../run/pool";
import { perform, type Session as TaskContext } from "../run/session";
import { createStopFlag, raise } from "../run/stop-flag";
import type { Stopper } from "../run/stopper";
import type { EntryOptions, Output, SimulationOptions } from "../types";
import type { CallOptions } from "./types";

export interface Request extends Pick<EntryOptions, "args"> {
  readonly bytecode: Bytecode;
  readonly keepsQubits: boolean;
  /** False for a look at the state, which must not change the shots of later calls. */
  readonly draws: boolean;
}

/** How long a stop waits for the VM, which leaves the state whole, before it turns to the engine, which does not. */
const graceMilliseconds = 500;

/** Ends the thread of a session that was dropped without being closed. */
const abandoned = new FinalizationRegistry(endThread);

export class Runner {
  private shot = 0;
  private liveCalls = 0;
  private hasState = false;
  private thread?: Promise<Piscina>;
  private readonly engineFlag = createStopFlag();

  constructor(
    private readonly settings: SimulationOptions & Pick<EntryOptions, "intrinsics">,
    public seed: number,
  ) {
    resolveEngine(settings);
    resolveNoise(settings);
  }

  reseed(seed: number): void {
    this.seed = seed;
    this.shot = 0;
  }

  run(request: Request, options: CallOptions, stopper: Stopper, output: Output[]): Promise<CallEnd> {
    const { bytecode, args, keepsQubits, draws } = request;
    const job = createJob(bytecode, { ...this.settings, args });
    const context = sessionFor({ ...options, intrinsics: this.settings.intrinsics }, stopper, output);
    const shot = draws ? this.shot++ : this.shot;
    if (this.hasState || keepsQubits || hasLastingEffects(bytecode)) return this.runLive(job, shot, context);
    return perform("sessionCall", job, { seed: this.seed, shot }, context);
  }

  async close(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    abandoned.unregister(this);
    if (thread) await endThread(thread);
  }

  private async runLive(job: Job, shot: number, context: TaskContext): Promise<CallEnd> {
    const { seed, engineFlag } = this;
    if (!this.thread) abandoned.register(this, (this.thread = startPool(true)), this);
    let timer: NodeJS.Timeout | undefined;
    let isRunning = true;
    void context.stopper.stopped.then(() => {
      if (isRunning) timer = setTimeout(() => raise(engineFlag, "aborted"), graceMilliseconds);
    });
    Atomics.store(engineFlag, 0, 0);
    // This holds even if no answer comes.
    this.hasState = true;
    try {
      const input = { seed, shot, birth: this.liveCalls++, engineFlag };
      const end = await perform("liveCall", job, input, { ...context, thread: this.thread });
      this.hasState = !end.isBlank;
      return end;
    } finally {
      isRunning = false;
      clearTimeout(timer);
    }
  }
}

async function endThread(thread: Promise<Piscina>): Promise<void> {
  await (await thread).destroy();
}
