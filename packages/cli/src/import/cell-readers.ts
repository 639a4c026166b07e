import { CoppiceError, SqlState, type Settings, type Type } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import { isShape } from '../results/result-set';
import { readDegrees, shapeOf, SHAPES, WHOLE_SHAPES } from './infer/numbers';
import { MISSING, type Spelling } from './infer/spelling';
import { ExactNumber, formatJson, isObject, parseJson } from './read/json-values';
import { textOf, type Literal } from './read/records';

/** Turns a cell into a value of its column's type, or throws. */
export type CellReader = (cell: string | Literal) => unknown;

const FAMILIES: readonly [RegExp, Spelling['family']][] = [
  [/^(int[248]|float[48]|numeric)$/, 'number'],
  [/^(date|timestamp|timestamptz)$/, 'date'],
  [/^time$/, 'time'],
];

/** The family of spellings in which people write a type's values. */
export function familyOf(type: Type): Spelling['family'] | undefined {
  return FAMILIES.find(([names]) => names.test(baseOf(type).name))?.[1];
}

export interface CellOptions {
  readonly settings: Settings;
  readonly spelling?: Spelling;
  /** Whether the type was inferred, so that every word for a missing value was taken for one. */
  readonly isInferred: boolean;
  /** Whether a word for a missing value is NULL where the type has no such value. */
  readonly isLenient: boolean;
  /** What its angles measure, if it is half of a place. */
  readonly axis?: 'lat' | 'lng';
}

export function cellReader(type: Type, options: CellOptions): CellReader {
  const read = generalReader(type, options);
  if (type.name !== 'int4' && type.name !== 'float8') return read;
  const isWhole = type.name === 'int4';
  const limit = isWhole || options.spelling?.name !== 'point' ? WHOLE_SHAPES : SHAPES;
  return (cell) => {
    const shape = typeof cell === 'string' ? shapeOf(cell) : 0;
    if (shape === 0 || shape >= limit) return read(cell);
    return isWhole ? Number(cell) | 0 : Number(cell);
  };
}

function generalReader(type: Type, options: CellOptions): CellReader {
  const { settings, spelling, isInferred, isLenient, axis } = options;
  const { name, category } = baseOf(type);
  if (category === 'S') return (cell) => type.parse(textOf(cell), settings);
  if (/^jsonb?$/.test(name)) return (cell) => type.parse(jsonOf(cell, isInferred), settings);
  const isWhole = /^int[248]$/.test(name);
  const isDate = familyOf(type) === 'date';

  return (cell) => {
    if (typeof cell !== 'string') {
      if (cell.kind === 'json' && type.element)
        return type.input(withExactNumbers(parseJson(cell.text)), settings);
      const srid = isShape({ type }) && cell.srid !== undefined ? `SRID=${cell.srid};` : '';
      return type.parse(srid + cell.text, settings);
    }
    const text = spelling ? cell.trim() : cell;
    const spelled = spelling?.read(text);
    if (spelled !== undefined)
      return type.parse(
        isWhole && spelled.includes('.') ? spelled.replace(/\.0+$/, '') : spelled,
        settings,
      );
    const isMissing = isLenient && MISSING.test(text.trim());
    if (isMissing && isInferred) return null;
    if (isDate) refuseGuesswork(text.trim(), spelling);
    try {
      return type.parse((axis && readDegrees(text, axis)) || text, settings);
    } catch (error) {
      if (isMissing) return null;
      throw error;
    }
  };
}

/** PostgreSQL would read these month first, or in a century of its own, whatever the column does. */
function refuseGuesswork(text: string, spelling: Spelling | undefined): void {
  const refuse = (reason: string): never => {
    throw new CoppiceError(SqlState.invalidDatetimeFormat, reason);
  };
  if (/^\d\d?[-/. ]\d\d?[-/. ]\d/.test(text))
    refuse(
      spelling
        ? `it is not a date in the column's order, ${spelling.name}`
        : 'it is not a date, or needs --date-order',
    );
  if (!spelling && /[a-z]{3}/i.test(text) && /\d/.test(text) && !/\d{4}/.test(text))
    refuse('it is not a date, or its year of two digits needs --date-order');
  if (/^\d{1,5}([.,]\d+)?$/.test(text) && !/^\d{4}\.\d{3}$/.test(text))
    refuse("it is not a date. --day-numbers COLUMN reads a spreadsheet's");
}

/** A type takes the digits that a float would change as text. */
function withExactNumbers(value: unknown): unknown {
  if (value instanceof ExactNumber) return value.text.replace(/^(-?\d+)\.0+$/, '$1');
  if (isObject(value)) return JSON.parse(formatJson(value));
  return Array.isArray(value) ? value.map(withExactNumbers) : value;
}

/** In a column that was declared as JSON, a string that holds JSON is that JSON. */
function jsonOf(cell: string | Literal, isInferred: boolean): string {
  if (typeof cell !== 'string') return cell.text;
  if (isInferred) return JSON.stringify(cell);
  try {
    JSON.parse(cell);
    return cell;
  } catch {
    return /^\s*[{[]/.test(cell) ? cell : JSON.stringify(cell);
  }
}
