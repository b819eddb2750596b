// What the namespaces of a program, its dependencies and the libraries hold.
import type { Reporter } from "../diagnostics";
import type { ImportEntry } from "../syntax/tree";
import type { Declaration } from "./declarations";
import type { Scope } from "./scope";

/** One meaning of a name in a namespace. */
export interface Member {
  readonly declaration: Declaration;
  /** Of several meanings the lowest rank wins: 0 for the user's, and more for a library's by distance in time. */
  readonly rank: number;
}

export interface NamespaceSource {
  members(namespace: string, name: string): Member[];
  /** True also for a name that only leads to namespaces, such as `Std`. */
  has(namespace: string): boolean;
  /** Every namespace with its names, for hints. */
  contents(): Iterable<readonly [namespace: string, names: Iterable<string>]>;
}

export function withPrefixes(namespace: string): string[] {
  const parts = namespace.split(".");
  return parts.map((_, index) => parts.slice(0, index + 1).join("."));
}

export function qualify(namespace: string, name: string): string {
  return namespace === "" || name === "" ? namespace + name : `${namespace}.${name}`;
}

export function exportedName(entry: ImportEntry): string {
  return (entry.alias ?? entry.path[entry.path.length - 1]).text;
}

export interface Export {
  readonly entry: ImportEntry;
  readonly scope: Scope;
}

export interface Namespace {
  readonly declarations: Map<string, Declaration>;
  /** A name that is exported with several meanings is ambiguous wherever it is used. */
  readonly exports: Map<string, Export[]>;
}

/** The namespaces that the code of one package can name. */
export class PackageNamespaces implements NamespaceSource {
  readonly own = new Map<string, Namespace>();
  readonly prefixes = new Set<string>();
  private readonly following = new Set<readonly Export[]>();
  private hasExports = false;

  constructor(
    readonly library: NamespaceSource,
    private readonly dependencies: ReadonlyMap<string, PackageNamespaces>,
    private readonly reporter: Reporter,
  ) {}

  get names(): string[] {
    return [...this.own.keys()];
  }

  open(name: string): Namespace {
    let namespace = this.own.get(name);
    if (!namespace) {
      namespace = { declarations: new Map(), exports: new Map() };
      this.own.set(name, namespace);
      for (const prefix of withPrefixes(name)) this.prefixes.add(prefix);
    }
    return namespace;
  }

  declare(declaration: Declaration): void {
    const { declarations } = this.open(declaration.scope.namespace);
    if (!declarations.has(declaration.name)) return void declarations.set(declaration.name, declaration);
    const { path } = (declarations.get(declaration.name) as Declaration).item.span.file;
    const message = `\`${declaration.qualifiedName}\` is declared twice`;
    this.reporter.error(declaration.item.name.span, "Duplicate", message, `the first is in ${path}`);
  }

  export(entry: ImportEntry, scope: Scope): void {
    this.hasExports = true;
    const { exports } = this.open(scope.namespace);
    exports.set(exportedName(entry), [...(exports.get(exportedName(entry)) ?? []), { entry, scope }]);
  }

  /** Takes over the names of a session's fragment, in place of any that are there. */
  absorb(layer: PackageNamespaces): void {
    this.hasExports ||= layer.hasExports;
    for (const [namespace, { declarations, exports }] of layer.own) {
      const own = this.open(namespace);
      declarations.forEach((declaration, name) => own.declarations.set(name, declaration));
      exports.forEach((entries, name) => own.exports.set(name, entries));
    }
  }

  members(namespace: string, name: string): Member[] {
    const actual = this.exportedNamespaces(namespace);
    return actual.length === 0 ? this.membersOf(namespace, name) : actual.flatMap((it) => this.membersOf(it, name));
  }

  has(namespace: string): boolean {
    return this.exists(namespace) || this.exportedNamespaces(namespace).length > 0;
  }

  private membersOf(namespace: string, name: string): Member[] {
    const declaration = this.own.get(namespace)?.declarations.get(name);
    let found = declaration ? [declaration] : this.exported(namespace, name);
    const [dependency, inner] = this.intoDependency(namespace);
    if (found.length === 0 && dependency) found = dependency.exported(inner || "Main", name);
    if (found.length === 0 && dependency) found = dependency.reexported(inner, name);
    return found.length > 0 ? found.map((it) => ({ declaration: it, rank: 0 })) : this.library.members(namespace, name);
  }

  private exists(namespace: string): boolean {
    if (this.prefixes.has(namespace) || this.library.has(namespace)) return true;
    const [dependency, inner] = this.intoDependency(namespace);
    if (!dependency) return false;
    return inner === "" || dependency.prefixes.has(inner) || dependency.reexportedNamespaces(inner).length > 0;
  }

  *contents(): Iterable<readonly [string, Iterable<string>]> {
    for (const [name, { declarations }] of this.own) yield [name, declarations.keys()];
    for (const [alias, dependency] of this.dependencies) {
      for (const [name, { exports }] of dependency.own) {
        yield [name === "Main" ? alias : qualify(alias, name), exports.keys()];
      }
    }
    yield* this.library.contents();
  }

  /** Another package sees only what this one exports. */
  exported(namespace: string, name: string): Declaration[] {
    const { exports, declarations } = this.own.get(namespace) ?? {};
    return this.followAll(exports?.get(name), ({ entry, scope }) => {
      const own = entry.path.length === 1 && entry.path[0].text === name ? declarations?.get(name) : undefined;
      return own ? [own] : scope.follow(entry).map(({ declaration }) => declaration);
    });
  }

  /** The distinct meanings of the exports of one name. None of them can lead back to that name. */
  private followAll<T>(exports: readonly Export[] | undefined, follow: (one: Export) => T[]): T[] {
    if (!exports || this.following.has(exports)) return [];
    this.following.add(exports);
    const meanings = new Set(exports.flatMap(follow));
    this.following.delete(exports);
    return [...meanings];
  }

  /** `export Some.Namespace as Name;` gives that namespace another name, inside the exporting one. */
  private exportedNamespaces(namespace: string): string[] {
    if (!this.hasExports || this.prefixes.has(namespace)) return [];
    let actual = [""];
    for (const part of namespace.split(".")) {
      actual = actual.flatMap((outer) => {
        const exports = this.own.get(outer)?.exports.get(part);
        const targets = this.followAll(exports, ({ entry, scope }) => scope.namespacesOf(entry).slice(0, 1));
        return targets.length > 0 ? targets : qualify(outer, part);
      });
      actual = [...new Set(actual)];
    }
    return actual.filter((it) => it !== namespace && this.exists(it));
  }

  private reexportedNamespaces(namespace: string): string[] {
    const found = this.exportedNamespaces(namespace);
    return found.length > 0 ? found : this.exportedNamespaces(qualify("Main", namespace));
  }

  private reexported(namespace: string, name: string): Declaration[] {
    const members = this.reexportedNamespaces(namespace).flatMap((target) => this.members(target, name));
    return members.map(({ declaration }) => declaration);
  }

  /** A dependency's namespaces lie under its alias, and its `Main` is the alias itself. */
  private intoDependency(namespace: string): [PackageNamespaces | undefined, string] {
    if (this.dependencies.size === 0) return [undefined, namespace];
    const [alias, ...rest] = namespace.split(".");
    return [this.dependencies.get(alias), rest.join(".")];
  }
}
