import type { Local } from "./typed";

interface Entry {
  readonly local: Local;
  /** How many lambdas surround the binding. */
  readonly lambdaDepth: number;
  readonly shadowed?: Entry;
}

export type OuterVariables = ReadonlyMap<string, { readonly local: Local }>;

/** The variables in scope while one body is checked. */
export class Locals {
  /** Names are never deleted: a large Map slows down when one key comes and goes. */
  private readonly byName = new Map<string, Entry | undefined>();
  private readonly order: Entry[] = [];
  lambdaDepth = 0;
  /** The variables of a session, which any binding may shadow. */
  outer?: OuterVariables;

  find(name: string): Entry | undefined {
    const own = this.byName.get(name);
    const outer = own ? undefined : this.outer?.get(name);
    return outer ? { local: outer.local, lambdaDepth: 0 } : own;
  }

  isBound(name: string): boolean {
    return this.byName.get(name) !== undefined;
  }

  names(): string[] {
    return [...this.order.map(({ local }) => local.name), ...(this.outer?.keys() ?? [])];
  }

  bind(local: Local): void {
    const entry = { local, lambdaDepth: this.lambdaDepth, shadowed: this.byName.get(local.name) };
    this.byName.set(local.name, entry);
    this.order.push(entry);
  }

  /** Whatever `work` binds goes out of scope afterwards. */
  scoped<T>(work: () => T): T {
    const count = this.order.length;
    const result = work();
    for (const { local, shadowed } of this.order.splice(count).reverse()) this.byName.set(local.name, shadowed);
    return result;
  }
}
