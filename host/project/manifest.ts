// A modern project: qsharp.json, the files below src/, and the projects that it depends on.
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import type { Package, Source } from "../../frontend/api";
import { messageOf, UsageError } from "../errors";
import { isObject } from "../options";
import { distinctFiles, identityOf, qsharpFilesIn } from "./files";
import { readText } from "./text";

export const manifestName = "qsharp.json";

type Json = Readonly<Record<string, unknown>>;

/** `loaded` holds each project once, and `chain` the manifests that led to this one. */
export function loadManifest(
  path: string,
  loaded = new Map<string, Package>(),
  chain: readonly string[] = [],
): Package {
  const identity = identityOf(path);
  const known = loaded.get(identity);
  if (known) return known;
  if (chain.some((link) => identityOf(link) === identity)) {
    throw new UsageError(`The projects depend on each other in a cycle: ${[...chain, path].join(" -> ")}.`);
  }

  const manifest = readJson(path);
  const folder = dirname(path);
  const sourceFolder = join(folder, "src");
  const listed = strings(manifest, "files", path).map((file) => beside(path, file));
  const found = existsSync(sourceFolder) ? qsharpFilesIn(sourceFolder, new Set()) : [];
  const files = distinctFiles([...found, ...listed], String);
  if (files.length === 0) throw new UsageError(`${path} has no sources: there is no .qs file below ${sourceFolder}.`);

  const { dependencies = {} } = manifest;
  if (!isObject(dependencies)) throw new UsageError(`${path}: "dependencies" must be an object.`);
  const project: Package = {
    sources: files.map((file) => sourceBelow(found.includes(file) ? sourceFolder : folder, file)),
    dependencies: new Map(
      Object.entries(dependencies).map(([alias, dependency]) => [
        alias,
        loadManifest(dependencyManifest(path, alias, dependency), loaded, [...chain, path]),
      ]),
    ),
    languageFeatures: strings(manifest, "languageFeatures", path),
  };
  loaded.set(identity, project);
  return project;
}

/** A file with no `namespace` takes one from its path below the root. */
export function sourceBelow(root: string, path: string): Source {
  const parts = relative(root, path).replace(/\.qs$/i, "").split(/[\\/]/);
  const nested = parts.length > 1 && !parts.includes("..");
  return { path, text: readText(path), ...(nested && { namespace: parts.join(".").replace(/[- ]/g, "_") }) };
}

/** A path as a project file gives it, perhaps with the separators of Windows. */
export function beside(projectFile: string, path: string): string {
  const portable = path.replaceAll("\\", "/");
  return isAbsolute(portable) ? portable : join(dirname(projectFile), portable);
}

function dependencyManifest(path: string, alias: string, dependency: unknown): string {
  const local = `"${alias}": { "path": "FOLDER" }`;
  if (isObject(dependency) && typeof dependency.path === "string") {
    const manifest = join(beside(path, dependency.path), manifestName);
    if (existsSync(manifest)) return manifest;
    throw new UsageError(`${path}: the dependency '${alias}' is not a project, since there is no ${manifest}.`);
  }
  if (isObject(dependency) && isObject(dependency.github)) {
    const { owner, repo, ref, path: inner } = dependency.github;
    throw new UsageError(
      `${path}: the dependency '${alias}' is on GitHub, and ketvm downloads nothing. ` +
        `Clone https://github.com/${owner}/${repo}, check out ${ref}, and point to the local copy with ${local}, ` +
        `where FOLDER is ${inner ? `'${inner}' in ` : ""}that clone.`,
    );
  }
  throw new UsageError(`${path}: the dependency '${alias}' must have the form ${local}.`);
}

function readJson(path: string): Json {
  const text = readText(path);
  let json: unknown;
  try {
    json = JSON.parse(text.trim() || "{}");
  } catch (error) {
    throw new UsageError(`${path} is not valid JSON: ${messageOf(error)}`);
  }
  if (!isObject(json)) throw new UsageError(`${path} must hold a JSON object.`);
  return json;
}

function strings(manifest: Json, key: string, path: string): string[] {
  const list = manifest[key] ?? [];
  if (Array.isArray(list) && list.every((item) => typeof item === "string")) return list;
  throw new UsageError(`${path}: "${key}" must be a list of strings.`);
}
