// Resolves the names of callables, types and namespaces. Variables are in locals.ts.
import type { Reporter } from "../diagnostics";
import { maxHintedErrors } from "../limits";
import { pathSpan, pathText, type ImportEntry, type Item, type Path } from "../syntax/tree";
import type { Declaration } from "./declarations";
import { exportedName, qualify, type Member, type NamespaceSource } from "./namespaces";
import { didYouMean } from "./spelling";

const outOfScope =
  /^Microsoft\.Quantum\.(Chemistry|MachineLearning\.Datasets|Research\.(?:Chemistry|Simulation))(?:\.|$)/;

/** One level of names: a block, a namespace block, or below them a list of namespaces that are always open. */
export class Scope {
  private readonly declarations = new Map<string, Declaration>();
  /** `import A.B` and `open A as B`, by the name that they give. */
  private readonly named = new Map<string, ImportEntry[]>();
  private readonly globs: ImportEntry[] = [];
  private readonly following = new Set<ImportEntry>();
  private opened?: readonly string[];
  /** An import failed, so an unknown name may well have come from it. */
  private incomplete = false;

  private constructor(
    readonly namespaces: NamespaceSource,
    readonly reporter: Reporter,
    readonly namespace: string,
    private readonly parent?: Scope,
    private readonly isNamespace = false,
  ) {}

  static root(namespaces: NamespaceSource, reporter: Reporter, opens: readonly string[]): Scope {
    const scope = new Scope(namespaces, reporter, "");
    scope.opened = opens;
    return scope;
  }

  opening(opens: readonly string[]): Scope {
    const scope = this.inBlock();
    scope.opened = opens;
    return scope;
  }

  inNamespace(name: string): Scope {
    return new Scope(this.namespaces, this.reporter, name, this, true);
  }

  inBlock(): Scope {
    return new Scope(this.namespaces, this.reporter, this.namespace, this);
  }

  /** Takes in an import. */
  add(item: Item): void {
    if (item.kind === "import") this.addImports(item.entries);
  }

  addImports(entries: readonly ImportEntry[]): void {
    for (const entry of entries) {
      const name = exportedName(entry);
      if (entry.glob && !entry.alias) this.globs.push(entry);
      else this.named.set(name, [...(this.named.get(name) ?? []), entry]);
    }
  }

  declareLocal(declaration: Declaration): void {
    if (this.declarations.has(declaration.name)) {
      this.reporter.error(declaration.item.name.span, "Duplicate", `\`${declaration.name}\` is declared twice`);
    }
    this.declarations.set(declaration.name, declaration);
  }

  checkImports(): void {
    this.opens();
    for (const entry of this.globs) this.checkEntry(entry);
    for (const [name, entries] of this.named) {
      const meanings = new Set(this.isNamespace ? this.userMembers(name) : []);
      const present = new Set([...meanings].filter(({ scope }) => scope.namespace === this.namespace));
      for (const entry of entries) {
        this.checkEntry(entry);
        const imported = entry.glob ? undefined : this.follow(entry)[0]?.declaration;
        if (imported && this.isNamespace && present.has(imported)) {
          this.reporter.tolerate(pathSpan(entry.path), "Duplicate", `\`${name}\` is here already`);
        }
        if (imported) present.add(imported);
        if (this.isNamespace && entry.alias && !entry.glob && this.namespaces.has(qualify(this.namespace, name))) {
          const own = qualify(this.namespace, name);
          if (this.namespace !== "" && !this.namespacesOf(entry).includes(own))
            this.reporter.tolerate(entry.alias.span, "Duplicate", `there is a namespace \`${own}\` too`);
        }
        if (imported && meanings.add(imported).size > 1) {
          const hint = "import it under another name with `as`";
          this.reporter.error(pathSpan(entry.path), "Duplicate", `\`${name}\` already has a meaning here`, hint);
        }
      }
    }
  }

  private userMembers(name: string): Declaration[] {
    return this.namespaces.members(this.namespace, name).flatMap((it) => (it.rank === 0 ? it.declaration : []));
  }

  /** Reports an import or export that names nothing. */
  checkEntry(entry: ImportEntry): void {
    if (this.namespacesOf(entry).length > 0 || (!entry.glob && this.follow(entry).length > 0)) return;
    const isItem = !entry.glob && (entry.path.length === 1 || this.namespacesNamed(entry.path.slice(0, -1)).length > 0);
    if (isItem) this.reportUnknown(entry.path, "item");
    else this.reportUnknownNamespace(entry.glob ? entry.path : entry.path.slice(0, -1));
    this.incomplete = true;
  }

  /** Reports a name that is unknown or ambiguous. `others` lists further names that it may be a slip for. */
  resolve(path: Path, noun: "type" | "name", others?: () => Iterable<string>): Declaration | undefined {
    const found = this.lookUp(path, noun === "type");
    if (found.length === 0) this.reportUnknown(path, noun, others);
    if (found.length <= 1) return found[0]?.declaration;
    const meanings = found.map(({ declaration }) => `\`${declaration.qualifiedName}\``).join(" or ");
    const message = `\`${pathText(path)}\` could be ${meanings}`;
    this.reporter.error(pathSpan(path), "AmbiguousName", message, "write it with its namespace");
    return undefined;
  }

  /** The best meanings of a name: one, unless it is unknown or ambiguous. */
  lookUp(path: Path, wantsType = false): Member[] {
    const name = path[path.length - 1].text;
    const best = (members: Member[]): Member[] => {
      const types = wantsType ? members.filter(({ declaration }) => declaration.kind !== "callable") : [];
      return lowestRanked(types.length > 0 ? types : members);
    };
    if (path.length > 1) {
      for (const namespaces of this.readings(path.slice(0, -1))) {
        const found = best(namespaces.flatMap((namespace) => this.namespaces.members(namespace, name)));
        if (found.length > 0) return found;
      }
      return [];
    }
    const declaration = this.declarations.get(name);
    if (declaration) return [{ declaration, rank: 0 }];
    let found = this.isNamespace ? this.namespaces.members(this.namespace, name) : [];
    if (found.length === 0) found = (this.named.get(name) ?? []).flatMap((it) => (it.glob ? [] : this.follow(it)));
    // A library name of another version yields to a current one.
    const rank = Math.min(...found.map((member) => member.rank));
    if (rank > 1) {
      const opened = this.opens().flatMap((namespace) => this.namespaces.members(namespace, name));
      found = found.concat(opened.filter((member) => member.rank < rank));
    }
    return found.length > 0 ? best(found) : (this.parent?.lookUp(path, wantsType) ?? []);
  }

  /** What an import or export names. One that leads back to itself names nothing. */
  follow(entry: ImportEntry): Member[] {
    return this.once(entry, () => this.lookUp(entry.path));
  }

  private namespacesNamed(path: Path): string[] {
    const readings = this.readings(path).map((names) => names.filter((name) => this.namespaces.has(name)));
    return readings.find((names) => names.length > 0) ?? [];
  }

  /** The namespaces that an import or export names. */
  namespacesOf(entry: ImportEntry): string[] {
    const text = pathText(entry.path);
    return this.once(entry, () => (this.namespaces.has(text) ? [text] : this.namespacesNamed(entry.path)));
  }

  private once<T>(entry: ImportEntry, find: () => T[]): T[] {
    if (this.following.has(entry)) return [];
    this.following.add(entry);
    const found = find();
    this.following.delete(entry);
    return found;
  }

  /** The namespaces that a qualifier may stand for, in groups of falling priority. */
  private readings(qualifier: Path): string[][] {
    const text = pathText(qualifier);
    const rest = pathText(qualifier.slice(1));
    const levels = this.levels();
    const aliased = levels.map((scope) =>
      (scope.named.get(qualifier[0].text) ?? []).flatMap((it) => scope.namespacesOf(it).map((to) => qualify(to, rest))),
    );
    const relative = levels.map((scope) => scope.opens().map((namespace) => qualify(namespace, text)));
    return [...aliased, [qualify(this.namespace, text)], [text], ...relative];
  }

  private levels(): Scope[] {
    return [this, ...(this.parent?.levels() ?? [])];
  }

  private opens(): readonly string[] {
    if (!this.opened) {
      // An open may be relative to an earlier one.
      const opened: string[] = [];
      this.opened = opened;
      for (const entry of this.globs) opened.push(...this.namespacesOf(entry));
    }
    return this.opened;
  }

  private reportUnknown(path: Path, noun: string, others?: () => Iterable<string>): void {
    if (this.levels().some((scope) => scope.incomplete) && noun !== "item") return;
    const qualifier = path.slice(0, -1);
    if (outOfScope.test(pathText(qualifier))) return this.reportUnknownNamespace(qualifier);
    const hint = this.reporter.errorCount < maxHintedErrors ? this.hintFor(path, others?.() ?? []) : undefined;
    const message = `there is no ${noun === "name" ? "variable or callable" : noun} \`${pathText(path)}\` here`;
    this.reporter.error(pathSpan(path), "UnknownName", message, hint);
  }

  private hintFor(path: Path, others: Iterable<string>): string | undefined {
    const { text: name, span } = path[path.length - 1];
    const levels = path.length > 1 ? [] : this.levels();
    const visible = new Set(levels.flatMap((scope) => [scope.namespace, ...scope.opens()]));
    if (path.length > 1) for (const namespace of this.namespacesNamed(path.slice(0, -1))) visible.add(namespace);
    const nearby = [...others, ...levels.flatMap((scope) => [...scope.declarations.keys(), ...scope.named.keys()])];
    let home = { namespace: "", rank: Infinity };
    for (const [namespace, names] of this.namespaces.contents()) {
      const isVisible = visible.has(namespace) || visible.has(namespace.replace(/^Std/, "Microsoft.Quantum"));
      if (isVisible) for (const other of names) nearby.push(other);
      const [member] = lowestRanked(this.namespaces.members(namespace, name));
      if (member && member.rank < home.rank) home = { namespace, rank: member.rank };
    }
    if (home.rank === Infinity) return didYouMean(name, nearby);
    const line = span.file.dialect.modernForms ? `import ${home.namespace}.${name};` : `open ${home.namespace};`;
    return path.length > 1 ? `did you mean \`${home.namespace}.${name}\`?` : `add \`${line}\``;
  }

  private reportUnknownNamespace(path: Path): void {
    const text = pathText(path);
    const library = outOfScope.exec(text)?.[1];
    if (library) {
      const message = `ketvm does not provide \`${text}\`: the ${library} library is out of scope`;
      return this.reporter.error(pathSpan(path), "UnsupportedLibrary", message);
    }
    const known = this.reporter.errorCount < maxHintedErrors ? [...this.namespaces.contents()] : [];
    const hint = didYouMean(text, new Set(known.map(([namespace]) => namespace)));
    this.reporter.error(pathSpan(path), "UnknownNamespace", `there is no namespace \`${text}\``, hint);
  }
}

function lowestRanked(members: Member[]): Member[] {
  if (members.length <= 1) return members;
  const rank = Math.min(...members.map((member) => member.rank));
  const best = members.filter((member) => member.rank === rank);
  return best.filter((member, index) => best.findIndex((it) => it.declaration === member.declaration) === index);
}
