// The language's own programs give the same in a session, whether or not it holds a live state.
import test from "ava";
import { programs } from "../language/programs";
import { sessionOf } from "./support";

const snippets = programs.filter(
  ({ text, value, detect }) => value !== undefined && !detect && !/\bMain\(\) :|@EntryPoint/.test(text),
);

for (const dialect of ["modern", "classic"]) {
  for (const start of ["", "use unused = Qubit();"]) {
    test.serial(`${dialect} snippets after '${start}'`, async (t) => {
      const session = await sessionOf(t, [start], { dialect });
      for (const { title, text, value } of snippets.filter((snippet) => snippet.dialect === dialect)) {
        // Qubits would pile up, and so have other ids than in a program of their own.
        if (!/\bQubit[([]/.test(text)) t.is((await session.eval(text)).text, value, title);
      }
    });
  }
}
