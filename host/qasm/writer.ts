// A circuit as OpenQASM 2.0, with only the gates of the original qelib1.inc, which every tool knows.
import { Gate, gateTable } from "../../vm/bytecode/gates";
import type { TracedOperation } from "../../vm/run-types";
import { Pauli } from "../../vm/values";
import { flipDefinition, phaseDefinition } from "./definitions";
import { factorUnitary } from "./two-level";

type Wires = readonly number[];
type GateOperation = Extract<TracedOperation, { kind: "gate" }>;

/** The gates that qelib1.inc has, by number of controls. */
const builtIn: Partial<Record<Gate, readonly string[]>> = {
  [Gate.I]: ["id"],
  [Gate.Y]: ["y", "cy"],
  [Gate.Z]: ["z", "cz"],
  [Gate.H]: ["h", "ch"],
  [Gate.S]: ["s"],
  [Gate.T]: ["t"],
};

/** The format has no global phase, so the circuit is right up to one. */
export class QasmWriter {
  private readonly lines: string[] = [];
  private readonly flips = new Set<number>();
  private mostControls = 1;
  private results = 0;
  private lineBytes = 0;

  /** About how much of the heap the text takes. */
  get bytes(): number {
    return this.lineBytes + 400 * this.mostControls ** 2;
  }

  add(operation: TracedOperation): void {
    switch (operation.kind) {
      case "gate":
        return this.gate(operation);
      case "exp":
        return this.rotate(operation.paulis, -2 * operation.angle, operation.targets, operation.controls);
      case "unitary":
        return this.unitary(operation.matrix, operation.targets, operation.controls);
      case "measure": {
        const result = this.results++;
        return this.onParity(operation.paulis, operation.targets, (wire) => {
          if (wire !== undefined) this.line(`measure q[${wire}] -> c[${result}];`);
        });
      }
      case "reset":
        return operation.targets.forEach((wire) => this.put("reset", [wire]));
    }
  }

  text(width: number): string {
    return [
      "OPENQASM 2.0;",
      'include "qelib1.inc";',
      ...Array.from({ length: this.mostControls - 1 }, (_, i) => phaseDefinition(i + 2)),
      ...[...this.flips].map(flipDefinition),
      ...(width > 0 ? [`qreg q[${width}];`] : []),
      ...(this.results > 0 ? [`creg c[${this.results}];`] : []),
      ...this.lines,
      "",
    ].join("\n");
  }

  private gate({ gate, adjoint, angle, targets, controls }: GateOperation): void {
    const wires = [...controls, ...targets];
    const name = builtIn[gate]?.[controls.length];
    if (name) return this.put(adjoint ? `${name}dg` : name, wires);
    const { rotation } = gateTable[gate];
    if (rotation?.phased === false) {
      return this.rotate(Array(targets.length).fill(Pauli[rotation.axis]), angle, targets, controls);
    }
    const turn = adjoint ? -Math.PI : Math.PI;
    const [target, other] = targets;
    switch (gate) {
      case Gate.X:
        return this.flip(controls, target);
      case Gate.Y:
        return this.onParity([Pauli.Y], targets, () => this.phase(turn, wires));
      case Gate.Z:
        return this.phase(turn, wires);
      case Gate.S:
        return this.phase(turn / 2, wires);
      case Gate.T:
        return this.phase(turn / 4, wires);
      case Gate.R1:
        return this.phase(angle, wires);
      case Gate.SX:
        return this.onParity([Pauli.X], targets, () => this.phase(turn / 2, wires));
      case Gate.H:
        this.put("ry", targets, -Math.PI / 4);
        this.phase(turn, wires);
        return this.put("ry", targets, Math.PI / 4);
      case Gate.SWAP:
        this.flip([other], target);
        this.flip([...controls, target], other);
        return this.flip([other], target);
    }
  }

  /** e^(-i·angle·P/2). */
  private rotate(paulis: readonly Pauli[], angle: number, targets: Wires, controls: Wires): void {
    if (controls.length === 0 && paulis.length === 1 && paulis[0] !== Pauli.I) {
      return this.put(`r${Pauli[paulis[0]].toLowerCase()}`, targets, angle);
    }
    this.onParity(paulis, targets, (wire) => {
      if (wire !== undefined && controls.length < 2)
        return this.put(["rz", "crz"][controls.length], [...controls, wire], angle);
      if (wire !== undefined) this.phase(angle, [...controls, wire]);
      this.phase(-angle / 2, controls);
    });
  }

  private unitary(matrix: Float64Array, targets: Wires, controls: Wires): void {
    const { phases, rotations } = factorUnitary(matrix);
    const having = (bits: number): number[] => targets.filter((_, i) => (bits >> (targets.length - 1 - i)) & 1);
    const flipped = (bits: number, act: () => void): void => {
      having(bits).forEach((wire) => this.flip([], wire));
      act();
      having(bits).forEach((wire) => this.flip([], wire));
    };
    phases.forEach(
      (angle, state) => angle !== 0 && flipped(~state, () => this.phase(angle, [...controls, ...targets])),
    );
    for (const { zero, one, angles } of rotations) {
      const others = [...controls, ...having(~(zero ^ one))];
      flipped(~one, () => {
        [Pauli.Z, Pauli.Y, Pauli.Z].forEach((axis, i) => this.rotate([axis], angles[i], having(zero ^ one), others));
      });
    }
  }

  /** Acts while one wire holds the eigenvalue of a Pauli product as a bit. A product of identities has no such wire. */
  private onParity(paulis: readonly Pauli[], targets: Wires, act: (wire: number | undefined) => void): void {
    const wires = targets.filter((_, i) => paulis[i] !== Pauli.I);
    const last = wires.at(-1);
    const steps: [name: string, inverse: string, wires: Wires][] = [];
    targets.forEach((wire, i) => {
      if (paulis[i] === Pauli.Y) steps.push(["sdg", "s", [wire]]);
      if (paulis[i] === Pauli.Y || paulis[i] === Pauli.X) steps.push(["h", "h", [wire]]);
    });
    for (const wire of wires.slice(0, -1)) steps.push(["cx", "cx", [wire, wires[wires.length - 1]]]);
    steps.forEach(([name, , on]) => this.put(name, on));
    act(last);
    steps.reverse().forEach(([, inverse, on]) => this.put(inverse, on));
  }

  private flip(controls: Wires, target: number): void {
    const count = controls.length;
    if (count > 2) {
      this.flips.add(count);
      this.mostControls = Math.max(this.mostControls, count);
    }
    this.put(["x", "cx", "ccx"][count] ?? `mcx${count}`, [...controls, target]);
  }

  /** A phase on the state in which all these wires are 1. */
  private phase(angle: number, wires: Wires): void {
    const count = wires.length - 1;
    if (count < 0) return;
    this.mostControls = Math.max(this.mostControls, count);
    this.put(["u1", "cu1"][count] ?? `mcp${count}`, wires, angle);
  }

  private put(name: string, wires: Wires, angle?: number): void {
    // A real number of OpenQASM has a point before its exponent.
    const parameter = angle === undefined ? "" : `(${String(angle).replace(/^(-?\d+)(e|$)/, "$1.0$2")})`;
    this.line(`${name}${parameter} ${wires.map((wire) => `q[${wire}]`).join(",")};`);
  }

  private line(text: string): void {
    this.lines.push(text);
    this.lineBytes += 64 + 2 * text.length;
  }
}
