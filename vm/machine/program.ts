import { classicalBuiltins } from "../builtins";
import { Op } from "../bytecode/opcodes";
import { Positions } from "../bytecode/positions";
import type { Bytecode, FunctionCode, Specialization } from "../bytecode/program";
import type { HostIntrinsic } from "../run-types";
import { Translator } from "../translator/translator";
import { fuse, Fused } from "./fuse";
import { linkBuiltin, type LinkedBuiltin } from "./link";
import { analyseLiveness, type FrameLayout, type Liveness } from "./liveness";
import type { BuiltinTable, Runtime } from "./runtime";

export interface ProgramOptions<R extends Runtime> {
  /** Those that are not classical. */
  readonly builtins: BuiltinTable<R>;
  /** By qualified name. A controlled call passes its controls last. */
  readonly intrinsics?: ReadonlyMap<string, HostIntrinsic>;
  /** By default, code is translated once it is hot; `eager` translates it at once, for tests. */
  readonly translate?: boolean | "eager";
}

/** Bytecode made ready to run. All machines that run it share it, and with it the code translated so far. */
export class Program<R extends Runtime = never> {
  /** The interpreter's copy: fused, and followed by a call of the entry, a Halt and a lone Return. */
  readonly code: Int32Array;
  readonly startPosition: number;
  readonly returnPosition: number;
  readonly positions: Positions;
  readonly translator: Translator | undefined;
  private readonly linked: (LinkedBuiltin | undefined)[];
  /** Without ownership marks, and with them. */
  private readonly analyses = [new Map<FunctionCode, Liveness>(), new Map<FunctionCode, Liveness>()];
  private readonly layouts = new Map<number, FrameLayout>();
  private readonly tables: readonly BuiltinTable<never>[];
  private readonly intrinsics: ReadonlyMap<string, HostIntrinsic> | undefined;

  constructor(
    readonly bytecode: Bytecode,
    { builtins, intrinsics, translate = true }: ProgramOptions<R>,
  ) {
    const trailer = [Op.Call, bytecode.entry.function, Fused.Halt, Op.Return];
    this.startPosition = bytecode.code.length;
    this.returnPosition = this.startPosition + trailer.length - 1;
    this.code = new Int32Array(this.startPosition + trailer.length);
    this.code.set(bytecode.code);
    this.code.set(trailer, this.startPosition);
    for (const { start, end } of bytecode.functions) fuse(this.code, start, end);

    this.positions = new Positions(bytecode);
    this.linked = Array.from({ length: 4 * bytecode.builtins.length });
    this.tables = [builtins, classicalBuiltins];
    this.intrinsics = intrinsics;
    this.translator = translate === false ? undefined : new Translator(this, translate === "eager");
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

  /** What a frame holds when it is to run the instruction at a position next. Ownership marks are left out. */
  layoutAt(position: number): FrameLayout {
    let layout = this.layouts.get(position);
    if (layout === undefined) {
      const body = this.positions.functionAt(position);
      layout = { slotCount: body.slots, liveSlots: this.livenessOf(body, false)(position) };
      this.layouts.set(position, layout);
    }
    return layout;
  }
}
