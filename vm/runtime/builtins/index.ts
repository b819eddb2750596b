import type { BuiltinTable } from "../../machine/runtime";
import type { QuantumRuntime } from "../quantum-runtime";
import { allocationBuiltins } from "./allocation";
import { countingBuiltins } from "./counting";
import { detectorBuiltins } from "./detectors";
import { dumpBuiltins } from "./dumps";
import { measurementBuiltins } from "./measurement";
import { noiseBuiltins } from "./noise";
import { randomnessBuiltins } from "./randomness";
import { stimBuiltins } from "./stim";
import { unitaryBuiltins } from "./unitaries";

export const quantumBuiltins: BuiltinTable<QuantumRuntime> = {
  ...unitaryBuiltins,
  ...measurementBuiltins,
  ...dumpBuiltins,
  ...randomnessBuiltins,
  ...noiseBuiltins,
  ...detectorBuiltins,
  ...countingBuiltins,
  ...allocationBuiltins,
  ...stimBuiltins,
};
