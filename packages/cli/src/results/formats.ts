import { baseOf } from '@coppice/core';
import { Failure } from '../terminal/errors';
import type { Sink } from '../terminal/sink';
import { printable } from '../terminal/style';
import { gridLines, type TextRow } from './grid';
import { gridColumns, isNumeric, type ResultColumn, type ResultSet } from './result-set';

export interface FormatOptions {
  /** Writes every value exactly, even one that a spreadsheet would run as a formula. */
  readonly raw?: boolean;
  /** Hears of each text, and each row of NULLs, that would not be imported as it was. */
  readonly onAltered?: () => void;
}

/** Writes rows, and returns how many there were. */
type Writer = (result: ResultSet, sink: Sink, options: FormatOptions) => number;

/** A grid is aligned over this many rows at a time, so that memory stays flat. */
const GRID_ROWS = 10_000;
const FORMULA = /^\s*[-=+@＝＋－＠]|^[\t\r]/;
/** What an import would trim, take for NULL, or take for a delimiter or a title. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$|^$|^\\[N.]$|^#/;

const writeGrid: Writer = ({ columns, rows }, sink) => {
  let count = 0;
  const batch: TextRow[] = [];
  const flush = (): void => {
    const lines = gridLines(gridColumns(columns), batch.splice(0));
    for (const line of count > GRID_ROWS ? lines.slice(2) : lines) sink.write(`${line}\n`);
  };
  for (const row of rows) {
    count++;
    if (batch.push(row) === GRID_ROWS) flush();
  }
  if (batch.length > 0 || count === 0) flush();
  return count;
};

function delimited(delimiter: string): Writer {
  return ({ columns, rows }, sink, { raw, onAltered }) => {
    const cell = (value: string | null, isNumber: boolean): string => {
      if (value === null || isNumber) return value ?? '';
      const text = raw ? value : harmless(value);
      if (text !== value) onAltered?.();
      return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    };
    const numbers = columns.map(({ type }) => isNumeric(type));
    // Readers skip a blank row, so a row of NULLs is spelled out.
    const nulls = columns.map(() => (raw ? '\\N' : '')).join(delimiter);
    sink.write(`${columns.map(({ name }) => cell(name, false)).join(delimiter)}\n`);
    return each(rows, (row) => {
      const isNull = row.every((value) => value === null);
      if (isNull && !raw) onAltered?.();
      sink.write(
        `${isNull ? nulls : row.map((value, at) => cell(value, numbers[at])).join(delimiter)}\n`,
      );
    });
  };
}

function harmless(text: string): string {
  return `${FORMULA.test(text) ? "'" : ''}${printable(text.replaceAll('\r\n', '\n'))}`;
}

/** JSON in which no character can steer a terminal. */
export function safeJson(value: unknown): string {
  return escapeControls(JSON.stringify(value));
}

function escapeControls(json: string): string {
  return json.replace(
    /[\x7f-\x9f\u2028\u2029]/g,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Numbers and booleans are JSON's own, unless a reader's floats would change them. */
function jsonWriter({ type }: ResultColumn, { raw }: FormatOptions): (text: string) => string {
  const { name } = baseOf(type);
  if (name === 'bool') return (text) => String(text === 't');
  if (name.startsWith('float')) return (text) => (/\d$/.test(text) ? text : safeJson(text));
  if (isNumeric(type))
    return (text) =>
      String(Number(text)) === text && Math.abs(Number(text)) < 2 ** 53 ? text : safeJson(text);
  if (!/^jsonb?$/.test(name)) return safeJson;
  return (text) => {
    if (!raw) return escapeControls(text.replace(/[\r\n\t]+/g, ' '));
    return /^[{[]/.test(text) && safeJson(JSON.parse(text)) === text ? text : safeJson(text);
  };
}

function objectWriter(
  columns: readonly ResultColumn[],
  options: FormatOptions,
  skipped = -1,
): (row: TextRow) => string {
  const members = columns
    .map((column, at) => ({ at, key: safeJson(column.name), write: jsonWriter(column, options) }))
    .filter(({ at }) => at !== skipped);
  return (row) =>
    `{${members.map(({ at, key, write }) => `${key}:${row[at] === null ? null : write(row[at])}`).join(',')}}`;
}

const writeLines: Writer = ({ columns, rows }, sink, options) => {
  const object = objectWriter(columns, options);
  return each(rows, (row) => sink.write(`${object(row)}\n`));
};

const writeList: Writer = ({ columns, rows }, sink, options) =>
  list(sink, ['[', ']'], rows, objectWriter(columns, options));

const writeFeatures: Writer = ({ columns, rows }, sink, options) => {
  const at = [
    columns.findIndex(({ type }) => baseOf(type).name === 'lnglat'),
    columns.findIndex(({ type }) => baseOf(type).name === 'point'),
    columns.findIndex(({ type, name }) => type.name === 'json' && name === 'geometry'),
  ].filter((position) => position >= 0)[0];
  if (at === undefined)
    throw new Failure('GeoJSON needs a lnglat or point column', 'Try --format jsonl.');
  const isPoint = columns[at].type.name !== 'json';
  const shapes = columns.findIndex(({ type, name }) => type.name === 'json' && name === 'geometry');
  const [object, withoutShape] = [at, shapes].map((skipped) =>
    objectWriter(columns, options, skipped),
  );
  const whole = objectWriter(columns, options);
  const shape = jsonWriter(columns[shapes] ?? columns[at], {});
  const named = isPoint ? `"geometry_name":${safeJson(columns[at].name)},` : '';

  return list(sink, ['{"type":"FeatureCollection","features":[', ']}'], rows, (row) => {
    const feature = (geometry: string | null, properties: string, name = ''): string =>
      `{"type":"Feature",${name}"geometry":${geometry},"properties":${properties}}`;
    const [place, other] = [isPoint ? row[at] : null, row[shapes] ?? null];
    if (place === null)
      return other === null
        ? feature(null, object(row), named)
        : feature(shape(other), withoutShape(row));
    // JSON has no NaN or Infinity, so such a point goes among the properties.
    if (/[NI]/.test(place)) return feature(null, whole(row));
    return feature(`{"type":"Point","coordinates":[${place.slice(1, -1)}]}`, object(row), named);
  });
};

function list(
  sink: Sink,
  [opening, closing]: [string, string],
  rows: Iterable<TextRow>,
  item: (row: TextRow) => string,
): number {
  sink.write(opening);
  const count = each(rows, (row, at) => sink.write(`${at > 0 ? ',' : ''}\n${item(row)}`));
  sink.write(`\n${closing}\n`);
  return count;
}

function each(rows: Iterable<TextRow>, take: (row: TextRow, at: number) => void): number {
  let count = 0;
  for (const row of rows) take(row, count++);
  return count;
}

export const FORMATS = {
  table: writeGrid,
  csv: delimited(','),
  tsv: delimited('\t'),
  json: writeList,
  jsonl: writeLines,
  geojson: writeFeatures,
} as const;

export type Format = keyof typeof FORMATS;
