import { BitColumn, NumberColumn, resolve } from "../columns/column";
import { columnOfGroups } from "../columns/groups";
import type { Mask } from "../columns/mask";
import { countColumn } from "../columns/memory";
import type { Channel } from "../noise/channel";
import { EngineError } from "../quantum/state";
import { type Batch, isWide, numberFor } from "../shots/batch";
import type { LaneBits, StabilizerState } from "../stabilizer/state";
import { type Pauli, Result, type Value } from "../values";
import type { Draw } from "./chance";
import type { Ids, Sampler } from "./engine";

/** For shots with Pauli frames: each takes its own draws inside the engine, so no random event splits them. */
export class FrameSampler implements Sampler {
  readonly question = undefined;
  readonly takesMasks = true;

  constructor(
    private readonly state: StabilizerState,
    readonly batch: Batch,
    public shots: Mask,
  ) {}

  measure(paulis: readonly Pauli[], qubits: Ids, reset: boolean): Value {
    return this.valueOf(this.state.measure(paulis, qubits, reset), Result.Zero, Result.One);
  }

  draw(draw: Draw, mask?: Mask): Value {
    const { state } = this;
    if (draw.kind === "bit") return this.valueOf(state.drawBelow(draw.probability, mask?.bits), false, true);
    const shots = mask ?? this.shots;
    if (draw.kind === "int" && (isWide(draw) || typeof draw.min !== "number" || typeof draw.max !== "number")) {
      return this.drawWide(draw, shots);
    }
    const numbers = state.drawUniform(mask?.bits);
    countColumn(numbers.byteLength);
    if (draw.kind === "int" || draw.min !== 0 || draw.max !== 1) {
      const { list } = shots;
      for (let i = 0; i < list.length; i++) numbers[list[i]] = numberFor(draw, numbers[list[i]]);
    }
    return resolve(new NumberColumn(shots.lanes.all, numbers), shots);
  }

  skips(hazard: number, draws: number): boolean {
    return hazard === 0 && draws === 0;
  }

  site(channel: Channel, qubit: number): void {
    this.state.site(channel, qubit);
  }

  strike(channel: Channel, qubits: Ids, mask?: Mask): readonly Value[] {
    return this.state.strike(channel, qubits, mask?.bits).map((event) => this.valueOf(event, false, true));
  }

  jump(): never {
    throw new EngineError("unsupported", "The stabilizer engine cannot apply Kraus operators.");
  }

  neglect(): void {}

  private valueOf(bits: LaneBits, zero: Value, one: Value): Value {
    if (typeof bits === "boolean") return bits ? one : zero;
    countColumn(bits.byteLength);
    return new BitColumn(this.shots.lanes, bits, zero, one);
  }

  private drawWide(draw: Draw, shots: Mask): Value {
    const { state, batch } = this;
    const firsts = Array.from(shots.list);
    const results = firsts.map((lane) => batch.answer(lane, draw, state.drawCount(lane)));
    state.drawUniform(shots.bits);
    return columnOfGroups({ ids: Int32Array.from(firsts.keys()), firsts }, shots, results);
  }
}
