// PLACEHOLDER
export type SampleOptions = object;
export type Samples = object;
