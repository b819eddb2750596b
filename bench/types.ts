// What the benchmark is made of. A group is one kind of work and one table of the report. A row is the unit that is
// selected, run and stored, and it gives one or more measurements.

export interface Settings {
  /** Small instances, to try the benchmark itself. */
  readonly quick: boolean;
  /** Leaves out the runs that take minutes. */
  readonly brief: boolean;
  /** For the rows that do not fix their own. */
  readonly threads: number;
  /** The seconds after which any one run is ended. */
  readonly limit: number;
  /** The peers that may run. */
  readonly peers: readonly Peer[];
  /** The interpreter that has the Python peers. */
  readonly python: string;
  /** The folder of clifft-bench's circuits, and an interpreter that has Clifft. */
  readonly clifft?: { readonly circuits: string; readonly python: string };
  /** Another built checkout, timed in alternation with this one. */
  readonly against?: string;
}

export const peerTitles = {
  "qsharp-lang": "qsharp-lang",
  qdk: "QDK",
  qsim: "qsim",
  qulacs: "Qulacs",
  aer: "Aer",
  qiskit: "Qiskit",
  stim: "Stim",
  clifft: "Clifft",
  lightning: "Lightning",
} as const;

export type Peer = keyof typeof peerTitles;

export interface Group {
  readonly name: string;
  readonly title: string;
  readonly rows: readonly Row[];
}

export interface Row {
  readonly name: string;
  /** Left out under --brief, unless it is named. */
  readonly slow?: boolean;
  measure(settings: Settings): Promise<Outcome>;
}

export interface Outcome {
  readonly measurements?: readonly Measurement[];
  readonly curves?: readonly CurvePoint[];
  /** Why there are no figures. */
  readonly problem?: string;
}

export interface Measurement {
  readonly label: string;
  readonly ours: Timing;
  readonly comparisons: readonly Comparison[];
  /** The most bytes that `ours.peak` should be. */
  readonly memoryBound?: number;
}

export interface Duration {
  readonly seconds: number;
  /** The run was ended at `seconds`. */
  readonly atLeast?: boolean;
}

export interface Timing {
  readonly seconds: number;
  /** Resident bytes. */
  readonly peak?: number;
  /** The same command in the checkout of --against. */
  readonly other?: Duration | { readonly error: string };
}

export interface Comparison extends Duration {
  readonly against: string;
  readonly setting?: string;
  readonly target?: Target;
}

/** At least so many times the other's speed, or at most so many times its time. */
export type Target =
  | { readonly kind: "speed"; readonly times: number; readonly goal?: number }
  | { readonly kind: "time"; readonly times: number; readonly goal?: number };

export interface CurvePoint {
  readonly simulator: string;
  readonly qubits: number;
  readonly seconds: number;
}

/** How often each value was returned. */
export type Counts = Readonly<Record<string, number>>;

/** Real and imaginary parts, by the label of the basis state. */
export type Amplitudes = Readonly<Record<string, readonly [number, number]>>;
