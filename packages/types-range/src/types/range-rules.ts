import {
  CoppiceError,
  SqlState,
  type Collation,
  type Type,
  type TypeStatistics,
} from '@coppice/core';
import { comparatorOf } from '@coppice/core/authoring';
import type { Bounds, RangeRules } from '../algebra/bounds';

/** The code that a range type may bring. */
export interface RangeHooks<Value = unknown> {
  /** A total order for the bounds, in place of the subtype's own. */
  compare?(a: Value, b: Value): number;
  /**
   * Rewrites a range that is not empty, so that ranges of the same values get the same bounds.
   * See {@link halfOpen}. Without it, ranges that are written differently are unequal.
   */
  canonical?(range: Bounds<Value>): Bounds<Value>;
  /** `a - b` as a float, which keeps indexes balanced; by default, the subtype's `difference`. */
  subtypeDiff?(a: Value, b: Value): number;
  /** The analysis of its columns for the planner; by default, a histogram of each bound. */
  readonly analyze?: TypeStatistics<Bounds<Value>>;
}

/** The names of a range type and of its multirange type. */
export interface RangeNames {
  /** The name that files and SQL know it by. */
  readonly name: string;
  /** The name of its multirange type; by default, its own with `multirange` for `range`. */
  readonly multirangeName?: string;
}

/** The name of a range type's multirange type. */
export function multirangeNameOf({ name, multirangeName }: RangeNames): string {
  const derived = name.includes('range')
    ? name.replace('range', 'multirange')
    : `${name}_multirange`;
  return multirangeName ?? derived;
}

/** Settles how a range type orders and measures its bounds. */
export function makeRules<Value>(
  names: RangeNames,
  subtype: Type<Value, unknown, unknown, unknown>,
  hooks: RangeHooks<Value>,
  collation?: Collation,
): RangeRules<Value> {
  const { name } = names;
  const compare = hooks.compare ?? comparatorOf(subtype, collation);
  if (!compare) {
    const message = `type ${subtype.name} has no order, so it cannot be the subtype of ${name}`;
    throw new CoppiceError(SqlState.undefinedObject, message, {
      hint: 'Give the range type a "compare" function, or in SQL a "subtype_opclass".',
    });
  }
  const isMeasured = compare === subtype.compare && subtype.difference !== undefined;
  return {
    name,
    multirangeName: multirangeNameOf(names),
    subtype,
    compare,
    collation,
    // Ordinals without a difference, such as the first bytes of a text, tie too often to be keys.
    ordinal: isMeasured ? subtype.ordinal : undefined,
    canonical: hooks.canonical,
    difference: hooks.subtypeDiff ?? (isMeasured ? subtype.difference : undefined),
  };
}

/** Refuses a collation for a subtype that holds no text. */
export function checkCollatable(subtype: Type): void {
  if (subtype.collate) return;
  const message = `a range of ${subtype.name} cannot have a collation`;
  throw new CoppiceError(SqlState.wrongObjectType, message);
}
