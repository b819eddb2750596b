import { compile } from "../../host";

/** Runs one shot of a modern program, and gives a record like those of `runReference`. A compile error is thrown. */
export async function runKetvm(source) {
  const program = await compile({ sources: { "main.qs": source }, dialect: "modern" });
  const { counts, failures, output } = await program.run({ seed: 1, threads: 1 });
  const ofKind = (kind) => output.filter((item) => kind in item).map((item) => item[kind]);
  return {
    value: Object.keys(counts)[0],
    error: failures[0],
    messages: ofKind("message"),
    states: ofKind("state"),
    matrices: ofKind("matrix"),
  };
}
