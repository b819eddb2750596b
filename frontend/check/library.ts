// The standard libraries. An index made at build time says where each name is declared, and a declaration is parsed
// when a program first names it.
import type { Library, LibraryIndex } from "../api";
import { Reporter } from "../diagnostics";
import { libraryDialect, type Dialect } from "../dialect";
import type { SourceFile } from "../source";
import { parseFile, parseItemAt } from "../syntax/parser";
import type { Item } from "../syntax/tree";
import { versionDistance } from "./attributes";
import { declare, type Declaration } from "./declarations";
import { exportedName, withPrefixes, type Member, type NamespaceSource } from "./namespaces";
import { Scope } from "./scope";

type IndexedFile = LibraryIndex["files"][number];

function libraryFile(path: string, text: string): SourceFile {
  return { path, text, dialect: libraryDialect, isLibrary: true };
}

export function indexLibrary(files: readonly { path: string; text: string }[]): LibraryIndex {
  return {
    files: files.map(({ path, text }) => {
      const reporter = new Reporter();
      const [{ name, items }] = parseFile(libraryFile(path, text), reporter);
      const [fault] = reporter.take();
      if (fault) throw new Error(`${path}:${fault.line}:${fault.column}: ${fault.message}`);
      return {
        path,
        set: path.startsWith("std") ? "std" : "classic",
        namespace: name ?? "",
        imports: items.filter(({ kind }) => kind === "import").map(({ span }) => [span.start, span.end] as const),
        names: items.flatMap((item) => namesOf(item).map((it) => [it, item.span.start, item.span.end] as const)),
      };
    }),
  };
}

function namesOf(item: Item): string[] {
  if ("name" in item) return [item.name.text];
  return item.kind === "export" ? item.entries.map(exportedName) : [];
}

interface LoadedFile {
  readonly file: SourceFile;
  readonly scope: Scope;
  /** By start offset. */
  readonly items: Map<number, { readonly item: Item; readonly declaration?: Declaration }>;
}

/** A library member, with whether programs may name it. */
type LibraryMember = Member & { readonly internal: boolean };

export class Libraries {
  private readonly byNamespace = new Map<string, IndexedFile[]>();
  private readonly loaded = new Map<IndexedFile, LoadedFile>();
  private readonly found = new Map<string, LibraryMember[]>();
  /** As the libraries' own code sees them. */
  readonly inside: NamespaceSource;

  constructor(
    private readonly library: Library,
    private readonly dialect: Dialect,
    private readonly reporter: Reporter,
  ) {
    for (const file of library.index.files) {
      this.byNamespace.set(file.namespace, [...(this.byNamespace.get(file.namespace) ?? []), file]);
    }
    this.inside = this.view("both");
  }

  /** As programs see them. */
  get outside(): NamespaceSource {
    return this.view(this.dialect.library);
  }

  /** An item that the compiler itself relies on. */
  required(namespace: string, name: string): Declaration {
    return this.members(namespace, name)[0].declaration;
  }

  /** Every declaration, with the exports and imports checked on the way. */
  loadAll(): Declaration[] {
    return this.library.index.files.flatMap((indexed) => {
      const { scope } = this.load(indexed);
      scope.checkImports();
      const entries = new Set(indexed.names.map(([, start, end]) => this.itemAt(indexed, start, end)));
      for (const { item } of entries) if (item.kind === "export") item.entries.forEach((it) => scope.checkEntry(it));
      return [...entries].flatMap(({ declaration }) => declaration ?? []);
    });
  }

  private view(set: Dialect["library"]): NamespaceSource {
    // Our own namespace is there in every dialect.
    const files = this.library.index.files.filter(
      (file) => set === "both" || file.set === set || file.namespace === "Ketvm",
    );
    const prefixes = new Set([...new Set(files.map((file) => file.namespace))].flatMap(withPrefixes));
    const actual = (namespace: string): string =>
      set === "std" ? namespace.replace(/^Microsoft\.Quantum(?:\.Unstable)?(?=\.|$)/, "Std") : namespace;
    return {
      has: (namespace) => namespace === "Microsoft" || prefixes.has(actual(namespace)),
      members: (written, name) => {
        const namespace = actual(written);
        const members = prefixes.has(namespace) ? this.members(namespace, name) : [];
        return set === "both" ? members : members.filter((member) => !member.internal);
      },
      contents: () => files.map((file) => [file.namespace, file.names.map(([name]) => name)] as const),
    };
  }

  private members(namespace: string, name: string): LibraryMember[] {
    const key = `${namespace}.${name}`;
    let members = this.found.get(key);
    if (members) return members;
    members = [];
    this.found.set(key, members);
    for (const indexed of this.byNamespace.get(namespace) ?? []) {
      for (const entry of indexed.names) {
        if (entry[0] === name) members.push(...this.membersAt(indexed, entry));
      }
    }
    return members;
  }

  private membersAt(indexed: IndexedFile, [name, start, end]: IndexedFile["names"][number]): LibraryMember[] {
    const { item, declaration } = this.itemAt(indexed, start, end);
    // An export has the versions that it states; those of its target only choose among the target's meanings.
    const rank = 1 + versionDistance(item, this.dialect.libraryVersion);
    const { scope } = this.load(indexed);
    const entry = item.kind === "export" ? item.entries.find((it) => exportedName(it) === name) : undefined;
    const target = declaration ?? (entry && scope.follow(entry)[0]?.declaration);
    return target ? [{ declaration: target, rank, internal: item.internal }] : [];
  }

  private itemAt(indexed: IndexedFile, start: number, end: number): { item: Item; declaration?: Declaration } {
    const { file, scope, items } = this.load(indexed);
    let entry = items.get(start);
    if (!entry) {
      const item = parseItemAt(file, start, end, this.reporter);
      entry = { item, declaration: "name" in item ? declare(item, scope) : undefined };
      items.set(start, entry);
    }
    return entry;
  }

  private load(indexed: IndexedFile): LoadedFile {
    let loaded = this.loaded.get(indexed);
    if (!loaded) {
      const file = libraryFile(indexed.path, this.library.read(indexed.path));
      const scope = Scope.root(this.inside, this.reporter, libraryDialect.prelude).inNamespace(indexed.namespace);
      for (const [start, end] of indexed.imports) scope.add(parseItemAt(file, start, end, this.reporter));
      loaded = { file, scope, items: new Map() };
      this.loaded.set(indexed, loaded);
    }
    return loaded;
  }
}
