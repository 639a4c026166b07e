import {
  CoppiceError,
  defaultSettings,
  float8,
  SqlState,
  type BoundFunction,
  type Comparator,
  type Database,
  type FunctionDefinition,
  type ObjectKind,
  type OperatorClass,
  type Registry,
  type Resolved,
  type SchemaObject,
  type Type,
} from '@coppice/core';
import { bindFunction } from '@coppice/core/authoring';
import type { Bounds } from './algebra/bounds';
import { declareRangeType } from './declarations/constructors';
import { checkCollatable, makeRules, multirangeNameOf, type RangeHooks } from './types/range-rules';
import { makeRangeType, type RangeSupport, type RangeType } from './types/range-types';
import { rangeStatistics } from './types/statistics';
import { Range } from './values/range';

/**
 * What {@link createRange} takes: the options of `CREATE TYPE … AS RANGE`, all by name.
 *
 * `canonical` takes and returns the range type, and `subtypeDiff` takes two bounds and returns
 * `float8`. `analyze` takes a column's sample, as an array of the range type, and returns whether
 * to keep statistics on it; the default, `range_typanalyze`, always does.
 */
export interface StoredRangeDefinition extends RangeSupport {
  /** The type of its bounds, or the name of that type. */
  readonly subtype: Type | string;
  /** The name of its multirange type; by default, its own with `multirange` for `range`. */
  readonly multirangeName?: string;
  /** Its namespace; `public` by default. */
  readonly namespace?: string;
  /** The OID of a shell type of its name, which it takes the place of. */
  readonly replaces?: number;
}

/** The data of a range type's schema object. */
export type RangeData = { readonly [Key in keyof RangeSupport]: string } & {
  readonly subtype: string;
  readonly multirangeName: string;
};

type StoredRange = Pick<SchemaObject<RangeData>, 'name' | 'data' | 'dependencies'>;

const DEFAULT_ANALYSIS = 'range_typanalyze';

/** The data that stands for a definition. */
export function rangeData(
  name: string,
  subtype: Type,
  definition: RangeSupport & { readonly multirangeName?: string },
): RangeData {
  const { subtypeClass, collation, canonical, subtypeDiff, analyze } = definition;
  const support = Object.entries({ subtypeClass, collation, canonical, subtypeDiff, analyze });
  return {
    subtype: subtype.element ? `${subtype.element.name}[]` : subtype.name,
    multirangeName: multirangeNameOf({ ...definition, name }),
    ...Object.fromEntries(support.filter(([, value]) => value !== undefined)),
  };
}

/** Stores a range type, as `CREATE TYPE … AS RANGE` does, and returns its type in this database. */
export function createRange(
  database: Database,
  name: string,
  definition: StoredRangeDefinition,
): RangeType {
  const { registry } = database;
  const { subtype: given, namespace, replaces } = definition;
  const subtype = registry.type(typeof given === 'string' ? given : given.name);
  const data = rangeData(name, subtype, definition);
  const namesake = registry.findType(data.multirangeName);
  if (data.multirangeName === name || (namesake && !registry.originOf(namesake)?.yields)) {
    throw new CoppiceError(
      SqlState.duplicateObject,
      `type "${data.multirangeName}" already exists`,
      {
        hint: 'Give the multirange type another name.',
      },
    );
  }

  const type = reviveRange({ name, data, dependencies: [] }, registry, {});
  const needs: object[] = [subtype.element ?? subtype];
  if (data.subtypeClass) needs.push(registry.operatorClass('btree', subtype, data.subtypeClass));
  for (const role of signaturesOf(type).keys()) {
    if (namedFunction(data, role)) needs.push(findSupport(registry, type, role, []).definition);
  }
  const dependencies = needs.flatMap((need) => registry.originOf(need)?.object?.oid ?? []);
  const object = { kind: 'range', name, data, dependencies, ...(namespace && { namespace }) };
  if (replaces === undefined) database.createObject(object);
  else database.updateObject(replaces, object);
  return database.registry.type(name) as RangeType;
}

/** A kind of schema object that keeps range types, each with these hooks beside its named ones. */
export function rangeKind(name: string, hooks: RangeHooks): ObjectKind<RangeData> {
  return {
    name,
    standsAlone: true,
    revive: (object, { registry }) => declareRangeType(reviveRange(object, registry, hooks, name)),
    reconcile(stored, declared) {
      const fields = Object.keys({ ...stored.data, ...declared }) as (keyof RangeData)[];
      const field = fields.find((key) => stored.data[key] !== declared[key]);
      if (!field) return stored.data;
      const message = `the declaration of range type ${stored.name} does not fit the stored one`;
      throw new CoppiceError(SqlState.datatypeMismatch, message, {
        detail: `Its ${field} is stored as ${stored.data[field] ?? 'none'}, and declared as ${declared[field] ?? 'none'}.`,
      });
    },
  };
}

function reviveRange(
  object: StoredRange,
  registry: Registry,
  own: RangeHooks,
  kind = 'range',
): RangeType {
  const { name, data, dependencies } = object;
  const subtype = findSubtype(registry, object);
  if (data.collation !== undefined) checkCollatable(subtype);
  const opclass: OrderingClass | undefined =
    data.subtypeClass === undefined
      ? undefined
      : registry.operatorClass('btree', subtype, data.subtypeClass);
  const collation = opclass?.ignoresCollation ? undefined : registry.collation(data.collation);

  // A function over the type itself is revived after it, and a missing one stops only its callers.
  const lazily = (role: Role): BoundFunction | undefined => {
    if (!namedFunction(data, role)) return undefined;
    let call: BoundFunction | undefined;
    return (...values) => {
      if (!call) {
        const found = findSupport(registry, type, role, dependencies);
        call = bindFunction(found.definition, { ...found, collation, settings: defaultSettings });
      }
      return call(...values);
    };
  };
  const canonical = lazily('canonical');
  const analyze = lazily('analyze');
  const hooks: RangeHooks = {
    compare: opclass?.compare,
    canonical: canonical && ((range) => canonical(new Range(rules, range)) as Bounds),
    subtypeDiff: lazily('subtypeDiff') as Comparator | undefined,
    analyze: analyze && {
      summarize: (sample) => {
        const ranges = sample.map((range) => new Range(rules, range));
        return analyze(ranges) ? rangeStatistics(rules).summarize(sample) : null;
      },
      estimator: (...query) => rangeStatistics(rules).estimator(...query),
    },
    ...own,
  };
  const rules = makeRules({ ...data, name }, subtype, hooks, collation);
  const type: RangeType = makeRangeType(rules, {
    support: data,
    declaration: { kind, data },
    hooks,
  });
  return type;
}

/** The subtype by its name or, if it was renamed since, as the type that the range depends on. */
function findSubtype(registry: Registry, { data, dependencies }: StoredRange): Type {
  const needed = registry.types.filter((type) => isAmong(registry, type, dependencies));
  const name = data.subtype.replace(/\[\]$/, '');
  if (needed.length === 0 || needed.some((type) => type.name === name)) {
    return registry.type(data.subtype);
  }
  return name === data.subtype ? needed[0] : (needed[0].array as Type);
}

function isAmong(registry: Registry, declaration: object, oids: readonly number[]): boolean {
  return oids.includes(registry.originOf(declaration)?.object?.oid ?? 0);
}

/** What a B-tree class says about its order. */
interface OrderingClass extends OperatorClass {
  readonly compare?: Comparator;
  readonly ignoresCollation?: boolean;
}

type Role = 'canonical' | 'subtypeDiff' | 'analyze';

function namedFunction(support: RangeSupport, role: Role): string | undefined {
  return role === 'analyze' && support[role] === DEFAULT_ANALYSIS ? undefined : support[role];
}

/** For each function of a range type: its parameters, and the name of its result type. */
function signaturesOf(type: RangeType): Map<Role, readonly [readonly Type[], string]> {
  const { subtype } = type.rules;
  return new Map<Role, readonly [readonly Type[], string]>([
    ['canonical', [[type], type.name]],
    ['subtypeDiff', [[subtype, subtype], float8.name]],
    ['analyze', [[type.array], 'bool']],
  ]);
}

function findSupport(
  registry: Registry,
  type: RangeType,
  role: Role,
  dependencies: readonly number[],
): Resolved<FunctionDefinition> {
  const [parameters, returns] = signaturesOf(type).get(role) as [readonly Type[], string];
  // A function that the range depends on may have been renamed since.
  const needed = registry.functions.filter((each) => isAmong(registry, each, dependencies));
  const name = type.support[role] as string;
  const found =
    registry.resolveFunction(name, parameters) ??
    needed
      .map((each) => registry.resolveFunction(each.name, parameters))
      .find((each) => each?.returnType.name === returns);

  const signature = `${name}(${parameters.map((parameter) => parameter.name).join(', ')})`;
  if (!found) {
    throw new CoppiceError(SqlState.undefinedFunction, `function ${signature} does not exist`, {
      detail: `Range type ${type.name} needs it.`,
    });
  }
  const mayVary =
    role !== 'analyze' && (found.definition.volatility ?? 'immutable') !== 'immutable';
  if (found.returnType.name === returns && !mayVary) return found;
  const demand = mayVary ? 'be immutable' : `return ${returns}`;
  const message = `the ${role} function ${signature} of ${type.name} must ${demand}`;
  throw new CoppiceError(SqlState.invalidObjectDefinition, message);
}
