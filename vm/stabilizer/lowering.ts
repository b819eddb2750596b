// Turns gates into the steps of a back end.
//
// A control is a condition: a Pauli that must read -1. So is the axis of a gate such as X or T, which is a phase on
// the part of the state where its axis reads -1. A condition that is certain is a classical bit of each shot, and
// drops out. The projector on the others is the product of their (1 - P)/2, which expands to one rotation a subset.
import { Gate, gateTable } from "../bytecode/gates";
import type { Bits } from "../columns/bits";
import { EngineError } from "../quantum/state";
import { twoLevelGates } from "../quantum/two-level";
import { Pauli } from "../values";
import { type Backend, type Factor, factorOf, pauliOf, type Product, wireOf } from "./backend";
import { gatePreimages, quarterTurns, turned } from "./cliffords";

const MOST_CONDITIONS = 7;
const MOST_UNITARY_QUBITS = 3;
/** What is left of an angle that should be 0, when it comes from a matrix. */
const ROUNDING = 1e-15;

/** A gate acts where all of `quantum` read -1, in the shots of `where` or else in all. */
interface Conditions {
  readonly quantum: Product;
  readonly where: Bits | undefined;
}

const ALWAYS: Conditions = { quantum: [], where: undefined };

/** The controls are Z factors. */
export function applyGate(
  backend: Backend,
  gate: Gate,
  adjoint: boolean,
  angle: number,
  target: number,
  second: number,
  controls: Product,
): void {
  if (gate === Gate.I) return;
  const { rotation, matrix } = gateTable[gate];
  const axis = rotation === undefined ? Pauli.I : Pauli[rotation.axis];
  if (controls.length === 1 && rotation?.turn === Math.PI) return couple(backend, controls[0], factorOf(axis, target));
  const conditions = narrowed(backend, ALWAYS, controls);
  if (conditions === undefined) return;
  const preimages = gatePreimages[gate]?.[+adjoint];
  if (conditions === ALWAYS && preimages !== undefined) return backend.clifford(target, preimages[0], preimages[1]);
  if (rotation === undefined) {
    if (matrix === undefined) return swap(backend, target, second, conditions);
    return applyMatrix(backend, matrix, target, conditions);
  }
  const turn = rotation.turn === undefined ? angle : adjoint ? -rotation.turn : rotation.turn;
  const factor = factorOf(axis, target);
  if (rotation.phased) return phase(backend, turn, factor, conditions);
  expand(backend, second < 0 ? [factor] : [factor, factorOf(axis, second)], -turn / 2, conditions);
}

export function applyExp(backend: Backend, product: Product, angle: number, controls: Product): void {
  const conditions = narrowed(backend, ALWAYS, controls);
  if (conditions !== undefined) expand(backend, product, angle, conditions);
}

export function applyUnitary(backend: Backend, matrix: Float64Array, wires: readonly number[]): void {
  if (wires.length === 0) return;
  if (wires.length > MOST_UNITARY_QUBITS) {
    throw new EngineError(
      "unsupported",
      `The stabilizer engine takes a matrix on at most ${MOST_UNITARY_QUBITS} qubits, not ${wires.length}.`,
    );
  }
  const byBit = [...wires].reverse();
  for (const gate of twoLevelGates(matrix, wires.length)) {
    const controls = byBit.filter((_, bit) => bit !== gate.bit).map((wire) => factorOf(Pauli.Z, wire));
    const zeros = byBit.filter((_, bit) => bit !== gate.bit && ((gate.row >> bit) & 1) === 0);
    for (const wire of zeros) turn(backend, factorOf(Pauli.X, wire), 2);
    const conditions = narrowed(backend, ALWAYS, controls);
    if (conditions !== undefined) applyMatrix(backend, gate.matrix, byBit[gate.bit], conditions);
    for (const wire of zeros) turn(backend, factorOf(Pauli.X, wire), 2);
  }
}

/** Adds conditions. Undefined if no shot can meet them. */
function narrowed(backend: Backend, conditions: Conditions, added: Product): Conditions | undefined {
  for (const factor of added) {
    const value = backend.peek(factor);
    if (value === false) return undefined;
    if (value === true) continue;
    const { quantum, where } = conditions;
    if (value !== undefined && where !== undefined && !intersect(value, where)) return undefined;
    conditions = value === undefined ? { quantum: [...quantum, factor], where } : { quantum, where: value };
  }
  return conditions;
}

/** False if nothing is left of the row. */
function intersect(row: Bits, other: Bits): boolean {
  let any = 0;
  for (let i = 0; i < row.length; i++) any |= row[i] &= other[i];
  return any !== 0;
}

/** The factor e^(i·angle) where `last` reads -1 too. */
function phase(backend: Backend, angle: number, last: Factor, given: Conditions): void {
  const conditions =
    given.quantum.length === 0 ? { quantum: [last], where: given.where } : narrowed(backend, given, [last]);
  if (conditions === undefined) return;
  const { quantum, where } = conditions;
  if (Math.abs(angle) === Math.PI) {
    if (quantum.length === 1 && where !== undefined) return backend.pauli(quantum[0], where);
    if (quantum.length === 2 && where === undefined) return couple(backend, quantum[0], quantum[1]);
  }
  expand(backend, [], angle, conditions);
}

function swap(backend: Backend, a: number, b: number, conditions: Conditions): void {
  if (conditions === ALWAYS) return backend.swap(a, b);
  backend.couple(factorOf(Pauli.Z, b), factorOf(Pauli.X, a));
  const both = narrowed(backend, conditions, [factorOf(Pauli.Z, a)]);
  if (both !== undefined) phase(backend, Math.PI, factorOf(Pauli.X, b), both);
  backend.couple(factorOf(Pauli.Z, b), factorOf(Pauli.X, a));
}

/** By Euler's angles: the matrix is e^(i·common) · e^(i·after·Z) · e^(-i·tilt·Y) · e^(i·before·Z). */
function applyMatrix(backend: Backend, matrix: ArrayLike<number>, wire: number, conditions: Conditions): void {
  const [a, b, c, d] = [0, 2, 4, 6].map((i) => Math.atan2(matrix[i + 1], matrix[i]));
  const [kept, moved] = [0, 4].map((i) => Math.hypot(matrix[i], matrix[i + 1]));
  const common = kept >= moved ? (a + d) / 2 : (b + c + Math.PI) / 2;
  const sum = kept < ROUNDING ? common - c : a - common;
  const difference = moved < ROUNDING ? sum : common - c;
  const steps: [Product, number][] = [
    [[factorOf(Pauli.Z, wire)], (sum - difference) / 2],
    [[factorOf(Pauli.Y, wire)], -Math.atan2(moved, kept)],
    [[factorOf(Pauli.Z, wire)], (sum + difference) / 2],
    [[], common],
  ];
  for (const [product, angle] of steps) if (Math.abs(angle) > ROUNDING) expand(backend, product, angle, conditions);
}

/** e^(i·angle·P) under the conditions. */
function expand(backend: Backend, product: Product, angle: number, { quantum, where }: Conditions): void {
  if (angle === 0) return;
  if (quantum.length > MOST_CONDITIONS) {
    throw new EngineError(
      "unsupported",
      `The stabilizer engine takes a gate with at most ${MOST_CONDITIONS - 1} controls in superposition.`,
    );
  }
  const share = angle / 2 ** (quantum.length + (where === undefined ? 0 : 1));
  for (let subset = 0; subset < 1 << quantum.length; subset++) {
    const chosen = quantum.filter((_, i) => (subset >> i) & 1);
    const axis = [...product, ...chosen];
    if (axis.length === 0) continue;
    const signed = chosen.length % 2 === 0 ? share : -share;
    rotate(backend, axis, signed);
    // The two halves add up in the shots that meet the condition, and cancel in the others.
    if (where !== undefined) backend.rotate(axis, -signed, where);
  }
}

function rotate(backend: Backend, product: Product, angle: number): void {
  const turns = quarterTurns(angle);
  if (turns < 0) return backend.rotate(product, angle, undefined);
  if (turns % 2 === 0) return product.forEach((factor) => turn(backend, factor, turns));
  const [pivot, ...others] = product;
  const across = factorOf(pauliOf(pivot) === Pauli.Z ? Pauli.X : Pauli.Z, wireOf(pivot));
  for (const other of others) couple(backend, across, other);
  turn(backend, pivot, turns);
  for (const other of others) couple(backend, across, other);
}

/** e^(i·turns·π/4·P). */
function turn(backend: Backend, factor: Factor, turns: number): void {
  const axis = pauliOf(factor);
  backend.clifford(wireOf(factor), turned(Pauli.X, axis, turns), turned(Pauli.Z, axis, turns));
}

/** Only `b` may be a Y. */
function couple(backend: Backend, a: Factor, b: Factor): void {
  if (pauliOf(b) !== Pauli.Y) return backend.couple(a, b);
  turn(backend, factorOf(Pauli.Z, wireOf(b)), 1);
  backend.couple(a, factorOf(Pauli.X, wireOf(b)));
  turn(backend, factorOf(Pauli.Z, wireOf(b)), 3);
}
