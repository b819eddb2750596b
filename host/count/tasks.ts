// PLACEHOLDER
export const countingTasks = {};
