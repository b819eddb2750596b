import type { Bytecode } from "../bytecode/program";
import { Status } from "../machine/machine";
import { Stop } from "../meter";
import { createState } from "../quantum";
import { withFullNeed } from "../quantum/memory";
import { EngineError } from "../quantum/state";
import type { Failure } from "../run-types";
import { Launcher, type PathSettings, TOLERANCES } from "../shots/launcher";
import { Weight } from "../shots/weight";
import type { Value } from "../values";
import { addAngleDerivatives } from "./adjoint";
import { Differentiator } from "./differentiator";
import type { Hamiltonian } from "./hamiltonian";
import { Recorder } from "./recorder";
import { observedRegister } from "./register";
import { Tape } from "./tape";

export interface GradientSettings extends PathSettings {
  readonly hamiltonian: Hamiltonian;
  /** Which of `args` is the parameter: a Double or an array of them. */
  readonly parameter: number;
}

export type Differentiated =
  | { readonly means: Float64Array; readonly gradient: Float64Array }
  | { readonly failure: Failure }
  | { readonly stopped: true };

/** Runs the entry once, with a fresh register after its arguments, and then takes the state back through its gates. */
export function runGradient(bytecode: Bytecode, settings: GradientSettings): Differentiated {
  const { engine, hamiltonian, parameter, shouldStop = () => false } = settings;
  const tape = new Tape();
  const track = (value: Value): Value => (Array.isArray(value) ? value.map(track) : tape.add(value as number));
  const args = settings.args.with(parameter, track(settings.args[parameter]));
  const inputs = tape.size;

  const simulator = engine.simulator === "stabilizer" ? "auto" : engine.simulator;
  const recorder = new Recorder(createState({ ...engine, simulator }), TOLERANCES[engine.precision]);
  const launcher = new Launcher(bytecode, { ...settings, args, register: observedRegister(hamiltonian, shouldStop) });
  const { machine } = launcher.start(new Weight(1, 0, settings.onOutput !== undefined), recorder);
  const ids = Array.from({ length: hamiltonian.qubits }, (_, id) => id);
  machine.interceptor = new Differentiator(tape, recorder, settings.intrinsics);
  let means: Float64Array | undefined;
  try {
    const status = machine.run();
    if (status === Status.Failed) return { failure: machine.failure };
    if (status === Status.Stopped) return { stopped: true };
    if (status === Status.Suspended) throw new Error("A machine with nothing left to chance is suspended.");
    means = recorder.amplitudeState().means(hamiltonian.products, ids);
    const derivatives = new Float64Array(tape.size);
    addAngleDerivatives(recorder, hamiltonian, ids, derivatives, shouldStop);
    tape.propagate(derivatives);
    const gradient = derivatives.slice(0, inputs);
    if (gradient.every(Number.isFinite)) return { means, gradient };
    const message = "cannot take the gradient: a derivative is too large for a Double";
    return { failure: { code: "NotDifferentiable", message, stack: [] } };
  } catch (error) {
    if (error instanceof Stop) return { stopped: true };
    if (!(error instanceof EngineError) || error.reason === "invalid") throw error;
    if (error.reason === "stopped") return { stopped: true };
    const message =
      means === undefined
        ? withFullNeed(error, machine.runtime.qubits.count)
        : `A gradient takes one more qubit than the circuit, and entangles all that the gates touch. ${error.message}`;
    return { failure: { code: "OutOfMemory", message, stack: machine.callStackOf(error) } };
  } finally {
    recorder.dispose();
  }
}
