// Every group, in the order of the report. A new kind of work is a file in this folder and an entry here.
import type { Group } from "../types";
import { circuitFiles } from "./circuit-files";
import { codePhrasings, codes } from "./codes";
import { counts } from "./counts";
import { dense } from "./dense";
import { gradients } from "./gradients";
import { noise } from "./noise";
import { programs } from "./programs";
import { python } from "./python";
import { scaling } from "./scaling";
import { shots } from "./shots";
import { stimFiles } from "./stim-files";

export const groups: readonly Group[] = [
  codes,
  codePhrasings,
  noise,
  gradients,
  python,
  counts,
  programs,
  dense,
  shots,
  circuitFiles,
  stimFiles,
  scaling,
];
