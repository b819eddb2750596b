// Runs the examples of the manual. A block with title="name" is saved as that file, and a `console` block holds commands
// after `$ `, each followed by its output, in which `...` stands for any lines or any part of a line.
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import test from "ava";
import { folderWith, launcher, root, start } from "../support/command";

function blocksOf(page: string) {
  const blocks = readFileSync(join(root, page), "utf8").matchAll(/^```(\w*)(?: title="([^"\n]+)")?\n(.*?)^```$/gms);
  return [...blocks].map(([, language, title, text]) => ({ language, title, text }));
}

/** A command goes on to the next line after a backslash. */
function commandsOf(text: string) {
  return [...text.matchAll(/^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, shown]) => ({
    command,
    shown,
  }));
}

function tidy(text: string) {
  return `${text.replace(/ +$/gm, "").trim()}\n`;
}

function matches(actual: string, shown: string) {
  const literal = (part: string) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const lines = tidy(shown).split("\n").slice(0, -1);
  const pattern = lines.map((line) =>
    line.trim() === "..." ? "(?:.*\n)*" : `${line.split("...").map(literal).join(".*")}\n`,
  );
  return new RegExp(`^${pattern.join("")}$`).test(tidy(actual));
}

test("shown output matches only where it should", (t) => {
  t.true(matches("a\nb\nc 12\n", "a\n...\nc ...\n"));
  t.false(matches("a\nb\n", "a\n"));
  t.false(matches("a1\n", "a.\n"));
});

const pages = readdirSync(root).filter((name) => name === "README.md");
pages.push(...readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])));

for (const page of pages.filter((page) => blocksOf(page).some(({ language }) => language === "console"))) {
  test(`the examples of ${page} give what it shows`, async (t) => {
    const cwd = folderWith(t, {});
    const bin = join(cwd, "node_modules", ".bin");
    mkdirSync(bin, { recursive: true });
    symlinkSync(launcher, join(bin, "ketvm"));
    symlinkSync(root, join(cwd, "node_modules", "ketvm"));
    for (const folder of ["examples", "bench/workloads"])
      cpSync(join(root, folder), join(cwd, folder), { recursive: true });
    const env = { ...process.env, PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter) };

    for (const { language, title, text } of blocksOf(page)) {
      if (title) {
        mkdirSync(dirname(join(cwd, title)), { recursive: true });
        writeFileSync(join(cwd, title), text);
      }
      for (const { command, shown } of language === "console" ? commandsOf(text) : []) {
        const { stdout } = await start("sh", ["-c", `exec 2>&1\n${command}`], { cwd, env }).ended;
        const actual = stdout.replace(/^ketvm: the native engine did not load.*\n/gm, "");
        t.is(matches(actual, shown) ? shown : actual, shown, command);
      }
    }
  });
}
