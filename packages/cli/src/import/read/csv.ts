import { show } from '@coppice/core/authoring';
import { Failure } from '../../terminal/errors';
import { note, warn } from '../../terminal/output';
import { counted, oneLine } from '../../terminal/style';
import { Oddities } from './csv-oddities';
import { CsvRows, type CsvRow, type Dialect } from './csv-rows';
import type { TextSource } from './encoding';
import type { RecordReader } from './records';

export interface CsvFlags {
  /** False with `--no-guess`. */
  readonly guess?: boolean;
  /** False with `--no-quotes`. */
  readonly quotes?: boolean;
  readonly null?: readonly string[];
  readonly delimiter?: string;
  readonly header?: boolean;
  readonly headerLine?: number;
  readonly fill?: boolean;
  readonly skip?: readonly number[];
}

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_ROWS = 200;
const LONGEST_PREAMBLE = 30;
/** Decimals and dates, which no header has. Whole numbers may be years. */
const DATA = /^-?\d+[.,]\d+$|^\d+([-/.])\d+\1\d+/;
const QUOTED = /(?<=^|[\t;,|])"[^"]*(?:""[^"]*)*"(?=[\t;,|\r\n])/g;
/** A header may have these, but a row is likelier to: a number that is no year, or a UUID. */
const LIKELY_DATA = /^(?!(19|20)\d\d$)-?\d+$|^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Reads CSV or TSV. The delimiter and the header are found in `sample`, the start of the text. */
export function csvReader(text: TextSource, sample: string, flags: CsvFlags): RecordReader {
  const isExact = flags.guess === false;
  const hasQuotes = flags.quotes !== false;
  const firstLineEnd = /[\r\n]/.exec(hasQuotes ? sample.replace(QUOTED, '') : sample)?.[0];
  const written = {
    hasReturns: firstLineEnd === '\r',
    hasQuotes,
    quotesAll: false,
    exactNulls: isExact ? new Set(['', ...(flags.null ?? [])]) : undefined,
  };
  const declared = isExact ? undefined : /^"?sep=(.)"?\s*$/im.exec(sample.slice(0, 10))?.[1];
  const given = flags.delimiter?.replace(/^(\\t|tab)$/i, '\t') ?? (isExact ? ',' : declared);
  if (given !== undefined && !/^[^"\r\n]$/.test(given))
    throw new Failure(
      `--delimiter takes one character, not ${show(given)}`,
      'For a tab, write "tab".',
    );

  const firstLine = flags.headerLine ?? (declared ? 2 : 1);
  const [{ delimiter, rows, width }] = (given ? [given] : DELIMITERS)
    .map((candidate) => survey(sample, { ...written, delimiter: candidate }, firstLine))
    .sort((a, b) => b.score - a.score);
  if (rows.length === 0) throw new Failure('the file has no header and no rows');

  const hasHeader = flags.header !== false;
  const header = hasHeader && !flags.headerLine && !isExact ? findHeader(rows, width) : rows[0];
  const fields = hasHeader ? header.cells.map((cell) => cell ?? '') : Array<string>(width).fill('');
  if (header.fault && hasHeader)
    throw new Failure(`in the header on line ${header.line}, ${header.fault}`);
  const isNeedlesslyQuoted = /^"[\p{L}\d_]([\p{L}\d_ ]*[\p{L}\d_])?"(?!")/u.test(header.source);
  const dialect = { ...written, delimiter, quotesAll: isNeedlesslyQuoted && !isExact };
  const required = flags.fill ? 0 : hasHeader ? usedWidth(header) : width;
  const lastSkipped = hasHeader ? header.line : header.line - 1;
  const skipped = new Set(flags.skip);
  let isFirstReading = true;

  return {
    fields,
    delimiter,
    heading: hasHeader ? `${header.source}\n` : '',
    read(take) {
      const oddities = isFirstReading ? new Oddities(dialect, fields.length) : undefined;
      new CsvRows(dialect, (row) => {
        if (row.line <= lastSkipped || (skipped.size > 0 && skipped.has(row.line))) return;
        if (!isExact && isBlank(row)) return oddities?.addBlank(row);
        oddities?.add(row);
        const { length } = row.cells;
        const fits =
          length >= required && (length <= fields.length || usedWidth(row) <= fields.length);
        if (fits || row.fault) return take(row);
        const remedy =
          length < required
            ? `--fill takes the rest as NULL, and --skip ${row.line} leaves it out`
            : `quote any cell that holds ${show(delimiter)}`;
        take({
          ...row,
          fault: `it has ${counted(length, 'cell')}, not ${fields.length} (${remedy})`,
        });
      }).read(text());
      oddities?.announce();
      isFirstReading = false;
    },
  };
}

interface Survey {
  readonly delimiter: string;
  readonly rows: readonly CsvRow[];
  /** The commonest number of cells. */
  readonly width: number;
  readonly score: number;
}

/** The right delimiter gives many rows of one width, the header among them, and no stray quotes. */
function survey(sample: string, dialect: Dialect, firstLine: number): Survey {
  const rows: CsvRow[] = [];
  const lines = sample.split(/(?<=\n|\r(?!\n))/, firstLine + SAMPLE_ROWS).join('');
  new CsvRows(dialect, (row) => {
    if (row.line >= firstLine && (dialect.exactNulls || !isBlank(row))) rows.push(row);
  }).read([lines]);
  const counts = new Map<number, number>();
  for (const { cells, fault } of rows) {
    if (!fault) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  }
  const [width, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [1, 0];
  const hasHeader = rows.slice(0, LONGEST_PREAMBLE).some((row) => isHeaderLike(row, 2));
  const isSplit = width > 1 && (hasHeader || rows[0].cells.length > 1);
  const unsplit = dialect.delimiter === ',' ? 0.5 : 0;
  const score = isSplit ? count * (hasHeader ? 2 : 1) + width / 1e4 : unsplit;
  return { delimiter: dialect.delimiter, rows, width, score };
}

/** The header is the first row that is about as full as the table. What is above it is a title. */
function findHeader(rows: readonly CsvRow[], width: number): CsvRow {
  const regular = rows.filter(({ cells }) => cells.length === width).map(usedWidth);
  const used = regular.sort((a, b) => a - b)[regular.length >> 1] ?? 1;
  const hasNumber = ({ cells }: CsvRow): boolean => cells.some((cell) => /^-?\d/.test(cell ?? ''));
  const firstData = rows.findIndex((row) => !row.source.startsWith('#') && hasNumber(row));
  // Some programs write the header itself as a comment, and then data comes right after it.
  const isComment = (row: CsvRow, at: number): boolean =>
    row.source.startsWith('# ') && at + 1 < firstData;
  const isTitle = (row: CsvRow, at: number): boolean =>
    isComment(row, at) ||
    filled(row) <= used / 2 - 0.5 ||
    (used > 1 && filled(row) === 1 && row.cells[0] !== null) ||
    (usedWidth(row) < used && (row.source.startsWith('#') || rows[at + 1]?.line > row.line + 1));
  const at = rows.slice(0, LONGEST_PREAMBLE).findIndex((row, index) => !isTitle(row, index));
  const header = at > 0 && isHeaderLike(rows[at], 1) ? rows[at] : rows[0];
  if (header.fault) return header;
  if (!isHeaderLike(header, 1)) {
    throw new Failure(
      `line ${header.line} looks like data, not like a header: ${show(header.source)}`,
      'Add --no-header if the file has none, or --header-line N to say where it is.',
    );
  }
  if (header !== rows[0])
    note(
      `The header is on line ${header.line}, below the title ${oneLine(show(rows[0].source))}. --header-line N names another.`,
    );
  const odd = header.cells.find((name) => LIKELY_DATA.test(name ?? ''));
  if (odd)
    warn(
      `line ${header.line} is taken as the header, though it has ${show(odd)}. --no-header stores it as a row.`,
    );
  return header;
}

function isHeaderLike(row: CsvRow, leastFilled: number): boolean {
  const names = row.cells.filter((cell) => cell !== null);
  const isData = names.some((name) => DATA.test(name)) || names.every((name) => /^\d+$/.test(name));
  return names.length >= leastFilled && !isData;
}

function filled({ cells }: CsvRow): number {
  return cells.filter((cell) => cell !== null).length;
}

function usedWidth({ cells }: CsvRow): number {
  return cells.findLastIndex((cell) => cell !== null) + 1;
}

/** A row of `\N` is not blank: it is how a row of NULLs is written. */
function isBlank(row: CsvRow): boolean {
  return row.cells[0] === null && usedWidth(row) === 0 && !row.source.includes('\\N');
}
