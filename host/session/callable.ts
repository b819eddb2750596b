import type { CallableType, ValueType } from "../../frontend/api";
import { type HeldCallable, typeText } from "../../frontend/session/callables";

/** A Q# callable that the host holds. It keeps its meaning when its name is declared again. */
export class SessionCallable {
  /** @internal */
  constructor(
    /** With its namespace. A lambda or a partial application is `<closure>`. */
    readonly name: string,
    /** @internal */ readonly code: HeldCallable,
    /** @internal */ readonly owner: object,
  ) {
    for (const hidden of ["code", "owner"]) Object.defineProperty(this, hidden, { enumerable: false });
  }

  get type(): CallableType {
    return this.code.type;
  }

  /** Those of a callable that came as a value are `_0`, `_1` and so on. */
  get parameters(): readonly { readonly name: string; readonly type: ValueType }[] {
    return this.code.parameters;
  }

  get typeParameters(): readonly string[] {
    return this.code.typeParameters;
  }

  /** It has `@Test`. */
  get isTest(): boolean {
    return this.code.isTest;
  }

  /** Its type, as Q# writes it. */
  get signature(): string {
    return typeText(this.type);
  }

  toJSON(): string {
    return this.name;
  }
}
