// Writes Stim's circuit format. Neighbouring instructions of one kind share a line, which Stim runs faster.
import { RunError } from "../errors";
import { limits } from "../limits";
import { reserve } from "../meter";
import type { Fault } from "../noise/channel";
import { Pauli } from "../values";

type Ids = readonly number[];

/** Two of these in a row do not mean the same as one with the targets of both. */
const UNJOINABLE = /^(DETECTOR|E\(|ELSE)/;

export function inexpressible(reason: string): RunError {
  return new RunError("NotStim", reason);
}

/** Such as `X0` and `Z3`, without the identities. */
export function pauliTargets(paulis: readonly Pauli[], qubits: Ids): string[] {
  return qubits.flatMap((qubit, i) => (paulis[i] === Pauli.I ? [] : `${Pauli[paulis[i]]}${qubit}`));
}

/** An instruction, with its targets. */
export type Line = readonly [head: string, targets: string];

export class StimWriter {
  private readonly lines: string[] = [];
  private head = "";
  private targets: string[] = [];
  private length = 0;

  add(head: string, targets: string): void {
    if (head !== this.head || UNJOINABLE.test(head)) {
      this.flush();
      this.head = head;
      this.length += head.length + 1;
    }
    if (targets !== "") this.targets.push(targets);
    reserve(8 + ((head.length + targets.length) >> 3));
    this.length += targets.length + 1;
    if (this.length <= limits.stringLength) return;
    throw inexpressible(`the circuit has more than ${limits.stringLength.toLocaleString("en-US")} characters`);
  }

  text(): string {
    this.flush();
    return this.lines.join("");
  }

  private flush(): void {
    if (this.head !== "") this.lines.push(`${[this.head, ...this.targets].join(" ")}\n`);
    [this.head, this.targets] = ["", []];
  }
}

/** The probability of each Pauli string, in Stim's order from `I…I` to `Z…Z`. */
export function probabilityTable(faults: readonly Omit<Fault, "events">[], qubits: number): number[] {
  const table = new Array<number>(4 ** qubits).fill(0);
  for (const { probability, paulis } of faults) {
    table[paulis.reduce((index: number, pauli) => 4 * index + "IXYZ".indexOf(Pauli[pauli]), 0)] += probability;
  }
  return table;
}

/** Disjoint faults, by the narrowest instruction that says them: Stim's error analysis takes those without approximating. */
export function noiseLines(faults: readonly Fault[], rate: number, qubits: Ids): Line[] {
  if (qubits.length > 2 || (qubits.length === 2 && faults.length === 1)) {
    let spared = 1;
    return faults.map(({ probability, paulis }, i) => {
      const given = probability >= spared ? 1 : probability / spared;
      spared -= probability;
      return [`${i === 0 ? "E" : "ELSE_CORRELATED_ERROR"}(${given})`, pauliTargets(paulis, qubits).join(" ")];
    });
  }
  const table = probabilityTable(faults, qubits.length).slice(1);
  const head =
    faults.length === 1
      ? `${Pauli[faults[0].paulis[0]]}_ERROR(${faults[0].probability})`
      : table.every((probability) => probability === table[0])
        ? `DEPOLARIZE${qubits.length}(${Number(rate.toPrecision(15))})`
        : `PAULI_CHANNEL_${qubits.length}(${table.join(", ")})`;
  return [[head, qubits.join(" ")]];
}
