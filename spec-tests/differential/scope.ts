export const types = [
  "Int",
  "Bool",
  "Double",
  "BigInt",
  "Int[]",
  "Int[][]",
  "(Int, Int[])",
  "Pair",
  "(Int -> Int)",
] as const;

export type Type = (typeof types)[number];

export interface Variable {
  readonly name: string;
  readonly type: Type;
  readonly isMutable: boolean;
}

export interface Signature {
  readonly name: string;
  readonly parameters: readonly Type[];
  readonly output: Type;
}

/** What the code at some place may refer to and do. */
export interface Scope {
  readonly variables: readonly Variable[];
  readonly functions: readonly Signature[];
  /** The type that `return` takes; absent where it is not allowed. */
  readonly output?: Type;
  /** `break` and `continue` are allowed. */
  readonly inLoop: boolean;
  /** How much deeper constructs may nest. */
  readonly depth: number;
}

export function deeper(scope: Scope): Scope {
  return { ...scope, depth: scope.depth - 1 };
}

export function withVariable(scope: Scope, name: string, type: Type, isMutable = false): Scope {
  return { ...scope, variables: [...scope.variables.filter((old) => old.name !== name), { name, type, isMutable }] };
}

/** A lambda cannot capture a mutable variable, nor leave the code around it. */
export function insideLambda(scope: Scope): Scope {
  const variables = scope.variables.filter((variable) => !variable.isMutable);
  return { variables, functions: scope.functions, inLoop: false, depth: scope.depth - 1 };
}

/** Declarations that every program has. They keep most indices valid, and all values small. */
export const prelude = `
struct Pair { Count : Int, Items : Int[] }
function Wrap(i : Int, n : Int) : Int { (i % n + n) % n }
function At<'T>(a : 'T[], i : Int) : 'T { a[Wrap(i, Length(a))] }
function Cut<'T>(a : 'T[]) : 'T[] { Length(a) > 9 ? a[Length(a) - 9...] | a }
function Twice<'T>(f : ('T -> 'T), x : 'T) : 'T { f(f(x)) }
function Mix(a : Int, (b : Int, c : Int)) : Int { a * 31 + b * 7 - c }
// In the reference, a tuple from an unwrapped struct equals no other tuple.
function Plain(count : Int, items : Int[]) : (Int, Int[]) { (count, items) }
function Noted(x : Int) : Int { Message($"{x}"); x }
`;
