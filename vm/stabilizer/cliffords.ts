// Clifford gates on one qubit, as the back ends take them, and the angles at which a rotation is one.
import { type Axis, type GateRow, gateTable, type SignedAxis } from "../bytecode/gates";
import { Pauli } from "../values";
import { MINUS, type SignedPauli } from "./backend";

/** U†·X·U and U†·Z·U. */
export type Preimages = readonly [ofX: SignedPauli, ofZ: SignedPauli];

/** i·a·b, for two that anticommute. */
function third(a: SignedPauli, b: SignedPauli): SignedPauli {
  const next = [Pauli.I, Pauli.Y, Pauli.X, Pauli.Z];
  return a ^ b ^ (next[a & 3] === (b & 3) ? MINUS : 0);
}

function inverse([ofX, ofZ]: Preimages): Preimages {
  const images = [Pauli.I, ofX, ofZ, third(ofX, ofZ)];
  const source = (pauli: Pauli): SignedPauli => {
    const found = images.findIndex((image) => (image & 3) === pauli);
    return found | (images[found] & MINUS);
  };
  return [source(Pauli.X), source(Pauli.Z)];
}

function bothWays({ images }: GateRow): readonly [plain: Preimages, adjoint: Preimages] | undefined {
  if (images === undefined) return undefined;
  const signed = (image: SignedAxis): SignedPauli => Pauli[image[1] as Axis] | (image[0] === "-" ? MINUS : 0);
  const ofAdjoint = [signed(images[0]), signed(images[1])] as const;
  return [inverse(ofAdjoint), ofAdjoint];
}

/** By `Gate`; undefined for one that is not a fixed Clifford gate on one qubit. */
export const gatePreimages = Object.values(gateTable).map(bothWays);

/** U†·of·U, where U is e^(i·turns·π/4·axis). */
export function turned(of: Pauli, axis: Pauli, turns: number): SignedPauli {
  let image: SignedPauli = of;
  for (let i = 0; i < turns && of !== axis; i++) image = third(image, axis);
  return image;
}

const RELATIVE_ROUNDING = 1e-15;
const MOST_ROUNDING = 1e-13;

/**
 * The angle as a multiple of π/4, modulo 4, or -1 if it is none. It may be off by the rounding error of numbers as
 * large as `scale`.
 */
export function quarterTurns(angle: number, scale = Math.abs(angle)): number {
  if (!(Math.abs(Math.sin(4 * angle)) <= 4 * Math.min(RELATIVE_ROUNDING * scale, MOST_ROUNDING))) return -1;
  return Math.round(reduced(angle) / (Math.PI / 4)) & 3;
}

/** The same angle, from -π to π. */
export function reduced(angle: number): number {
  return Math.abs(angle) <= Math.PI ? angle : Math.atan2(Math.sin(angle), Math.cos(angle));
}
