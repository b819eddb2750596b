// The exercises of the QDK's katas, read from its npm package.
import test from "ava";
import { compile } from "../../host";

async function verdictOn(code, sources) {
  const program = await compile({ sources: [code, ...sources], dialect: "modern" });
  const { value, failures } = await program.run({ entry: "Kata.Verification.CheckSolution()", seed: 1, threads: 1 });
  return failures[0]?.message ?? value;
}

test("all 225 exercises accept their solutions and refuse their placeholder", async (t) => {
  const { getAllKatas, getExerciseSources } = await import("qsharp-lang/katas-md");
  const sections = (await getAllKatas({ includeUnpublished: true })).flatMap((kata) => kata.sections);
  const exercises = sections.filter((section) => section.type === "exercise");
  t.is(exercises.length, 225);
  for (const exercise of exercises) {
    const sources = await getExerciseSources(exercise);
    const solutions = exercise.explainedSolution.items.filter((item) => item.type === "solution");
    t.not(solutions.length, 0, exercise.id);
    for (const { id, code } of solutions) t.is(await verdictOn(code, sources), true, id);
    t.not(await verdictOn(exercise.placeholderCode, sources), true, exercise.id);
  }
});
