import { type Database, type Type } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { createEnum } from '@coppice/types-enum';
import type { Brackets } from '@coppice/types-range';
import { Failure } from '../terminal/errors';
import { freeName, plainName } from './names';

/** A type as a column declares it. */
export interface DeclaredType {
  readonly type: Type;
  readonly modifier?: readonly number[];
}

/** A column that is made from two others. */
export interface Pair {
  readonly name: string;
  readonly parts: readonly [string, string];
  readonly brackets: Brackets;
}

/** Reads `--type COLUMN=TYPE`. */
export function splitTypeFlag(flag: string): [column: string, type: string] {
  const parts = /^([^=]+)[=:](.+)$/s.exec(flag);
  if (parts) return [parts[1].trim(), parts[2].trim()];
  throw new Failure(`--type takes COLUMN=TYPE, not ${show(flag)}`, 'Try --type postcode=text.');
}

/** Reads `--day-numbers COLUMN` or `COLUMN=1904`. */
export function splitDayNumbersFlag(flag: string): [column: string, system: 1900 | 1904] {
  const [, column = '', system] = /^([^=]+)(?:=(1900|1904))?$/.exec(flag) ?? [];
  if (column) return [column.trim(), system === '1904' ? 1904 : 1900];
  throw new Failure(`--day-numbers takes COLUMN or COLUMN=1904, not ${show(flag)}`);
}

/** Reads `NAME=A,B`, whose columns may stand in a range's brackets. */
export function parsePair(option: string, flag: string, defaultName: string): Pair {
  const parts = /^(?:([^=,]+)=)?([[(])?([^,]+),([^,]+?)([\])])?$/.exec(flag);
  if (!parts) throw new Failure(`${option} takes NAME=COLUMN,COLUMN, not ${show(flag)}`);
  const [, name = defaultName, opening = '[', first, second, closing = ')'] = parts;
  return {
    name: plainName(name),
    parts: [first, second],
    brackets: `${opening}${closing}` as Brackets,
  };
}

/** Finds `int4`, `numeric(10,2)` or `text[]`. For `enum(a,b)` it makes a type called `enumName`. */
export function resolveType(db: Database, text: string, enumName: string): DeclaredType {
  const [, name = text, list, array = ''] = /^([^([]+?) ?(?:\((.*)\))?(\[\])?$/s.exec(text) ?? [];
  const items = list?.split(',').map((item) => item.trim().replace(/^'(.*)'$/, '$1'));
  if (name.toLowerCase() === 'enum') {
    if (!items)
      throw new Failure(
        'an enum needs its labels, in order',
        "Try --type 'size=enum(small,large)'.",
      );
    const isOther = (candidate: string): boolean => {
      const taken = db.registry.findType(candidate) as { labels?: readonly string[] } | undefined;
      return taken !== undefined && taken.labels?.join('\0') !== items.join('\0');
    };
    const free = freeName(enumName, isOther);
    if (!db.registry.findType(free)) createEnum(db, free, items);
    return { type: db.registry.type(free + array) };
  }
  const type =
    db.registry.findType(name + array) ?? db.registry.findType(name.toLowerCase() + array);
  if (!type)
    throw new Failure(
      `there is no type ${show(text)}`,
      'Try text, int4, int8, float8, numeric, bool, date, timestamp, timestamptz or enum(a,b).',
    );
  return { type, modifier: items && (type.modifier?.parse?.(items) ?? items.map(Number)) };
}

/** The one of `named` that the user means: by its exact name, or by its plain one. */
export function findNamed<Named extends { name: string }>(
  named: readonly Named[],
  name: string,
): Named | undefined {
  const plain = plainName(name);
  return (
    named.find((one) => one.name === name) ?? named.find((one) => plainName(one.name) === plain)
  );
}

export function requireNamed<Named extends { name: string }>(
  named: readonly Named[],
  name: string,
  option: string,
): Named {
  const found = findNamed(named, name);
  if (found) return found;
  const names = named.map((one) => one.name).join(', ');
  throw new Failure(
    `${option} names the column ${show(name)}, which is not there`,
    `The columns are ${names}.`,
  );
}
