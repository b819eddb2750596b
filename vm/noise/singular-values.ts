// Small complex matrices, and their singular value decomposition by one-sided Jacobi rotations (Hestenes, 1958).

/** A square matrix, row by row with real and imaginary parts interleaved. */
export type ComplexMatrix = Float64Array;

/** The matrix is left · diag(values) · right, where `left` and `right` are unitary. */
export interface Decomposition {
  readonly left: ComplexMatrix;
  readonly values: readonly number[];
  readonly right: ComplexMatrix;
}

/** With its parts interleaved. */
type Vector = Float64Array;

/** Relative to the largest singular value, a smaller one is rounding error. */
const ROUNDING = 1e-14;
const MOST_SWEEPS = 60;

export function sizeOf(matrix: ComplexMatrix): number {
  return Math.sqrt(matrix.length / 2);
}

export function identity(size: number): ComplexMatrix {
  return new Float64Array(2 * size * size).map((_, i) => Number(i % (2 * size + 2) === 0));
}

/** The sum of M†M. */
export function sumOfSquares(matrices: readonly ComplexMatrix[], size: number): ComplexMatrix {
  const sum = new Float64Array(2 * size * size);
  for (const matrix of matrices) {
    const columns = columnsOf(matrix);
    columns.flatMap((a) => columns.flatMap((b) => dot(a, b))).forEach((part, i) => (sum[i] += part));
  }
  return sum;
}

export function decompose(matrix: ComplexMatrix): Decomposition {
  const size = sizeOf(matrix);
  const images = columnsOf(matrix);
  const sources = columnsOf(identity(size));
  for (let sweep = 0, isDone = false; !isDone && sweep < MOST_SWEEPS; sweep++) {
    isDone = true;
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) if (separate(images, sources, j, i)) isDone = false;
  }
  const lengths = images.map(lengthOf);
  const values = lengths.map((length) => (length > ROUNDING * Math.max(...lengths) ? length : 0));
  const right = Float64Array.from(sources.flatMap((source) => [...source].map((part, i) => (i % 2 ? -part : part))));
  return { left: matrixOf(orthonormal(images, values)), values, right };
}

/** Turns two columns until they are orthogonal, and their sources with them. False if they already are. */
function separate(images: Vector[], sources: Vector[], i: number, j: number): boolean {
  const [re, im] = dot(images[i], images[j]);
  const [a, b, overlap] = [lengthOf(images[i]), lengthOf(images[j]), Math.hypot(re, im)];
  if (overlap <= Number.EPSILON * a * b || overlap < 1e-150) return false;
  const ratio = (b * b - a * a) / (2 * overlap);
  const tan = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
  const cos = 1 / Math.hypot(1, tan);
  const [sinRe, sinIm] = [(cos * tan * re) / overlap, (cos * tan * im) / overlap];
  for (const columns of [images, sources]) {
    const [x, y] = [columns[i], columns[j]];
    columns[i] = plus(scaled(x, cos), y, -sinRe, sinIm);
    columns[j] = plus(scaled(y, cos), x, sinRe, sinIm);
  }
  return true;
}

/** The columns at unit length, with others in the place of those that vanish. */
function orthonormal(columns: readonly Vector[], values: readonly number[]): Vector[] {
  const done: Vector[] = [];
  const result = [...columns];
  const rest = (vector: Vector): Vector =>
    done.reduce(
      (left, unit) => plus(left, unit, ...(dot(unit, left).map((part) => -part) as [number, number])),
      vector,
    );
  for (const i of [...values.keys()].sort((a, b) => values[b] - values[a])) {
    const candidates = values[i] > 0 ? [columns[i]] : columnsOf(identity(values.length));
    const best = candidates.map(rest).reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
    done.push((result[i] = scaled(best, 1 / lengthOf(best))));
  }
  return result;
}

function columnsOf(matrix: ComplexMatrix): Vector[] {
  const size = sizeOf(matrix);
  return Array.from({ length: size }, (_, column) =>
    new Float64Array(2 * size).map((_, i) => matrix[2 * ((i >> 1) * size + column) + (i & 1)]),
  );
}

function matrixOf(columns: readonly Vector[]): ComplexMatrix {
  const size = columns.length;
  return new Float64Array(2 * size * size).map(
    (_, i) => columns[(i >> 1) % size][2 * Math.floor(i / 2 / size) + (i & 1)],
  );
}

/** ⟨a|b⟩. */
function dot(a: Vector, b: Vector): [re: number, im: number] {
  let [re, im] = [0, 0];
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] + a[i + 1] * b[i + 1];
    im += a[i] * b[i + 1] - a[i + 1] * b[i];
  }
  return [re, im];
}

function lengthOf(vector: Vector): number {
  return Math.hypot(...vector);
}

function scaled(vector: Vector, factor: number): Vector {
  return vector.map((part) => part * factor);
}

/** a + (re + i·im)·b. */
function plus(a: Vector, b: Vector, re: number, im: number): Vector {
  return a.map((part, i) => part + re * b[i] + (i % 2 ? im * b[i - 1] : -im * b[i + 1]));
}
