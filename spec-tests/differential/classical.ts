// Generates well-typed classical code that always ends. Arrays are never empty, so few programs fail.
import type { Choices } from "./choices";
import { deeper, insideLambda, type Scope, type Signature, type Type, types, withVariable } from "./scope";

/** Where the VM changes how it holds or computes an Int. */
const edgeBits = [30, 31, 32, 52, 53, 62, 63];
const commonTypes: readonly Type[] = [...types, "Int", "Int", "Int", "Int[]", "Int[]"];
const bigModulus = `${2n ** 200n - 75n}L`;

export class ClassicalGenerator {
  private names = 0;

  constructor(private readonly choose: Choices) {}

  /** A function that may call the earlier ones, and logs its variables before it returns. */
  declareFunction(functions: readonly Signature[]): { signature: Signature; text: string } {
    const { choose } = this;
    const parameters = choose.several(1, 3, () => choose.pick(commonTypes));
    const signature = { name: `F${functions.length}`, parameters, output: choose.pick(commonTypes) };
    let scope: Scope = { variables: [], functions, output: signature.output, inLoop: false, depth: 3 };
    parameters.forEach((type, i) => (scope = withVariable(scope, `p${i}`, type)));
    const body = this.statements(scope, choose.between(4, 10), (end) => {
      const logs = end.variables.map(({ name, type }) => `Message($"{${printable(name, type)}}");`);
      return `${logs.join(" ")}\n${this.expression(signature.output, end)}`;
    });
    const list = parameters.map((type, i) => `p${i} : ${type}`).join(", ");
    return { signature, text: `function ${signature.name}(${list}) : ${signature.output} {\n${body}\n}` };
  }

  call({ name, parameters }: Signature, scope: Scope): string {
    return `${name}(${parameters.map((type) => this.expression(type, scope)).join(", ")})`;
  }

  /** Now and then a name comes again, and shadows. */
  private name(): string {
    return `x${this.choose.oneIn(8) ? this.choose.below(this.names + 1) : ++this.names}`;
  }

  private statements(scope: Scope, count: number, finish: (end: Scope) => string = () => ""): string {
    if (count === 0) return finish(scope);
    const canAssign = scope.variables.some((variable) => variable.isMutable);
    const [text, next] = canAssign && !this.choose.oneIn(3) ? [this.effect(scope), scope] : this.declaration(scope);
    return `${text}\n${this.statements(next, count - 1, finish)}`;
  }

  private declaration(scope: Scope): [string, Scope] {
    const { choose } = this;
    const isMutable = !choose.oneIn(3);
    const keyword = isMutable ? "mutable" : "let";
    const type = choose.pick(commonTypes);
    const name = this.name();
    const value = this.expression(type, scope);
    if (type !== "(Int, Int[])" || choose.oneIn(2)) {
      return [`${keyword} ${name} = ${value};`, withVariable(scope, name, type, isMutable)];
    }
    const both = withVariable(withVariable(scope, name, "Int", isMutable), `${name}s`, "Int[]", isMutable);
    return [`${keyword} (${name}, ${name}s) = ${value};`, both];
  }

  private effect(scope: Scope): string {
    const { choose } = this;
    if (scope.depth <= 0 || !choose.oneIn(3)) return this.assignment(scope);
    const inner = deeper(scope);
    const block = (within: Scope): string => `{\n${this.statements(within, choose.between(1, 3))}}`;
    const loop = { ...inner, inLoop: true };
    // The reference gives `break` and `continue` in a loop's head to no loop.
    const head = { ...inner, inLoop: false };
    const name = this.name();
    return choose.either(
      () => `if ${this.expression("Bool", inner)} ${block(inner)}`,
      () => `if ${this.expression("Bool", inner)} ${block(inner)} else ${block(inner)}`,
      () => `for ${name} in ${this.range()} ${block(withVariable(loop, name, "Int"))}`,
      () => `for ${name} in ${this.expression("Int[]", head)} ${block(withVariable(loop, name, "Int"))}`,
      () => `for ${name} in ${this.expression("Int[][]", head)} ${block(withVariable(loop, name, "Int[]"))}`,
      () => {
        const turns = `turns${++this.names}`;
        return `mutable ${turns} = 0; while ${turns} < 3 { set ${turns} += 1; ${this.statements(loop, 2)}}`;
      },
      () => {
        const turns = `turns${++this.names}`;
        const body = `{ set ${turns} += 1; ${this.statements(head, 2)}}`;
        return `mutable ${turns} = 0; repeat ${body} until ${turns} > 2 fixup ${block(head)}`;
      },
      () => this.escape(inner),
    );
  }

  private escape(scope: Scope): string {
    const { output } = scope;
    const ways = scope.inLoop ? ["break", "continue", "break", "continue"] : [];
    if (output !== undefined) ways.push(`return ${this.expression(output, deeper(scope))}`);
    if (ways.length === 0) return "";
    const way = this.choose.oneIn(40) ? 'fail "given up"' : this.choose.pick(ways);
    return `if ${this.expression("Int", deeper(scope))} % 3 == 1 { ${way}; }`;
  }

  private assignment(scope: Scope): string {
    const { choose } = this;
    const mutables = scope.variables.filter((variable) => variable.isMutable);
    if (mutables.length === 0) return "";
    const { name, type } = choose.pick(mutables);
    const of = (wanted: Type): string => this.expression(wanted, deeper(scope));
    const plain = (): string => `set ${name} = ${of(type)};`;
    const other = choose.pick(mutables);
    if (other.name !== name && other.type === type && choose.oneIn(3)) {
      return `set (${name}, ${other.name}) = (${other.name}, ${choose.oneIn(2) ? name : of(type)});`;
    }
    const item = type === "Int[]" ? "Int" : "Int[]";
    if (type === "Int[][]" && choose.oneIn(2)) return choose.several(1, 4, () => this.rowChange(name, scope)).join(" ");
    switch (type) {
      case "Int":
        return choose.either(plain, () => `set ${name} ${choose.pick(["+", "-", "*", "^^^", "|||"])}= ${of(type)};`);
      case "Bool":
        return choose.either(plain, () => `set ${name} ${choose.pick(["and", "or"])}= ${of(type)};`);
      case "Int[]":
      case "Int[][]":
        return choose.either(
          plain,
          () => `set ${name} w/= Wrap(${of("Int")}, Length(${name})) <- ${of(item)};`,
          () => `set ${name} w/= 0 <- ${of(item)};`,
          () => `set ${name} = ${name} w/ 0 <- ${of(item)};`,
          () => `set ${name}[0] = ${of(item)};`,
          () => `{ let kept = Cut(${name}); set ${name}[0] = ${of(item)}; Message($"{kept}"); }`,
          () => `set ${name} w/= 0..${choose.between(1, 2)}..Length(${name}) - 1 <- ${of(type)};`,
          () => `if Length(${name}) < 9 { set ${name} += [${of(item)}]; }`,
          () => `if Length(${name}) < 9 { set ${name} += ${of(type)}; }`,
        );
      case "Pair":
        return choose.either(plain, () => `set ${name} w/= Items <- ${of("Int[]")};`);
      default:
        return plain();
    }
  }

  /** Changes a row of a table, or lets one escape. */
  private rowChange(table: string, scope: Scope): string {
    const { choose } = this;
    const row = (): string => choose.pick(["0", "0", `Length(${table}) - 1`]);
    const item = this.expression("Int", deeper(scope));
    const saved = `saved${++this.names}`;
    const kept = choose.pick([table, `${table}[${row()}]`, `${table}[...]`, `${table} + []`, `At(${table}, 0)`]);
    const change = `set ${table}[${row()}][0] = ${item};`;
    return choose.pick([
      change,
      `set ${table}[${row()}][0] += ${table}[${row()}][0] + Length(${table}[0]);`,
      `set ${table} w/= ${row()} <- (${table}[${row()}] w/ 0 <- ${item});`,
      `set ${table} w/= ${row()} <- ${table}[${row()}];`,
      `let ${saved} = ${kept}; ${change} Message($"{${saved}} {${table}}");`,
    ]);
  }

  /** At most a handful of items, which may lie across an edge. None is near enough to 2^63 to wrap the reference. */
  private range(): string {
    const { choose } = this;
    const start = choose.oneIn(3) ? this.edge(edgeBits.slice(0, -1)) : BigInt(choose.between(-2, 3));
    const step = choose.pick([1, 1, 1, -1, 2, -2, 3, 0]);
    const end = start + BigInt(choose.between(-1, 4) * (step < 0 ? -1 : 1));
    return `${intText(start)}..${step === 1 ? "" : `${intText(BigInt(step))}..`}${intText(end)}`;
  }

  private edge(bits: readonly number[] = edgeBits): bigint {
    const { choose } = this;
    const size = 2n ** BigInt(choose.pick(bits)) + BigInt(choose.between(-2, 2));
    return BigInt.asIntN(64, choose.oneIn(3) ? -size : size);
  }

  expression(type: Type, scope: Scope): string {
    const { choose } = this;
    const variables = scope.variables.filter((variable) => variable.type === type);
    if (scope.depth <= 0 || choose.oneIn(4)) {
      return variables.length > 0 && !choose.oneIn(4) ? choose.pick(variables).name : this.literal(type);
    }
    const inner = deeper(scope);
    if (!choose.oneIn(3)) return `(${this.operation(type, inner)})`;
    const of = (wanted: Type): string => this.expression(wanted, inner);
    const callees = scope.functions.filter((signature) => signature.output === type);
    return choose.either(
      () => `(${of("Bool")} ? ${of(type)} | ${of(type)})`,
      () => `(if ${of("Bool")} { ${of(type)} } else { ${of(type)} })`,
      () => `({ ${this.statements(inner, 1, (end) => `let last = ${this.expression(type, end)}; last`)} })`,
      () => `({ ${this.escape(inner)} let last = ${of(type)}; last })`,
      // Calls are kept out of loops, where they would multiply.
      () => (callees.length > 0 && !scope.inLoop ? this.call(choose.pick(callees), inner) : of(type)),
    );
  }

  private literal(type: Type): string {
    const { choose } = this;
    switch (type) {
      case "Int":
        return intText(choose.oneIn(2) ? this.edge() : BigInt(choose.between(-5, 12)));
      case "Bool":
        return choose.pick(["true", "false"]);
      case "Double":
        return choose.pick(["0.0", "(-0.0)", "1.0", "0.1", "(-2.5)", "3e-9", "1e15", "9007199254740993.0", "1e300"]);
      case "BigInt":
        return `(${this.edge() * BigInt(choose.between(0, 3))}L)`;
      case "Int[]":
      case "Int[][]":
        return `[${choose.several(1, 3, () => this.literal(type === "Int[]" ? "Int" : "Int[]")).join(", ")}]`;
      case "(Int, Int[])":
        return `(${this.literal("Int")}, ${this.literal("Int[]")})`;
      case "Pair":
        return `Pair(${this.literal("Int")}, ${this.literal("Int[]")})`;
      case "(Int -> Int)":
        return choose.pick(["Noted", "Wrap(_, 7)"]);
    }
  }

  private operation(type: Type, scope: Scope): string {
    const { choose } = this;
    const of = (wanted: Type): string => this.expression(wanted, scope);
    const infix = (operand: Type, ...operators: string[]): string =>
      `${of(operand)} ${choose.pick(operators)} ${of(operand)}`;
    /** Usually the safe form, and rarely the one that may fail. */
    const risky = (safe: string, unsafe: string): string => (choose.oneIn(25) ? unsafe : safe);
    switch (type) {
      case "Int":
        return choose.either(
          () => infix("Int", "+", "-", "*"),
          () => infix("Int", "+", "-", "*", "&&&", "|||", "^^^"),
          () => `${of("Int")} ${choose.pick(["/", "%"])} ${risky(`(${of("Int")} ||| 1)`, of("Int"))}`,
          () => `(${infix("Int", "*")}${choose.oneIn(2) ? ` + ${of("Int")}` : ""}) % ${intText(this.edge())}`,
          () => `${of("Int")} ${choose.pick(["/", "%", "&&&"])} ${choose.pick([2, 3, 1000000007, 4294967295])}`,
          () => `${of("Int")} ${choose.pick(["<<<", ">>>"])} ${risky(`(${of("Int")} % 64)`, of("Int"))}`,
          () => `${of("Int")} ${choose.pick(["<<<", ">>>"])} ${choose.pick([0, 1, 13, 31, 32, 33, 52, 53, 63])}`,
          () => `${risky(`(${of("Int")} % 9)`, of("Int"))} ^ ${risky(`Wrap(${of("Int")}, 21)`, of("Int"))}`,
          () => `${choose.pick(["-", "~~~"])}${of("Int")}`,
          () => risky(`At(${of("Int[]")}, ${of("Int")})`, `${of("Int[]")}[${of("Int")}]`),
          () => `${of("Int[]")}[${choose.pick([0, -1])}]`,
          () => choose.pick([`Length(${of("Int[]")})`, `${of("Pair")}.Count`, `Std.Math.Truncate(${of("Double")})`]),
          () => `${of("(Int -> Int)")}(${of("Int")})`,
        );
      case "Bool":
        return choose.either(
          () => infix(choose.pick(["Int", "Int", "Double", "BigInt"]), "<", "<=", ">", ">=", "==", "!="),
          () => infix(choose.pick(["Int[]", "Int[][]", "Bool"]), "==", "!="),
          () => `Plain(${of("(Int, Int[])")}) ${choose.pick(["==", "!="])} Plain(${of("(Int, Int[])")})`,
          () => infix("Bool", "and", "or"),
          () => `not ${of("Bool")}`,
        );
      case "Double":
        return choose.either(
          () => infix("Double", "+", "-", "*", "/"),
          () => `${of("Double")} % ${risky("0.75", of("Double"))}`,
          () => `-${of("Double")}`,
          () => `Std.Convert.IntAsDouble(${of("Int")})`,
        );
      case "BigInt":
        return choose.either(
          () => `(${infix("BigInt", "+", "-", "*", "&&&", "|||", "^^^")}) % ${bigModulus}`,
          () => `${of("BigInt")} ${choose.pick(["/", "%"])} ${risky(`(${of("BigInt")} ||| 1L)`, of("BigInt"))}`,
          () => `(${of("BigInt")} ${choose.pick(["<<<", ">>>"])} (${of("Int")} % 99)) % ${bigModulus}`,
          () => `(~~~${of("BigInt")}) ^ Wrap(${of("Int")}, 4) % ${bigModulus}`,
          () => `Std.Convert.IntAsBigInt(${of("Int")})`,
        );
      case "Int[]":
      case "Int[][]": {
        const item = type === "Int[]" ? "Int" : "Int[]";
        return choose.either(
          () => `[${choose.several(1, 3, () => of(item)).join(", ")}]`,
          () => `[${of(item)}, size = ${risky(String(choose.between(1, 3)), "-1")}]`,
          () => `Cut(${infix(type, "+")})`,
          () => `Cut(${of(type)})`,
          () => `${of(type)} w/ ${risky("0", of("Int"))} <- ${of(item)}`,
          () => `${of(type)}[${risky(choose.pick(["...", "...-1...", "...2...", "0..0", "-1..0"]), this.range())}]`,
          () => (type === "Int[]" ? choose.pick([`${of("Int[][]")}[0]`, `${of("Pair")}.Items`]) : of(type)),
        );
      }
      case "(Int, Int[])":
        return choose.either(
          () => `${of("Int")}, ${of("Int[]")}`,
          () => `${of("Pair")}!`,
          () => `Plain(${of("Int")}, ${of("Int[]")})`,
        );
      case "Pair":
        return choose.either(
          () => `new Pair { Count = ${of("Int")}, Items = ${of("Int[]")} }`,
          () => `new Pair { ...${of("Pair")}, Count = ${of("Int")} }`,
          () => `${of("Pair")} w/ Items <- ${of("Int[]")}`,
          () => `Pair(${of("(Int, Int[])")})`,
        );
      case "(Int -> Int)": {
        const name = this.name();
        return choose.either(
          () =>
            `${name} -> Mix(${name}, (1, ${this.expression("Int", withVariable(insideLambda(scope), name, "Int"))}))`,
          () => `Mix(${of("Int")}, (_, ${of("Int")}))`,
          () => `At(${of("Int[]")}, _)`,
          () => `Twice(${this.literal(type)}, _)`,
        );
      }
    }
  }
}

function intText(value: bigint): string {
  if (value === -(2n ** 63n)) return "(-9223372036854775807 - 1)";
  return value < 0n ? `(${value})` : String(value);
}

/** An expression for a value's content that interpolation accepts. */
function printable(value: string, type: Type): string {
  return type === "Pair" ? `${value}!` : type === "(Int -> Int)" ? `${value}(3)` : value;
}
