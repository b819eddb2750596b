// The tables of one compiled program. Asking for a function queues it, so only what the entry reaches is emitted.
import {
  Specialization,
  type BuiltinInfo,
  type CallableInfo,
  type Constant,
  type Shape,
} from "../../vm/bytecode/program";
import type { CallableDeclaration, TypeDeclaration } from "../check/declarations";
import type { Program } from "../check/program";
import type { Binding, Definition, Local, Typed } from "../check/typed";
import { Abort } from "../diagnostics";
import { Assembler, Table } from "./assembler";
import { Shapes, type Bindings } from "./shapes";

/** A callable, for one choice of its type arguments. */
export interface Instance {
  readonly definition: Definition;
  readonly declaration?: CallableDeclaration;
  readonly bindings: Bindings;
  readonly captures: readonly Local[];
  /** The instance that first named it. */
  readonly parent?: Instance;
  /** Indices into the program's functions, by Specialization. */
  readonly specializations: number[];
  readonly lambdas: Map<Typed, Instance>;
}

/** A callable that calls itself with ever larger types gets this many exact instances. */
const maxNestedInstances = 8;

/** The bindings that each take one argument. */
export function parametersOf({ parameter }: Definition): readonly Binding[] {
  return parameter.kind === "tuple" && parameter.items.length !== 1 ? parameter.items : [parameter];
}

export function instanceOf(definition: Definition, parent?: Instance, captures: readonly Local[] = []): Instance {
  const bindings = parent?.bindings ?? new Map();
  return { definition, bindings, captures, parent, specializations: [-1, -1, -1, -1], lambdas: new Map() };
}

export interface LinkOptions {
  /** Every function counts its calls. */
  readonly countsCalls?: boolean;
  /** The host supplies intrinsics. */
  readonly hasHost?: boolean;
  /** What `ConfigValue` gives, by name. */
  readonly config?: ReadonlyMap<string, Constant>;
  /** Those of a session. */
  readonly shapes?: Shapes;
  /** The code runs on a session's live state, so it can use the qubits of earlier calls. */
  readonly recallsQubits?: boolean;
}

export class Linker {
  readonly assembler = new Assembler();
  readonly shapes: Shapes;
  readonly shapeTable = new Table<Shape>();
  readonly builtins = new Table<BuiltinInfo>();
  readonly callables = new Table<Instance>();
  /** Grows while it is worked through. */
  readonly functions: { readonly instance: Instance; readonly specialization: Specialization }[] = [];
  private readonly instances = new Map<CallableDeclaration, Map<string, Instance>>();
  private readonly constructors = new Map<TypeDeclaration, Instance>();
  private readonly adopted = new Map<Definition, Instance>();
  private readonly values = new Set<Instance>();
  /** The functors that the program applies to callable values. No value needs any other specialization. */
  private dynamicFunctors = Specialization.Body;

  constructor(
    private readonly program: Program,
    readonly options: LinkOptions,
  ) {
    this.shapes = options.shapes ?? new Shapes();
  }

  global(declaration: CallableDeclaration, typeArguments: readonly Shape[], parent?: Instance): Instance {
    const known = this.instances.get(declaration) ?? new Map<string, Instance>();
    this.instances.set(declaration, known);
    let instance = known.get(this.shapes.keyOf(typeArguments));
    if (instance) return instance;

    let nested = 0;
    for (let above = parent; above && known.size >= maxNestedInstances; above = above.parent) {
      nested += Number(above.declaration === declaration);
    }
    const shapes = nested < maxNestedInstances ? typeArguments : typeArguments.map((it) => this.shapes.shallow(it));
    const key = this.shapes.keyOf(shapes);
    const bindings: Bindings = new Map(declaration.signature.typeParameters.map((it, at) => [it, shapes[at]]));
    instance = known.get(key) ?? { ...instanceOf(this.definitionOf(declaration), parent), declaration, bindings };
    known.set(key, instance);
    return instance;
  }

  /** The instance here of one that an earlier call of the session linked. */
  adopt({ declaration, definition, bindings, captures }: Instance): Instance {
    const typeArguments = declaration?.signature.typeParameters.map((parameter) => bindings.get(parameter) as Shape);
    if (declaration) return this.global(declaration, typeArguments ?? []);
    const instance = this.adopted.get(definition) ?? { ...instanceOf(definition, undefined, captures), bindings };
    this.adopted.set(definition, instance);
    return instance;
  }

  /** A library function that stands in for an operator. */
  library(namespace: string, name: string): Instance {
    return this.global(this.program.required(namespace, name) as CallableDeclaration, []);
  }

  /** A value of a user-defined type is its base value, so its constructor does nothing. */
  constructorOf(declaration: TypeDeclaration): Instance {
    let instance = this.constructors.get(declaration);
    if (!instance) {
      const { span } = declaration.item.name;
      const local: Local = { name: "value", type: declaration.base, mutable: false };
      const body: Typed = { kind: "local", local, type: local.type, span };
      instance = instanceOf({
        name: declaration.qualifiedName,
        callable: "function",
        parameter: { kind: "bind", local },
        plans: [{ kind: "code", body, invert: false, distribute: false }],
        span,
      });
      this.constructors.set(declaration, instance);
    }
    return instance;
  }

  functionOf(instance: Instance, specialization: Specialization): number {
    if (instance.specializations[specialization] < 0) {
      instance.specializations[specialization] = this.functions.push({ instance, specialization }) - 1;
    }
    return instance.specializations[specialization];
  }

  /** The index of a callable that is used as a value. */
  valueOf(instance: Instance): number {
    this.values.add(instance);
    instance.definition.plans.forEach((plan, which) => {
      if (plan && (which & ~this.dynamicFunctors) === 0) this.functionOf(instance, which);
    });
    return this.callables.indexOf(instance);
  }

  applyDynamically(functor: Specialization): void {
    if (this.dynamicFunctors & functor) return;
    this.dynamicFunctors |= functor;
    for (const instance of this.values) this.valueOf(instance);
  }

  /** The shapes of the parameters that `parametersOf` gives, and of the result. */
  signatureOf(instance: Instance): Pick<BuiltinInfo, "parameters" | "output"> {
    const { input, output } = (instance.declaration as CallableDeclaration).signature.type;
    const isSpread = input.kind === "tuple" && parametersOf(instance.definition).length !== 1;
    return {
      parameters: (isSpread ? input.items : [input]).map((type) => this.shapes.of(type, instance.bindings)),
      output: this.shapes.of(output, instance.bindings),
    };
  }

  callableInfos(): CallableInfo[] {
    return this.callables.items.map(({ definition, captures, specializations }) => ({
      name: definition.name,
      kind: definition.callable,
      captures: captures.length,
      parameters: parametersOf(definition).length,
      specializations,
    }));
  }

  private definitionOf(declaration: CallableDeclaration): Definition {
    const definition = this.program.definitionOf(declaration);
    if (definition) return definition;
    throw new Abort(declaration.item.name.span, { code: "Internal", message: "this callable did not compile" });
  }
}
