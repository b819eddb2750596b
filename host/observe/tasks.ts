// PLACEHOLDER
export const observeTasks = {};
