// Writes nodes as bytecode.
import { Gate } from "../../vm/bytecode/gates";
import { Op } from "../../vm/bytecode/opcodes";
import { type BuiltinInfo, type Bytecode, type FunctionCode, Specialization } from "../../vm/bytecode/program";
import { Assembler, Label, Table } from "../emit/assembler";
import { unitShape } from "./fold";
import { type GateNode, inverse, type Loop, type Node, type NodeOf, type Routine, type Variable } from "./nodes";

const { Body, Adjoint, Controlled } = Specialization;

const globalPhase: BuiltinInfo = {
  namespace: "Std",
  name: "GlobalPhase",
  fromLibrary: true,
  parameters: [{ kind: "Double" }],
  output: unitShape,
};

/** The gates that have their controls among their operands, by the number of those. */
const controlledGates: Partial<Record<Gate, readonly (Gate | undefined)[]>> = {
  [Gate.X]: [undefined, Gate.CNOT, Gate.CCNOT],
  [Gate.Y]: [undefined, Gate.CY],
  [Gate.Z]: [undefined, Gate.CZ],
};

/** These keep nothing of their first argument but its items, so a variable stays the owner of its array. */
const readers: ReadonlySet<Op> = new Set([Op.Item, Op.Index, Op.Length, Op.Slice]);

export class Emitter {
  readonly asm = new Assembler();
  /** Where `end` jumps to. */
  end = new Label();
  private readonly builtins = new Table<BuiltinInfo>();
  /** Each with its functions, by specialization. */
  private readonly callables = new Table<{ readonly routine: Routine; readonly specializations: number[] }>();
  /** Grows while it is worked through. */
  private readonly wanted: { readonly callable: number; readonly specialization: Specialization }[] = [];
  private readonly functions: FunctionCode[] = [];
  private start = 0;
  private nextSlot = 0;
  private slotCount = 0;
  /** The slot of the controls that every gate takes on, in a controlled specialization. */
  private controls: number | undefined;
  private loop = { break: new Label(), continue: new Label() };

  /** The index of a function, which is emitted in its turn. */
  functionOf(routine: Routine, specialization = Body): number {
    const callable = this.callables.indexOf({ routine, specializations: [-1, -1, -1, -1] }, routine);
    const { specializations } = this.callables.items[callable];
    if (specializations[specialization] < 0) {
      specializations[specialization] = this.wanted.push({ callable, specialization }) - 1;
    }
    return specializations[specialization];
  }

  /** Starts the next function that is wanted. */
  open(): void {
    const { callable, specialization } = this.wanted[this.functions.length];
    const { routine } = this.callables.items[callable];
    this.asm.startFunction(routine.span);
    this.start = this.asm.position;
    this.nextSlot = this.slotCount = 0;
    this.controls = specialization & Controlled ? this.reserve(1) : undefined;
    for (const parameter of routine.parameters) parameter.slot = this.reserve(1);
  }

  close(): void {
    const { callable, specialization } = this.wanted[this.functions.length];
    const arity = this.callables.items[callable].routine.parameters.length + Number(this.controls !== undefined);
    this.asm.pack(0);
    this.asm.op(Op.Return, -1);
    const { start, slotCount: slots } = this;
    this.functions.push({ callable, specialization, start, end: this.asm.position, arity, slots });
  }

  /** Emits every function that is still wanted. */
  finish(): Omit<Bytecode, "entry" | "rules"> {
    while (this.functions.length < this.wanted.length) {
      const { callable, specialization } = this.wanted[this.functions.length];
      const { body } = this.callables.items[callable].routine;
      this.open();
      this.emit(specialization & Adjoint ? inverse(body) : body);
      this.close();
    }
    const callables = this.callables.items.map(({ routine: { name, kind, parameters }, specializations }) => ({
      name,
      kind,
      captures: 0,
      parameters: parameters.length,
      specializations,
    }));
    return { ...this.asm.finish(), functions: this.functions, callables, builtins: this.builtins.items, shapes: [] };
  }

  emit(node: Node): void {
    const { asm } = this;
    switch (node.kind) {
      case "gate":
        return this.gate(node);
      case "qubit":
        asm.op(Op.Load, 1, node.array.slot);
        return asm.op(Op.Item, 0, node.index);
      case "small":
        return asm.op(Op.PushInt, 1, node.value);
      case "constant":
      case "table":
        return asm.constant(node.value);
      case "pack":
        if (node.holder) return asm.op(Op.Load, 1, node.holder.slot);
        this.emitAll(node.items);
        return asm.pack(node.items.length);
      case "load":
        if (node.variable.isUpdated) asm.op(Op.Disown, 0, node.variable.slot);
        return asm.op(Op.Load, 1, node.variable.slot);
      case "op":
        node.args.forEach((arg, i) => {
          if (i === 0 && arg.kind === "load" && readers.has(node.op)) asm.op(Op.Load, 1, arg.variable.slot);
          else this.emit(arg);
        });
        // Giving qubits back is the one such instruction that is a statement.
        return asm.op(node.op, Number(node.op !== Op.GiveBack) - node.args.length, node.operand);
      case "call":
        this.emitAll(node.args);
        return this.call(node.callee, Body, node.args.length);
      case "if":
        return this.branch(node);
      case "block": {
        const { nextSlot } = this;
        if (node.span) asm.at(node.span);
        this.emitAll(node.items);
        if (node.scoped) this.nextSlot = nextSlot;
        return;
      }
      case "declare":
      case "store":
        this.emit(node.value);
        if (node.kind === "declare") node.variable.slot = this.reserve(node.variable.isUpdated ? 2 : 1);
        return this.store(node.variable);
      case "update":
        this.emitAll(node.index ? [node.index, node.value] : [node.value]);
        return asm.op(node.index ? Op.UpdateInPlace : Op.PushInPlace, node.index ? -2 : -1, node.variable.slot);
      case "append":
        this.emit(node.value);
        return asm.op(Op.AppendInPlace, -1, node.variable.slot);
      case "drop":
      case "return":
      case "fail":
        this.emit(node.value);
        return asm.op({ drop: Op.Pop, return: Op.Return, fail: Op.Fail }[node.kind], -1);
      case "for":
        return this.forLoop(node);
      case "while":
        return this.repeat(node.body, (exit) => {
          this.emit(node.condition);
          asm.jump(Op.JumpIfFalse, -1, exit);
        });
      case "break":
      case "continue":
        return asm.jump(Op.Jump, 0, this.loop[node.kind]);
      case "end":
        while (asm.depth > 0) asm.op(Op.Pop, -1);
        return asm.jump(Op.Jump, 0, this.end);
    }
  }

  private emitAll(nodes: readonly Node[]): void {
    for (const node of nodes) this.emit(node);
  }

  private reserve(count: number): number {
    this.nextSlot += count;
    this.slotCount = Math.max(this.slotCount, this.nextSlot);
    return this.nextSlot - count;
  }

  private store({ isUpdated, slot }: Variable): void {
    if (isUpdated) this.asm.op(Op.Disown, 0, slot);
    this.asm.op(Op.Store, -1, slot);
  }

  private call(callee: Routine | BuiltinInfo, specialization: Specialization, inputs: number): void {
    if ("body" in callee) this.asm.op(Op.Call, 1 - inputs, this.functionOf(callee, specialization));
    else this.asm.op(Op.Builtin, 1 - inputs, this.builtins.indexOf(callee), specialization);
  }

  private gate({ gate, adjoint, controls, args, span }: GateNode): void {
    const { asm } = this;
    const named = typeof gate === "number" ? controlledGates[gate]?.[controls.length] : undefined;
    const addsControls = named === undefined && controls.length > 0;
    const isControlled = addsControls || this.controls !== undefined;
    // Nothing in a circuit file can show a phase that no control makes relative.
    if (gate === "phase" && !isControlled) return;

    const { depth } = asm;
    asm.at(span);
    if (this.controls !== undefined) asm.op(Op.Load, 1, this.controls);
    this.emitAll(controls);
    if (addsControls) asm.pack(controls.length);
    if (addsControls && this.controls !== undefined) asm.op(Op.ConcatArrays, -1);
    this.emitAll(args);
    const specialization = (adjoint ? Adjoint : Body) | (isControlled ? Controlled : Body);
    if (typeof gate === "number") return asm.op(Op.Gate, depth - asm.depth, named ?? gate, specialization);
    this.call(gate === "phase" ? globalPhase : gate, specialization, asm.depth - depth);
    asm.op(Op.Pop, -1);
  }

  private branch({ branches, otherwise }: NodeOf<"if">): void {
    const { asm } = this;
    const done = new Label();
    branches.forEach(({ condition, body }, i) => {
      const next = new Label();
      this.emit(condition);
      asm.jump(Op.JumpIfFalse, -1, next);
      this.emit(body);
      if (otherwise || i < branches.length - 1) asm.jump(Op.Jump, 0, done);
      asm.place(next);
    });
    if (otherwise) this.emit(otherwise);
    asm.place(done);
  }

  private forLoop({ variable, over, body, reversed }: Loop): void {
    const { asm, nextSlot } = this;
    const isRange = over.kind === "op" && over.op === Op.MakeRange;
    const [start, next] = isRange
      ? [reversed ? Op.StartReversedRange : Op.StartRange, Op.NextInRange]
      : [reversed ? Op.StartReversedArray : Op.StartArray, reversed ? Op.NextInReversedArray : Op.NextInArray];
    this.emit(over);
    const slot = this.reserve(isRange ? 3 : 2);
    variable.slot = this.reserve(1);
    asm.op(start, -1, slot);
    this.repeat(body, (exit) => {
      asm.jump(next, 0, exit, slot);
      asm.depth++;
      this.store(variable);
    });
    this.nextSlot = nextSlot;
  }

  /** `test` opens each turn, and jumps to the exit after the last. */
  private repeat(body: Node, test: (exit: Label) => void): void {
    const { asm, loop: outer } = this;
    const loop = { break: new Label(), continue: new Label() };
    const top = asm.position;
    test(loop.break);
    this.loop = loop;
    this.emit(body);
    this.loop = outer;
    asm.place(loop.continue);
    asm.op(Op.Loop, 0, top);
    asm.place(loop.break);
  }
}
