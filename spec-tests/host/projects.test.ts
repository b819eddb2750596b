import { symlinkSync } from "node:fs";
import { join } from "node:path";
import test, { type ExecutionContext } from "ava";
import { compile, UsageError } from "../../host";
import { controlGroupLimits } from "../../host/machine";
import { loadProject } from "../../host/project/load";
import { decode } from "../../host/project/text";
import { folderWith } from "../support/command";

type Files = Record<string, string | Buffer>;

async function valueOf(t: ExecutionContext, files: Files, ...paths: string[]) {
  const folder = folderWith(t, files);
  const program = await compile(paths.length > 0 ? paths.map((path) => join(folder, path)) : folder);
  return (await program.run()).value;
}

const broken = "this is not Q#";

test("a folder is every .qs file below it, once, without build output", async (t) => {
  const folder = folderWith(t, {
    "Main.qs": "function Main() : Int { Deep.Lib.Two() }",
    "Deep/Lib.qs": "function Two() : Int { 2 }",
    "obj/Copy.qs": broken,
    "Deep/bin/Copy.qs": broken,
    "._Main.qs": broken,
  });
  symlinkSync(folder, join(folder, "Deep", "loop"));
  t.is((await (await compile([folder, join(folder, "Main.qs")])).run()).value, 2);
});

test("qsharp.json gives src/, listed files, namespaces from paths and shared dependencies", async (t) => {
  const depend = (...names: string[]) => Object.fromEntries(names.map((name) => [name, { path: `../${name}` }]));
  const files = {
    "App/qsharp.json": `\ufeff${JSON.stringify({ files: ["src/Main.qs", "Extra.qs"], dependencies: depend("Left", "Base") })}`,
    "App/src/Main.qs":
      "function Main() : Int { Left.Make().N + Base.Read(Left.Make()) + Util.Math.Ten() + Extra.One1() }",
    "App/src/Util/Math.qs": "function Ten() : Int { 10 }",
    "App/Extra.qs": "function One1() : Int { 1 }",
    "App/Unlisted.qs": broken,
    "Left/qsharp.json": JSON.stringify({ dependencies: depend("Base") }),
    "Left/src/Main.qs": "function Make() : Base.Box { new Base.Box { N = 100 } } export Make;",
    "Base/qsharp.json": "{}",
    "Base/src/Main.qs": "struct Box { N : Int } function Read(box : Box) : Int { box.N } export Box, Read;",
  };
  t.is(await valueOf(t, files, "App"), 211);
  t.is(await valueOf(t, files, "App/qsharp.json"), 211);
});

test("a project that cannot be read says why", async (t) => {
  const project = (manifest: unknown) => ({ "qsharp.json": JSON.stringify(manifest), "src/Main.qs": "" });
  const cases: [Files, RegExp][] = [
    [{}, /no .qs file below/],
    [{ "qsharp.json": "{}" }, /has no sources/],
    [{ "qsharp.json": "{ files: }" }, /qsharp.json is not valid JSON/],
    [project({ files: "a.qs" }), /"files" must be a list/],
    [project({ files: ["src/Gone.qs"] }), /Gone.qs: there is no such file/],
    [project({ dependencies: { Self: { path: "." } } }), /cycle/],
    [project({ dependencies: { Lib: { path: "nowhere" } } }), /'Lib' is not a project/],
    [project({ dependencies: { Lib: { github: { owner: "o", repo: "r", ref: "v1" } } } }), /github.com\/o\/r.*"path"/],
    [{ "A.csproj": "<Project>\n<A></Project>" }, /A.csproj:2: the XML is not valid/],
    [{ "A.csproj": '<Project><ProjectReference Include="B.csproj"/></Project>' }, /B.csproj, which does not exist/],
    [{ "A.csproj": "<Project><constructor/></Project>" }, /Cannot read .*A.csproj/],
    [{ "A.qs": Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0]) }, /not a text file/],
  ];
  for (const [files, message] of cases) await t.throwsAsync(valueOf(t, files), { instanceOf: UsageError, message });
});

test("a .csproj gives the dialect", async (t) => {
  const kit = (version: string) =>
    `<Project><ItemGroup><PackageReference Include="Microsoft.Quantum.Canon" ${version}</ItemGroup></Project>`;
  const cases: [string, string | undefined][] = [
    ['<Project Sdk="Microsoft.Quantum.Sdk/0.11.2006.403"/>', "0.11"],
    ['<Project Sdk="Microsoft.Quantum.Sdk"/>', "0.15"],
    ['<?xml version="1.0"?><Project><Sdk Name="Microsoft.Quantum.Sdk" Version="0.28.3"/></Project>', "0.28"],
    [kit('Version="0.2.1806.3001-preview"/>'), "2018"],
    [kit("><Version>0.10.1</Version></PackageReference>"), "0.10"],
    ['<Project><Import Project="..\\Microsoft.Quantum.Development.Kit.0.1.1712\\a.props"/></Project>', "2018"],
    ['<Project Sdk="Microsoft.NET.Sdk"><!-- <Sdk Name="Microsoft.Quantum.Sdk"/> --></Project>', undefined],
  ];
  for (const [xml, dialect] of cases) {
    const folder = folderWith(t, {
      "global.json": '{ "msbuild-sdks": { "Microsoft.Quantum.Sdk": "0.15.1" } }',
      "p/A.csproj": xml,
      "p/A.qs": "",
    });
    t.is((await loadProject([join(folder, "p")])).dialect, dialect, xml);
  }
});

test("a .csproj includes, removes and refers", async (t) => {
  const folder = folderWith(t, {
    "app/App.csproj": `<Project><ItemGroup>
      <QsharpCompile Remove="old\\**;Skip?.qs"/> <Compile Include="..\\shared\\*.qs" Exclude="..\\shared\\Not.qs"/>
      <Compile Include="Driver.cs"/> <ProjectReference Include="..\\lib\\Lib.csproj"/></ItemGroup></Project>`,
    "lib/Lib.csproj": '<Project><ItemGroup><ProjectReference Include="../app/App.csproj"/></ItemGroup></Project>',
    ...Object.fromEntries(
      ["app/A", "app/Skip1", "app/old/x/B", "shared/C", "shared/Not", "shared/x/D", "lib/E"].map((name) => [
        `${name}.qs`,
        name,
      ]),
    ),
  });
  t.deepEqual(
    (await loadProject([join(folder, "app")])).root.sources.map(({ text }) => text),
    ["app/A", "shared/C", "lib/E"],
  );
});

test("text is the same in every encoding", (t) => {
  const text = "// “café” – 5 €\r\nlet é = 1;";
  const utf16 = (from: string) => Buffer.from(from, "utf16le");
  const utf32 = Buffer.from(Uint32Array.from(`\ufeff${text}`, (character) => character.codePointAt(0)!).buffer);
  const legacyLine = Buffer.from("// \x93caf\xe9\x94 \x96 5 \x80\r\n", "latin1");
  const saved = [
    ...[text, `\ufeff${text}`].flatMap((form) => [Buffer.from(form), utf16(form), utf16(form).swap16()]),
    utf32,
    Buffer.from(utf32).swap32(),
    Buffer.concat([legacyLine, Buffer.from("let é = 1;", "latin1")]),
    Buffer.concat([legacyLine, Buffer.from("let é = 1;")]),
  ];
  saved.forEach((bytes, i) => t.is(decode(bytes), text, `encoding ${i}`));
});

test("the tightest limit of a container counts", (t) => {
  const limits = (files: Files) => controlGroupLimits(folderWith(t, files));
  const version2 = {
    "proc/self/cgroup": "0::/slurm/job\n",
    "sys/fs/cgroup/slurm/job/cpu.max": "150000 100000\n",
    "sys/fs/cgroup/slurm/job/memory.max": "max\n",
    "sys/fs/cgroup/slurm/cpu.max": "max 100000\n",
    "sys/fs/cgroup/slurm/memory.max": "4096\n",
  };
  const version1 = {
    "proc/self/cgroup": "4:memory:/docker/a\n3:cpu,cpuacct:/docker/a\n",
    "sys/fs/cgroup/memory/memory.limit_in_bytes": "8192\n",
    "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us": "300000\n",
    "sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us": "100000\n",
  };
  t.deepEqual(limits(version2), { cores: 2, memory: 4096 });
  t.deepEqual(limits(version1), { cores: 3, memory: 8192 });
  t.deepEqual(limits({}), { cores: Infinity, memory: Infinity });
});
