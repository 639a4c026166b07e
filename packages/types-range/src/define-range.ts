import {
  collations,
  CoppiceError,
  definePlugin,
  SqlState,
  type Collation,
  type ObjectKind,
  type Plugin,
  type Type,
} from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { declareRangeType } from './declarations/constructors';
import { ranges } from './plugin';
import { rangeData, rangeKind } from './stored-ranges';
import { checkCollatable, makeRules, type RangeHooks, type RangeNames } from './types/range-rules';
import { makeRangeType, type RangeType } from './types/range-types';

/** What {@link defineRange} takes. */
export interface RangeDefinition<Value, Input> extends RangeNames, RangeHooks<NoInfer<Value>> {
  /** The type of its bounds. */
  readonly subtype: Type<Value, Input, unknown, unknown>;
  /** One line on what it holds. */
  readonly description?: string;
  /** The name of the collation that orders bounds which hold text, such as `sv`. */
  readonly collation?: string;
  /** Raise it when `compare` or `canonical` changes. */
  readonly version?: number;
  /**
   * The earlier versions whose stored ranges still hold, unless the subtype lives in the schema.
   * Their indexes are rebuilt. A file with any other version does not open.
   */
  readonly reads?: readonly number[];
}

/** A range type that a program defined. */
export interface DefinedRange<Value = unknown, Input = Value> extends RangeType<Value, Input> {
  /** Brings the type to a database. A type with a function needs it in `plugins`. */
  readonly plugin: Plugin;
}

const HOOKS = ['compare', 'canonical', 'subtypeDiff', 'analyze'] as const;

/**
 * Makes a range type over any ordered type, and with it a multirange type.
 *
 * A database stores a type without functions when a table first uses it. One with functions is
 * code, which the program lists at `open`: `plugins: [type.plugin]`.
 */
export function defineRange<Value, Input>(
  definition: RangeDefinition<Value, Input>,
): DefinedRange<Value, Input> {
  const { name, subtype, collation } = definition;
  if (typeof name !== 'string' || typeof subtype?.parse !== 'function') {
    const message = `a range type needs a "name" and a "subtype" that is a type`;
    throw new CoppiceError(SqlState.invalidObjectDefinition, message);
  }
  const given = HOOKS.filter((hook) => definition[hook] !== undefined);
  const hooks: RangeHooks<Value> = Object.fromEntries(
    given.map((hook) => [hook, definition[hook]]),
  );
  const rules = makeRules(definition, subtype, hooks, findCollation(subtype, collation));

  // A subtype such as an enum is encoded as each database has stored it, so a range over it must
  // be revived there too. If it has functions, that takes a kind of object of its own.
  const kind = given.length === 0 ? 'range' : livesInSchema(subtype) ? `range ${name}` : undefined;
  const data = rangeData(name, subtype, { collation, multirangeName: definition.multirangeName });
  const type = makeRangeType<Value, Input>(rules, {
    description: definition.description,
    version: definition.version,
    reads: definition.reads,
    support: { collation },
    declaration: kind === undefined ? undefined : { kind, data },
    hooks,
  });
  const ownKind = kind && kind !== 'range' && { ...rangeKind(kind, hooks), version: type.version };
  const plugin = definePlugin({
    name,
    includes: collation === undefined ? [ranges] : [ranges, collations],
    ...(kind ? { types: [type] } : declareRangeType(type as RangeType)),
    objectKinds: ownKind ? [ownKind as ObjectKind] : [],
  });
  return Object.assign(type, { plugin });
}

function findCollation(subtype: Type, name: string | undefined): Collation | undefined {
  if (name === undefined) return undefined;
  checkCollatable(subtype);
  if (name === 'C' || name === 'POSIX') return undefined;
  const collation = collations.collations?.(name);
  if (collation) return collation;
  throw new CoppiceError(SqlState.undefinedObject, `collation ${show(name)} does not exist`);
}

function livesInSchema(type: Type): boolean {
  const pending = [type];
  for (const { declaration, element, base, parts = [] } of pending) {
    if (declaration) return true;
    pending.push(...parts, ...[element, base].filter((part) => part !== undefined));
  }
  return false;
}
