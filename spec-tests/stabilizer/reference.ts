// One shot alone, on the textbook simulator, with the draws that the stabilizer engine must take.
import { Gate, gateTable } from "../../vm/bytecode/gates";
import { wordsFor } from "../../vm/columns/bits";
import { channelOf, faultFor } from "../../vm/noise/channel";
import { nativeStatus } from "../../vm/quantum";
import { shotKeys, Stream, uniform } from "../../vm/shots/random";
import { Pauli } from "../../vm/values";
import { Oracle } from "../engine/oracle";

const OPTIONS = { backend: "ts", simulator: "auto", precision: "double", threads: 1, maxMemory: 2 ** 30 };

/** A name and options for each back end and kernel set. */
export const CONFIGURATIONS = [
  ["ts", OPTIONS],
  ...nativeStatus().instructionSets.map((set) => [set, { ...OPTIONS, backend: "native", instructionSet: set }]),
];

export function rowOf(lanes, size) {
  const row = new Int32Array(wordsFor(size));
  for (const lane of lanes) row[lane >> 5] |= 1 << lane;
  return row;
}

export const bitOf = (bits, lane) => (typeof bits === "boolean" ? bits : ((bits[lane >> 5] >> lane) & 1) === 1);

export const depolarizing = (rate) =>
  channelOf([Pauli.X, Pauli.Y, Pauli.Z].map((pauli) => ({ probability: rate / 3, paulis: [pauli], events: 0 })));

export class Shot {
  draws = 0;
  hazard = 0;
  faults = 0;

  constructor(
    readonly width,
    { seed, firstShot },
    readonly lane,
  ) {
    this.keys = shotKeys(seed, firstShot + lane, 1);
    this.state = new Oracle(width);
    this.scheduleFault();
  }

  gate(gate, adjoint, angle, target, second, controls) {
    if (gate === Gate.SWAP) return this.state.swap(target, second, controls);
    if (second < 0) return gate === Gate.I || this.state.gate(gate, adjoint, angle, target, controls);
    const pauli = Pauli[gateTable[gate].rotation.axis];
    this.state.exp([pauli, pauli], -angle / 2, [target, second], controls);
  }

  pauli(pauli, qubit) {
    if (pauli !== Pauli.I) this.state.gate(Gate[Pauli[pauli]], false, 0, qubit, []);
  }

  /** Gives the events that it raises. */
  strike(channel, qubits) {
    this.hazard += channel.hazard;
    if (this.hazard < this.faultAt) return 0;
    const fault = channel.faults[faultFor(channel, uniform(this.keys, 0, Stream.FaultKind, this.faults++))];
    qubits.forEach((qubit, i) => this.pauli(fault.paulis[i], qubit));
    this.scheduleFault();
    return fault.events;
  }

  measure(paulis, qubits, reset) {
    const one = this.draw() < this.state.probabilityOfPauli(paulis, qubits);
    this.state.collapsePauli(paulis, qubits, one);
    if (reset && one) this.pauli(Pauli.X, qubits[0]);
    return one;
  }

  clear() {
    this.state = new Oracle(this.width);
  }

  draw() {
    return uniform(this.keys, 0, Stream.Main, this.draws++);
  }

  scheduleFault() {
    this.faultAt = this.hazard - Math.log(1 - uniform(this.keys, 0, Stream.FaultGap, this.faults));
  }
}
