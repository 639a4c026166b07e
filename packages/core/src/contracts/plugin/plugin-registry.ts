import type { AccessMethod } from '../am/access-method';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Collation } from '../types/collation';
import { baseOf, type Type } from '../types/type';
import { isPattern, matchSignature, type TypePattern, type TypeRef } from '../types/type-pattern';
import {
  parametersOf,
  type AggregateDefinition,
  type CastDefinition,
  type FunctionDefinition,
  type OperatorDefinition,
} from './function';
import type { OperatorClass, OperatorFamily } from './operator-class';
import type { ObjectKind, Plugin, VirtualTable } from './plugin';
import type { Origin, Registry, Resolved } from './registry';
import type { OptionDefinitions } from './reloptions';
import { isOldCall, typesIn, yields } from './yielding';

/** The lists behind a {@link Registry}, and the look-ups in them. `declare` fills them. */
export class PluginRegistry implements Registry {
  plugins: readonly Plugin[] = [];
  methods: AccessMethod[] = [];
  tableOptions: OptionDefinitions = {};
  objectKinds: ObjectKind[] = [];
  virtualTables: VirtualTable[] = [];
  types: Type[];
  patterns: TypePattern[];
  operators: OperatorDefinition[];
  functions: FunctionDefinition[];
  aggregates: AggregateDefinition[];
  casts: CastDefinition[];
  declaredClasses: OperatorClass[];
  declaredFamilies: OperatorFamily[];
  readonly typesByName: Map<string, Type>;
  readonly operatorsByName: Map<string, readonly OperatorDefinition[]>;
  readonly functionsByName: Map<string, readonly FunctionDefinition[]>;
  /** The yielding declarations that are left out: for a namesake, or for what they are built on. */
  readonly displaced: Set<object>;
  readonly origins: Map<object, Origin>;
  /** The registry of the plugins alone, which keeps their origins, unless it is this one. */
  private readonly root: PluginRegistry | undefined;
  private readonly offeredClasses = new Map<string, OperatorClass | undefined>();
  private readonly collations = new Map<string, Collation>();

  /** @param parent - A registry to start from, which is left as it is. */
  constructor(parent?: PluginRegistry) {
    this.root = parent?.root ?? parent;
    this.origins = new Map(parent?.root && parent.origins);
    if (parent) {
      const { plugins, methods, tableOptions, objectKinds, virtualTables } = parent;
      Object.assign(this, { plugins, methods, tableOptions, objectKinds, virtualTables });
    }
    this.types = [...(parent?.types ?? [])];
    this.patterns = [...(parent?.patterns ?? [])];
    this.operators = [...(parent?.operators ?? [])];
    this.functions = [...(parent?.functions ?? [])];
    this.aggregates = [...(parent?.aggregates ?? [])];
    this.casts = [...(parent?.casts ?? [])];
    this.declaredClasses = [...(parent?.declaredClasses ?? [])];
    this.declaredFamilies = [...(parent?.declaredFamilies ?? [])];
    this.displaced = new Set(parent?.displaced);
    this.typesByName = new Map(parent?.typesByName);
    this.operatorsByName = new Map(parent?.operatorsByName);
    this.functionsByName = new Map(parent?.functionsByName);
  }

  get classes(): OperatorClass[] {
    const offered = this.methods.flatMap((method) =>
      this.types
        .flatMap((type) => [type, type.array])
        .filter((type) => !type.base && !this.declaredClass(method.name, type, undefined))
        .flatMap((type) => this.offeredClass(method, type) ?? []),
    );
    return [...new Set([...this.declaredClasses, ...offered])];
  }

  get families(): OperatorFamily[] {
    const families = new Map<string, OperatorFamily>();
    for (const { method, name, family = name } of this.classes) {
      families.set(`${method}/${family}`, { name: family, method });
    }
    for (const family of this.declaredFamilies) {
      families.set(`${family.method}/${family.name}`, family);
    }
    return [...families.values()];
  }

  findType(name: string): Type | undefined {
    const type = this.typesByName.get(name);
    return (
      type ?? (name.endsWith('[]') ? this.typesByName.get(name.slice(0, -2))?.array : undefined)
    );
  }

  type(name: string): Type {
    const type = this.findType(name);
    if (type) return type;
    throw new CoppiceError(SqlState.undefinedObject, `type "${name}" does not exist`, {
      hint: 'Pass the plugin that brings it to open().',
    });
  }

  method(name?: string): AccessMethod {
    const method = this.methods.find((one) =>
      name === undefined ? one.default : one.name === name,
    );
    if (method) return method;
    const message =
      name === undefined
        ? 'no default access method is loaded'
        : `access method "${name}" does not exist`;
    throw new CoppiceError(SqlState.undefinedObject, message, {
      detail: `Loaded methods: ${this.methods.map((one) => one.name).join(', ') || 'none'}.`,
      hint: 'Pass the plugin that brings it to open(), or name another method in "using".',
    });
  }

  operatorClass(methodName: string, type: Type, name?: string): OperatorClass {
    const found = this.findClass(this.method(methodName), type, name);
    if (found) return found;

    const others = this.classes.filter((opclass) => opclass.method === methodName);
    if (others.some((opclass) => opclass.name === name)) {
      const message = `operator class "${name}" does not accept type ${type.name}`;
      throw new CoppiceError(SqlState.datatypeMismatch, message);
    }
    const message =
      name === undefined
        ? `type ${type.name} has no default operator class for access method "${methodName}"`
        : `operator class "${name}" does not exist for access method "${methodName}"`;
    const usable = others.filter((opclass) => matchSignature([opclass.type], [type]));
    throw new CoppiceError(SqlState.undefinedObject, message, {
      detail: `Its classes for ${type.name}: ${usable.map((one) => one.name).join(', ') || 'none'}.`,
    });
  }

  findClass(method: AccessMethod, type: Type, name?: string): OperatorClass | undefined {
    const declared = this.declaredClass(method.name, type, name);
    if (declared) return declared;
    const offered = this.offeredClass(method, baseOf(type));
    return name === undefined || offered?.name === name ? offered : undefined;
  }

  collation(name: string | undefined): Collation | undefined {
    if (name === undefined || BYTE_ORDER_NAMES.includes(name)) return undefined;
    let collation = this.collations.get(name);
    for (const plugin of this.plugins) collation ??= plugin.collations?.(name);
    if (!collation) {
      throw new CoppiceError(SqlState.undefinedObject, `collation "${name}" does not exist`, {
        hint: 'Named collations need the plugin "collations".',
      });
    }
    this.collations.set(name, collation);
    return collation;
  }

  operatorsNamed(name: string): readonly OperatorDefinition[] {
    return this.operatorsByName.get(name) ?? [];
  }

  functionsNamed(name: string): readonly FunctionDefinition[] {
    return this.functionsByName.get(name) ?? [];
  }

  resolveOperator(name: string, types: readonly Type[]): Resolved<OperatorDefinition> | undefined {
    return this.resolve(this.operatorsNamed(name), parametersOf, types);
  }

  resolveFunction(name: string, types: readonly Type[]): Resolved<FunctionDefinition> | undefined {
    const spread = ({ parameters, variadic }: FunctionDefinition): readonly TypeRef[] =>
      variadic && types.length > parameters.length
        ? types.map((_, at) => parameters[Math.min(at, parameters.length - 1)])
        : parameters;
    return this.resolve(this.functionsNamed(name), spread, types);
  }

  findCast(from: Type, to: Type): CastDefinition | undefined {
    return (
      this.casts.find((cast) => cast.from.name === from.name && cast.to.name === to.name) ??
      this.casts.find(
        (cast) =>
          (isPattern(cast.from) || isPattern(cast.to)) &&
          matchSignature([cast.from, cast.to], [from, to]),
      )
    );
  }

  originOf(declaration: object): Origin | undefined {
    const { element } = declaration as Partial<Type>;
    return this.origins.get(element ?? declaration) ?? this.root?.originOf(declaration);
  }

  /** Takes a yielding declaration out, with those that are built on it. */
  displace(declaration: object): void {
    const { displaced } = this;
    displaced.add(declaration);
    const isKept = (one: object): boolean => {
      if (yields(this, one) && this.isBuiltOnDisplaced(one)) displaced.add(one);
      return !displaced.has(one);
    };
    for (const list of LISTS)
      Object.assign(this, { [list]: (this[list] as object[]).filter(isKept) });
    for (const [name, type] of this.typesByName) if (!isKept(type)) this.typesByName.delete(name);
    for (const byName of [this.operatorsByName, this.functionsByName] as Map<
      string,
      readonly object[]
    >[])
      for (const [name, named] of byName) byName.set(name, named.filter(isKept));
  }

  /** Whether a declaration names a type, or is a class of a method, that has given way. */
  isBuiltOnDisplaced(declaration: object): boolean {
    const { displaced } = this;
    if (displaced.size === 0) return false;
    const { method } = declaration as Partial<OperatorClass>;
    const isItsMethod = (one: Partial<AccessMethod>): boolean => !!one.redo && one.name === method;
    return (
      typesIn(declaration).some((type) => displaced.has(type)) || [...displaced].some(isItsMethod)
    );
  }

  /** A call that a firm declaration can answer is not taken from it by a closer one that yields. */
  private resolve<Definition extends { readonly returns: TypeRef }>(
    candidates: readonly Definition[],
    signatureOf: (definition: Definition) => readonly TypeRef[],
    types: readonly Type[],
  ): Resolved<Definition> | undefined {
    const best = closest(candidates, signatureOf, types);
    if (!best || !yields(this, best.definition) || !isOldCall(this, types)) return best;
    const firm = candidates.filter((one) => !yields(this, one));
    return closest(firm, signatureOf, types) ?? best;
  }

  private declaredClass(
    method: string,
    type: Type,
    name: string | undefined,
  ): OperatorClass | undefined {
    const fitting = this.declaredClasses.filter(
      (opclass) =>
        opclass.method === method &&
        (name === undefined ? opclass.default : opclass.name === name) &&
        matchSignature([opclass.type], [type]),
    );
    return fitting.find((opclass) => !isPattern(opclass.type)) ?? fitting[0];
  }

  private offeredClass(method: AccessMethod, type: Type): OperatorClass | undefined {
    const key = `${method.name}/${type.name}`;
    if (!this.offeredClasses.has(key)) {
      const opclass = method.classFor?.(type);
      const origin = this.originOf(method);
      if (opclass && origin) this.origins.set(opclass, origin);
      this.offeredClasses.set(key, opclass);
    }
    return this.offeredClasses.get(key);
  }
}

const LISTS = [
  'methods',
  'objectKinds',
  'virtualTables',
  'types',
  'patterns',
  'operators',
  'functions',
  'aggregates',
  'casts',
  'declaredClasses',
  'declaredFamilies',
] as const;

const BYTE_ORDER_NAMES = ['C', 'POSIX', 'default', 'ucs_basic', 'pg_c_utf8'];

/** Of the declarations that fit, the one that names the most types exactly. */
function closest<Definition extends { readonly returns: TypeRef }>(
  candidates: readonly Definition[],
  signatureOf: (definition: Definition) => readonly TypeRef[],
  argumentTypes: readonly Type[],
): Resolved<Definition> | undefined {
  let best: Resolved<Definition> | undefined;
  let bestScore = -1;
  for (const definition of candidates) {
    const signature = signatureOf(definition);
    const bindings = matchSignature(signature, argumentTypes);
    if (!bindings) continue;
    const { returns } = definition;
    const returnType = isPattern(returns) ? (bindings[returns.name] as Type | undefined) : returns;
    let score = 0;
    signature.forEach((ref, at) => {
      if (!isPattern(ref)) score += ref.name === argumentTypes[at].name ? 2 : 1;
    });
    if (returnType && score > bestScore) {
      best = { definition, argumentTypes, returnType };
      bestScore = score;
    }
  }
  return best;
}
