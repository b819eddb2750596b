// What a submitter and its workers keep in Redis. None of it has to survive: the submitter restores what is missing.
import type { Package } from "../../../frontend/api";
import { version } from "../../../package.json";
import type { Project } from "../../compilation";
import { jsonText } from "../../render/json";
import type { SimulationOptions } from "../../types";
import { buildId } from "../build";
import type { Row, SweepHeader } from "../types";
import type { Capacity } from "./capacity";

/** As users see it. */
export const release = (): string => `${version} (build ${buildId()})`;

/** Each build has a queue of its own, so a worker can never take, or hold up, the points of another. */
export const queueName = (): string => `ketvm-${version}-${buildId()}`;
/** A sorted set of the Capacity of that queue's workers, by when each was last heard of. */
export const workersKey = (): string => `bull:${queueName()}:ketvm-workers`;

/** A hash from each running sweep's id to its release. It is the only key that builds share. */
export const sweepsKey = "ketvm:sweeps";
/** An encoded Submission. Once it is gone, workers drop the sweep's points. */
export const submissionKey = (sweep: string): string => `ketvm:sweep:${sweep}`;
/** A hash from each job's id to its Answer, until the submitter has taken it. */
export const answersKey = (sweep: string): string => `ketvm:answers:${sweep}`;

/** Seconds for which keys outlive a submitter that was killed. */
export const keyLifetime = 7 * 24 * 3600;

export interface PointJob {
  readonly sweep: string;
  /** A Point as text, since BullMQ's own JSON would lose the sign of -0.0. */
  readonly point: string;
  /** The workers on which it has run out of memory. */
  readonly failed: readonly Capacity[];
}

export type Answer =
  /** A row that ran out of memory comes with the worker's capacity. */
  | {
      readonly row: Row;
      readonly capacity?: Capacity;
      readonly notices?: readonly string[];
      /** For each rule of the noise model, 1 if the worker has seen it match. */
      readonly matched?: readonly number[];
    }
  | { readonly point: number; readonly error: string };

export interface Submission {
  readonly project: Project;
  /** As it was given. */
  readonly entry?: string;
  readonly simulator: SimulationOptions["simulator"];
  readonly header: SweepHeader;
  readonly input?: unknown;
}

type FlatPackage = Omit<Package, "dependencies"> & { readonly dependencies: readonly [alias: string, index: number][] };
type FlatSubmission = Omit<Submission, "project"> & { project: Omit<Project, "root">; packages: FlatPackage[] };

/** Lists each package once, after those it depends on, so that a shared one is still shared when read back. */
export function encodeSubmission({ project: { root, ...project }, ...rest }: Submission): string {
  const packages: FlatPackage[] = [];
  const indices = new Map<Package, number>();
  const list = (one: Package): number => {
    if (!indices.has(one)) {
      const dependencies = [...(one.dependencies ?? [])].map(([alias, other]): [string, number] => [
        alias,
        list(other),
      ]);
      indices.set(one, packages.push({ ...one, dependencies }) - 1);
    }
    return indices.get(one) as number;
  };
  list(root);
  return jsonText({ ...rest, project, packages } satisfies FlatSubmission);
}

export function decodeSubmission(text: string): Submission {
  const { project, packages, ...rest } = JSON.parse(text) as FlatSubmission;
  const built: Package[] = [];
  for (const one of packages) {
    built.push({ ...one, dependencies: new Map(one.dependencies.map(([alias, index]) => [alias, built[index]])) });
  }
  return { ...rest, project: { ...project, root: built[built.length - 1] } };
}
