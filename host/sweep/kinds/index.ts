import { UsageError } from "../../errors";
import type { AnySweepOptions, Row, SweepHeader } from "../types";
import { exactKind } from "./exact";
import type { Kind } from "./kind";
import { shotsKind } from "./shots";

const kinds: Readonly<Record<"shots" | "exact", Kind>> = { shots: shotsKind, exact: exactKind };

export const kindOptionNames = [...new Set(Object.values(kinds).flatMap(({ optionNames }) => optionNames))];

/** Refuses the options of other kinds, which would otherwise be ignored. */
export function kindFor(options: AnySweepOptions): Kind {
  const kind = options.exact ? kinds.exact : kinds.shots;
  const stray = kindOptionNames.find(
    (name) => options[name as keyof AnySweepOptions] !== undefined && !kind.optionNames.includes(name),
  );
  if (stray === undefined) return kind;
  const flag = stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const owners = Object.values(kinds).filter(({ optionNames }) => optionNames.includes(stray));
  throw new UsageError(`--${flag} is for ${owners[0].description}, and this is ${kind.description}.`);
}

export function kindOf({ options }: SweepHeader): Kind {
  return options.exact ? kinds.exact : kinds.shots;
}

export function kindOfRow(row: Row): Kind {
  return "counts" in row ? kinds.shots : kinds.exact;
}
