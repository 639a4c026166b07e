import type { Database, TableInfo } from '@coppice/core';
import { quoteIdentifier, quoteLiteral } from '@coppice/sql';
import { wholeTable } from '../results/result-set';
import type { Sink } from '../terminal/sink';

const ROWS_PER_INSERT = 500;
const ESCAPES: Readonly<Record<string, string>> = {
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};

/** Control characters are escaped, so that neither a terminal nor a change of line ends meets one. */
function escaped(text: string): string {
  const bytesOf = (character: string): string =>
    Buffer.from(character).toString('hex').replace(/../g, '\\x$&');
  return text.replace(/[\\\p{Cc}]/gu, (character) => ESCAPES[character] ?? bytesOf(character));
}

export function literal(text: string | null): string {
  if (text === null) return 'NULL';
  return /\p{Cc}/u.test(text) ? `E${quoteLiteral(escaped(text))}` : quoteLiteral(text);
}

/** Writes a table's rows as INSERT statements, which any client can run, or as a COPY block. */
export function writeRows(db: Database, table: TableInfo, sink: Sink, usesCopy: boolean): void {
  const { rows } = wholeTable(db, db.table(table.name), ({ settings }, type, value) =>
    type.format(value, settings),
  );
  const name = quoteIdentifier(table.name);
  const target = `${name} (${table.columns.map((column) => quoteIdentifier(column.name)).join(', ')})`;
  if (table.columns.length === 0) {
    sink.write(`INSERT INTO ${name} DEFAULT VALUES;\n`.repeat(db.table(table.name).count()));
  } else if (usesCopy) {
    sink.write(`\nCOPY ${target} FROM stdin;\n`);
    for (const row of rows)
      sink.write(`${row.map((text) => (text === null ? '\\N' : escaped(text))).join('\t')}\n`);
    sink.write('\\.\n');
  } else {
    const overriding = table.columns.some(({ identity }) => identity === 'always')
      ? ' OVERRIDING SYSTEM VALUE'
      : '';
    let count = 0;
    for (const row of rows) {
      if (count % ROWS_PER_INSERT > 0) sink.write(',');
      else sink.write(`${count > 0 ? ';' : ''}\nINSERT INTO ${target}${overriding} VALUES`);
      sink.write(`\n    (${row.map(literal).join(', ')})`);
      count++;
    }
    if (count > 0) sink.write(';\n');
  }
}
