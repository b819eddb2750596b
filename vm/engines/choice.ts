// Chooses the engine for `--simulator auto`. A shot is the same on every engine, so the choice can be made by trying.
// A run begins with amplitudes, which can do everything. It starts again on the stabilizer engine when its shots begin to
// part, when a mostly Clifford circuit grows wide, or when its state does not fit. It comes back if the dense part there
// grows nearly as large as the whole state would be. Shots that have finished are kept either way.
import { Gate, gateTable } from "../bytecode/gates";
import { DENSE_WIDTH, EngineError } from "../quantum/state";
import type { StabilizerLimits } from "../stabilizer/state";

/** Why the stabilizer engine is tried. Each cause is tried once. */
export type Cause = "parting" | "width" | "memory";

/** Leaves the amplitude engine, through whatever is running. */
export class StabilizerTrial extends Error {
  constructor(
    readonly trigger: Cause,
    /** How many qubit ids the run has used so far. */
    readonly width: number,
  ) {
    super();
  }
}

/** From this many shots on, the first split already costs more than a trial. Fewer get this many splits. */
const MANY_SHOTS = 4096;
const FEW_SPLITS = 24;
/** A state of fewer entangled qubits is cheap on any engine. */
const WIDE = 14;
/** A tableau of more qubits is slow enough that the state must really be large. */
const VERY_WIDE = 4096;

/** Follows the amplitude engine's work over one run. */
export class AmplitudeWatch {
  private readonly tried = new Set<Cause>();
  private width = 0;
  private gates = 0;
  private entangling = 0;
  private notClifford = 0;
  /** Gates with several controls, by the square of their number. */
  private arithmetic = 0;
  /** The state has at most 2 to this power of terms. */
  private branching = 0;
  private splits = 0;

  /** The run starts again. */
  restart(): void {
    this.width = this.gates = this.entangling = this.notClifford = this.arithmetic = this.branching = this.splits = 0;
  }

  allocated(qubit: number): void {
    if (qubit >= this.width) this.width = qubit + 1;
  }

  applied(gate: Gate, angle: number, controls: number): void {
    const { targets, rotation, takesAngle, images } = gateTable[gate];
    this.gates++;
    const isClifford = takesAngle
      ? controls === 0 && isQuarterTurn(angle)
      : controls === 0 || rotation?.turn === Math.PI;
    if (controls > 1) this.arithmetic += controls * controls;
    else if (!isClifford || (!takesAngle && targets === 1 && images === undefined)) this.notClifford++;
    const branches = gate === Gate.H || (rotation !== undefined && rotation.axis !== "Z" && rotation.turn !== Math.PI);
    if (branches && this.branching < this.width) this.branching++;
    if (controls + targets < 2 || ++this.entangling < WIDE || this.branching < WIDE) return;
    if (4 * this.arithmetic > this.gates || (this.width <= DENSE_WIDTH && 8 * this.notClifford > this.gates)) return;
    if (this.width < VERY_WIDE || this.branching >= 2 * DENSE_WIDTH) this.consider("width");
  }

  /** A measurement with an even chance halves the terms of a Clifford state. */
  collapsed(probability: number): void {
    if (this.branching > 0 && Math.abs(probability - 0.5) < 0.25) this.branching--;
  }

  /** A path with this many shots is about to split. Gives the trial that is due, which can run while the path waits. */
  splitting(shots: number): StabilizerTrial | undefined {
    if (this.width === 0 || this.width >= VERY_WIDE || this.tried.has("parting")) return undefined;
    if (shots < MANY_SHOTS && ++this.splits <= FEW_SPLITS) return undefined;
    this.ruleOut("parting");
    return new StabilizerTrial("parting", this.width);
  }

  /** Throws a StabilizerTrial, unless this cause has had one. */
  consider(cause: Cause): void {
    if (this.tried.has(cause)) return;
    this.ruleOut(cause);
    throw new StabilizerTrial(cause, this.width);
  }

  /** A trial for shots that part is the strictest, and the last resort allows the most. */
  ruleOut(cause: Cause): void {
    this.tried.add(cause).add("parting");
  }
}

function isQuarterTurn(angle: number): boolean {
  const quarters = angle / (Math.PI / 2);
  return Math.abs(quarters - Math.round(quarters)) < 1e-12;
}

/** The shots of a block have parted into too many paths: for this block, or for the stabilizer engine at all. */
export class Fragmented extends EngineError {
  constructor(readonly isHopeless: boolean) {
    super("unsupported", "The shots do not stay in lockstep.");
  }
}

/** Where shots part into many paths, blocks of this size are cheaper, since their rows are short. */
export const FRAGMENTED_LANES = 2 ** 10;
const FEW_PATHS = 64;

/** A dense part of this many qubits is always cheap, and one of the others is the most that a trial allows. */
const SMALL_DENSE_PART = 6;
const DENSE_PART_OF_ARITHMETIC = 12;
const DENSE_PART_BESIDE_A_VECTOR = 16;
const LARGEST_DENSE_PART = 22;
/** The dense part must have this many qubits fewer than the state, since the dense engine is faster on each amplitude. */
const SAVED_QUBITS = 4;
/** After this many gates with several controls the circuit counts as arithmetic, which the sparse engine is made for. */
const TOFFOLIS = 32;

/** Follows the stabilizer engine's work on one block, and sets its limits. With no cause, that engine was asked for. */
export class StabilizerWatch implements StabilizerLimits {
  activeQubits: number;
  width = 0;
  private toffolis = 0;
  private forks = 0;
  private paths = 1;
  private tinyParts = 0;
  /** The shots have met noise, under which they would part far more with amplitudes. */
  isNoisy = false;

  constructor(
    private readonly cause: Cause | undefined,
    private readonly lanes: number,
  ) {
    this.activeQubits = cause === undefined ? Infinity : SMALL_DENSE_PART;
  }

  allocated(qubit: number): void {
    if (qubit < this.width) return;
    this.width = qubit + 1;
    this.setLimit();
  }

  multiplyControlled(): void {
    if (++this.toffolis === TOFFOLIS) this.setLimit();
  }

  /** So many shots have left their path. */
  forked(shots: number): void {
    const { cause, lanes } = this;
    const [forks, paths] = [++this.forks, ++this.paths];
    // Parts that join again cost little, unless there is one for nearly every shot.
    if (shots <= 2) this.tinyParts++;
    const scatter = Math.max(paths, this.tinyParts / 2);
    const isOptional = cause === "parting" && this.width < WIDE;
    if (isOptional && (this.isNoisy ? scatter > FEW_PATHS + lanes / 16 : forks > FEW_PATHS)) throw new Fragmented(true);
    if (lanes > FRAGMENTED_LANES && scatter > FEW_PATHS + lanes / 8) throw new Fragmented(false);
  }

  joined(): void {
    this.paths--;
  }

  private setLimit(): void {
    const { cause, width } = this;
    if (cause === undefined) return;
    const usual = width > DENSE_WIDTH ? LARGEST_DENSE_PART : DENSE_PART_BESIDE_A_VECTOR;
    const most = cause === "memory" ? LARGEST_DENSE_PART : this.toffolis < TOFFOLIS ? usual : DENSE_PART_OF_ARITHMETIC;
    this.activeQubits = Math.max(SMALL_DENSE_PART, Math.min(most, width - SAVED_QUBITS));
  }
}
