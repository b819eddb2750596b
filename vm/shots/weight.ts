import { toInt } from "../arithmetic/int";
import { RunError } from "../errors";
import type { Answer, Chance, Question, RandomEvent } from "../engines/chance";
import type { Ensemble, Level } from "./ensemble";

export const CONTINUOUS_DRAW = "ContinuousDraw";

/** A weight can split without end, so joining two is worth as much as joining many shots. */
const SHOTS_OF_A_WEIGHT = 100_000;

const RESOLUTION = 1e-24;

type Discrete = Exclude<RandomEvent, { kind: "double" }>;
/** The first and the last of some answers. */
type Span = readonly [bigint, bigint];

interface History {
  readonly answer: Answer;
  readonly previous: History | undefined;
}

/** The probability of taking one path. */
export class Weight implements Ensemble<Weight>, Chance {
  readonly shots = SHOTS_OF_A_WEIGHT;
  readonly chance = this;
  readonly mask = undefined;
  answer: Answer | undefined = undefined;
  /** What it has lost to outcomes that were taken to be impossible. */
  neglected = 0;
  /** The answers that it stands for, while it is being divided. */
  private open: Span | undefined = undefined;
  /** How many equally likely paths it is sure to split into. */
  private parts = 1;
  private draws = 0;
  private sitesSinceDraw = 0;
  private history: History | undefined = undefined;
  /** The answers that a replay has yet to give again, the next one last. */
  private script: Answer[] = [];

  constructor(
    public weight: number,
    private readonly cutoff: number,
    /** The likelier side of each split goes on being heard. */
    public isHeard: boolean,
  ) {}

  get isNegligible(): boolean {
    return this.weight / this.parts < this.cutoff || this.weight === 0;
  }

  skipDraws(count: number): void {
    this.draws += count;
    this.sitesSinceDraw = 0;
  }

  heardLane(): number {
    return 0;
  }

  /** Less than the engines can tell from rounding is no weight at all, and a replay has met its share before. */
  neglect(probability: number): void {
    if (probability <= Math.min(RESOLUTION, this.cutoff) || this.script.length > 0) return;
    this.neglected += this.weight * probability;
    this.weight -= this.weight * probability;
  }

  crosses(): boolean {
    return false;
  }

  ask(question: RandomEvent): Answer | undefined {
    if (question.kind === "double") {
      throw new RunError(
        CONTINUOUS_DRAW,
        "exact probabilities cannot follow DrawRandomDouble, a continuous draw: run shots",
      );
    }
    let answer = this.script.pop();
    if (answer === undefined) {
      answer = this.answer;
      if (answer === undefined) return undefined;
      this.answer = this.open = undefined;
      this.history = { answer, previous: this.history };
    }
    if (question.kind === "fault") this.sitesSinceDraw++;
    else this.skipDraws(1);
    return answer;
  }

  divide(question: Question): Weight | undefined {
    if (question.kind === "double" || question.kind === "split" || question.kind === "join") return undefined;
    const [first, last] = this.open ?? allAnswers(question);
    const middle = (first + last) >> 1n;
    const low: Span = [first, middle];
    const high: Span = [middle + 1n, last];
    const lowOdds = oddsOf(question, low);
    const highOdds = oddsOf(question, high);
    const unit = this.weight / (lowOdds + highOdds);
    this.narrow(question, lowOdds >= highOdds ? low : high, unit * Math.max(lowOdds, highOdds));
    if (lowOdds === 0 || highOdds === 0) return undefined;
    const other = new Weight(0, this.cutoff, false);
    other.narrow(question, lowOdds >= highOdds ? high : low, unit * Math.min(lowOdds, highOdds));
    other.draws = this.draws;
    other.sitesSinceDraw = this.sitesSinceDraw;
    other.history = this.history;
    return other;
  }

  level(): Level | undefined {
    if (this.open !== undefined) return undefined;
    return [this.draws, this.sitesSinceDraw];
  }

  absorb(other: Weight): void {
    this.weight += other.weight;
    this.neglected += other.neglected;
    this.isHeard ||= other.isHeard;
  }

  restart(): void {
    this.script = [];
    for (let step = this.history; step !== undefined; step = step.previous) this.script.push(step.answer);
    this.draws = this.sitesSinceDraw = 0;
  }

  private narrow(question: Discrete, span: Span, weight: number): void {
    this.parts = question.kind === "int" ? oddsOf(question, span) : 1;
    this.open = span;
    this.weight = weight;
    if (span[0] === span[1]) this.answer = toInt(span[0]);
  }
}

function allAnswers(question: Discrete): Span {
  if (question.kind === "int") return [BigInt(question.min), BigInt(question.max)];
  return [0n, question.kind === "bit" ? 1n : BigInt(question.channel.faults.length)];
}

/** In proportion to their probability. */
function oddsOf(question: Discrete, [first, last]: Span): number {
  if (question.kind === "int") return Number(last - first + 1n);
  if (question.kind === "bit")
    return first === 1n ? question.probability : (question.ofZero ?? 1 - question.probability);
  const { rate, faults } = question.channel;
  return [1 - rate, ...faults.map(({ probability }) => probability)]
    .slice(Number(first), Number(last) + 1)
    .reduce((sum, odds) => sum + odds, 0);
}
