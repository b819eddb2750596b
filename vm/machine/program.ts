import { classicalBuiltins } from "../builtins";
import { Op } from "../bytecode/opcodes";
import { Positions } from "../bytecode/positions";
import type { Bytecode, FunctionCode, Specialization } from "../bytecode/program";
import type { HostIntrinsic } from "../run-types";
import { Translator } from "../translator/translator";
import { fuse, Fused } from "./fuse";
import { type Guard, guardOf } from "./interception";
import { linkBuiltin, type LinkedBuiltin, lockstepKindOf } from "./link";
import { analyseLiveness, type FrameLayout, type Liveness } from "./liveness";
import type { BuiltinTable, LockstepKind, Runtime } from "./runtime";

export interface ProgramOptions<R extends Runtime> {
  /** Those that are not classical. */
  readonly builtins: BuiltinTable<R>;
  /** By qualified name. A controlled call passes its controls last. */
  readonly intrinsics?: ReadonlyMap<string, HostIntrinsic>;
  /** By default, code is translated once it is hot; `eager` translates it at once, for tests. */
  readonly translate?: boolean | "eager";
}

interface Layout extends FrameLayout {
  /** The ownership marks that may still be read, which are not among `liveSlots`. */
  readonly markSlots: readonly number[];
}

interface Variant {
  /**
   * The interpreter's copy, fused unless it is guarded. After it come a call of the entry, a lone Return and a call of a
   * value, with a Halt after each call.
   */
  readonly code: Int32Array;
  readonly translator: Translator | undefined;
}

/** Bytecode made ready to run. All machines that run it share it, and with it the code translated so far. */
export class Program<R extends Runtime = never> {
  readonly plain: Variant;
  readonly startPosition: number;
  readonly returnPosition: number;
  readonly callValuePosition: number;
  readonly positions: Positions;
  private knownGuarded: Variant | undefined = undefined;
  /** By position; null where an instruction has none. */
  private guards: (Guard | null | undefined)[] = [];
  private readonly translate: boolean | "eager";
  private readonly linked: (LinkedBuiltin | undefined)[];
  /** Without ownership marks, and with them. */
  private readonly analyses = [new Map<FunctionCode, Liveness>(), new Map<FunctionCode, Liveness>()];
  private readonly layouts = new Map<number, Layout>();
  private readonly kinds: (LockstepKind | null | undefined)[] = [];
  private readonly tables: readonly BuiltinTable<never>[];
  private readonly intrinsics: ReadonlyMap<string, HostIntrinsic> | undefined;

  constructor(
    readonly bytecode: Bytecode,
    { builtins, intrinsics, translate = true }: ProgramOptions<R>,
  ) {
    this.startPosition = bytecode.code.length;
    this.returnPosition = this.startPosition + 3;
    this.callValuePosition = this.startPosition + 4;
    this.positions = new Positions(bytecode);
    this.linked = Array.from({ length: 4 * bytecode.builtins.length });
    this.tables = [builtins, classicalBuiltins];
    this.intrinsics = intrinsics;
    this.translate = translate;
    this.plain = this.variant(false);
  }

  /** For machines that have an interceptor. */
  get guarded(): Variant {
    return (this.knownGuarded ??= this.variant(true));
  }

  guardAt(position: number): Guard | undefined {
    if (position >= this.startPosition) return undefined;
    let guard = this.guards[position];
    if (guard === undefined) guard = this.guards[position] = guardOf(this.bytecode, position) ?? null;
    return guard ?? undefined;
  }

  builtin(index: number, specialization: Specialization): LinkedBuiltin {
    return (this.linked[4 * index + specialization] ??= linkBuiltin(
      { info: this.bytecode.builtins[index], specialization, bytecode: this.bytecode },
      this.tables,
      this.intrinsics,
    ));
  }

  livenessOf(body: FunctionCode, withMarks: boolean): Liveness {
    const known = this.analyses[Number(withMarks)];
    const liveness = known.get(body) ?? analyseLiveness(this.bytecode, body, withMarks);
    known.set(body, liveness);
    return liveness;
  }

  /** What a frame holds when it is to run the instruction at a position next. */
  layoutAt(position: number): Layout {
    let layout = this.layouts.get(position);
    if (layout === undefined) {
      const body = this.positions.functionAt(position);
      const liveSlots = this.livenessOf(body, false)(position);
      const plain = new Set(liveSlots);
      const markSlots = this.livenessOf(body, true)(position).filter((slot) => !plain.has(slot));
      layout = { slotCount: body.slots, liveSlots, markSlots };
      this.layouts.set(position, layout);
    }
    return layout;
  }

  /** Whether a position lies in a `function`, as against an operation. */
  isInFunction(position: number): boolean {
    return this.bytecode.callables[this.positions.functionAt(position).callable].kind === "function";
  }

  lockstepOf(builtin: number): LockstepKind | undefined {
    const { tables, intrinsics, bytecode } = this;
    if (this.kinds[builtin] === undefined) {
      this.kinds[builtin] = lockstepKindOf(bytecode.builtins[builtin], tables[0], intrinsics) ?? null;
    }
    return this.kinds[builtin] ?? undefined;
  }

  private variant(isGuarded: boolean): Variant {
    const { bytecode, startPosition, translate } = this;
    const trailer = [Op.Call, bytecode.entry.function, Fused.Halt, Op.Return, Op.CallValue, Fused.Halt];
    const code = new Int32Array(startPosition + trailer.length);
    code.set(bytecode.code);
    code.set(trailer, startPosition);
    if (isGuarded) this.guards = new Array(startPosition);
    else for (const { start, end } of bytecode.functions) fuse(code, start, end);
    return {
      code,
      translator: translate === false ? undefined : new Translator(this, translate === "eager", isGuarded),
    };
  }
}
