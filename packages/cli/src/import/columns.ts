import { time, type Database, type Type } from '@coppice/core';
import { defineRange, type RangeType } from '@coppice/types-range';
import { Failure } from '../terminal/errors';
import type { CellReader } from './cell-readers';
import type { DeclaredType, Pair } from './column-flags';

/** A column that a field of the file fills. */
export interface ReadColumn extends DeclaredType {
  readonly name: string;
  readonly field: number;
  readonly read: CellReader;
}

/** A place or a range, made from two columns. */
export interface MadeColumn extends DeclaredType {
  readonly name: string;
  readonly parts: readonly ReadColumn[];
  make(first: unknown, second: unknown): unknown;
  /** Whether what was made is a range that holds nothing, and so has lost its bounds. */
  isEmpty?(value: unknown): boolean;
}

const RANGE_OF: Readonly<Record<string, string>> = {
  int2: 'int4range',
  int4: 'int4range',
  int8: 'int8range',
  float4: 'numrange',
  float8: 'numrange',
  numeric: 'numrange',
  date: 'daterange',
  timestamp: 'tsrange',
  timestamptz: 'tstzrange',
};
const WIDENING = ['int4range', 'int8range', 'numrange', 'daterange', 'tsrange', 'tstzrange'];

export function placeColumn(
  db: Database,
  { name }: Pair,
  parts: ReadColumn[],
  type: Type = db.registry.type('lnglat'),
): MadeColumn {
  const isFlat = type.name === 'point';
  return {
    name,
    type,
    parts,
    make(first, second) {
      if (first === null || second === null) return null;
      const [lng, lat] = [Number(first), Number(second)];
      return type.input(isFlat ? { x: lng, y: lat } : { lng, lat });
    },
  };
}

/** A blank bound is an open end, and two blank bounds are NULL. */
export function rangeColumn(
  db: Database,
  { name, brackets }: Pair,
  parts: ReadColumn[],
  given?: Type,
): MadeColumn {
  const fitting = parts.map(({ type }) => WIDENING.indexOf(RANGE_OF[type.name]));
  const type =
    given ??
    (parts.every((part) => part.type.name === 'time')
      ? (db.registry.findType('timerange') ?? defineRange({ name: 'timerange', subtype: time }))
      : db.registry.findType(WIDENING[Math.max(...fitting)] ?? ''));
  if (type?.kind !== 'range') {
    const described = parts.map((part) => `"${part.name}" (${part.type.name})`).join(' and ');
    throw new Failure(
      `no range type holds ${described}`,
      `Give both a number, date or time type with --type, or name a range type with --type ${name}=TYPE.`,
    );
  }
  const { settings } = db;
  const bound = (value: unknown, at: number): string | null =>
    value === null ? null : parts[at].type.format(value, settings);
  return {
    name,
    type,
    parts,
    isEmpty: (range) => range !== null && type.format(range, settings) === 'empty',
    make: (lower, upper) =>
      lower === null && upper === null
        ? null
        : (type as RangeType).input(
            { lower: bound(lower, 0), upper: bound(upper, 1), bounds: brackets },
            settings,
          ),
  };
}
