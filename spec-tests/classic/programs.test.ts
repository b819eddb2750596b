// Runs the Q# tests in programs/, which are for the last classic version, and in versions/, whose first line names the
// dialects. A test after a `// fails: TEXT` line must fail with that text in its message.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { compile } from "../../host";

const root = join(__dirname, "..", "spec-tests", "classic");
const support = join(root, "programs", "support.qs");

function filesIn(folder) {
  return readdirSync(join(root, folder))
    .map((name) => ({ title: `${folder}/${name}`, path: join(root, folder, name) }))
    .filter(({ path }) => path !== support);
}

const runsAsMarked = test.macro(async (t, paths, dialect) => {
  const marks = readFileSync(paths[0], "utf8").matchAll(/\/\/ fails: (.*)\n[^]*?(?:operation|function) (\w+)/g);
  const failing = new Map([...marks].map(([, text, name]) => [name, text]));
  const { tests } = await (await compile(paths, { dialect })).test({ seed: 1, threads: 1 });
  const surprises = tests.filter(({ name, status, message }) => {
    const text = failing.get(name.split(".").at(-1));
    return text === undefined ? status !== "passed" : !message.includes(text);
  });
  t.true(tests.length > failing.size);
  for (const marked of failing.keys())
    t.true(
      tests.some(({ name }) => name.endsWith(`.${marked}`)),
      marked,
    );
  t.deepEqual(
    surprises.map(({ name, status, message }) => `${name} ${status}: ${message}`),
    [],
  );
});

for (const { title, path } of filesIn("programs")) test(title, runsAsMarked, [path, support], "0.28");

for (const { title, path } of filesIn("versions")) {
  const [, dialects] = /^\/\/ dialects: (.*)/.exec(readFileSync(path, "utf8"));
  for (const dialect of dialects.split(" ")) test(`${title} as ${dialect}`, runsAsMarked, [path], dialect);
}
