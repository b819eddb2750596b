// A function is pure, so one that runs badly in lockstep, such as a decoder whose shots all go their own way, can start
// again and run once for each distinct argument, as plain code. Which way is cheaper is found by trying: each gets a
// share of time in proportion to what the other has used. The results are the same either way.
import { groupLanes, templateOf } from "../columns/groups";
import { mapGroups, Parting } from "../columns/map";
import { RunError } from "../errors";
import { interpret } from "../machine/interpreter";
import { Machine } from "../machine/machine";
import type { Runtime } from "../machine/runtime";
import { Callable, type Value } from "../values";
import type { Arms } from "./arms";

/** About what it takes to gather a shot's arguments and call a function, in milliseconds. */
const CALL_COST = 4e-5;
const COLUMN_COST = 8e-6;
/** Less than this is not worth a look. */
const LEAST_TIME = 0.2;
/** Plain calls may take this many times what lockstep has taken so far, since it may have far to go. */
const PATIENCE = 16;
/** The first calls, which are interpreted, say little about the rest. */
const WARM_UP_TIME = 20;

/** The plain calls have met an effect, such as a message, or take too long. */
class GiveUp extends Error {}

export class PerArgument {
  /** The time that the function in hand has spent on columns, and at which it is next looked at. */
  private spent = 0;
  private due = LEAST_TIME;

  /** The machine is in an operation. */
  reset(): void {
    this.spent = 0;
    this.due = LEAST_TIME;
  }

  spend(milliseconds: number): void {
    this.spent += milliseconds;
  }

  /** Completes the outermost function in progress, if that seems cheaper than going on. */
  tryToFinish(machine: Machine, arms: Arms, atOnce: boolean): boolean {
    if (this.spent < this.due && !(atOnce && this.due === LEAST_TIME)) return false;
    const { depth, base, callable } = outermostFunction(machine);
    const { captures, parameters } = machine.program.bytecode.callables[callable];
    const mask = arms.shotsFrom(depth);
    const { columns, at } = templateOf(machine.stack.slice(base, base + captures + parameters), mask);
    this.due = mask.count * (CALL_COST + COLUMN_COST * columns.length);
    if (this.spent < this.due && !atOnce) return false;
    this.due = 4 * Math.max(this.spent, LEAST_TIME);

    const groups = groupLanes(columns, mask);
    const allowed = atOnce ? Infinity : PATIENCE * this.spent;
    const started = performance.now();
    const scratch = new Machine(machine.program, withoutEffects(machine.runtime), []);
    let calls = 0;
    let result: Value;
    try {
      result = mapGroups(groups, mask, (lane) => {
        const elapsed = ++calls % 16 === 0 ? performance.now() - started : 0;
        if (elapsed > WARM_UP_TIME && (elapsed * groups.firsts.length) / calls > allowed) throw new GiveUp();
        const args = at(lane) as Value[];
        const own = captures === 0 ? args : args.slice(captures);
        scratch.prepareCall(new Callable(callable, args.slice(0, captures), false, 0), parameters === 1 ? own[0] : own);
        interpret(scratch);
        return scratch.value;
      });
    } catch (error) {
      // Shots that fail go on in lockstep, which gives each failure its call stack.
      if (error instanceof Parting) this.due = 0;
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
