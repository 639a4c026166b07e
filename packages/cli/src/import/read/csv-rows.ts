import Papa from 'papaparse';
import { Failure } from '../../terminal/errors';
import type { FileRecord } from './records';

/** How a delimited file is written. */
export interface Dialect {
  readonly delimiter: string;
  /** Whether its lines end in CR or CRLF. Line breaks within its cells then become LF too. */
  readonly hasReturns: boolean;
  /** Whether it quotes cells that need no quotes, so that `""` is a blank like any other. */
  readonly quotesAll: boolean;
}

export interface CsvRow extends FileRecord {
  readonly cells: (string | null)[];
  readonly source: string;
}

const LONGEST_ROW = 1 << 27;
const QUOTE = 0x22;
const NEWLINE = 0x0a;

/** Cuts text into rows, blank ones too. Unquoted cells are trimmed, and NULL if empty or `\N`. */
export class CsvRows {
  private readonly parser: Papa.Parser;
  private readonly paddedQuote: RegExp;
  private line = 1;

  constructor(
    private readonly dialect: Dialect,
    private readonly take: (row: CsvRow) => void,
  ) {
    const { delimiter } = dialect;
    this.parser = new Papa.Parser({ delimiter, newline: '\n', fastMode: false });
    const escaped = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
    this.paddedQuote = new RegExp(`(?<=^|\\n|${escaped}) *((?:"[^"]*")+)`, 'g');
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
    if (unread.endsWith('\x1a')) unread = unread.slice(0, -1);
    if (unread !== '') this.readLines(`${unread}\n`, true);
  }

  /** Reads whole lines, and returns those of a row whose quote is still open. */
  private readLines(lines: string, isLast: boolean): string {
    let text = this.dialect.hasReturns ? lines.replace(/\r+\n|\r/g, '\n') : lines;
    if (this.dialect.delimiter !== ' ' && text.includes(`${this.dialect.delimiter} "`))
      text = text.replace(this.paddedQuote, '$1');
    while (text !== '') {
      const { data, errors } = this.parser.parse(text, 0, true) as Papa.ParseResult<string[]>;
      let at = 0;
      for (const cells of data.slice(0, errors[0]?.row)) at = this.readRow(text, at, cells);
      if (at === text.length || (errors.length === 0 && !isLast)) return text.slice(at);
      const end = text.indexOf('\n', at);
      this.readMisquoted(text.slice(at, end));
      text = text.slice(end + 1);
    }
    return '';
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
        cells[field] = unquoted(cell);
        continue;
      }
      at += cell.length + occurrences(cell, '"') + 2;
      while (text.charCodeAt(at) !== delimiter && text.charCodeAt(at) !== NEWLINE) at++;
      this.line += occurrences(cell, '\n');
      if (this.dialect.quotesAll && cell === '') cells[field] = null;
    }
    this.line++;
    this.take({ line, cells, source: text.slice(start, at - 1) });
    return at;
  }

  /** Tab-separated files often give quotation marks no meaning. */
  private readMisquoted(source: string): void {
    const { delimiter } = this.dialect;
    const fault = delimiter === '\t' ? undefined : 'a quotation mark is not closed, or not doubled';
    this.take({ line: this.line++, cells: source.split(delimiter).map(unquoted), source, fault });
  }
}

function unquoted(cell: string): string | null {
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
