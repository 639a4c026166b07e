import { warn } from '../../terminal/output';
import { counted } from '../../terminal/style';
import type { CsvRow, Dialect } from './csv-rows';

const TOTAL = /^(grand |sub)?(totals?|sum|summe|gesamt):?$/i;

/** Watches a file's rows for signs that one is dropped, joined to another, or no row at all. */
export class Oddities {
  private blanks = 0;
  private firstBlank = 0;
  private firstJoined: number | undefined;
  private firstOfNulls: number | undefined;
  private last: CsvRow | undefined;

  constructor(
    private readonly dialect: Dialect,
    private readonly width: number,
  ) {}

  /** Takes a row that is left out. If it is as wide as the table, it may be a row of NULLs. */
  addBlank({ cells, line }: CsvRow): void {
    if (cells.length === this.width && this.blanks++ === 0) this.firstBlank = line;
  }

  add(row: CsvRow): void {
    const { delimiter, exactNulls } = this.dialect;
    const { cells, line, source } = (this.last = row);
    if (exactNulls) {
      if (source.startsWith('\\N') && cells.every((cell) => cell === '\\N'))
        this.firstOfNulls ??= line;
    } else if (delimiter === '\t' && this.width > 1 && source.includes('\n')) {
      const isRow = (text: string): boolean => text.split(delimiter).length === this.width;
      if (source.split('\n').every(isRow)) this.firstJoined ??= line;
    }
  }

  announce(): void {
    const { blanks, firstJoined, firstOfNulls, last } = this;
    if (blanks > 0)
      warn(
        `left out ${counted(blanks, 'blank row')} (first on line ${this.firstBlank}). --no-guess stores a blank row as NULLs.`,
      );
    if (firstJoined)
      warn(
        `a quotation mark joins line ${firstJoined} to the next, though each is as wide as a row. --no-quotes keeps them apart.`,
      );
    if (firstOfNulls)
      warn(
        `line ${firstOfNulls} is stored as the text \\N. If it is a row of NULLs, add --null '\\N'.`,
      );
    if (last && TOTAL.test(last.cells.find((cell) => cell !== null) ?? ''))
      warn(`line ${last.line} looks like a row of totals. --skip ${last.line} leaves it out.`);
  }
}
