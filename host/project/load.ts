import { basename, join } from "node:path";
import type { Package } from "../../frontend/api";
import type { Project } from "../compilation";
import { UsageError } from "../errors";
import { isCircuitPath, readIncludes } from "./circuits";
import { distinctFiles, entriesOf, qsharpFilesIn, statOf } from "./files";
import { loadManifest, manifestName, sourceBelow } from "./manifest";
import { readText } from "./text";

/** Joins what some paths hold into one program. */
export async function loadProject(paths: readonly string[]): Promise<Project> {
  const loaded = new Map<string, Package>();
  const parts: Project[] = [];
  for (const path of paths) parts.push(await loadPath(path, loaded));

  const dialects = [...new Set(parts.flatMap(({ dialect }) => dialect ?? []))];
  if (dialects.length > 1 && dialects.includes("modern")) {
    throw new UsageError(`A ${manifestName} project and a .csproj project cannot be compiled together.`);
  }
  const sources = distinctFiles(
    parts.flatMap(({ root }) => root.sources),
    ({ path }) => path,
  );
  const dependencies = new Map(parts.flatMap(({ root }) => [...(root.dependencies ?? [])]));
  const languageFeatures = parts.flatMap(({ root }) => root.languageFeatures ?? []);
  return { root: { sources, dependencies, languageFeatures }, dialect: dialects[0] };
}

async function loadPath(path: string, loaded: Map<string, Package>): Promise<Project> {
  if (!statOf(path).isDirectory()) {
    if (basename(path) === manifestName) return { root: loadManifest(path, loaded), dialect: "modern" };
    if (isCsProject(path)) return loadCsProjects([path]);
    if (/\.ipynb$/i.test(path)) throw new UsageError(`${path} is a notebook. Copy its Q# cells into a .qs file.`);
    return { root: { sources: readIncludes([{ path, text: readText(path) }]) } };
  }
  const names = entriesOf(path).map(({ name }) => name);
  if (names.includes(manifestName)) return loadPath(join(path, manifestName), loaded);
  const projects = names.filter(isCsProject).map((name) => join(path, name));
  if (projects.length > 0) return loadCsProjects(projects);
  const files = qsharpFilesIn(path);
  if (files.length === 0) {
    const circuit = names.find(isCircuitPath);
    const hint = circuit ? ` Give a circuit file by its own path, as in ${join(path, circuit)}.` : "";
    throw new UsageError(`There is no .qs file below ${path}.${hint}`);
  }
  return { root: { sources: files.map((file) => sourceBelow(path, file)) } };
}

function isCsProject(path: string): boolean {
  return /\.csproj$/i.test(path);
}

async function loadCsProjects(paths: readonly string[]): Promise<Project> {
  const { loadCsProject } = await import("./csproj");
  const projects = paths.map((path) => loadCsProject(path));
  const files = projects.flatMap((project) => project.files);
  if (files.length === 0) throw new UsageError(`${paths[0]} has no .qs file.`);
  return {
    root: { sources: files.map((path) => ({ path, text: readText(path) })) },
    dialect: projects.find(({ dialect }) => dialect)?.dialect,
  };
}
