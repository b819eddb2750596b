import { toInt } from "../arithmetic/int";
import { RunError } from "../errors";
import type { Answer, Question } from "../runtime/chance";
import type { Party } from "./party";

export const CONTINUOUS_DRAW = "ContinuousDraw";

/** A share can split without end, so joining two is worth as much as joining two large crowds. */
const SHOTS_OF_A_SHARE = 100_000;
/** Levels count draws, and within one draw the noise sites, up to this many. */
const SITES_PER_LEVEL = 2 ** 16;

type Discrete = Exclude<Question, { kind: "double" }>;
/** The first and the last of some answers. */
type Span = readonly [bigint, bigint];

interface History {
  readonly answer: Answer;
  readonly previous: History | undefined;
}

/** The probability of taking one path. */
export class Share implements Party<Share> {
  readonly shots = SHOTS_OF_A_SHARE;
  verdict: Answer | undefined = undefined;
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
    /** The likelier side of each split goes on leading. */
    public leads: boolean,
  ) {}

  get isNegligible(): boolean {
    return this.weight / this.parts < this.cutoff || this.weight === 0;
  }

  skipDraws(count: number): void {
    this.draws += count;
    this.sitesSinceDraw = 0;
  }

  crosses(): boolean {
    return false;
  }

  ask(question: Question): Answer | undefined {
    if (question.kind === "double") {
      throw new RunError(
        CONTINUOUS_DRAW,
        "exact probabilities cannot follow DrawRandomDouble, a continuous draw: run shots",
      );
    }
    let answer = this.script.pop();
    if (answer === undefined) {
      answer = this.verdict;
      if (answer === undefined) return undefined;
      this.verdict = this.open = undefined;
      this.history = { answer, previous: this.history };
    }
    if (question.kind === "fault") this.sitesSinceDraw++;
    else this.skipDraws(1);
    return answer;
  }

  divide(question: Question): Share | undefined {
    if (question.kind === "double") return undefined;
    const [first, last] = this.open ?? allAnswers(question);
    const middle = (first + last) >> 1n;
    const low: Span = [first, middle];
    const high: Span = [middle + 1n, last];
    const lowOdds = oddsOf(question, low);
    const highOdds = oddsOf(question, high);
    const unit = this.weight / (lowOdds + highOdds);
    this.narrow(question, lowOdds >= highOdds ? low : high, unit * Math.max(lowOdds, highOdds));
    if (lowOdds === 0 || highOdds === 0) return undefined;
    const other = new Share(0, this.cutoff, false);
    other.narrow(question, lowOdds >= highOdds ? high : low, unit * Math.min(lowOdds, highOdds));
    other.draws = this.draws;
    other.sitesSinceDraw = this.sitesSinceDraw;
    other.history = this.history;
    return other;
  }

  level(): number | undefined {
    if (this.open !== undefined) return undefined;
    return this.draws * SITES_PER_LEVEL + Math.min(this.sitesSinceDraw, SITES_PER_LEVEL - 1);
  }

  absorb(other: Share): void {
    this.weight += other.weight;
    this.leads ||= other.leads;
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
    if (span[0] === span[1]) this.verdict = toInt(span[0]);
  }
}

function allAnswers(question: Discrete): Span {
  if (question.kind === "int") return [BigInt(question.min), BigInt(question.max)];
  return [0n, question.kind === "flip" ? 1n : BigInt(question.noise.odds.length - 1)];
}

/** In proportion to their probability. */
function oddsOf(question: Discrete, [first, last]: Span): number {
  if (question.kind === "int") return Number(last - first + 1n);
  if (question.kind === "flip") return first === 1n ? question.probability : 1 - question.probability;
  return question.noise.odds.slice(Number(first), Number(last) + 1).reduce((sum, odds) => sum + odds, 0);
}
