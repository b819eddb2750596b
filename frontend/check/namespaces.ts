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

interface Export {
  readonly entry: ImportEntry;
  readonly scope: Scope;
}

interface Namespace {
  readonly declarations: Map<string, Declaration>;
  readonly exports: Map<string, Export>;
}

/** The namespaces that the code of one package can name. */
export class PackageNamespaces implements NamespaceSource {
  private readonly own = new Map<string, Namespace>();
  private readonly prefixes = new Set<string>();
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
    this.open(scope.namespace).exports.set(exportedName(entry), { entry, scope });
  }

  members(namespace: string, name: string): Member[] {
    return this.membersOf(this.exportedNamespace(namespace) ?? namespace, name);
  }

  has(namespace: string): boolean {
    return this.exists(namespace) || this.exportedNamespace(namespace) !== undefined;
  }

  private membersOf(namespace: string, name: string): Member[] {
    const declaration = this.own.get(namespace)?.declarations.get(name) ?? this.exported(namespace, name);
    if (declaration) return [{ declaration, rank: 0 }];
    const [dependency, inner] = this.intoDependency(namespace);
    const imported = dependency?.exported(inner || "Main", name) ?? dependency?.reexported(inner, name);
    return imported ? [{ declaration: imported, rank: 0 }] : this.library.members(namespace, name);
  }

  private exists(namespace: string): boolean {
    if (this.prefixes.has(namespace) || this.library.has(namespace)) return true;
    const [dependency, inner] = this.intoDependency(namespace);
    if (!dependency) return false;
    return inner === "" || dependency.prefixes.has(inner) || dependency.reexportedNamespace(inner) !== undefined;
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
  private exported(namespace: string, name: string): Declaration | undefined {
    const { exports, declarations } = this.own.get(namespace) ?? {};
    const found = exports?.get(name);
    if (!found) return undefined;
    const isOwn = found.entry.path.length === 1 && found.entry.path[0].text === name;
    return (isOwn ? declarations?.get(name) : undefined) ?? found.scope.follow(found.entry)[0]?.declaration;
  }

  /** `export Some.Namespace as Name;` gives that namespace another name, inside the exporting one. */
  private exportedNamespace(namespace: string): string | undefined {
    if (!this.hasExports || this.prefixes.has(namespace)) return undefined;
    let actual = "";
    for (const part of namespace.split(".")) {
      const found = this.own.get(actual)?.exports.get(part);
      actual = found?.scope.namespacesOf(found.entry)[0] ?? qualify(actual, part);
    }
    return actual !== namespace && this.exists(actual) ? actual : undefined;
  }

  private reexportedNamespace(namespace: string): string | undefined {
    return this.exportedNamespace(namespace) ?? this.exportedNamespace(qualify("Main", namespace));
  }

  private reexported(namespace: string, name: string): Declaration | undefined {
    const target = this.reexportedNamespace(namespace);
    return target === undefined ? undefined : this.members(target, name)[0]?.declaration;
  }

  /** A dependency's namespaces lie under its alias, and its `Main` is the alias itself. */
  private intoDependency(namespace: string): [PackageNamespaces | undefined, string] {
    if (this.dependencies.size === 0) return [undefined, namespace];
    const [alias, ...rest] = namespace.split(".");
    return [this.dependencies.get(alias), rest.join(".")];
  }
}
