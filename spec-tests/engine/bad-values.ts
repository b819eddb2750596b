// What the fuzz tests put in the place of a number in a queue, or of an argument.
function detached() {
  const array = new Float64Array(8);
  structuredClone(array.buffer, { transfer: [array.buffer] });
  return array;
}

export const BAD_NUMBERS = [
  -1,
  -0,
  0.5,
  1,
  2,
  3,
  63,
  64,
  65,
  2 ** 26,
  2 ** 31,
  2 ** 32,
  2 ** 53,
  1e300,
  1e-320,
  NaN,
  Infinity,
];
export const BAD_VALUES = [
  ...BAD_NUMBERS,
  ...[undefined, null, true, "", "dense", "\0", 1n, Symbol(), {}, [], [0], () => 0, new ArrayBuffer(8), detached()],
  ...[new Float64Array(0), new Float64Array(3), new Float32Array(4), new Int32Array(1), new Uint8Array(1)],
  ...[new Int32Array(new SharedArrayBuffer(0)), new DataView(new ArrayBuffer(8))],
];
