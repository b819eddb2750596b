// Runs the calls of a session. Call n since the last seeding is shot n of that seed.
import type { Bytecode } from "../../vm/bytecode/program";
import { UsageError } from "../errors";
import { resolveEngine, resolveNoise } from "../options";
import { sessionFor } from "../run/calls";
import { createJob } from "../run/job";
import { perform } from "../run/session";
import type { Stopper } from "../run/stopper";
import type { EntryOptions, Output, SimulationOptions } from "../types";
import type { CallReport } from "./tasks";
import type { CallOptions } from "./types";

export interface Request extends Pick<EntryOptions, "args"> {
  readonly bytecode: Bytecode;
  readonly keepsQubits: boolean;
  /** False for a look at the state, which must not change the shots of later calls. */
  readonly draws: boolean;
}

export class Runner {
  private shot = 0;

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

  async run(request: Request, options: CallOptions, stopper: Stopper, output: Output[]): Promise<CallReport> {
    const { bytecode, args, keepsQubits, draws } = request;
    if (keepsQubits) throw new UsageError("Qubits cannot outlive a call. Allocate them inside a block.");
    const job = createJob(bytecode, { ...this.settings, args });
    const context = sessionFor({ ...options, intrinsics: this.settings.intrinsics }, stopper, output);
    return perform("sessionCall", job, { seed: this.seed, shot: draws ? this.shot++ : this.shot }, context);
  }

  async close(): Promise<void> {}
}
