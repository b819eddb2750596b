// The adjoint method. With λ = H·ψ, and both vectors taken back to just after a gate e^(i·φ·G), the energy's slope in φ
// is -2·Im⟨λ|G|ψ⟩. The two vectors are held as one state, |0⟩|ψ⟩ + |1⟩|λ⟩, with one more qubit: the selector. Any
// engine can then undo a gate in both at once, and that slope is the mean of G times a Y on the selector.
import { Gate } from "../bytecode/gates";
import { Stop } from "../meter";
import { ProductsBuilder, restrict } from "../quantum/pauli-products";
import type { QuantumState } from "../quantum/state";
import { Pauli } from "../values";
import type { Hamiltonian } from "./hamiltonian";
import type { Recorder } from "./recorder";
import { planRounds, type Probe } from "./rounds";
import { undo } from "./steps";

/** The projector on k controls is a sum of 2^k products. Past this many it is cheaper to find it by a reflection. */
const MOST_EXPANDED_CONTROLS = 4;
const STEPS_PER_POLL = 256;

/** Adds each angle's share to the derivative in its node. It uses up the recorder's state. */
export function addAngleDerivatives(
  recorder: Recorder,
  hamiltonian: Hamiltonian,
  register: readonly number[],
  derivatives: Float64Array,
  shouldStop: () => boolean,
): void {
  const { steps, extent: selector } = recorder;
  const state = recorder.amplitudeState();
  const rounds = planRounds(steps, selector);
  if (rounds.length === 0) return;
  // What turns a mean in the normalised state into one between ψ and λ.
  let scale = attachImage(recorder, hamiltonian, register);
  if (scale === 0) return;
  const qubits = Array.from({ length: selector + 1 }, (_, qubit) => qubit);
  for (const round of rounds) {
    round.steps.forEach((step, i) => {
      if (i % STEPS_PER_POLL === 0 && shouldStop()) throw new Stop();
      if (step.kind !== "projection") return undo(state, step);
      // This leaves ψ as it is, and takes from λ what no change of the earlier angles can reach.
      const ofOne = state.probabilityOfOne(step.targets[0]);
      scale *= step.one ? ofOne : 1 - ofOne;
      state.collapse(step.targets[0], step.one);
    });
    const expanded = round.probes.filter(({ controls }) => controls.length <= MOST_EXPANDED_CONTROLS);
    addMeans(state, qubits, expanded, scale, derivatives);
    for (const probe of round.probes) {
      if (probe.controls.length <= MOST_EXPANDED_CONTROLS) continue;
      if (shouldStop()) throw new Stop();
      // The projector is (1 - R) / 2, where R negates the part in which all the controls are One.
      const bare = [{ ...probe, controls: [] }];
      addMeans(state, qubits, bare, scale / 2, derivatives);
      state.gate(Gate.Z, false, 0, selector, probe.controls);
      addMeans(state, qubits, bare, -scale / 2, derivatives);
      state.gate(Gate.Z, false, 0, selector, probe.controls);
    }
  }
}

/** Puts λ beside ψ. Returns the factor by which the state's means fall short of the true ones, or 0 if λ is 0. */
function attachImage(recorder: Recorder, hamiltonian: Hamiltonian, register: readonly number[]): number {
  const { steps, extent } = recorder;
  const state = recorder.amplitudeState();
  const touched = new Uint8Array(extent);
  for (const { targets, controls } of steps) {
    for (const qubit of targets) touched[qubit] = 1;
    for (const qubit of controls) touched[qubit] = 1;
  }
  // A bit that no step touches is the same whatever the parameter, so it stays out of the vector.
  const scales = hamiltonian.coefficients.slice();
  const { stored: products, origins } = restrict(
    hamiltonian.products,
    scales,
    (index) => (touched[register[index]] === 0 && state.bitOf(register[index]) !== undefined ? -1 : index),
    (index, pauli) => (pauli !== Pauli.Z ? 0 : state.bitOf(register[index]) ? -1 : 1),
  );
  // A constant has no derivative, and a large one would only cost digits.
  const { starts } = products;
  const coefficients = new Float64Array(origins.length);
  let largest = 0;
  for (let term = 0; term < origins.length; term++) {
    if (starts[term] < starts[term + 1]) coefficients[term] = scales[origins[term]];
    largest = Math.max(largest, Math.abs(coefficients[term]));
  }
  if (largest === 0) return 0;
  // λ should be about as long as ψ, since a sparse state drops what is small beside the whole.
  const norm = largest * Math.sqrt(coefficients.reduce((sum, value) => sum + (value / largest) ** 2, 0));
  for (let term = 0; term < origins.length; term++) coefficients[term] /= norm;
  state.allocate(extent);
  return norm * state.attachSum(products, coefficients, register, extent);
}

/** The selector is the last of `qubits`. */
function addMeans(
  state: QuantumState,
  qubits: readonly number[],
  probes: readonly Probe[],
  scale: number,
  derivatives: Float64Array,
): void {
  if (probes.length === 0) return;
  const builder = new ProductsBuilder();
  for (const { paulis, targets, controls } of probes) {
    for (let subset = 0; subset < 1 << controls.length; subset++) {
      builder.addFactor(qubits.length - 1, Pauli.Y);
      for (let i = 0; i < targets.length; i++) builder.addFactor(targets[i], paulis[i]);
      for (let i = 0; i < controls.length; i++) if ((subset >> i) & 1) builder.addFactor(controls[i], Pauli.Z);
      builder.endProduct();
    }
  }
  const means = state.means(builder.build(), qubits);
  let first = 0;
  for (const { node, weight, controls } of probes) {
    // Each control contributes (1 - Z) / 2.
    for (let half = (1 << controls.length) >> 1; half > 0; half >>= 1) {
      for (let i = first; i < first + half; i++) means[i] = (means[i] - means[i + half]) / 2;
    }
    derivatives[node] += scale * weight * means[first];
    first += 1 << controls.length;
  }
}
