// Channels given by Kraus operators, as quantum trajectories. At a site, operator K acts with the probability ⟨K†K⟩, and
// the state is normalised. One operator, the "quiet" one, acts unless another "jumps". The chance of a jump has a bound
// that holds for every state, and shots come due at the rate of that bound, as they do for Pauli faults. Only where one
// is due are the true probabilities found, and the shot then jumps with the probability rate / bound. Everywhere else
// the quiet operator is applied with no look at the state, and all the shots go on together.
import { type PauliProducts, ProductsBuilder } from "../quantum/pauli-products";
import type { QuantumState } from "../quantum/state";
import { Pauli } from "../values";
import { type Channel, hazardOf } from "./channel";
import { firstOperands, pauliSites, type Site } from "./effects";
import { type ComplexMatrix, decompose, identity, sizeOf, sumOfSquares } from "./singular-values";

/** Up to a factor: a unitary, then a factor from 0 to 1 on each basis state, then a unitary. Identities are left out. */
interface Operator {
  readonly before: ComplexMatrix | undefined;
  readonly factors: readonly number[];
  readonly after: ComplexMatrix | undefined;
}

export interface Kraus {
  readonly quiet: Operator;
  /** Each with K†K, as a coefficient for the identity and then for each of `products`. */
  readonly jumps: readonly { readonly operator: Operator; readonly weights: readonly number[] }[];
  readonly products: PauliProducts;
  readonly bound: number;
  readonly hazard: number;
}

/** The work of telling a mixture of Paulis grows as 16 to this power. */
export const MOST_KRAUS_QUBITS = 4;

/** Entries and probabilities this small are rounding error. */
const ROUNDING = 1e-15;

const known = new WeakMap<readonly ComplexMatrix[], readonly Site[]>();
let made = 0;

export function dampingOperators(gamma: number): ComplexMatrix[] {
  return [
    Float64Array.of(1, 0, 0, 0, 0, 0, Math.sqrt(1 - gamma), 0),
    Float64Array.of(0, 0, Math.sqrt(gamma), 0, 0, 0, 0, 0),
  ];
}

/** The most by which an entry of the sum of K†K differs from the identity's. */
export function traceError(operators: readonly ComplexMatrix[]): number {
  const size = sizeOf(operators[0]);
  return distance(sumOfSquares(operators, size), identity(size));
}

/** The operators preserve the trace. The first qubit is the high bit of a row number. */
export function krausSites(operators: readonly ComplexMatrix[]): readonly Site[] {
  const sites = known.get(operators) ?? makeSites(operators);
  known.set(operators, sites);
  return sites;
}

function makeSites(operators: readonly ComplexMatrix[]): readonly Site[] {
  const size = sizeOf(operators[0]);
  const operands = firstOperands(Math.log2(size));
  const strings = firstOperands(size * size).map((index) =>
    operands.map((operand): Pauli => (index >> (2 * operand)) & 3),
  );
  const mixture = pauliMixture(operators.map((operator) => strings.map((paulis) => coefficient(operator, paulis))));
  if (mixture) return pauliSites(strings.map((paulis, i) => [paulis.map((each) => Pauli[each]).join(""), mixture[i]]));

  const parts = operators
    .map((matrix) => ({ matrix, ...decompose(matrix) }))
    .filter(({ values }) => Math.max(...values) > 0);
  const least = parts.map(({ values }) => Math.min(...values));
  const prepared = parts.map(({ left, values, right }) => ({
    before: unlessIdentity(right),
    factors: values.map((value) => value / Math.max(...values)),
    after: unlessIdentity(left),
  }));
  const quietIndex = least.indexOf(Math.max(...least));
  const [quiet] = prepared.splice(quietIndex, 1);
  const others = parts.toSpliced(quietIndex, 1).map(({ matrix }) => matrix);
  const weights = others.map((matrix) => {
    const square = sumOfSquares([matrix], size);
    return strings.map((paulis) => coefficient(square, paulis)[0]);
  });
  const used = [...strings.keys()].filter((i) => i === 0 || weights.some((row) => row[i] !== 0));
  const jumps = prepared.map((operator, k) => ({ operator, weights: used.map((i) => weights[k][i]) }));
  // Where the quiet operator has a kernel, no shot may reach it unexamined.
  const bound = least[quietIndex] === 0 ? 1 : Math.min(1, Math.max(...decompose(sumOfSquares(others, size)).values));
  const products = productsOf(used.slice(1).map((i) => strings[i]));
  const kraus = { quiet, jumps, products, bound, hazard: hazardOf(bound) };
  return [{ effect: { kind: "kraus", key: `kraus ${made++}`, kraus }, operands }];
}

/** The jumps in a state, as faults in the order of `kraus.jumps`. A probability up to `tolerance` is none. */
export function jumpsIn(state: QuantumState, kraus: Kraus, qubits: readonly number[], tolerance: number): Channel {
  const { jumps, products, bound, hazard } = kraus;
  const { factors } = products;
  const isOneZ = factors.length === 1 && (factors[0] & 3) === Pauli.Z;
  const means = isOneZ ? [1 - 2 * state.probabilityOfOne(qubits[factors[0] >> 2])] : state.means(products, qubits);
  const faults = jumps.map(({ weights }) => {
    const probability = weights.reduce((sum, weight, i) => sum + weight * means[i - 1]);
    const isPossible = probability > weights[0] * Math.max(tolerance, 8 * ROUNDING);
    return { probability: isPossible ? probability : 0, paulis: [], events: 0 };
  });
  const rate = faults.reduce((sum, { probability }) => sum + probability, 0);
  const isCertain = bound === 1 && rate >= 1 - Math.max(tolerance, 8 * ROUNDING);
  return { faults, events: 0, rate: isCertain ? 1 : Math.min(bound, rate), bound, hazard };
}

export function applyOperator(
  state: QuantumState,
  { before, factors, after }: Operator,
  qubits: readonly number[],
): void {
  if (before !== undefined) state.unitary(before, qubits, []);
  for (let row = 0; row < factors.length; row++) if (factors[row] < 1) state.damp(factors[row], qubits, row);
  if (after !== undefined) state.unitary(after, qubits, []);
}

/** The probability of each Pauli string, if the channel is no more than that: its process matrix is diagonal. */
function pauliMixture(expansions: readonly (readonly (readonly [number, number])[])[]): number[] | undefined {
  const entry = (a: number, b: number): number => {
    let [re, im] = [0, 0];
    for (const row of expansions) {
      re += row[a][0] * row[b][0] + row[a][1] * row[b][1];
      im += row[a][1] * row[b][0] - row[a][0] * row[b][1];
    }
    return Math.hypot(re, im);
  };
  const diagonal = expansions[0].map((_, a) => entry(a, a));
  const present = [...diagonal.keys()].filter((a) => diagonal[a] > ROUNDING ** 2);
  if (present.some((a) => present.some((b) => b < a && entry(a, b) > ROUNDING))) return undefined;
  const total = diagonal.reduce((sum, weight) => sum + weight);
  return diagonal.map((weight) => (weight > ROUNDING ** 2 ? weight / total : 0));
}

/** Tr(P·M) / 2^n. */
function coefficient(matrix: ComplexMatrix, paulis: readonly Pauli[]): [re: number, im: number] {
  const size = 2 ** paulis.length;
  let [re, im] = [0, 0];
  for (let row = 0; row < size; row++) {
    // P takes this basis state to `image`, times i to the power `turns`.
    let [image, turns] = [row, 0];
    paulis.forEach((pauli, operand) => {
      const bit = size >> (operand + 1);
      if (pauli === Pauli.X || pauli === Pauli.Y) image ^= bit;
      turns += (pauli === Pauli.Y ? 1 : 0) + ((pauli === Pauli.Y || pauli === Pauli.Z) && row & bit ? 2 : 0);
    });
    const at = 2 * (row * size + image);
    const sign = turns & 2 ? -1 : 1;
    re += sign * (turns & 1 ? -matrix[at + 1] : matrix[at]);
    im += sign * (turns & 1 ? matrix[at] : matrix[at + 1]);
  }
  return [re / size, im / size];
}

function productsOf(strings: readonly (readonly Pauli[])[]): PauliProducts {
  const builder = new ProductsBuilder();
  for (const paulis of strings) {
    paulis.forEach((pauli, operand) => pauli !== Pauli.I && builder.addFactor(operand, pauli));
    builder.endProduct();
  }
  return builder.build();
}

function distance(a: ComplexMatrix, b: ComplexMatrix): number {
  return a.reduce((most, part, i) => Math.max(most, Math.abs(part - b[i])), 0);
}

function unlessIdentity(matrix: ComplexMatrix): ComplexMatrix | undefined {
  return distance(matrix, identity(sizeOf(matrix))) <= ROUNDING ? undefined : matrix;
}
