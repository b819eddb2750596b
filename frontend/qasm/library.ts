// The standard gates: those of stdgates.inc, those of qelib1.inc as Qiskit extends it, and the few more of Qiskit's that
// the QDK also knows. Either include gives all of them.
import { Gate, gateTable } from "../../vm/bytecode/gates";
import type { GateNode } from "../circuit/nodes";
import { Reporter } from "../diagnostics";
import { QasmCursor } from "./cursor";
import { openqasm3 } from "./dialects";
import { defineGate } from "./gates";
import { parseStatements } from "./parse-statements";
import { Scope } from "./scope";
import type { StatementOf } from "./tree";

export interface GateDefinition {
  /** Absent for an opaque gate. */
  readonly gate?: GateNode["gate"];
  readonly adjoint: boolean;
  readonly angles: number;
  /** Its first `controls` qubits control `gate`, which acts on the rest. */
  readonly qubits: number;
  readonly controls: number;
  /** How many gates it stands for. */
  readonly size: number;
}

function native(gate: Gate, controls = 0, adjoint = false): GateDefinition {
  const { takesAngle, targets } = gateTable[gate];
  return { gate, adjoint, angles: Number(takesAngle), qubits: controls + targets, controls, size: 1 };
}

const { I, X, Y, Z, H, S, T, SX, Rx, Ry, Rz, R1, Rxx, Ryy, Rzz, SWAP } = Gate;

/** By number of controls, the gates that are one of the VM's. */
const natives: readonly Readonly<Record<string, Gate>>[] = [
  { id: I, x: X, y: Y, z: Z, h: H, s: S, t: T, sx: SX, rx: Rx, ry: Ry, rz: Rz, p: R1, phase: R1, u1: R1 },
  { cx: X, CX: X, cy: Y, cz: Z, ch: H, cs: S, csx: SX, crx: Rx, cry: Ry, crz: Rz, cp: R1, cphase: R1, cu1: R1 },
  { ccx: X, ccz: Z },
  { c3x: X, c3sqrtx: SX },
  { c4x: X },
];

const known = new Map<string, GateDefinition>([
  ...natives.flatMap((gates, controls) =>
    Object.entries(gates).map(([name, gate]) => [name, native(gate, controls)] as const),
  ),
  ...Object.entries({
    rxx: native(Rxx),
    ryy: native(Ryy),
    rzz: native(Rzz),
    swap: native(SWAP),
    cswap: native(SWAP, 1),
    sdg: native(S, 0, true),
    tdg: native(T, 0, true),
    sxdg: native(SX, 0, true),
    csdg: native(S, 1, true),
    gphase: { gate: "phase", adjoint: false, angles: 1, qubits: 0, controls: 0, size: 1 } as const,
  }),
]);

/** The others, each compiled when a program first uses it. `U`, `u` and `u3` differ only in their global phase. */
const composites: Readonly<Record<string, string>> = {
  U: "(θ, φ, λ) a { rz(λ) a; ry(θ) a; rz(φ) a; gphase((θ + φ + λ) / 2); }",
  u: "(θ, φ, λ) a { rz(λ) a; ry(θ) a; rz(φ) a; gphase((φ + λ) / 2); }",
  u3: "(θ, φ, λ) a { rz(λ) a; ry(θ) a; rz(φ) a; }",
  u2: "(φ, λ) a { rz(λ) a; ry(π / 2) a; rz(φ) a; }",
  u0: "(time) a { id a; }",
  r: "(θ, φ) a { rz(-φ) a; rx(θ) a; rz(φ) a; }",
  cu3: "(θ, φ, λ) a, b { ctrl @ u(θ, φ, λ) a, b; }",
  cu: "(θ, φ, λ, γ) a, b { p(γ + (φ + λ) / 2) a; ctrl @ u3(θ, φ, λ) a, b; }",
  dcx: " a, b { cx a, b; cx b, a; }",
  iswap: " a, b { swap a, b; cz a, b; s a; s b; }",
  rzx: "(θ) a, b { h b; rzz(θ) a, b; h b; }",
  ecr: " a, b { rzx(π / 2) a, b; x a; }",
  xx_plus_yy: "(θ, β) a, b { rz(β) a; rxx(θ / 2) a, b; ryy(θ / 2) a, b; rz(-β) a; }",
  xx_minus_yy: "(θ, β) a, b { rz(-β) b; rxx(θ / 2) a, b; ryy(-θ / 2) a, b; rz(β) b; }",
  rccx: " a, b, c { h c; t c; cx b, c; tdg c; cx a, c; t c; cx b, c; tdg c; h c; }",
  rc3x: ` a, b, c, d {
    h d; t d; cx c, d; tdg d; h d;
    for int turn in [1:2] { cx a, d; t d; cx b, d; tdg d; }
    h d; t d; cx c, d; tdg d; h d;
  }`,
};

export const standardGateNames: readonly string[] = [...known.keys(), ...Object.keys(composites)];

export function standardGate(name: string): GateDefinition | undefined {
  if (known.has(name) || !Object.hasOwn(composites, name)) return known.get(name);
  const scope = new Scope(new Reporter());
  scope.hasLibrary = true;
  const file = { path: "<library>", text: `gate ${name}${composites[name]}`, dialect: openqasm3, isLibrary: true };
  for (const statement of parseStatements(new QasmCursor(file, scope.reporter), false)) {
    known.set(name, defineGate(scope, statement as StatementOf<"gate">));
  }
  return known.get(name);
}
