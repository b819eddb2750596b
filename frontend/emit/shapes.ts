// Turns types into shapes. Equal shapes are one object, so that they can be keys.
import type { Shape } from "../../vm/bytecode/program";
import type { TypeDeclaration } from "../check/declarations";
import { resolved, type Type } from "../check/types";

/** The shapes of a generic callable's type arguments, and of the types met under them. */
export type Bindings = Map<Type, Shape>;

export function baseOf(shape: Shape): Shape {
  return shape.kind === "udt" ? baseOf(shape.base) : shape;
}

export class Shapes {
  private readonly byKey = new Map<string | TypeDeclaration, Shape>();
  private readonly ids = new Map<Shape, number>();
  private readonly arrayFree = new Set<Shape>();

  of(type: Type, bindings: Bindings): Shape {
    const known = resolved(type);
    let shape = bindings.get(known);
    if (!shape) {
      shape = this.make(known, bindings);
      bindings.set(known, shape);
    }
    return shape;
  }

  keyOf(shapes: readonly Shape[]): string {
    return shapes.map((shape) => this.ids.get(shape)).join();
  }

  canHoldArray(shape: Shape): boolean {
    return !this.arrayFree.has(shape);
  }

  /** Keeps the outermost level alone. */
  shallow(shape: Shape): Shape {
    const unknown = this.simple("unknown");
    if (shape.kind === "array") return this.array(unknown);
    return shape.kind === "tuple" && !shape.openEnds ? this.tuple(shape.items.map(() => unknown)) : shape;
  }

  private make(type: Type, bindings: Bindings): Shape {
    switch (type.kind) {
      case "array":
        return this.array(this.of(type.item, bindings));
      case "tuple":
        return this.tuple(type.items.map((item) => this.of(item, bindings)));
      case "udt":
        return this.byKey.get(type.declaration) ?? this.udt(type.declaration, bindings);
      case "arrow":
        return this.simple("callable");
      case "openRange":
        return this.openRange(type.ends);
      case "parameter":
      case "variable":
      case "error":
        return this.simple("unknown");
      default:
        return this.simple(type.kind);
    }
  }

  private simple(kind: Exclude<Shape["kind"], "array" | "tuple" | "udt">): Shape {
    return this.intern(kind, { kind }, kind !== "callable" && kind !== "unknown");
  }

  private array(item: Shape): Shape {
    return this.intern(`[${this.keyOf([item])}`, { kind: "array", item }, false);
  }

  private tuple(items: readonly Shape[]): Shape {
    const isArrayFree = items.every((item) => this.arrayFree.has(item));
    return this.intern(`(${this.keyOf(items)}`, { kind: "tuple", items }, isArrayFree);
  }

  private openRange(openEnds: number): Shape {
    const items = [0, 1, 2].map(() => this.simple("Int"));
    return this.intern(`..${openEnds}`, { kind: "tuple", items, openEnds }, true);
  }

  private udt(declaration: TypeDeclaration, bindings: Bindings): Shape {
    const base = this.of(declaration.base, bindings);
    const fields = [...declaration.fields].map(([name, { path }]) => ({ name, path }));
    return this.intern(declaration, { kind: "udt", name: declaration.name, base, fields }, this.arrayFree.has(base));
  }

  private intern(key: string | TypeDeclaration, shape: Shape, isArrayFree: boolean): Shape {
    const known = this.byKey.get(key);
    if (known) return known;
    this.byKey.set(key, shape);
    this.ids.set(shape, this.ids.size);
    if (isArrayFree) this.arrayFree.add(shape);
    return shape;
  }
}
