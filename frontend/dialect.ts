// Everything that differs between the eras of Q#. The rest of the frontend reads these switches and never a version.
import type { Rules } from "../vm/bytecode/program";

export interface Dialect {
  /** `modern`, `classic` or `2018` for Q#. The formats of circuit files have records of their own. */
  readonly name: string;
  /** As messages name it. */
  readonly title: string;

  /** Words that cannot be names. */
  readonly keywords: ReadonlySet<string>;
  /** Binding powers of the infix operators; `prefix` is that of `not` and `~~~`, and `negate` that of unary minus. */
  readonly precedence: ReadonlyMap<string, number>;
  readonly arraySeparators: readonly string[];
  /**
   * `using`, `for (x in xs)`, `new T[n]`, `F<Int>`, `&&`, `||`, prefix `!`, `: Adjoint`, `body {`, `.5`, `1l`, and
   * escapes in interpolated strings.
   */
  readonly oldForms: boolean;
  /** Blocks as expressions, tail values, optional `set`, `let x : T`, `.field`, `(x,)`, `1_000` and `1.0i`. */
  readonly modernForms: boolean;
  /** `set a[i] = x`. */
  readonly itemAssignment: boolean;
  readonly bigIntLiterals: boolean;
  readonly requiresSet: boolean;
  readonly allowsQubitBlocks: boolean;
  /** `adjoint auto` needs no semicolon. */
  readonly bareGenerators: boolean;
  readonly leftAssociativeConditional: boolean;
  /** `Controlled F(a, _)` controls the partial application, not `F`. */
  readonly functorTakesPartial: boolean;
  /** Its reference pages and its compiler disagree on `-a^b`. */
  readonly warnsOfNegatedPower: boolean;

  readonly shadowing: boolean;
  /** Names bound in a `repeat` body reach its `until` and `fixup`. */
  readonly sharedRepeatScope: boolean;
  /** Otherwise it gets a warning. */
  readonly whileInOperations: boolean;
  readonly withinInFunctions: boolean;
  /** A statement may drop a value that is not Unit. */
  readonly discardsValues: boolean;
  /** A newtype passes for its base type. */
  readonly transparentNewtypes: boolean;
  readonly functionsAreOperations: boolean;
  readonly invariantArrays: boolean;
  /** An array or a conditional of operations has the functors common to all. Otherwise the first sets the type. */
  readonly commonFunctors: boolean;
  readonly allowsUnresolvedTypes: boolean;
  /** `==` on arrays, tuples and ranges, and `%` on Double. */
  readonly wideOperators: boolean;
  /** Interpolation takes callables, user-defined types and type parameters. */
  readonly showsEverything: boolean;
  /** Inside an interpolated string, an Int beside a Double is widened: such text went to C# as it stood. */
  readonly widensInStrings: boolean;
  /** `w/`, and `+=` on an array, read the array after their other operands. */
  readonly readsUpdatedLast: boolean;
  /** Any attribute is accepted, since a program can declare its own. */
  readonly openAttributes: boolean;
  /** What the QDK refuses, but has one sensible meaning, gets a warning. */
  readonly warnsOfLeniency: boolean;
  /** A callable with a written body may leave another specialization to the host. */
  readonly mixedIntrinsics: boolean;

  /** `std` has Std.* with its Microsoft.Quantum.* aliases; `classic` has the older Microsoft.Quantum.*. */
  readonly library: "std" | "classic" | "both";
  /** The N of 0.N, for `@Since` and `@Until` in the classic library. */
  readonly libraryVersion: number;
  /** Open everywhere. */
  readonly prelude: readonly string[];
  /** Also open in a snippet and in an entry expression. */
  readonly snippetOpens: readonly string[];

  readonly rules: Rules;
}

const words = (text: string): string[] => text.split(" ");

const sharedKeywords = words(
  "_ Adjoint Controlled One PauliI PauliX PauliY PauliZ Zero adjoint body controlled elif else fail false fixup for " +
    "function if in let mutable namespace new newtype open operation repeat return set true until",
);
const laterKeywords = words("and apply internal not or while within");

/** From the loosest binding to the tightest. */
function precedenceTable(...levels: string[]): Map<string, number> {
  return new Map(levels.flatMap((level, index) => words(level).map((operator) => [operator, index + 1] as const)));
}

const tightLevels = ["<<< >>>", "+ -", "* / %"];

export const modern: Dialect = {
  name: "modern",
  title: "modern Q#",
  keywords: new Set([
    ...sharedKeywords,
    ...laterKeywords,
    ...words("borrow break continue export import parallel struct use"),
  ]),
  precedence: precedenceTable(
    ...["w/ ? ..", "or ||", "and &&", "== != < <= > >=", "|||", "^^^", "&&&"],
    ...[...tightLevels, "prefix negate", "^"],
  ),
  arraySeparators: [","],
  oldForms: false,
  modernForms: true,
  itemAssignment: true,
  bigIntLiterals: true,
  requiresSet: false,
  allowsQubitBlocks: true,
  bareGenerators: false,
  leftAssociativeConditional: false,
  functorTakesPartial: false,
  warnsOfNegatedPower: false,
  shadowing: true,
  sharedRepeatScope: false,
  whileInOperations: true,
  withinInFunctions: false,
  discardsValues: true,
  transparentNewtypes: false,
  functionsAreOperations: false,
  invariantArrays: false,
  commonFunctors: false,
  allowsUnresolvedTypes: false,
  wideOperators: true,
  showsEverything: false,
  widensInStrings: false,
  readsUpdatedLast: true,
  openAttributes: false,
  warnsOfLeniency: true,
  mixedIntrinsics: false,
  library: "std",
  libraryVersion: 28,
  prelude: words("Core Intrinsic Canon Measurement Range").map((name) => `Std.${name}`),
  snippetOpens: words("Arrays Convert Math Diagnostics Random Logical Arithmetic StatePreparation TableLookup").map(
    (name) => `Std.${name}`,
  ),
  rules: {
    dotnetPrinting: false,
    maskedShifts: false,
    narrowCounts: false,
    wrappingPower: false,
    checkedDivision: false,
    negativeIndices: true,
    strictRanges: false,
    releaseAfterMeasurement: "never",
    borrowsLiveQubits: false,
    reusesLastFreed: false,
  },
};

const oldKeywords = [...sharedKeywords, "using", "borrowing"];

const oldPrecedence = precedenceTable(
  ...["w/", "..", "?", "or ||", "and &&", "|||", "^^^", "&&&", "== !=", "< <= > >="],
  ...[...tightLevels, "negate", "^", "prefix"],
);

const classicOpens =
  "Intrinsic Canon Arrays Convert Math Measurement Diagnostics Arithmetic Preparation Logical Bitwise Random " +
  "Oracles Characterization";
const opens2018 =
  "Primitive Canon Extensions.Math Extensions.Convert Extensions.Bitwise Extensions.Testing Extensions.Diagnostics";

/** The Q# of QDK 0.N. */
function versioned(version: number): Dialect {
  const is2018 = version <= 2;
  return {
    name: is2018 ? "2018" : "classic",
    title: is2018 ? "the Q# of 2018" : `classic Q# 0.${version}`,
    // `use` and `borrow` stay free as names; the parser knows them by their place.
    keywords: new Set(is2018 ? oldKeywords : [...oldKeywords, ...laterKeywords]),
    precedence: oldPrecedence,
    arraySeparators: [is2018 ? ";" : ","],
    oldForms: true,
    modernForms: false,
    itemAssignment: version <= 5,
    bigIntLiterals: !is2018,
    requiresSet: true,
    allowsQubitBlocks: true,
    bareGenerators: is2018,
    leftAssociativeConditional: version < 9,
    functorTakesPartial: is2018,
    warnsOfNegatedPower: true,
    shadowing: false,
    sharedRepeatScope: true,
    whileInOperations: false,
    withinInFunctions: true,
    discardsValues: is2018,
    transparentNewtypes: is2018,
    functionsAreOperations: is2018,
    invariantArrays: !is2018,
    commonFunctors: true,
    allowsUnresolvedTypes: is2018,
    wideOperators: false,
    showsEverything: true,
    widensInStrings: is2018,
    readsUpdatedLast: false,
    openAttributes: true,
    warnsOfLeniency: false,
    mixedIntrinsics: true,
    library: "classic",
    libraryVersion: Math.max(version, 2),
    prelude: ["Microsoft.Quantum.Core"],
    snippetOpens: words(is2018 ? opens2018 : classicOpens).map((name) => `Microsoft.Quantum.${name}`),
    rules: {
      dotnetPrinting: true,
      maskedShifts: true,
      narrowCounts: true,
      wrappingPower: true,
      checkedDivision: true,
      negativeIndices: false,
      strictRanges: true,
      releaseAfterMeasurement: version < 12 ? "never" : version === 12 ? "any" : "single",
      borrowsLiveQubits: true,
      reusesLastFreed: version > 12,
    },
  };
}

/** Undefined for a name that is none of `modern`, `classic`, `2018` and `0.N`. */
export function dialectNamed(name: string): Dialect | undefined {
  if (name === "modern") return modern;
  if (name === "classic") return { ...versioned(28), title: "classic Q#" };
  if (name === "2018") return versioned(2);
  const version = Number(/^0\.(\d+)(?:\.[\w.-]+)?$/.exec(name)?.[1]);
  return version >= 1 && version <= 28 ? versioned(version) : undefined;
}

/** Our libraries are written in modern Q#, and the classic one builds on Std.*. */
export const libraryDialect: Dialect = {
  ...modern,
  library: "both",
  openAttributes: true,
  showsEverything: true,
  warnsOfLeniency: false,
  mixedIntrinsics: true,
};

export function withFeatures(dialect: Dialect, features: readonly string[] = []): Dialect {
  return features.includes("v2-preview-syntax") ? { ...dialect, allowsQubitBlocks: false } : dialect;
}

/** Scripts pass one entry expression to programs of every era. */
export function forEntryExpression(dialect: Dialect): Dialect {
  return { ...dialect, arraySeparators: [",", ...dialect.arraySeparators] };
}
