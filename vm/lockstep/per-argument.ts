// A function is pure, so one that runs badly in lockstep, such as a decoder whose shots all go their own way, can start
// again and run once for each distinct argument, as plain code. It does so once lockstep has cost more than plain calls
// would have for the same progress. The results are the same either way.
import { groupLanes, templateOf } from "../columns/groups";
import { mapGroups } from "../columns/map";
import { columnWork } from "../columns/memory";
import { RunError } from "../errors";
import { interpret } from "../machine/interpreter";
import { Machine } from "../machine/machine";
import type { Runtime } from "../machine/runtime";
import { Callable, type Value } from "../values";
import type { Arms } from "./arms";

// Costs, in nanoseconds: of an instruction in lockstep beside its passes over columns, and of the plain code that comes
// with each such instruction; of sorting a shot into its group; and of a plain call, with the arrays that it is given.
const LOCKSTEP_STEP = 2000;
const PLAIN_STEP = 4;
/** Below this for each shot and step, the work is on rows of bits, which plain code cannot match. */
const WORD_SPEED = 0.5;
const [GROUPING, GROUPING_A_COLUMN] = [20, 2];
const [CALL, ARRAY, ITEM] = [200, 100, 10];

/** Plain calls may take this many times what lockstep has taken so far, since it may have far to go. */
const PATIENCE = 64;
/** The first calls, which are interpreted, say little about the rest. */
const WARM_UP_MILLISECONDS = 50;

/** The plain calls have met an effect, such as a message, or take too long. */
class GiveUp extends Error {}

export class PerArgument {
  /** `columnWork` when the function in hand met its first column. */
  private startedAt = NaN;
  private steps = 0;
  /** The same, counted once for each shot that took the step. */
  private shotSteps = 0;
  /** The cost at which to think again. */
  private due = 0;

  /** The machine is in an operation. */
  reset(): void {
    this.startedAt = NaN;
  }

  /** Comes before each step in a function. Completes the outermost function in progress, if that seems cheaper. */
  tryToFinish(machine: Machine, arms: Arms, atOnce: boolean): boolean {
    if (Number.isNaN(this.startedAt)) {
      [this.startedAt, this.steps, this.shotSteps] = [columnWork.nanoseconds, 0, 0];
      this.due = atOnce ? 0 : 20 * LOCKSTEP_STEP + 2 * GROUPING * arms.shots.count;
    }
    this.shotSteps += arms.active.roughCount;
    const spent = columnWork.nanoseconds - this.startedAt + LOCKSTEP_STEP * ++this.steps;
    if (spent < this.due || (spent < WORD_SPEED * this.shotSteps && !atOnce)) return false;
    const { depth, base, callable } = outermostFunction(machine);
    const { captures, parameters } = machine.program.bytecode.callables[callable];
    const mask = arms.shotsFrom(depth);
    const { columns, arrays, items, isComplete, at } = templateOf(
      machine.stack.slice(base, base + captures + parameters),
      mask,
    );
    this.due = 2 * mask.count * (GROUPING + GROUPING_A_COLUMN * columns.length);
    if (!isComplete) this.due = Infinity;
    if (!isComplete || (spent < this.due && !atOnce)) return false;
    const groups = groupLanes(columns, mask);
    const plain =
      groups.firsts.length * (CALL + ARRAY * arrays + ITEM * items + (PLAIN_STEP * this.shotSteps) / mask.count);
    this.due = atOnce ? Infinity : Math.max(3 * spent, Math.min(plain, 8 * spent));
    if (spent < plain && !atOnce) return false;

    const allowed = atOnce ? Infinity : (PATIENCE * spent) / 1e6;
    const started = performance.now();
    const scratch = new Machine(machine.program, withoutEffects(machine.runtime), []);
    let calls = 0;
    let result: Value;
    try {
      result = mapGroups(groups, mask, (lane) => {
        const elapsed = ++calls % 16 === 0 ? performance.now() - started : 0;
        if (elapsed > WARM_UP_MILLISECONDS && (elapsed * groups.firsts.length) / calls > allowed) throw new GiveUp();
        const args = at(lane) as Value[];
        const own = captures === 0 ? args : args.slice(captures);
        scratch.prepareCall(new Callable(callable, args.slice(0, captures), false, 0), parameters === 1 ? own[0] : own);
        interpret(scratch);
        return scratch.value;
      });
    } catch (error) {
      // Shots that fail part from the others, and go on in lockstep, which gives each failure its call stack.
      if (error instanceof GiveUp || error instanceof RunError) return false;
      throw error;
    }
    arms.unwind(depth, mask);
    machine.frames.length = depth;
    machine.stack[base] = result;
    machine.moveTo(machine.program.returnPosition, base, base + 1);
    machine.disownAll();
    this.reset();
    return true;
  }
}

function outermostFunction(machine: Machine): { depth: number; base: number; callable: number } {
  const { frames, program } = machine;
  const callableAt = (position: number): number => program.positions.functionAt(position).callable;
  let [depth, base, callable] = [frames.length, machine.base, callableAt(machine.position)];
  for (; depth > 2 && program.isInFunction(frames[depth - 2] - 1); depth -= 2) {
    [base, callable] = [frames[depth - 1], callableAt(frames[depth - 2] - 1)];
  }
  return { depth, base, callable };
}

function withoutEffects(runtime: Runtime): Runtime {
  return new Proxy(runtime, {
    get(_, name): unknown {
      if (name === "shouldStop") return () => runtime.shouldStop();
      throw new GiveUp();
    },
  });
}
