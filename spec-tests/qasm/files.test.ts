// Circuit files on disk, through the API and the command.
import { join } from "node:path";
import test from "ava";
import { compile, CompileError, UsageError } from "../../host";
import { Compilation } from "../../host/compilation";
import { Program } from "../../host/program";
import { folderWith, ketvm } from "../support/command";
import { onlyValue } from "../support/run";
import { compileQasm, problemsOf, version2, version3 } from "./support";

const flip = `${version2}qreg q[2];\ncreg c[2]; // two bits\nx q[1];\nmeasure q -> c;\n`;
const valueAt = async (input) => onlyValue(await (await compile(input)).run());

test("a mark, line ends, the encoding and the name make no difference", async (t) => {
  const files = {
    "plain.qasm": flip,
    "marked.QASM": `\ufeff${flip}`,
    "windows.qasm": flip.replaceAll("\n", "\r\n"),
    "mac.qasm": flip.replaceAll("\n", "\r"),
    "unended.qasm": flip.trimEnd(),
    "wide.qasm": Buffer.from(`\ufeff${flip}`, "utf16le"),
    "unnamed.txt": `// A comment.\n${flip}`,
    "unversioned.qasm": flip.replace("OPENQASM 2.0;", ""),
  };
  const folder = folderWith(t, files);
  for (const name of Object.keys(files)) {
    t.is(await valueAt(join(folder, name)), "[Zero, One]", name);
    t.is((await compile(join(folder, name))).dialect, "openqasm2", name);
  }
});

const project = {
  "main.qasm": `${version3}// include "gone.inc";\ninclude "lib/outer.inc";\nqubit q; outer q; bit b = measure q;`,
  "lib/outer.inc": 'include "inner.inc"; include "top.qasm"; gate outer a { inner a; top a; }',
  "lib/inner.inc": "gate inner a { sx a; }",
  "top.qasm": "gate top a { sx a; }",
};

test("includes are found beside the file, and travel with the program", async (t) => {
  const program = await compile(join(folderWith(t, project), "main.qasm"));
  const { sources } = JSON.parse(JSON.stringify(program.compilation.project.root));
  t.is(sources.length, 4);
  const moved = sources.map(({ path, text }) => ({ path: join("/nowhere", path), text }));
  t.is(onlyValue(await new Program(new Compilation({ root: { sources: moved } })).run()), "One");
});

test("inline sources include each other in any order, and read the disk only if asked", async (t) => {
  t.is(await valueAt({ sources: Object.fromEntries(Object.entries(project).reverse()) }), "One");
  const path = join(folderWith(t, project), "main.qasm");
  await t.throwsAsync(compile({ sources: { [path]: project["main.qasm"] } }), { message: /no file "lib\/outer.inc"/ });
  t.is(await valueAt({ sources: { [path]: project["main.qasm"] }, readIncludes: true }), "One");
});

test("an error in an include points into it, and a cycle is one", async (t) => {
  const sources = { "a.qasm": 'include "b.inc";', "b.inc": 'int a = b;\ninclude "./a.qasm";' };
  const { diagnostics } = await t.throwsAsync(compile({ sources }), { instanceOf: CompileError });
  t.deepEqual(
    diagnostics.map(({ path, line, code }) => `${path}:${line} ${code}`),
    ["b.inc:1 UnknownName", "b.inc:2 CyclicInclude"],
  );
});

test("a circuit takes no other files, no dialect and no entry", async (t) => {
  const folder = folderWith(t, { "a.qasm": flip, "b.qasm": flip });
  const [a, b] = ["a.qasm", "b.qasm"].map((name) => join(folder, name));
  await t.throwsAsync(compile([a, b]), { instanceOf: UsageError, message: /with other files/ });
  await t.throwsAsync(compile(folder), { instanceOf: UsageError, message: /a\.qasm/ });
  await t.throwsAsync(compile(a, { dialect: "classic" }), { instanceOf: UsageError });
  await t.throwsAsync((await compile(a)).run({ entry: "Main" }), {
    instanceOf: UsageError,
    message: /no entry `Main`/,
  });
});

test("the command sweeps over an input", async (t) => {
  const cwd = folderWith(t, { "turn.qasm": `${version3}input int n; qubit q; rx(n * pi) q; bit b = measure q;` });
  const { code, stdout } = await ketvm(["sweep", "turn.qasm", "--grid", "n=0,1", "--shots", "3", "--seed", "1"], {
    cwd,
  });
  t.is(code, 0);
  t.regex(stdout, /Zero[^]*One/);
});

test("the short cut for plain gates gives the code and the errors of the full parser", async (t) => {
  const gates = [
    "h q[0];",
    "h q;",
    "cx $1, q[0];",
    "cx q[0],q[2];",
    "cx q[1], q[0];",
    "rz(-0.25) q[1];",
    "u3(1,-2, 3.5e-1)q[2];",
    "u2(0.5,pi/2) q[0];",
  ];
  const wrong = [
    "h q[3];",
    "cx q[0],r;",
    "rz(1,2) q[0];",
    "cx q[0],r[1];",
    "cx q[1],q[1];",
    "rz(1,x) q[0];",
    "hh q[0];",
    "rz(1.0e999) q[0];",
  ];
  // A space before the semicolon leaves a statement to the full parser, and moves nothing that comes before it.
  const variants = (lines: string[]) =>
    [";", " ;"].map((end) => `${version2}qreg q[3];\n${lines.join("\n").replaceAll(";", end)}`);
  const [fast, full] = await Promise.all(
    variants(gates).map(async (text) => (await compileQasm(text)).compilation.bytecode()),
  );
  t.deepEqual([fast.code, fast.constants], [full.code, full.constants]);
  const places = async (text: string) =>
    (await problemsOf(text)).map(({ line, column, message }) => [line, column, message]);
  const [fastErrors, fullErrors] = await Promise.all(variants(wrong).map(places));
  t.is(fastErrors.length, wrong.length);
  t.deepEqual(fastErrors, fullErrors);
});
