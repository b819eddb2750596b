// The passes recurse over expressions and types, so these bounds keep them inside the JavaScript stack and heap.

/** How deep expressions, blocks, patterns and types may nest. A chain of binary operators or of `elif` is flat. */
export const maxNesting = 256;

/** The parts of one type, written out in full. */
export const maxTypeSize = 1_000_000;

/** Expressions emitted. Each `within` block is emitted twice, so nested ones can multiply. */
export const maxCodeSize = 10_000_000;

/** Errors that are worked out in full; a spelling hint costs a search over every name in scope. */
export const maxHintedErrors = 200;

/** Compiling takes up to this much of the JavaScript heap for each token. */
export const bytesPerToken = 500;
