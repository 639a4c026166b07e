import stringWidth from 'string-width';
import { oneLine } from '../terminal/style';

export interface GridColumn {
  readonly name: string;
  readonly isNumeric?: boolean;
}

export type TextRow = readonly (string | null)[];

/** A wider cell runs past its column, so that one long value does not pad every row. */
const WIDEST = 120;

/** The lines of an aligned table, as psql draws one. A cell with line breaks takes several. */
export function gridLines(columns: readonly GridColumn[], rows: readonly TextRow[]): string[] {
  const cells = rows.map((row) => row.map((cell) => (cell ?? '').split('\n').map(oneLine)));
  const names = columns.map(({ name }) => oneLine(name));
  const widths = names.map(widthOf);
  for (const row of cells) {
    row.forEach((lines, at) => {
      for (const line of lines) widths[at] = Math.max(widths[at], Math.min(WIDEST, widthOf(line)));
    });
  }
  const pad = (text: string, at: number, shareBefore: number): string => {
    const room = Math.max(0, widths[at] - widthOf(text));
    const before = Math.floor(room * shareBefore);
    return ` ${' '.repeat(before)}${text}${' '.repeat(room - before)}`;
  };
  const linesOf = (row: string[][]): string[] =>
    Array.from({ length: Math.max(0, ...row.map(({ length }) => length)) }, (_, line) =>
      row
        .map(
          (lines, at) =>
            pad(lines[line] ?? '', at, columns[at].isNumeric ? 1 : 0) +
            (line + 1 < lines.length ? '+' : ' '),
        )
        .join('|')
        .trimEnd(),
    );
  return [
    names
      .map((name, at) => pad(name, at, 0.5))
      .join(' |')
      .trimEnd(),
    widths.map((width) => '-'.repeat(width + 2)).join('+'),
    ...cells.flatMap(linesOf),
  ];
}

function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : stringWidth(text);
}
