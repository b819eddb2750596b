import { UsageError } from "../../errors";
import type { AnySweepOptions, Row } from "../types";
import { countKind } from "./count";
import { exactKind } from "./exact";
import type { Kind } from "./kind";
import { observeKind } from "./observe";
import { shotsKind } from "./shots";

const kinds: Readonly<Record<"shots" | "exact" | "count" | "observe", Kind>> = {
  shots: shotsKind,
  exact: exactKind,
  count: countKind,
  observe: observeKind,
};

export const kindOptionNames = [...new Set(Object.values(kinds).flatMap(({ optionNames }) => optionNames))];

/** Refuses the options of other kinds, which would otherwise be ignored. */
export function kindFor(options: AnySweepOptions): Kind {
  const kind = kindOf({ options: { ...options, observe: options.hamiltonian ?? options.qubits } });
  const given = (name: string): boolean =>
    ![undefined, false].includes(options[name as keyof AnySweepOptions] as never);
  const stray = kindOptionNames.find((name) => given(name) && !kind.optionNames.includes(name));
  if (stray === undefined) return kind;
  const flag = stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const owners = Object.values(kinds).filter(({ optionNames }) => optionNames.includes(stray));
  throw new UsageError(`--${flag} is for ${owners[0].description}, and this is ${kind.description}.`);
}

export function kindOf({
  options,
}: {
  readonly options: { count?: unknown; observe?: unknown; exact?: boolean };
}): Kind {
  return kinds[options.count ? "count" : options.observe !== undefined ? "observe" : options.exact ? "exact" : "shots"];
}

/** The two kinds of format version 1 do not name themselves. */
export function kindOfRow(row: Row): Kind {
  return kinds["kind" in row ? row.kind : "counts" in row ? "shots" : "exact"];
}
