// The declarations and imports of a session. A fragment is checked in a layer above them, which joins them only if it
// compiles. Code is bound to declarations when it is checked, so a name that is declared again changes no earlier code.
import type { CallableDeclaration, Declaration, TypeDeclaration } from "../check/declarations";
import { exportedName, PackageNamespaces } from "../check/namespaces";
import type { Program } from "../check/program";
import { Scope } from "../check/scope";
import { pathText, type ImportEntry, type NamespaceSyntax } from "../syntax/tree";

export interface Layer {
  /** That of the statements. */
  readonly scope: Scope;
  readonly declarations: readonly Declaration[];
  commit(): void;
}

export class SessionNames {
  /** By qualified name, the newest declaration of each. */
  readonly declarations = new Map<string, CallableDeclaration | TypeDeclaration>();
  /** `import A.*`, by its path. */
  private readonly globs = new Map<string, ImportEntry>();
  /** Other imports, by the name that they give. */
  private readonly named = new Map<string, ImportEntry>();
  private readonly projectNamespaces: readonly string[];

  constructor(private readonly program: Program) {
    const { namespaces } = program.root;
    this.projectNamespaces = namespaces.names;
    for (const { declarations } of namespaces.own.values()) this.record(declarations.values());
  }

  /** Declares a fragment's items, which the program then has to check. */
  open(parts: readonly NamespaceSyntax[]): Layer {
    const { program } = this;
    const { reporter } = program;
    const { snippetOpens, prelude } = program.options.dialect;
    const namespaces = new PackageNamespaces(program.root.namespaces, new Map(), reporter);
    const root = Scope.root(namespaces, reporter, snippetOpens).opening(this.projectNamespaces).opening(prelude);
    const outer = root.inNamespace("");
    const scope = outer.inBlock();
    const loose = parts.filter(({ name }) => name === undefined).flatMap(({ items }) => program.admitted(items));
    const imports = loose.flatMap((item) => (item.kind === "import" ? item.entries : []));
    const isGlob = ({ glob, alias }: ImportEntry): boolean => glob && !alias;
    // A new import hides an older meaning of its name, but a new `*` ranks with the older ones.
    outer.addImports([...this.globs.values(), ...this.named.values(), ...imports.filter(isGlob)]);
    scope.addImports(imports.filter((entry) => !isGlob(entry)));

    const declared = loose.filter(({ kind }) => kind !== "import");
    const blocks = [program.declareAll(declared, scope, namespaces)];
    for (const { name, items } of parts) {
      if (name !== undefined)
        blocks.push(program.declareAll(program.admitted(items), scope.inNamespace(name), namespaces));
    }
    for (const entry of imports.filter(isGlob)) outer.checkEntry(entry);
    for (const block of blocks) block.checkImports();

    const declarations = [...namespaces.own.values()].flatMap((namespace) => [...namespace.declarations.values()]);
    const commit = (): void => {
      for (const entry of imports) {
        if (isGlob(entry)) this.globs.set(pathText(entry.path), entry);
        else this.import(entry, scope);
      }
      program.root.namespaces.absorb(namespaces);
      this.record(declarations);
    };
    return { scope, declarations, commit };
  }

  private import(entry: ImportEntry, scope: Scope): void {
    const name = exportedName(entry);
    const own = this.declarations.get(name);
    this.named.set(name, entry);
    if (!own || entry.glob || scope.follow(entry).every(({ declaration }) => declaration === own)) return;
    this.declarations.delete(name);
    this.program.root.namespaces.open("").declarations.delete(name);
  }

  private record(declarations: Iterable<Declaration>): void {
    for (const declaration of declarations) {
      if (declaration.kind !== "broken") this.declarations.set(declaration.qualifiedName, declaration);
    }
  }
}
