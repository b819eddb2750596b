// A .NET project of the classic or 2018 kit: its Q# files, those of the projects that it refers to, and its version.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { reading, UsageError } from "../errors";
import { identityOf, isQsharpFile, qsharpFilesIn } from "./files";
import { beside } from "./manifest";
import { readText } from "./text";

export interface CsProject {
  readonly files: readonly string[];
  /** Absent if nothing names a quantum kit. */
  readonly dialect?: string;
}

interface Element {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly text: string;
  readonly children: readonly Element[];
}

const lastClassicVersion = 28;
const sdkName = "Microsoft.Quantum.Sdk";
const kitPackage = /^Microsoft\.Quantum\.(Development\.Kit|Canon|Standard|Xunit)$/i;

/** Each project is read once, so references may meet again. */
export function loadCsProject(path: string, visited = new Set<string>()): CsProject {
  if (visited.has(identityOf(path))) return { files: [] };
  visited.add(identityOf(path));
  const elements = flatten(readXml(path));
  const references = elements
    .filter(({ name }) => name === "ProjectReference")
    .flatMap(({ attributes }) => pathsIn(path, attributes.Include))
    .filter((reference) => /\.csproj$/i.test(reference))
    .map((reference) => {
      if (existsSync(reference)) return loadCsProject(reference, visited);
      throw new UsageError(`${path} refers to the project ${reference}, which does not exist.`);
    });
  return {
    files: [...ownFiles(path, elements), ...references.flatMap(({ files }) => files)],
    dialect: dialectOf(path, elements) ?? references.find(({ dialect }) => dialect)?.dialect,
  };
}

function ownFiles(path: string, elements: readonly Element[]): string[] {
  const listsAll = elements.some(({ name, text }) => /^EnableDefaultQsharpItems$/i.test(name) && /^false$/i.test(text));
  let files = listsAll ? [] : qsharpFilesIn(dirname(path));
  const without = (paths: string[], patterns: string | undefined): string[] => {
    const globs = pathsIn(path, patterns).map(globToRegExp);
    return paths.filter((file) => !globs.some((glob) => glob.test(portable(file))));
  };
  for (const { attributes } of elements.filter(({ name }) => /^(Qsharp)?Compile$/i.test(name))) {
    const included = without(pathsIn(path, attributes.Include).flatMap(expand), attributes.Exclude);
    files = without([...files, ...included], attributes.Remove);
  }
  return files;
}

/** Items with a property that only MSBuild can fill in are left out. */
function pathsIn(projectFile: string, list = ""): string[] {
  return list
    .split(";")
    .map((item) => item.trim().replace(/^\$\(MSBuild(ThisFile|Project)Directory\)/, "./"))
    .filter((item) => item !== "" && !/[$@]\(/.test(item))
    .map((item) => beside(projectFile, item.replaceAll("%20", " ")));
}

function expand(pattern: string): string[] {
  const wildcard = pattern.search(/[*?]/);
  if (wildcard < 0) return isQsharpFile(pattern) ? [pattern] : [];
  const folder = dirname(pattern.slice(0, wildcard + 1));
  const glob = globToRegExp(pattern);
  return existsSync(folder) ? qsharpFilesIn(folder).filter((file) => glob.test(portable(file))) : [];
}

const wildcards: Readonly<Record<string, string>> = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };

function globToRegExp(pattern: string): RegExp {
  const source = portable(pattern).replace(/\*\*\/?|[*?.+^${}()|[\]\\]/g, (part) => wildcards[part] ?? `\\${part}`);
  return new RegExp(`^${source}$`, "i");
}

function portable(path: string): string {
  return resolve(path).replaceAll("\\", "/");
}

function dialectOf(path: string, elements: readonly Element[]): string | undefined {
  for (const { name, attributes, children } of elements) {
    const sdks = (name === "Sdk" ? attributes.Name : attributes.Sdk) ?? "";
    const sdk = /Microsoft\.Quantum\.Sdk(?:\/([^;]*))?/i.exec(sdks);
    if (sdk) return dialectOfVersion(sdk[1] ?? attributes.Version ?? globalSdkVersion(resolve(dirname(path))));
    if (name === "PackageReference" && kitPackage.test(attributes.Include ?? "")) {
      const version = attributes.Version ?? children.find((child) => child.name === "Version")?.text;
      if (version?.startsWith("0.")) return dialectOfVersion(version);
    }
    // The first release had its version only in the paths of imported targets.
    const imported =
      name === "Import" && /Microsoft\.Quantum\.Development\.Kit\.(0\.\d+)/i.exec(attributes.Project ?? "");
    if (imported) return dialectOfVersion(imported[1]);
  }
  return undefined;
}

function dialectOfVersion(version = ""): string {
  const minor = Number(/^\s*0\.(\d+)/.exec(version)?.[1]);
  if (minor <= 2) return "2018";
  return minor <= lastClassicVersion ? `0.${minor}` : "classic";
}

/** From the nearest global.json, which may have comments and so is searched rather than parsed. */
function globalSdkVersion(folder: string): string | undefined {
  const path = join(folder, "global.json");
  if (existsSync(path)) return new RegExp(`"${sdkName}"\\s*:\\s*"([^"]*)"`, "i").exec(readText(path))?.[1];
  return dirname(folder) === folder ? undefined : globalSdkVersion(dirname(folder));
}

function readXml(path: string): Element[] {
  const text = readText(path).trimStart();
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) throw new UsageError(`${path}:${verdict.err.line}: the XML is not valid. ${verdict.err.msg}`);
  const options = { preserveOrder: true, ignoreAttributes: false, attributeNamePrefix: "", parseTagValue: false };
  return reading(path, () => elementsOf(new XMLParser(options).parse(text)));
}

/** The parser gives `{ [name]: children, ":@": attributes }` for an element, and `{ "#text": text }` for text. */
function elementsOf(nodes: readonly Record<string, unknown>[]): Element[] {
  return nodes.flatMap(({ ":@": attributes = {}, ...node }) => {
    const [name, content] = Object.entries(node)[0];
    if (!Array.isArray(content)) return [];
    const text = String(content[0]?.["#text"] ?? "");
    return [{ name, attributes: attributes as Element["attributes"], text, children: elementsOf(content) }];
  });
}

function flatten(elements: readonly Element[]): Element[] {
  return elements.flatMap((element) => [element, ...flatten(element.children)]);
}
