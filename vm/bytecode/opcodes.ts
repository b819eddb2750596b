/**
 * An instruction is one opcode word followed by its operand words. An opcode's number says which operands it takes:
 * each form below starts a band of numbers.
 */
export enum Form {
  None = 0,
  /** A local variable's slot in the frame. */
  Slot = 80,
  /** A small integer. */
  Count = 100,
  /** An index into the constant pool. */
  Constant = 115,
  /** A position in the code. */
  Target = 120,
  /** A slot, then a position in the code. */
  SlotTarget = 140,
  /** An index into `functions`. */
  Function = 150,
  /** An index into `callables`. */
  Callable = 155,
  /** An index into `shapes`. */
  Shape = 160,
  /** A `Gate`, then a `Specialization`. */
  Gate = 165,
  /** An index into `builtins`, then a `Specialization`. */
  Builtin = 170,
}

/** Stack effects read `before -- after`, with the top of the stack on the right. */
export enum Op {
  /** `x --` */
  Pop = Form.None,
  /** `x -- x x` */
  Dup,
  /** `x --` Leaves the frame, dropping whatever else it holds, and pushes x on the caller's stack. */
  Return,
  /** `message --` Ends the shot. Never falls through. */
  Fail,

  // Int arithmetic, `a b -- c` or `a -- c`, wrapping at 64 bits. `Rules` decide powers and shifts out of range.
  AddInt,
  SubInt,
  MulInt,
  DivInt,
  ModInt,
  PowInt,
  NegInt,
  AndInt,
  OrInt,
  XorInt,
  NotInt,
  ShlInt,
  ShrInt,

  // BigInt arithmetic. Exponents and shift counts are Ints.
  AddBig,
  SubBig,
  MulBig,
  DivBig,
  ModBig,
  PowBig,
  NegBig,
  AndBig,
  OrBig,
  XorBig,
  NotBig,
  ShlBig,
  ShrBig,

  // IEEE 754 arithmetic, except that a remainder by zero is an error.
  AddDouble,
  SubDouble,
  MulDouble,
  DivDouble,
  ModDouble,
  PowDouble,
  NegDouble,

  // `a b -- bool`, for two Ints, two BigInts or two Doubles.
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  /** `a b -- bool` For what `===` compares rightly: numbers, Bool, String, Pauli and Qubit. Of arrays, it tests identity. */
  Equal,
  NotEqual,
  /** `a b -- bool` Fails if either Result came from a lost qubit. */
  EqualResult,
  /** `a b -- bool` For arrays, tuples and ranges, item by item. */
  EqualDeep,
  /** `bool -- bool` */
  Not,

  /** `start step end -- range` */
  MakeRange,
  /** `item size -- array` */
  FillArray,
  /** `a b -- array` Always a new array. */
  ConcatArrays,
  /** `array -- length` */
  Length,
  /** `array index -- item` */
  Index,
  /** `array range -- array` Always a new array. */
  Slice,
  /** `array index item -- array` Copy-and-update, of a tuple too. */
  Update,
  /** `array range items -- array` */
  UpdateSlice,

  /** `callable -- callable` */
  Adjoint,
  /** `callable -- callable` */
  Controlled,
  /** `callable argument -- result` Peels one `(controls, rest)` pair a Controlled functor, then spreads the rest. */
  CallValue,

  /** `-- qubit` */
  Allocate,
  /** `size -- qubits` */
  AllocateArray,
  /** `-- qubit` As `Rules.borrowsLiveQubits` says. A qubit that the frame can reach is never lent. */
  Borrow,
  /** `size -- qubits` */
  BorrowArray,
  /** `qubits --` Releases a qubit, or an array of them in order. */
  Release,
  /** `qubits --` Gives back what Borrow or BorrowArray lent. */
  GiveBack,

  /** `-- x` */
  Load = Form.Slot,
  /** `x --` */
  Store,
  // An array variable that is updated in place keeps an ownership mark in the next slot. The VM sets the mark when it
  // copies the array for the variable. Disown clears it, and copying the VM makes every mark stale.
  /** `--` Comes before the variable's first Store, and with every later Store or escaping Load. */
  Disown,
  /** `index item --` `set a w/= index <- item` */
  UpdateInPlace,
  /** `range items --` `set a w/= range <- items`, where items are not the variable's own array. */
  UpdateSliceInPlace,
  /** `item --` `set a += [item]` */
  PushInPlace,
  /** `items --` `set a += items`, where items may be the variable's own array. */
  AppendInPlace,
  /** `range --` Prepares a loop in three slots, whose content is the VM's business. */
  StartRange,
  /** `range --` The same loop backwards: its last item first, and nothing if it is empty. */
  StartReversedRange,
  /** `array --` Prepares a loop in two slots. */
  StartArray,
  /** `array --` */
  StartReversedArray,

  /** `-- int` The operand itself. */
  PushInt = Form.Count,
  /** `x1 .. xn -- array` Makes an array or a tuple; Unit is the empty tuple. */
  Pack,
  /** `tuple -- x1 .. xn` */
  Unpack,
  /** `tuple -- item` */
  Item,
  /** `s1 .. sn -- string` */
  ConcatStrings,
  /** `array start step end -- array` A slice with open ends. Operand bit 0: start is open; bit 1: end is. */
  OpenSlice,

  /** `-- x` */
  Constant = Form.Constant,

  /** `--` Forwards only. Every path reaches an instruction with the same stack depth, and loops nest. */
  Jump = Form.Target,
  /** `bool --` Forwards only. */
  JumpIfFalse,
  /** `bool --` Forwards only. */
  JumpIfTrue,
  /** `--` The only backward jump: one a loop, its last instruction, to its first. */
  Loop,

  /** `-- item`, or jumps forwards and pushes nothing once the loop that the slot holds is over. */
  NextInRange = Form.SlotTarget,
  /** As NextInRange. */
  NextInArray,
  /** As NextInRange. */
  NextInReversedArray,

  /** `arguments -- result` The callee's `arity` arguments become its first slots. */
  Call = Form.Function,
  /** `--` Opens every function of a program that counts calls. The operand is the function itself. */
  CountCall,

  /** `captures -- callable` */
  MakeCallable = Form.Callable,

  /** `x -- string` As interpolation prints it. */
  Show = Form.Shape,
  /** `-- x` The default item of `new T[n]`; qubits and callables in it are invalid. */
  Default,
  /** `x array -- bool` False only if x, which has this shape, does not hold that very array at any depth. */
  MayHold,

  /** `[controls] arguments --` The arguments are the gate's own, in order: any angle, then its qubits. */
  Gate = Form.Gate,

  /** `[controls] arguments -- result` One argument for each declared parameter. */
  Builtin = Form.Builtin,
}

const forms = Object.values(Form).filter((form) => typeof form === "number");

export function formOf(op: Op): Form {
  return forms.findLast((form: number) => form <= op) ?? Form.None;
}

export function operandCount(op: Op): number {
  switch (formOf(op)) {
    case Form.None:
      return 0;
    case Form.SlotTarget:
    case Form.Gate:
    case Form.Builtin:
      return 2;
    default:
      return 1;
  }
}
