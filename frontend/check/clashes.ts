// Names that a package gives twice. Each gets a warning; a use that cannot tell two meanings apart is an error.
import type { Reporter } from "../diagnostics";
import { pathSpan, pathText } from "../syntax/tree";
import { isIntrinsicOnHardware } from "./attribute-use";
import type { Declaration } from "./declarations";
import { qualify, type Export, type PackageNamespaces } from "./namespaces";
import { primitives } from "./types";

export function warnOfClashes(namespaces: PackageNamespaces, reporter: Reporter): void {
  const intrinsics = new Map<string, Declaration>();
  for (const [namespace, { declarations, exports }] of namespaces.own) {
    for (const [name, declaration] of declarations) {
      const first = declaration.kind === "callable" && isIntrinsicOnHardware(declaration) && intrinsics.get(name);
      if (first === undefined) intrinsics.set(name, declaration);
      const message = first
        ? `\`${first.qualifiedName}\` is an intrinsic of the same name`
        : clashOf(declaration, namespaces);
      if (message) reporter.tolerate(declaration.item.name.span, "Duplicate", message);
    }
    for (const [name, all] of exports) {
      all.forEach((one, index) => {
        const message = exportClash(namespace, name, one, all.slice(0, index), namespaces);
        if (message) reporter.tolerate(pathSpan(one.entry.path), "ExportClash", message);
      });
    }
  }
}

function clashOf({ name, qualifiedName, scope }: Declaration, namespaces: PackageNamespaces): string | undefined {
  if (scope.namespace !== "" && namespaces.prefixes.has(qualifiedName))
    return `there is a namespace \`${qualifiedName}\` too`;
  const isBuiltIn = scope.namespace === "Std.Core" && Object.hasOwn(primitives, name);
  if (!isBuiltIn && namespaces.library.members(scope.namespace, name).length === 0) return undefined;
  return `the standard library declares \`${qualifiedName}\` too`;
}

function exportClash(
  namespace: string,
  name: string,
  { entry, scope }: Export,
  earlier: readonly Export[],
  namespaces: PackageNamespaces,
): string | undefined {
  const exported = qualify(namespace, name);
  const [target] = scope.follow(entry).length > 0 ? [] : scope.namespacesOf(entry);
  const own = namespaces.own.get(namespace)?.declarations.get(name);
  const meanings = new Set([...(own ? [own] : []), ...namespaces.exported(namespace, name)]);
  const isRepeated = earlier.some((other) => other.scope === scope || target !== undefined);
  if (meanings.size > 1 && (own || earlier.length > 0)) {
    return `\`${exported}\` stands for ${[...meanings].map((it) => `\`${it.qualifiedName}\``).join(" and ")}`;
  }
  if (isRepeated) return `\`${exported}\` is exported twice`;
  if (target !== exported && namespaces.prefixes.has(exported)) return `there is a namespace \`${exported}\` too`;
  if (target === undefined || namespaces.own.has(target)) return undefined;
  return `this package does not declare the namespace \`${pathText(entry.path)}\` that it exports`;
}
