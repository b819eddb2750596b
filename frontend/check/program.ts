// Checks the packages of a program, and the library callables that it turns out to need.
import type { Library, Package, Source } from "../api";
import type { Reporter } from "../diagnostics";
import { withFeatures, type Dialect } from "../dialect";
import type { SourceFile } from "../source";
import type { Token } from "../syntax/lexer";
import { parseFile } from "../syntax/parser";
import type { Block, ImportEntry, Item } from "../syntax/tree";
import { admits, attributeArgument } from "./attributes";
import { checkCallable, checkScript, type Script } from "./bodies";
import { warnOfClashes } from "./clashes";
import type { Surroundings } from "./context";
import { declare, type CallableDeclaration, type Declaration } from "./declarations";
import { Libraries } from "./library";
import { PackageNamespaces } from "./namespaces";
import { Scope } from "./scope";
import type { Definition } from "./typed";

export interface ProgramOptions {
  readonly library: Library;
  readonly dialect: Dialect;
  readonly snippet: boolean;
  /** Lexing does not depend on the dialect, so its result is shared between attempts. */
  tokensOf(source: Source): readonly Token[];
}

interface CheckedPackage {
  readonly namespaces: PackageNamespaces;
  readonly callables: readonly CallableDeclaration[];
  readonly scripts: readonly Script[];
  /** Whether code stands outside any callable, even code that did not compile. */
  readonly hasStatements: boolean;
}

export class Program implements Surroundings {
  readonly libraries: Libraries;
  readonly root: CheckedPackage;
  /** Whether the text parsed, whatever checking then found. */
  parsed = true;
  /** The callables with `@NoiseIntrinsic`. */
  readonly noiseIntrinsics: CallableDeclaration[] = [];
  private readonly packages = new Map<Package, CheckedPackage>();
  private readonly definitions = new WeakMap<CallableDeclaration, Definition | undefined>();
  private readonly unchecked: Declaration[] = [];

  constructor(
    root: Package,
    readonly options: ProgramOptions,
    readonly reporter: Reporter,
  ) {
    this.libraries = new Libraries(options.library, options.dialect, reporter);
    this.root = this.checkPackage(root);
  }

  required(namespace: string, name: string): Declaration {
    return this.libraries.required(namespace, name);
  }

  declared(declaration: Declaration): void {
    if (declaration.kind === "callable" && attributeArgument(declaration.item, "NoiseIntrinsic")) {
      this.noiseIntrinsics.push(declaration);
    }
    this.unchecked.push(declaration);
  }

  /** Undefined after an error that stopped the check. */
  definitionOf(declaration: CallableDeclaration): Definition | undefined {
    if (!this.definitions.has(declaration)) {
      this.definitions.set(
        declaration,
        this.reporter.guard(() => checkCallable(declaration, this)),
      );
    }
    return this.definitions.get(declaration);
  }

  /** An entry expression sees all of the root package's namespaces, and behind them the standard ones. */
  checkEntry(block: Block): Script | undefined {
    const { namespaces } = this.root;
    const { prelude, snippetOpens } = this.options.dialect;
    const scope = Scope.root(namespaces, this.reporter, snippetOpens).opening(prelude).opening(namespaces.names);
    const script = this.reporter.guard(() => checkScript(block, scope, this));
    this.checkDeclared();
    return script;
  }

  checkDeclared(): void {
    for (const declaration of this.unchecked) {
      if (declaration.kind === "callable") this.definitionOf(declaration);
      else if (declaration.kind === "type") void declaration.base;
    }
    this.forgetUnchecked();
  }

  forgetUnchecked(): void {
    this.unchecked.length = 0;
  }

  private checkPackage(source: Package): CheckedPackage {
    const known = this.packages.get(source);
    if (known) return known;
    const { reporter } = this;
    const dialect = withFeatures(this.options.dialect, source.languageFeatures);
    const dependencies = [...(source.dependencies ?? [])].map(
      ([alias, dependency]) => [alias, this.checkPackage(dependency).namespaces] as const,
    );
    const namespaces = new PackageNamespaces(this.libraries.outside, new Map(dependencies), reporter);

    const errorsBefore = reporter.errorCount;
    const parts = source.sources.flatMap((text) => {
      const file: SourceFile = { path: text.path, text: text.text, dialect, isLibrary: false };
      const syntax = parseFile(file, reporter, this.options.tokensOf(text));
      return syntax.map((part) => ({ part, name: part.name ?? text.namespace ?? implicitNamespace(text.path) }));
    });
    this.parsed &&= reporter.errorCount === errorsBefore;

    const blocks = parts.map(({ part: { name: written, items, script }, name }) => {
      // Before modern Q#, code outside a namespace can only be a snippet.
      const isSnippet = written === undefined && (this.options.snippet || script !== undefined || !dialect.modernForms);
      const root = Scope.root(namespaces, reporter, isSnippet ? dialect.snippetOpens : []);
      const scope = root.opening(dialect.prelude).inNamespace(name);
      return { scope, script, ...this.declareAll(this.admitted(items), scope, namespaces) };
    });
    for (const block of blocks) block.checkImports();
    if (dialect.warnsOfLeniency) warnOfClashes(namespaces, reporter);
    const callables = this.unchecked.filter((declaration) => declaration.kind === "callable");
    const scripts = blocks.flatMap(
      ({ script, scope }) => (script && reporter.guard(() => checkScript(script, scope, this))) ?? [],
    );
    this.checkDeclared();
    const checked = { namespaces, callables, scripts, hasStatements: blocks.some(({ script }) => script) };
    this.packages.set(source, checked);
    return checked;
  }

  /** The items that `@Config` keeps. */
  admitted(items: readonly Item[]): Item[] {
    return items.filter((item) => admits(item, this.reporter));
  }

  /** Takes in a namespace block. Its imports and exports can be checked once all blocks are in. */
  declareAll(items: readonly Item[], scope: Scope, namespaces: PackageNamespaces): { checkImports(): void } {
    const exports: ImportEntry[] = [];
    namespaces.open(scope.namespace);
    for (const item of items) {
      scope.add(item);
      if (item.kind === "export") exports.push(...item.entries);
      if (!("name" in item)) continue;
      const declaration = declare(item, scope);
      namespaces.declare(declaration);
      this.declared(declaration);
    }
    for (const entry of exports) {
      if (!entry.glob) namespaces.export(entry, scope);
      else this.reporter.error(entry.path[0].span, "GlobExport", "`export` takes names, not `*`");
    }
    return {
      checkImports() {
        scope.checkImports();
        for (const entry of exports) scope.checkEntry(entry);
      },
    };
  }
}

function implicitNamespace(path: string): string {
  const base = path.replace(/^.*[\\/]/, "").replace(/\.qs$/i, "");
  return base.startsWith("<") ? "" : base.replaceAll("-", "_");
}
