import { didYouMean } from "../../frontend/check/spelling";
import { UsageError } from "../errors";
import { isObject } from "../options";
import { describe } from "../values/from-json";

/** A part of a noise model, which knows where it is. */
export class Place {
  constructor(
    readonly value: unknown,
    /** The model's file, or what stands for it. */
    private readonly label: string,
    readonly path = "",
  ) {}

  fail(problem: string): never {
    throw new UsageError(`${this.label}: ${this.path === "" ? "the model" : this.path} ${problem}`);
  }

  mustBe(expected: string): never {
    this.fail(
      this.value === undefined
        ? `is missing. It must be ${expected}.`
        : `must be ${expected}, but it is ${describe(this.value)}.`,
    );
  }

  field(key: string): Place {
    const value = isObject(this.value) && Object.hasOwn(this.value, key) ? this.value[key] : undefined;
    return new Place(value, this.label, this.path === "" ? key : `${this.path}.${key}`);
  }

  /** The keys of an object, which must be among the `known` if those are given. */
  keys(expected: string, known?: readonly string[]): string[] {
    if (!isObject(this.value)) this.mustBe(expected);
    const keys = Object.keys(this.value);
    const unknown = keys.find((key) => known?.includes(key) === false);
    if (unknown !== undefined)
      this.fail(`has the unknown key ${describe(unknown)}${choices(unknown, "keys", known ?? [])}`);
    return keys;
  }

  items(expected: string, length?: number): Place[] {
    const { value, label, path } = this;
    if (!Array.isArray(value) || value.length !== (length ?? value.length)) this.mustBe(expected);
    return value.map((item, i) => new Place(item, label, `${path}[${i}]`));
  }
}

/** The end of a sentence about a name that is not known. */
export function choices(name: string, noun: string, known: readonly string[]): string {
  const hint = didYouMean(name, known);
  return hint === undefined ? `. The ${noun} are ${known.join(", ")}.` : `: ${hint}`;
}
