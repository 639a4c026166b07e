import type { OperatorClass, Type } from '@coppice/core';
import type { IndexColumn } from '@coppice/core/am';

/**
 * Teaches GIN a type. Write one as a plain object, and list it in a plugin's `classes`.
 *
 * A value is taken apart into keys, such as the elements of an array, and the index lists the rows
 * that have each key. No hook sees a NULL value, and none may change its inputs. Give the hooks,
 * or `bind`.
 *
 * @typeParam Value - The values of the indexed type.
 * @typeParam Key - What the index stores.
 * @typeParam Query - What {@link GinHooks.extractQuery} makes, with whatever `consistent` needs.
 */
export type GinClass<
  Value = unknown,
  Key = unknown,
  Query extends GinQuery<Key> = GinQuery<Key>,
> = OperatorClass & {
  /** The name of this access method. */
  readonly method: 'gin';
} & (GinHooks<Value, Key, Query> | GinBinder<Value, Key, Query>);

/** A class whose hooks depend on the column's type, its collation or the class's options. */
export interface GinBinder<
  Value = unknown,
  Key = unknown,
  Query extends GinQuery<Key> = GinQuery<Key>,
> {
  /** Hooks come from `bind` alone. */
  readonly consistent?: undefined;
  /** The type of the keys, for the catalog, if it is the same for every column. */
  readonly storage?: Type<Key>;
  /** Makes the hooks for one column. The same column must always get the same keys. */
  bind(column: IndexColumn): GinHooks<Value, Key, Query>;
}

/** What a class does for GIN. */
export interface GinHooks<
  Value = unknown,
  Key = unknown,
  Query extends GinQuery<Key> = GinQuery<Key>,
> {
  /** The type of the keys. `int4` is the quickest. A key may take 2,400 bytes: hash longer ones. */
  readonly storage: Type<Key>;
  /** A total order of the keys, which never changes; by default, that of `storage`, uncollated. */
  compare?(a: Key, b: Key): number;
  /** The keys of a value, in any order. They may repeat, and `null` is a key like any other. */
  extractValue(value: Value): readonly (Key | null)[];
  /** The keys to look up for one condition. */
  extractQuery(condition: GinCondition): Query;
  /**
   * Whether a value matches, given a 1 or a 0 for each of the query's `keys` and then `ranges`.
   * With `'maybe'` its row is checked. It must never say `false` of a value that matches.
   *
   * It is asked only about values that have `atLeast` enough, and depends on its arguments alone.
   */
  consistent(present: Uint8Array, query: Query, condition: GinCondition): GinVerdict;
}

/** Whether a value matches: no, yes, or `'maybe'`, which its row settles. */
export type GinVerdict = boolean | 'maybe';

/** One condition of a search: `value operator operand`. */
export interface GinCondition<Operand = unknown> {
  /** One of the class's `operators`. */
  readonly operator: string;
  /** What stands on its right. */
  readonly operand: Operand;
  /** The type of the operand. */
  readonly operandType: Type;
}

/** What to look up for a condition. */
export interface GinQuery<Key = unknown> {
  /** The keys. They may repeat, and each then counts. */
  readonly keys: readonly (Key | null)[];
  /** Partial matches. Each is present in a value that has any key within it. */
  readonly ranges?: readonly GinRange<Key>[];
  /**
   * How many of the keys and ranges every match has; 1 by default. The higher it is, the more of
   * the long lists is skipped. With 0 every value is considered, and with more than there are, none.
   */
  readonly atLeast?: number;
  /** Whether the values that have no keys at all are considered too. */
  readonly includesEmpty?: boolean;
}

/** A stretch of the keys in their order, such as those with one prefix. */
export interface GinRange<Key = unknown> {
  /** No key before this one is within it; by default, it starts at the lowest. */
  readonly from?: Key;
  /** Whether a key is within it; `'end'` if neither this key is nor any later one. */
  test(key: Key): boolean | 'end';
}
