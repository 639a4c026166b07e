import { toWkt } from '@coppice/types-geometry';
import { briefShape } from '../shape-columns';
import type { Sink } from '../terminal/sink';
import { printable } from '../terminal/style';
import { FeatureWriter } from './features';
import { gridLines, type TextRow } from './grid';
import { jsonWriter, safeJson, type JsonOptions } from './json-text';
import { gridColumns, isNumeric, isShape, type ResultColumn, type ResultSet } from './result-set';

export interface FormatOptions extends JsonOptions {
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

const writeGrid: Writer = ({ columns, rows }, sink, { raw }) => {
  let count = 0;
  const batch: TextRow[] = [];
  const flush = (): void => {
    const lines = gridLines(gridColumns(columns), batch.splice(0));
    for (const line of count > GRID_ROWS ? lines.slice(2) : lines) sink.write(`${line}\n`);
  };
  for (const row of withShapes({ columns, rows }, raw ? toWkt : briefShape)) {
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
    return each(withShapes({ columns, rows }, toWkt), (row) => {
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

function objectWriter(
  columns: readonly ResultColumn[],
  options: FormatOptions,
): (row: TextRow) => string {
  const members = columns.map((column, at) => ({
    at,
    key: safeJson(column.name),
    write: jsonWriter(column, options),
  }));
  return (row) =>
    `{${members.map(({ at, key, write }) => `${key}:${row[at] === null ? null : write(row[at])}`).join(',')}}`;
}

const writeLines: Writer = ({ columns, rows }, sink, options) => {
  const object = objectWriter(columns, options);
  return each(rows, (row) => sink.write(`${object(row)}\n`));
};

const writeList: Writer = ({ columns, rows }, sink, options) =>
  list(sink, [() => '[', ']'], rows, objectWriter(columns, options));

const writeFeatures: Writer = ({ columns, rows }, sink, options) => {
  const writer = new FeatureWriter(columns, options);
  return list(sink, [(first) => writer.opening(first), ']}'], rows, (row) => writer.feature(row));
};

/** Rows whose shapes are rewritten. */
function* withShapes(
  { columns, rows }: ResultSet,
  rewrite: (text: string) => string | null,
): Generator<TextRow> {
  const shapes = columns.map(isShape);
  if (!shapes.includes(true)) return yield* rows;
  for (const row of rows) yield row.map((text, at) => (shapes[at] && text ? rewrite(text) : text));
}

function list(
  sink: Sink,
  [opening, closing]: [(first?: TextRow) => string, string],
  rows: Iterable<TextRow>,
  item: (row: TextRow) => string,
): number {
  const count = each(rows, (row, at) => sink.write(`${at > 0 ? ',' : opening(row)}\n${item(row)}`));
  sink.write(`${count > 0 ? '' : opening()}\n${closing}\n`);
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
