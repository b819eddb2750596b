// The public items that the reference's docs folder lists.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { referenceRoot } from "../support/reference";

const docs = join(referenceRoot, "docs");

/** `signature` is the declaration's head; an item that is only exported from its namespace has none. */
export const documentedItems = readdirSync(docs, { recursive: true })
  .filter((path) => path.endsWith(".md") && !path.endsWith("index.md"))
  .map((path) => {
    const page = readFileSync(join(docs, path), "utf8");
    const field = (name) => new RegExp(`^qsharp\\.${name}: (.*)$`, "m").exec(page)[1].trim();
    const kind = field("kind");
    return {
      namespace: field("namespace").replace("Microsoft.Quantum", "Std"),
      name: field("name"),
      kind,
      signature: kind === "export" ? undefined : /^```qsharp\s+(.*)$/m.exec(page)[1].trim(),
    };
  });
