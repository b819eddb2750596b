// PLACEHOLDER
export type CountOptions = object;
export type CountResult = object;
