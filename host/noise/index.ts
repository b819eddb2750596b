export { type CheckedModel, checkNoise, noiseParameterNames, noticeIdleRules, withNoiseParameters } from "./model";
export { readNoiseModel } from "./read";
