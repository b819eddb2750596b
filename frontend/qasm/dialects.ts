// The words and binding powers of OpenQASM 2 and 3.
import { circuitDialect } from "../circuit/dialect";

const words = (text: string): string[] => text.split(" ");

/** From the loosest binding to the tightest. `prefix` is that of `-`, `!` and `~`. */
function precedenceTable(...levels: string[]): Map<string, number> {
  return new Map(levels.flatMap((level, index) => words(level).map((operator) => [operator, index + 1] as const)));
}

const sharedKeywords = words("OPENQASM include qreg creg gate opaque measure reset barrier if");

export const typeKeywords: ReadonlySet<string> = new Set(
  words("bool bit int uint float angle complex duration stretch array"),
);

export const openqasm2 = circuitDialect({
  name: "openqasm2",
  title: "OpenQASM 2",
  keywords: new Set(sharedKeywords),
  precedence: precedenceTable("== != < <= > >=", "+ -", "* /", "prefix", "^ **"),
});

export const openqasm3 = circuitDialect({
  name: "openqasm3",
  title: "OpenQASM 3",
  keywords: new Set([
    ...sharedKeywords.filter((word) => word !== "opaque"),
    ...typeKeywords,
    ...words("defcalgrammar def cal defcal extern box let break continue else end return for while in switch case"),
    ...words("default nop pragma input output const readonly mutable qubit void inv pow ctrl negctrl durationof"),
    ...words("delay true false"),
  ]),
  precedence: precedenceTable(
    ...["++", "||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %", "prefix", "**"],
  ),
});
