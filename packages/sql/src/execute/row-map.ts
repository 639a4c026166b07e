import { type Comparator, type Registry } from '@coppice/core';
import { baseOf, combineHashes } from '@coppice/core/authoring';
import type { OutputColumn, SortKey } from '../bind/tree';
import { orderOf } from '../types/order';
import type { Row } from './frame';

/** What decides whether two values of a key are equal. */
export type KeyColumn = Pick<OutputColumn, 'type' | 'collation'>;

/** Types whose values are equal exactly when a `Map` says so. */
export const PRIMITIVE = /^(bool|int[248]|float[48]|text|name|oid|uuid)$/;

/** Orders rows of keys. */
export function rowComparator(
  registry: Registry,
  keys: readonly (Partial<Omit<SortKey, 'value'>> & { readonly value: KeyColumn })[],
): Comparator<Row> {
  const orders = keys.map(({ value, descending, nullsFirst }) => ({
    compare: orderOf(registry, value.type, value.collation?.name) as Comparator,
    sign: descending ? -1 : 1,
    nullSign: nullsFirst ? -1 : 1,
  }));
  return (a, b) => {
    for (let at = 0; at < orders.length; at++) {
      const { compare, sign, nullSign } = orders[at];
      const order =
        a[at] === null || b[at] === null
          ? nullSign * (Number(a[at] === null) - Number(b[at] === null))
          : sign * compare(a[at], b[at]);
      if (order !== 0) return order;
    }
    return 0;
  };
}

/** A map whose keys are rows, in which NULL equals NULL. */
export interface RowMap<Value> {
  get(key: Row): Value | undefined;
  /** Adds a key that is not there yet. */
  add(key: Row, value: Value): void;
}

/** A maker of maps for keys of these types. */
export function rowMaps<Value>(
  registry: Registry,
  columns: readonly KeyColumn[],
): () => RowMap<Value> {
  if (columns.length === 1 && PRIMITIVE.test(baseOf(columns[0].type).name)) {
    return () => {
      const values = new Map<unknown, Value>();
      return {
        get: (key) => values.get(key[0]),
        add: (key, value) => void values.set(key[0], value),
      };
    };
  }
  const compare = rowComparator(
    registry,
    columns.map((value) => ({ value })),
  );
  const hashOf = (key: Row): number =>
    columns.reduce((hash, { type }, at) => {
      // A type that only an operator class orders has no hash that is sure to agree with it.
      return combineHashes(hash, key[at] === null || !type.compare ? 0 : type.hash(key[at]));
    }, 0);
  return () => {
    const buckets = new Map<number, (readonly [Row, Value])[]>();
    return {
      get: (key) => buckets.get(hashOf(key))?.find(([other]) => compare(key, other) === 0)?.[1],
      add(key, value) {
        const hash = hashOf(key);
        const bucket = buckets.get(hash);
        if (bucket) bucket.push([key, value]);
        else buckets.set(hash, [[key, value]]);
      },
    };
  };
}

/** A maker of tests that pass each key only the first time. */
export function firstTimes(
  registry: Registry,
  columns: readonly KeyColumn[],
): () => (key: Row) => boolean {
  const newMap = rowMaps<true>(registry, columns);
  return () => {
    const seen = newMap();
    return (key) => {
      if (seen.get(key)) return false;
      seen.add(key, true);
      return true;
    };
  };
}
