// Reverse-mode differentiation of the classical code. Each Double that depends on the parameter is a node of a tape,
// which notes its one or two operands and its slope in each. One pass back over the tape then turns the energy's slope
// in each angle into its slope in each item of the parameter.
import { RunError } from "../errors";
import { Boxed } from "../values";

/** A node takes 32 bytes. */
const MOST_NODES = 2 ** 25;

/** A Double that depends on the parameter. */
export class Variable extends Boxed {
  constructor(
    readonly value: number,
    readonly node: number,
  ) {
    super();
  }
}

export class Tape {
  size = 0;
  /** Two for each node. An absent operand is -1. */
  private operands = new Int32Array(512);
  private slopes = new Float64Array(512);

  /** With no operands it is an item of the parameter. */
  add(value: number, a = -1, slopeInA = 0, b = -1, slopeInB = 0): Variable {
    const at = 2 * this.size;
    if (at === this.operands.length) this.grow();
    this.operands[at] = a;
    this.operands[at + 1] = b;
    this.slopes[at] = slopeInA;
    this.slopes[at + 1] = slopeInB;
    return new Variable(value, this.size++);
  }

  /** Takes each node's direct share of a derivative, and adds what it owes to the nodes that are computed from it. */
  propagate(derivatives: Float64Array): void {
    const { operands, slopes } = this;
    for (let at = 2 * this.size - 1; at >= 0; at--) {
      if (operands[at] >= 0) derivatives[operands[at]] += slopes[at] * derivatives[at >> 1];
    }
  }

  private grow(): void {
    if (this.size === MOST_NODES) throw tooLong(`computes more than ${MOST_NODES} numbers from the parameter`);
    const { operands, slopes } = this;
    this.operands = new Int32Array(2 * operands.length);
    this.slopes = new Float64Array(2 * slopes.length);
    this.operands.set(operands);
    this.slopes.set(slopes);
  }
}

export function notDifferentiable(cause: string): RunError {
  return new RunError("NotDifferentiable", `cannot take the gradient: ${cause}`);
}

export function tooLong(what: string): RunError {
  return new RunError("GradientTooLong", `cannot take the gradient: the program ${what}, too many to record`);
}
