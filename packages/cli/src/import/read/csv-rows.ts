import Papa from 'papaparse';
import { Failure } from '../../terminal/errors';
import type { FileRecord } from './records';

/** How a delimited file is written. */
export interface Dialect {
  readonly delimiter: string;
  /** Whether its lines end in CR or CRLF, so that a CR alone ends one, outside quotes. */
  readonly hasReturns: boolean;
  /** Whether it quotes cells that need no quotes, so that `""` is a blank like any other. */
  readonly quotesAll: boolean;
  /** False if a quotation mark is a character like any other. */
  readonly hasQuotes: boolean;
  /** If given, no cell is tidied, and these are the unquoted cells that are NULL. */
  readonly exactNulls?: ReadonlySet<string>;
}

export interface CsvRow extends FileRecord {
  readonly cells: (string | null)[];
  readonly source: string;
}

const LONGEST_ROW = 1 << 27;
const QUOTE = 0x22;
const NEWLINE = 0x0a;

/** Cuts text into rows, blank ones too. A quoted cell keeps every character. */
export class CsvRows {
  private readonly parser: Papa.Parser;
  /** A quoted cell with the spaces before it, or else a line end that is not a plain LF. */
  private readonly irregular: RegExp;
  private readonly lineEnd: RegExp;
  private untidy: string[] | undefined;
  private line = 1;

  constructor(
    private readonly dialect: Dialect,
    private readonly take: (row: CsvRow) => void,
  ) {
    const { delimiter } = dialect;
    this.parser = new Papa.Parser({ delimiter, newline: '\n', fastMode: false });
    const escaped = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const padding = delimiter === ' ' || dialect.exactNulls ? '' : ' *';
    const quoted = `(?<=^|[\\n\\r${escaped}])${padding}("[^"]*(?:""[^"]*)*(?:"|$))`;
    const returns = dialect.hasReturns ? '\\r+\\n|\\r' : '\\r+\\n';
    this.irregular = new RegExp(`${quoted}|${returns}`, 'g');
    this.lineEnd = new RegExp(`${returns}|\\n`, 'g');
  }

  read(chunks: Iterable<string>): void {
    let unread = '';
    let awaited = 0;
    for (const chunk of chunks) {
      unread += chunk;
      // A row that outlasts its chunk is tried again only at twice the length, to stay linear.
      if (unread.length < awaited) continue;
      const lastReturn = this.dialect.hasReturns ? unread.lastIndexOf('\r', unread.length - 2) : -1;
      const cut = Math.max(unread.lastIndexOf('\n'), lastReturn) + 1;
      unread = this.readLines(unread.slice(0, cut), false) + unread.slice(cut);
      awaited = unread.length * 2;
      if (unread.length > LONGEST_ROW) {
        throw new Failure(`the row on line ${this.line} never ends`, 'Close its quotation mark.');
      }
    }
    // DOS programs end a file with Ctrl-Z.
    if (unread.endsWith('\x1a') && !this.dialect.exactNulls) unread = unread.slice(0, -1);
    if (unread !== '') this.readLines(`${unread}\n`, true);
  }

  /** Reads whole lines, and returns those of a row whose quote is still open. */
  private readLines(lines: string, isLast: boolean): string {
    if (!this.dialect.hasQuotes) {
      for (const line of lines.split(this.lineEnd).slice(0, -1)) this.readUnquoted(line);
      return '';
    }
    for (let text = lines; text !== '';) {
      text = this.regular(text);
      const { data, errors } = this.parser.parse(text, 0, true) as Papa.ParseResult<string[]>;
      let at = 0;
      for (const cells of data.slice(0, errors[0]?.row)) at = this.readRow(text, at, cells);
      if (at === text.length || (errors.length === 0 && !isLast)) return text.slice(at);
      this.lineEnd.lastIndex = at;
      const end = this.lineEnd.exec(text) as RegExpExecArray;
      // Tab-separated files often give quotation marks no meaning.
      const isExcused = this.dialect.delimiter === '\t' && !this.dialect.exactNulls;
      const fault = isExcused ? undefined : 'a quotation mark is not closed, or not doubled';
      this.readUnquoted(text.slice(at, end.index), fault);
      text = text.slice(end.index + end[0].length);
    }
    return '';
  }

  /** The parser knows one line end, and no spaces before a quote. */
  private regular(text: string): string {
    if (!text.includes('"')) return text.includes('\r') ? text.replace(this.lineEnd, '\n') : text;
    if (!text.includes('\r') && !text.includes(`${this.dialect.delimiter} "`)) return text;
    return text.replace(this.irregular, (_, quoted?: string) => quoted ?? '\n');
  }

  /** The parser does not say which cells were quoted, so this follows them through the text. */
  private readRow(text: string, start: number, cells: (string | null)[]): number {
    const { line } = this;
    const delimiter = this.dialect.delimiter.charCodeAt(0);
    let at = start;
    for (let field = 0; field < cells.length; field++, at++) {
      const cell = cells[field] as string;
      if (text.charCodeAt(at) !== QUOTE) {
        at += cell.length;
        cells[field] = this.unquoted(cell, field);
        continue;
      }
      at += cell.length + occurrences(cell, '"') + 2;
      while (text.charCodeAt(at) !== delimiter && text.charCodeAt(at) !== NEWLINE) at++;
      this.line += cell.includes('\r')
        ? cell.split(this.lineEnd).length - 1
        : occurrences(cell, '\n');
      if (this.dialect.quotesAll && cell === '') {
        cells[field] = null;
        (this.untidy ??= [])[field] = cell;
      }
    }
    this.line++;
    this.give(line, cells, text.slice(start, at - 1));
    return at;
  }

  private readUnquoted(source: string, fault?: string): void {
    const written = source.split(this.dialect.delimiter);
    const cells = written.map((cell, field) => this.unquoted(cell, field));
    this.give(this.line++, cells, source, fault);
  }

  private give(line: number, cells: (string | null)[], source: string, fault?: string): void {
    const { untidy } = this;
    this.untidy = undefined;
    this.take({ line, cells, untidy, source, fault });
  }

  private unquoted(written: string, field: number): string | null {
    const { exactNulls } = this.dialect;
    if (exactNulls) return exactNulls.has(written) ? null : written;
    if (written === '') return null;
    const cell = tidy(written);
    if (cell !== written) (this.untidy ??= [])[field] = written;
    return cell;
  }
}

function tidy(cell: string): string | null {
  const text = cell.trim();
  if (text === '' || text === '\\N') return null;
  // This is how programs make a spreadsheet keep leading zeros.
  return text[0] === '=' && /^="[^"]*"$/.test(text) ? text.slice(2, -1) : text;
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
