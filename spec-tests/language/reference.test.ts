// What the modern programs expect is what the QDK gives, except where they say otherwise.
import test from "ava";
import { modern } from "../../frontend/dialect";
import { runReference } from "../support/reference";
import { programs } from "./programs";

const opens = modern.snippetOpens.map((name) => `import ${name}.*;`).join(" ");

function run(text) {
  return /\bMain\(\) :|@EntryPoint/.test(text) ? runReference(text) : runReference("", `{ ${opens}\n${text}\n}`);
}

for (const { title, text, dialect, value, messages, failures, errors, warnings, differs } of programs) {
  if (dialect !== "modern") continue;
  test.serial(title, async (t) => {
    const [shot] = await run(text);
    const stage = shot.error && (/^(Qdk\.)?Qsc\.Eval/.test(shot.error.code) ? "run" : "compile");
    const actual = { stage, value: value && shot.value, messages: shot.messages };
    const expected = {
      stage: errors.length > 0 ? "compile" : failures.length > 0 ? "run" : undefined,
      value,
      messages,
    };
    // ketvm warns only of what the QDK refuses.
    if (warnings.length > 0) t.is(stage, "compile");
    else if (differs) t.notDeepEqual(actual, expected);
    else t.deepEqual(actual, expected, shot.error?.message);
  });
}
