// The options and results of sweeps.
import type { CountOptions, Counts } from "../count/types";
import type { NoiseModel } from "../noise/types";
import type { Energy, ObservationOptions } from "../observe/types";
import type { Argument, EntryOptions, JsonValue, Progress, SimulationOptions, StopOptions } from "../types";

/** Every `count`th point, starting at `index`. Shards may be numbered from 0 or from 1: N/N is 0/N. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The first line of a sweep file: all that its rows depend on. */
export interface SweepHeader {
  readonly format: "ketvm-sweep";
  /** The lowest that can hold the sweep's rows. */
  readonly version: 1 | 2;
  /** The release that began the file. */
  readonly ketvm: string;
  /** A hash of that copy of ketvm's code. Release 0.1 wrote none. */
  readonly build?: string;
  /** A hash of the program's text. */
  readonly program: string;
  readonly entry: string;
  /** The entry's return type. */
  readonly returns: string;
  /** Both are 0 in an exact sweep. */
  readonly seed: number;
  readonly shots: number;
  readonly options: {
    readonly dialect: string;
    readonly precision: "double" | "single";
    readonly noise?: readonly [x: number, y: number, z: number];
    readonly qubitLoss?: number;
    readonly noiseModel?: NoiseModel;
    readonly maxErrors?: number;
    readonly exact?: true;
    readonly cutoff?: number;
    readonly count?: Pick<CountOptions, "outcomes" | "cczTDepth">;
    /** `hamiltonian` is a hash of its terms. */
    readonly observe?: { readonly qubits: number; readonly hamiltonian: string; readonly gradient?: string };
  };
  /** The arguments that are the same at every point, and the names of the others. */
  readonly args: Readonly<Record<string, JsonValue>>;
  readonly swept: readonly string[];
  /** How many points there are in all shards together, and a hash of them. */
  readonly points: number;
  readonly pointsHash: string;
  readonly shard?: Shard;
}

interface RowStart {
  /** Counts from 0. */
  readonly point: number;
  readonly args: Readonly<Record<string, JsonValue>>;
  /** For Int, Double, Bool and Result values. */
  readonly mean?: number;
  /** Some of its failures are for lack of memory, so the row is not final: a resumed sweep computes it again. */
  readonly outOfMemory?: true;
  /** The sweep was extended, and the row has only the shots from before. */
  readonly unfinished?: true;
}

export interface SweepRow extends RowStart {
  /** `run` with this seed and these arguments gives the same shots. */
  readonly seed: number;
  readonly counts: Readonly<Record<string, number>>;
  readonly failures: readonly { readonly message: string; readonly count: number; readonly firstShot: number }[];
  readonly standardError?: number;
  /** Where they may be fewer than the header's. */
  readonly shots?: number;
  /** With `maxErrors`. */
  readonly errors?: number;
}

export interface ExactSweepRow extends RowStart {
  readonly probabilities: Readonly<Record<string, number>>;
  readonly failures: readonly { readonly message: string; readonly probability: number }[];
  readonly unexplored: number;
}

/** It has the figures unless the program failed. */
export interface CountSweepRow extends RowStart, Partial<Counts> {
  readonly kind: "count";
  readonly failures: readonly { readonly message: string }[];
}

/** It has what `observe` gives unless the program failed. `mean` repeats `value`. */
export interface ObserveSweepRow extends RowStart, Partial<Energy> {
  readonly kind: "observe";
  /** Where the row was left to chance. */
  readonly seed?: number;
  readonly failures: readonly { readonly message: string }[];
}

export type AnySweepRow = SweepRow | ExactSweepRow;

/** A row of any kind of sweep. */
export type Row = AnySweepRow | CountSweepRow | ObserveSweepRow;

export interface SweepProgress extends Progress {
  /** What the points under way have done, in points. */
  readonly underWay?: number;
  /** With `maxErrors`, those of the points under way and of those that this call has finished. */
  readonly errors?: number;
}

export interface CsvOptions {
  /** `summary` has one line a point, with its mean and a 95% interval. */
  readonly format?: "csv" | "summary";
}

export interface PlotOptions {
  /** An SVG file, drawn after the last row: the mean against a parameter, with a line for each set of the others. */
  readonly plot?: string;
  /** The parameter on the horizontal axis. Default: the numeric one with the most values. */
  readonly plotX?: string;
  /** Which logical counts are drawn, such as "tCount,cczCount". Default: the main ones that are not all zero. */
  readonly plotY?: string;
  /** Which axes are logarithmic. */
  readonly plotLog?: "x" | "y" | "xy";
}

export interface RowOutputOptions extends PlotOptions {
  /** A sweep file. Rows are appended as they finish, and those that it holds already are not computed again. */
  readonly out?: string;
  /** Lets one sweep have rows from different builds of ketvm. */
  readonly mixBuilds?: boolean;
  /** Hears the header before any row, and how many final rows `out` holds already. */
  readonly onStart?: (header: SweepHeader, resumed: number) => void;
  /** Hears of what does not stop the sweep, such as a likely slip or a lost connection to the queue. */
  readonly onNotice?: (message: string) => void;
}

export interface AnySweepOptions
  extends
    Omit<EntryOptions, "onOutput" | "onNotice">,
    RowOutputOptions,
    Pick<CountOptions, "outcomes" | "cczTDepth">,
    Partial<ObservationOptions> {
  /** Values by parameter: a list, or text such as "4,8", "0.0..0.1..3.0" or "log:1e-4..1e-2:9". The last one varies fastest. */
  readonly grid?: Readonly<Record<string, string | Iterable<Argument>>>;
  /** Argument sets, or the path of a CSV or JSON Lines file of them. Each is combined with the whole grid. */
  readonly points?: string | Iterable<Readonly<Record<string, Argument>>>;
  /** For each point. Default 1. */
  readonly shots?: number;
  /** A point ends with the shot that brings its errors to this many. An error is true, One or an Int that is not 0. */
  readonly maxErrors?: number;
  /** Default: that of `out`, else drawn. */
  readonly seed?: number;
  /** Logical counts in place of shots. */
  readonly count?: boolean;
  readonly exact?: boolean;
  readonly cutoff?: number;
  /** Lets the sweep in `out` grow by shots, errors or points. Only what is missing is computed. */
  readonly extend?: boolean;
  /** Also as text, such as "3/8". */
  readonly shard?: Shard | string;
  /** A redis:// URL. Workers compute the points. */
  readonly queue?: string;
  /** Counts points, the resumed ones included. */
  readonly onProgress?: (progress: SweepProgress) => void;
}

export interface SweepOptions extends AnySweepOptions {
  readonly exact?: false;
}

export interface ExactSweepOptions extends AnySweepOptions {
  readonly exact: true;
}

export interface CountSweepOptions extends AnySweepOptions {
  readonly count: true;
}

export type ObserveSweepOptions = AnySweepOptions & ObservationOptions;

export interface MergeOptions extends RowOutputOptions {
  /** Gives the rows that there are, in place of an error that names what is missing. */
  readonly partial?: boolean;
}

export interface WorkOptions extends Pick<SimulationOptions, "backend" | "threads" | "maxMemory">, StopOptions {
  /** A redis:// URL. */
  readonly queue: string;
  /** Returns after this many seconds without a point. By default it waits for ever. */
  readonly idleTimeout?: number;
  onRow?(row: Row): void;
  /** Hears of connections, and of sweeps that are taken up or refused. */
  readonly onNotice?: (message: string) => void;
}
