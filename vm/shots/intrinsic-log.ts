import type { HostIntrinsic } from "../run-types";
import type { Value } from "../values";

/** Past this many calls, those of a start again reach the host once more. */
const MOST_KEPT = 2 ** 20;

/** Keeps what the host's intrinsics have returned in one shot, so that the host hears each call once if the shot starts again. */
export class IntrinsicLog {
  readonly intrinsics: ReadonlyMap<string, HostIntrinsic>;
  private readonly results: Value[] = [];
  private calls = 0;

  constructor(intrinsics: ReadonlyMap<string, HostIntrinsic>) {
    this.intrinsics = new Map([...intrinsics].map(([name, intrinsic]) => [name, this.logged(intrinsic)]));
  }

  rewind(): void {
    this.calls = 0;
  }

  private logged(intrinsic: HostIntrinsic): HostIntrinsic {
    return (...args) => {
      const { results } = this;
      if (this.calls++ < results.length) return results[this.calls - 1];
      const result = intrinsic(...args);
      if (results.length < MOST_KEPT) results.push(result);
      return result;
    };
  }
}
