import { isCoppiceError, SqlState, text } from '@coppice/core';
import type { ScriptStatement } from '@coppice/sql';
import stringWidth from 'string-width';
import { FORMATS } from '../results/formats';
import { safeJson } from '../results/json-text';
import { gridLines, type TextRow } from '../results/grid';
import { gridColumns, type ResultColumn } from '../results/result-set';
import { describeError } from '../terminal/errors';
import { note, print, STDERR, writeMessage } from '../terminal/output';
import { Sink } from '../terminal/sink';
import { counted, oneLine, paint } from '../terminal/style';

/** What a statement or a backslash command gave. */
export interface Answer {
  readonly command: string;
  /** What to say of a statement that is not a plain query, such as `INSERT 0 3`. */
  readonly tag?: string;
  readonly table?: { readonly columns: readonly ResultColumn[]; readonly rows: readonly TextRow[] };
  readonly title?: string;
  /** Lines that go below the table, in place of its row count. */
  readonly footer?: readonly string[];
}

export interface Style {
  readonly format: 'table' | 'csv' | 'json';
  readonly raw?: boolean;
  readonly quiet?: boolean;
  /** Whether each row is a block of lines, as after `\x`. */
  expanded: boolean;
}

const SHOWN_AROUND = 60;

/** A table of texts, as backslash commands give. */
export function listing(
  title: string,
  names: readonly string[],
  rows: readonly TextRow[],
  footer?: readonly string[],
): Answer {
  return {
    command: 'SELECT',
    title,
    footer,
    table: { columns: names.map((name) => ({ name, type: text })), rows },
  };
}

export function reportAnswer(answer: Answer, style: Style): void {
  const { command, tag, table } = answer;
  if (style.format === 'json') {
    const columns = table?.columns.map(({ name }) => name) ?? [];
    print(safeJson({ command, columns, rows: table?.rows ?? [] }));
    return;
  }
  Sink.using(undefined, style.raw ?? false, (sink) => {
    if (table && style.format === 'csv') FORMATS.csv(table, sink, style);
    else if (table) for (const line of tableLines(answer, table, style)) sink.write(`${line}\n`);
    if (tag && !style.quiet && style.format === 'table') sink.write(`${tag}\n`);
  });
}

function tableLines(
  { title, footer }: Answer,
  { columns, rows }: NonNullable<Answer['table']>,
  style: Style,
): string[] {
  const blocks = (): string[] =>
    rows.flatMap((row, number) => {
      const pairs = columns.map(({ name }, at) => [name, row[at]]);
      const lines = gridLines([{ name: '' }, { name: '' }], pairs).slice(2);
      return [`-[ RECORD ${number + 1} ]-`, ...lines.map((line) => line.slice(1))];
    });
  const body = style.expanded ? blocks() : gridLines(gridColumns(columns), rows);
  const below = footer?.map(oneLine) ?? [`(${counted(rows.length, 'row').replaceAll(',', '')})`];
  return [...(title ? [oneLine(title)] : []), ...body, ...below, ''];
}

/** `source` names the script, and is `undefined` for what was typed. */
export function reportError(
  error: unknown,
  statement: ScriptStatement,
  source: string | undefined,
  style: Style,
): void {
  if (style.format === 'json') {
    const code = isCoppiceError(error) ? error.code : SqlState.internalError;
    print(
      safeJson({
        error: { code, message: error instanceof Error ? error.message : String(error) },
      }),
    );
    return;
  }
  const [headline, ...rest] = describeError(error).split(/(?<=\n)/);
  const position = isCoppiceError(error) ? error.position : undefined;
  writeMessage(
    source === undefined ? headline : `${oneLine(source)}:${statement.line}: ${headline}`,
  );
  if (position !== undefined)
    caretLines(statement.text, position, source === undefined ? 1 : statement.line).forEach(note);
  writeMessage(rest.join(''));
}

/** The line that holds the character at `position`, and a caret under that character. */
function caretLines(statement: string, position: number, firstLine: number): string[] {
  const characters = [...statement];
  const linesBefore = characters
    .slice(0, position - 1)
    .join('')
    .split('\n');
  const before = linesBefore[linesBefore.length - 1];
  const [after] = characters
    .slice(position - 1)
    .join('')
    .split(/\r?\n/);
  const shown = (part: string): string => oneLine(part.replaceAll('\t', ' '));
  const lead = `LINE ${firstLine + linesBefore.length - 1}: ${before.length > SHOWN_AROUND ? '…' : ''}${shown(before.slice(-SHOWN_AROUND))}`;
  return [
    `${lead}${shown(after.slice(0, SHOWN_AROUND / 2))}${after.length > SHOWN_AROUND / 2 ? '…' : ''}`,
    `${' '.repeat(stringWidth(lead))}${paint('red', '^', STDERR)}`,
  ];
}
