// What a circuit file may ask for. Past these it is refused while it compiles, before any memory or time is spent.

/** The qubits of a program, as in the VM, and the bits of one register. */
export const maxRegisterSize = 1_000_000;

/** The gates that one statement may stand for, through nested definitions and powers. */
export const maxExpansion = 1_000_000_000;

/** Words of bytecode: about 25 million gates. */
export const maxCodeWords = 2 ** 28;

/** The longest range that is spelled out while compiling. */
export const maxFoldedItems = 2 ** 16;

/** One wrong declaration can spoil a million lines, so checking stops after this many errors. Warnings stop too. */
export const maxDiagnostics = 50;
