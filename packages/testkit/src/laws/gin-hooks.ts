import { ByteReader, ByteWriter, type Comparator, type Type } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import type { IndexColumn } from '@coppice/core/am';
import { demand } from '../conformance';
import type { SubjectColumn } from '../subject';
import { identical, showValue } from '../values';
import { verdictOf, type ClassModel, type Examiner, type Question } from './opinion';
import { checkTotalOrder } from './type-laws';

// The testkit depends on no access method, so it spells out what it calls.

interface Range {
  readonly from?: unknown;
  test(key: unknown): boolean | 'end';
}

interface Query {
  readonly keys: readonly unknown[];
  readonly ranges?: readonly Range[];
  readonly atLeast?: number;
  readonly includesEmpty?: boolean;
}

interface Hooks {
  readonly storage: Type;
  readonly compare?: Comparator;
  extractValue(value: unknown): readonly unknown[];
  extractQuery(condition: Question): Query;
  consistent?(present: Uint8Array, query: Query, condition: Question): boolean | 'maybe';
  bind?(column: IndexColumn): Hooks;
}

/** The order of this many keys at most is checked in each case. */
const KEYS_ORDERED = 5;

/** A GIN class. The way down to a value is that it has enough of the query's keys. */
export function ginModel(column: SubjectColumn): ClassModel | undefined {
  const opclass = column.opclass as unknown as Hooks;
  const hooks = opclass.consistent ? opclass : opclass.bind?.(column);
  // A plugin's own method may be called `gin` too, and have classes of any shape.
  if (!hooks?.storage?.array || !hooks.extractQuery) return undefined;
  const { storage, compare = storage.compare as Comparator } = hooks;
  const isSame = (a: unknown, b: unknown): boolean =>
    a === null || b === null ? a === b : compare(a, b) === 0;

  const examine: Examiner = (values, question) => {
    const query = hooks.extractQuery(question);
    const { keys: wanted, ranges = [], atLeast = 1 } = query;
    const keysOfEach = values.map((value) => keysOf(column, hooks, value));
    const sample = [...keysOfEach.flat(), ...wanted].filter((key) => key !== null);
    // The order comes first, since a key is compared with what is stored of it.
    if (hooks.compare) checkTotalOrder(storage, compare, sample.slice(0, KEYS_ORDERED));
    for (const key of sample) checkKey(storage, compare, key);
    for (const range of ranges) checkRange(storage, compare, range, sample);

    return keysOfEach.map((keys) => {
      const isWithin = (range: Range, key: unknown): boolean =>
        key !== null && isReached(compare, range, key) && range.test(key) === true;
      const found = [
        ...wanted.map((one) => keys.some((key) => isSame(key, one))),
        ...ranges.map((range) => keys.some((key) => isWithin(range, key))),
      ];
      const isConsidered =
        found.filter(Boolean).length >= atLeast || (keys.length === 0 && !!query.includesEmpty);
      if (!isConsidered) return { inner: false, leaf: false };
      const present = Uint8Array.from(found, Number);
      const verdict = hooks.consistent?.(present, query, question) as boolean | 'maybe';
      demand(
        found.every((isFound, at) => present[at] === Number(isFound)),
        'no hook changes its inputs',
        () => 'consistent changes the list of the keys that are present',
      );
      return { inner: true, leaf: verdictOf('consistent', verdict, [true, false, 'maybe']) };
    });
  };

  const leafKey = (value: unknown): Uint8Array => {
    const texts = keysOf(column, hooks, value).map((key) => showValue(storage, key));
    return new ByteWriter().utf8([...new Set(texts)].sort().join()).toBytes();
  };
  return { examiners: [examine], combines: false, leafKey };
}

function keysOf({ type }: SubjectColumn, hooks: Hooks, value: unknown): readonly unknown[] {
  const before = showValue(type, value);
  const keys = hooks.extractValue(value);
  demand(Array.isArray(keys), 'extractValue gives a list of keys', () => `it gives ${show(keys)}`);
  const changed = (): string => `extractValue turns ${before} into ${showValue(type, value)}`;
  demand(showValue(type, value) === before, 'no hook changes its inputs', changed);
  const first = [...keys];
  demand(
    identical(first, [...hooks.extractValue(value)]),
    'a value always has the same keys',
    () => `extractValue gives two answers for ${before}`,
  );
  return first;
}

function checkKey(storage: Type, compare: Comparator, key: unknown): void {
  const out = new ByteWriter();
  storage.encode(key, out);
  const stored = storage.decode(new ByteReader(out.toBytes()), out.length);
  demand(
    typeof stored === typeof key && compare(stored, key) === 0,
    'a key is a value of the storage type',
    () => `the key ${show(key)} is stored as ${showValue(storage, stored)} of type ${storage.name}`,
  );
}

function isReached(compare: Comparator, { from }: Range, key: unknown): boolean {
  return from === undefined || compare(key, from) >= 0;
}

function checkRange(storage: Type, compare: Comparator, range: Range, keys: unknown[]): void {
  const met = keys.filter((key) => isReached(compare, range, key)).sort(compare);
  const verdicts = met.map((key) => verdictOf('test', range.test(key), [true, false, 'end']));
  const [end, last] = [verdicts.indexOf('end'), verdicts.lastIndexOf(true)];
  demand(
    end < 0 || last < end,
    'a range ends only after its last key',
    () => `it ends at ${showValue(storage, met[end])}, yet takes ${showValue(storage, met[last])}`,
  );
}
