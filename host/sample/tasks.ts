// PLACEHOLDER
export const sampleTasks = {};
