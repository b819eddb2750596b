// Reads the programs of this folder. A file holds several, and each starts at a line `//// its title`.
//
//   // dialect: NAME        Overrides the folder's dialect. `detect NAME` expects that one to be detected.
//   // expect: VALUE        The result, as modern Q# prints it.
//   // prints: TEXT         The next message.
//   // fails: CODE          A run-time error, raised at this line.
//   // error: CODE          A compile error at this line. There must be no others.
//   // warning: CODE        Likewise.
//   // differs: REASON      A modern program on which the QDK does otherwise.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const root = join(__dirname, "..", "spec-tests", "language");

function parse(folder, file, section) {
  const [title, ...lines] = section.split("\n");
  const notes = (word) =>
    lines.flatMap((line, index) => {
      const text = new RegExp(`// ${word}: (.*)$`).exec(line)?.[1];
      return text === undefined ? [] : [{ line: index + 1, text }];
    });
  const placed = (word) => notes(word).flatMap(({ line, text }) => text.split(" ").map((code) => `${line}: ${code}`));
  const [, detect, dialect] = /^(detect )?(.*)$/.exec(notes("dialect")[0]?.text ?? folder);
  return {
    title: `${folder}/${file}: ${title}`,
    text: lines.join("\n"),
    dialect,
    detect: detect !== undefined,
    value: notes("expect")[0]?.text,
    messages: notes("prints").map(({ text }) => text),
    failures: placed("fails"),
    errors: placed("error"),
    warnings: placed("warning"),
    differs: notes("differs").length > 0,
  };
}

export const programs = ["2018", "classic", "modern"].flatMap((folder) =>
  readdirSync(join(root, folder)).flatMap((file) =>
    readFileSync(join(root, folder, file), "utf8")
      .split(/^\/\/\/\/ /m)
      .slice(1)
      .map((section) => parse(folder, file, section)),
  ),
);
