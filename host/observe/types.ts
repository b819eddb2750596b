// PLACEHOLDER
export type ObserveOptions = object;
export type ObserveResult = object;
