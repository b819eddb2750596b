// Turns one instruction into statements. The measurements so far are an array that grows in place, so `rec[-k]` is an index.
import type { PooledConstant } from "../../vm/bytecode/program";
import type { CircuitBuilder } from "../circuit/builder";
import { and, compare, isOne, itemAt, lengthOf, not } from "../circuit/fold";
import { block, choose, constant, declare, drop, int, load, type Node, nothing, pack } from "../circuit/nodes";
import { type Routine, store, table, unit, variable } from "../circuit/nodes";
import type { Reporter } from "../diagnostics";
import { type ChannelRow, type CollapseRow, type Row, type UnitaryRow, word } from "./gates";
import { checkGroups, isBit, isPauli, multiply, numbersOf, pauliCodes, probabilitiesOf } from "./operands";
import { productsOf, wrongArguments, wrongTarget } from "./operands";
import type { Instruction, Target } from "./parser";
import * as code from "./routines";

/** As in the VM. */
const maxObservables = 2 ** 16;
/** Lines that repeat share their tables. */
const mostSharedTables = 2 ** 16;

const mostChainEntries = 2 ** 24;

export class Translator {
  readonly record = variable(true);
  /** One more than the largest qubit so far. */
  qubits = 0;
  /** So far. Inside a `REPEAT` block it is that of the first turn, which has the fewest to look back on. */
  measurements = 0;
  /** An error of the latest chain of `E` and `ELSE_CORRELATED_ERROR` has struck. */
  private readonly struck = variable();
  private sweep: Node | undefined;
  private readonly routines = new Map<string, Routine>();
  private readonly tables = new Map<string, Node>();

  constructor(
    private readonly builder: CircuitBuilder,
    private readonly reporter: Reporter,
    /** Some `ELSE_CORRELATED_ERROR` does not follow straight on its chain, so shots must remember what has struck. */
    private readonly hasBrokenChains: boolean,
  ) {}

  declarations(): Node[] {
    return [declare(this.record, unit), declare(this.struck, constant(false))];
  }

  translate(instruction: Instruction, row: Row): Node[] {
    const { name, targets, span } = instruction;
    for (const target of row.kind === "MPAD" ? [] : targets) {
      if (!isBit(target)) this.qubits = Math.max(this.qubits, target.value + 1);
    }
    switch (row.kind) {
      case "unitary":
        return this.unitary(instruction, row);
      case "channel":
        return [this.channel(instruction, row)];
      case "collapse":
        return this.collapse(instruction, row);
      case "rotation": {
        const [halfTurns = row.angle as number] = numbersOf(instruction, Number(row.angle === undefined));
        const angle = -radians(instruction, halfTurns) / 2;
        return productsOf(instruction).map(({ paulis, ids, phase }) =>
          drop(code.exp(this.table(paulis), constant(phase === 0 ? angle : -angle), this.qubitArray(ids))),
        );
      }
      case "MPP": {
        const [flip = 0] = probabilitiesOf(instruction, 1, 0);
        return productsOf(instruction).map(({ paulis, ids, phase }) => {
          if (ids.length === 0) return this.pad(phase !== 0, flip);
          const operands = [this.table(paulis), this.qubitArray(ids), constant(flip), constant(phase !== 0)];
          return this.push(code.measureProduct(...operands));
        });
      }
      case "MPAD": {
        const [flip = 0] = probabilitiesOf(instruction, 1, 0);
        const wrong = targets.find((it) => it.kind !== "number" || it.value > 1 || it.isInverted || it.isFactor);
        if (wrong) throw wrongTarget(wrong, "`MPAD` takes the bits `0` and `1`");
        return targets.map(({ value }) => this.pad(value === 1, flip));
      }
      case "E":
      case "ELSE_CORRELATED_ERROR":
        return [this.correlated(instruction, row.kind === "ELSE_CORRELATED_ERROR")];
      case "DETECTOR":
        return [drop(code.detector(pack(targets.map((target) => this.result(instruction, target)))))];
      case "OBSERVABLE_INCLUDE":
        return this.observable(instruction);
      case "EXP_VAL":
        numbersOf(instruction, 0);
        productsOf(instruction);
        this.reporter.warn(span, "Skipped", `\`${name}\` is skipped`, "`ketvm observe` gives expectation values");
        return [];
      case "note":
        if (row.args === "none") numbersOf(instruction, 0);
        if (row.args === "probabilities") probabilitiesOf(instruction, Infinity, 0);
        checkGroups(instruction, row.qubits);
        return [];
    }
  }

  private unitary(instruction: Instruction, row: UnitaryRow): Node[] {
    const { name, targets } = instruction;
    const angles = numbersOf(instruction, row.args).map((halfTurns) => radians(instruction, halfTurns));
    checkGroups(instruction, row.qubits, row.axes?.includes("Z") ? "bits" : undefined);
    // Long files have a gate a line, and a table for each would take most of their time to load.
    if (targets.length === row.qubits && !targets.some(isBit)) {
      const qubits = targets.map(({ value }) => this.qubit(value));
      return code.gatesOf(row.steps, qubits, pack(angles.map(constant)), instruction.span);
    }
    const routine = this.routine(name, () => code.unitaryRoutine(name, row));
    return runsOf(targets, row.qubits, (group) => group.some(isBit)).flatMap(({ run, has: hasBits }) => {
      if (!hasBits) return drop(this.call(routine, run, this.table(angles)));
      return Array.from({ length: run.length / 2 }, (_, i) =>
        this.feedback(instruction, row, run[2 * i], run[2 * i + 1]),
      );
    });
  }

  private feedback(instruction: Instruction, { axes = [] }: UnitaryRow, ...pair: Target[]): Node {
    const wrong = pair.find((target, place) => isBit(target) && axes[place] !== "Z");
    if (wrong) throw wrongTarget(wrong, `\`${instruction.name}\` would change this bit, which can only be a control`);
    const [condition] = pair.filter(isBit).map((bit) => this.isSet(instruction, bit));
    const place = pair.findIndex((target) => !isBit(target));
    if (place < 0) return nothing;
    const qubits = [this.qubit(pair[place].value)];
    return choose(condition, block(code.gatesOf(word(axes[place]), qubits, unit, instruction.span)));
  }

  private channel(instruction: Instruction, row: ChannelRow): Node {
    const { name, targets } = instruction;
    const args = probabilitiesOf(instruction, row.args);
    checkGroups(instruction, row.qubits);
    const term = (letters: string, i: number): PooledConstant => [
      row.args === 1 ? args[0] / row.errors.length : args[i],
      [...letters].map((letter) => pauliCodes[letter as "I"]),
    ];
    const numbers = code.isDepolarizing(row)
      ? this.table(args)
      : this.shared(name + args.join(), () => row.errors.map(term));
    const call = this.call(
      this.routine(name, () => code.channelRoutine(name, row)),
      targets,
      numbers,
    );
    return row.heralded ? this.append(call, targets.length) : drop(call);
  }

  private collapse(instruction: Instruction, row: CollapseRow): Node[] {
    const { name, targets } = instruction;
    const [flip = 0] = probabilitiesOf(instruction, Number(row.measures), 0);
    checkGroups(instruction, row.qubits, row.measures ? "inverted" : undefined);
    const isOdd = (group: readonly Target[]): boolean => group.filter((it) => it.isInverted).length === 1;
    return runsOf(targets, row.qubits, isOdd).map(({ run, has: isInverted }) => {
      const isPlain = flip === 0 && !isInverted;
      const routine = this.routine(`${name} ${isPlain}`, () => code.collapseRoutine(name, row, isPlain));
      const call = this.call(routine, run, this.table([flip, isInverted]));
      return row.measures ? this.append(call, run.length / row.qubits) : drop(call);
    });
  }

  private observable(instruction: Instruction): Node[] {
    const [index] = numbersOf(instruction, 1);
    if (!Number.isInteger(index) || index < 0 || index >= maxObservables) {
      throw wrongArguments(
        instruction,
        `the index of an observable must be from 0 to ${maxObservables - 1}, not ${index}`,
      );
    }
    const { targets } = instruction;
    const results = targets.filter((target) => !isPauli(target)).map((target) => this.result(instruction, target));
    const { paulis, ids } = multiply(instruction, targets.filter(isPauli));
    const calls = [code.observable(int(index), pack(results))];
    if (ids.length > 0) calls.push(code.pauliObservable(int(index), this.table(paulis), this.qubitArray(ids)));
    return calls.map(drop);
  }

  private correlated(instruction: Instruction, isElse: boolean): Node {
    const chain = [instruction, ...instruction.alternatives];
    const products = chain.map((link) => multiply(link, link.targets));
    // An error on no qubit strikes the first one, and leaves it alone.
    const named = [...new Set(products.flatMap(({ ids }) => ids))];
    const all = named.length > 0 ? named : [0];
    if (all.length * chain.length > mostChainEntries) {
      throw wrongTarget(
        instruction.span,
        `this chain has ${chain.length} errors on ${all.length} qubits, which is too many`,
      );
    }
    let spared = 1;
    const terms = products.map(({ paulis, ids }, i) => {
      const probability = spared * probabilitiesOf(chain[i], 1)[0];
      spared -= probability;
      const byQubit = new Map(ids.map((id, place) => [id, paulis[place]]));
      return [probability, all.map((id) => byQubit.get(id) ?? pauliCodes.I)];
    });
    const operands = [table(terms), this.qubitArray(all)];
    if (!this.hasBrokenChains) return drop(code.pauliError(...operands));
    const strike = store(this.struck, code.heraldedError(...operands));
    return isElse ? choose(not(load(this.struck)), strike) : strike;
  }

  /** A result that is known, but for the probability that it is wrong. */
  private pad(value: boolean, flip: number): Node {
    if (flip === 0) return this.push(code.recorded(constant(value)));
    return this.push(code.measureProduct(table([pauliCodes.I]), this.qubitArray([0]), constant(flip), constant(value)));
  }

  private result({ name }: Instruction, target: Target): Node {
    const { kind, value, isFactor } = target;
    if (kind !== "rec" || isFactor) throw wrongTarget(target, `\`${name}\` takes measurements, such as \`rec[-1]\``);
    if (value === 0) throw wrongTarget(target, "`rec[-0]` is no measurement", "the latest is `rec[-1]`");
    if (value <= this.measurements) return itemAt(load(this.record), int(-value));
    throw wrongTarget(
      target,
      `this lies before the first measurement: the circuit has had ${this.measurements} so far`,
    );
  }

  private isSet(instruction: Instruction, bit: Target): Node {
    if (bit.kind === "rec") return isOne(this.result(instruction, bit));
    this.sweep ??= this.builder.input("sweep", { kind: "array", item: { kind: "Bool" } }, true);
    return and(compare("<", int(bit.value), lengthOf(this.sweep)), itemAt(this.sweep, int(bit.value)));
  }

  private push(value: Node): Node {
    this.measurements++;
    return { kind: "update", variable: this.record, value };
  }

  private append(value: Node, count: number): Node {
    this.measurements += count;
    return { kind: "append", variable: this.record, value };
  }

  private call(callee: Routine, targets: readonly Target[], numbers: Node): Node {
    const ids = this.table(targets.map(({ value }) => value));
    return { kind: "call", callee, args: [load(this.builder.numbered), ids, numbers] };
  }

  private qubit(index: number): Node {
    this.qubits = Math.max(this.qubits, index + 1);
    return { kind: "qubit", array: this.builder.numbered, index };
  }

  private qubitArray(ids: readonly number[]): Node {
    return pack(ids.map((id) => this.qubit(id)));
  }

  private routine(key: string, build: () => Routine): Routine {
    const routine = this.routines.get(key) ?? build();
    this.routines.set(key, routine);
    return routine;
  }

  private table(items: readonly (number | boolean)[]): Node {
    return items.length === 0 ? unit : this.shared(items.join(), () => items);
  }

  private shared(key: string, build: () => readonly PooledConstant[]): Node {
    const node = this.tables.get(key) ?? table(build());
    if (this.tables.size < mostSharedTables) this.tables.set(key, node);
    return node;
  }
}

function radians(instruction: Instruction, halfTurns: number): number {
  if (Math.abs(halfTurns) < 1e300) return Math.PI * halfTurns;
  throw wrongArguments(instruction, `the angle ${halfTurns} is too large`);
}

interface Run {
  readonly run: Target[];
  readonly has: boolean;
}

/** Cuts the targets into the longest runs of groups that all have a property, or all lack it. */
function runsOf(targets: readonly Target[], size: number, test: (group: readonly Target[]) => boolean): Run[] {
  const runs: Run[] = [];
  for (let first = 0; first < targets.length; first += size) {
    const group = targets.slice(first, first + size);
    const has = test(group);
    const last = runs.at(-1);
    if (last?.has === has) last.run.push(...group);
    else runs.push({ run: group, has });
  }
  return runs;
}
