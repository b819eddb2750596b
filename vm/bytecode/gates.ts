/** The library's intrinsic operations that compile to one Gate instruction, under their Q# names. */
export enum Gate {
  // (qubit)
  I,
  X,
  Y,
  Z,
  H,
  S,
  T,
  SX,
  // (angle, qubit)
  Rx,
  Ry,
  Rz,
  R1,
  // (angle, qubit, qubit)
  Rxx,
  Ryy,
  Rzz,
  // (qubit, qubit)
  SWAP,
  CNOT,
  CY,
  CZ,
  // (qubit, qubit, qubit)
  CCNOT,
}
