// The VM's public face.
export { pauliExpectation } from "./expectation";
export { defaultCutoff, runExact } from "./shots/run-exact";
export { runShots, traceShot } from "./shots/run-shots";
