import { Gate } from "../bytecode/gates";
import type { Channel } from "../noise/channel";
import { applyOperator, jumpsIn, type Kraus } from "../noise/kraus";
import { type Pauli, Result, type Value } from "../values";
import { type Answer, type Chance, type Draw, NO_FAULT, type RandomEvent } from "./chance";
import { type Engine, type Ids, NO_QUBITS, ONE_Z, type Sampler } from "./engine";
import { PAULI_GATES } from "./gates";
import { NEARLY_CERTAIN, probabilityOfZero, type Weighing } from "./rare-zero";

/** For a path whose shots all have one state: it puts each random event to them, and they split where they disagree. */
export class SplittingSampler implements Sampler {
  question: RandomEvent | undefined = undefined;
  readonly takesMasks = false;

  constructor(
    private readonly engine: Weighing & Pick<Engine, "project" | "amplitudeState">,
    readonly chance: Chance,
    /** An outcome that is at most this likely is rounding error. */
    private readonly tolerance: number,
  ) {}

  copy(engine: SplittingSampler["engine"], chance: Chance): SplittingSampler {
    const copy = new SplittingSampler(engine, chance, this.tolerance);
    copy.question = this.question;
    return copy;
  }

  measure(paulis: readonly Pauli[], qubits: Ids, reset: boolean): Value | undefined {
    const { engine, question, tolerance } = this;
    // The state of a path that has split here may already be collapsed.
    const known = question?.kind === "bit" ? question : undefined;
    const probability = known?.probability ?? (engine.probability(paulis, qubits) as number);
    const ofZero =
      known?.ofZero ??
      (probability > NEARLY_CERTAIN ? (probabilityOfZero(engine, paulis, qubits) as number) : 1 - probability);
    const rarer = Math.min(probability, ofZero);
    let one = probability > 0.5;
    if (rarer <= tolerance) {
      this.chance.skipDraws(1);
      if (rarer > 0) this.chance.neglect(rarer);
    } else {
      const qubit = paulis === ONE_Z ? qubits[0] : undefined;
      const answer = this.ask(known ?? { kind: "bit", probability, ofZero, qubit });
      if (answer === undefined) return undefined;
      one = answer === 1;
    }
    if (paulis === ONE_Z || rarer > 0) engine.project(paulis, qubits, one);
    if (one && reset) engine.gate(Gate.X, false, 0, qubits[0], -1, NO_QUBITS);
    return one ? Result.One : Result.Zero;
  }

  draw(draw: Draw): Value | undefined {
    const answer = this.ask(draw);
    return answer !== undefined && draw.kind === "bit" ? answer === 1 : answer;
  }

  skips(hazard: number, draws: number): boolean {
    if (hazard > 0 && !this.chance.crosses(hazard)) return false;
    if (draws > 0) this.chance.skipDraws(draws);
    return true;
  }

  site(): void {
    throw new Error("A noise site may split this path.");
  }

  strike(channel: Channel, qubits: Ids): readonly Value[] | undefined {
    const answer = this.ask(this.question ?? { kind: "fault", channel });
    if (answer === undefined) return undefined;
    if (answer === NO_FAULT) return NO_QUBITS;
    const { paulis, events } = channel.faults[Number(answer) - 1];
    paulis.forEach((pauli, i) => this.engine.gate(PAULI_GATES[pauli], false, 0, qubits[i], -1, NO_QUBITS));
    return Array.from({ length: channel.events }, (_, event) => ((events >> event) & 1) === 1);
  }

  jump(kraus: Kraus, qubits: Ids): boolean {
    const state = this.engine.amplitudeState();
    const isQuiet = this.question === undefined && this.chance.crosses(kraus.hazard);
    const answer = isQuiet
      ? NO_FAULT
      : this.ask(this.question ?? { kind: "fault", channel: jumpsIn(state, kraus, qubits, this.tolerance) });
    if (answer === undefined) return false;
    applyOperator(state, answer === NO_FAULT ? kraus.quiet : kraus.jumps[Number(answer) - 1].operator, qubits);
    return true;
  }

  neglect(probability: number): void {
    this.chance.neglect(probability);
  }

  private ask(event: RandomEvent): Answer | undefined {
    const answer = this.chance.ask(event);
    this.question = answer === undefined ? event : undefined;
    return answer;
  }
}
