import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { documentedItems } from "./documented";

const folder = join(__dirname, "..", "library", "std");

const withoutSpaces = (text) => text.replace(/\s+/g, "");

/** Internal declarations start with their keyword, so the patterns pass them by. */
function publicItems(source) {
  const [, namespace] = /^namespace (\S+)/m.exec(source);
  const declarations = source.matchAll(/^ {4}((?:function|operation) [^{]+|struct [^}]+\})/gm);
  const exported = [...source.matchAll(/^ {4}export ([^;]+);/gm)].flatMap(([, list]) => list.split(","));
  return [
    ...[...declarations].map(([, head]) => `${namespace}: ${withoutSpaces(head)}`),
    ...exported.map((path) => `${namespace}: export ${path.split(".").at(-1)}`),
  ];
}

test("the library has exactly the documented names and signatures", (t) => {
  const ours = readdirSync(folder)
    .flatMap((file) => publicItems(readFileSync(join(folder, file), "utf8")))
    .filter((item) => item.startsWith("Std."));
  // Microsoft.Quantum.Core is Std.Core here, so it need not export what Std.Core declares.
  const declared = (item) =>
    documentedItems.some((other) => other.signature && other.namespace === item.namespace && other.name === item.name);
  const documented = documentedItems
    .filter((item) => item.signature || !declared(item))
    .map(
      ({ namespace, name, signature }) => `${namespace}: ${signature ? withoutSpaces(signature) : `export ${name}`}`,
    );
  t.true(documented.length > 300);
  t.deepEqual(ours.sort(), documented.sort());
});
