// The calls of a session as tasks.
export const sessionTasks = {};
