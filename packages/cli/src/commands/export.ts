import type { Database } from '@coppice/core';
import { createSession, loadParser } from '@coppice/sql';
import { Option, type Command } from 'commander';
import { usingDatabase, withDatabaseFlags, type DatabaseFlags } from '../database';
import { withExamples } from '../examples';
import { FORMATS, type Format } from '../results/formats';
import { tableNamed, wholeTable, wholeText, type ResultSet } from '../results/result-set';
import { Failure } from '../terminal/errors';
import { note, warn } from '../terminal/output';
import { requireOtherFile, Sink } from '../terminal/sink';
import { counted, oneLine } from '../terminal/style';

interface Flags extends DatabaseFlags {
  readonly query?: string;
  readonly format?: Format;
  readonly out?: string;
  readonly raw?: boolean;
}

export function define(command: Command): void {
  withExamples(
    command,
    'coppice export places.db places > places.csv',
    'coppice export places.db places --out places.geojson',
    `coppice export places.db --query "SELECT * FROM places WHERE country = 'NO'" --format jsonl`,
  )
    .argument('<db>', 'the database')
    .argument('[table]', 'the table; it may be left out if there is only one')
    .option('-q, --query <sql>', 'export the rows of this query instead')
    .option('-o, --out <file>', 'write to this file, not to standard output')
    .addOption(
      new Option('--format <format>', "by default, as the file's name says, or csv").choices(
        Object.keys(FORMATS),
      ),
    )
    .option('--raw', 'write every value exactly, for importing again; not safe for a spreadsheet');
  withDatabaseFlags(command).action(run);
}

async function run(path: string, name: string | undefined, flags: Flags): Promise<void> {
  const { out, raw = false } = flags;
  requireOtherFile('--out', out, path);
  const extension = /\.(csv|tsv|geojson|jsonl?|ndjson)$/i.exec(out ?? '')?.[1].toLowerCase();
  const format = flags.format ?? ((extension?.replace('ndjson', 'jsonl') ?? 'csv') as Format);
  let altered = 0;
  const options = { raw, onAltered: () => void altered++ };
  const count = await usingDatabase(path, flags, { readOnly: true }, async (db) => {
    const result = await rowsToExport(db, name, flags.query);
    return Sink.using(out, raw, (sink) => FORMATS[format](result, sink, options));
  });
  if (altered > 0)
    warn(
      `${counted(altered, 'value')} would not import as before, being written for a spreadsheet. --raw writes each exactly.`,
    );
  if (out !== undefined) note(oneLine(`Wrote ${counted(count, 'row')} to ${out}.`));
}

async function rowsToExport(
  db: Database,
  name: string | undefined,
  flag: string | undefined,
): Promise<ResultSet> {
  if (name !== undefined && flag !== undefined)
    throw new Failure('give a table or --query, not both');
  const isQuery =
    name !== undefined && /^\s*(select|with|values|table)\s/i.test(name) && !db.findTable(name);
  const query = isQuery ? name : flag;
  if (query !== undefined) {
    await loadParser();
    const stream = createSession(db).stream(query);
    return {
      columns: stream.columns,
      rows: stream.texts((type, value) => wholeText(db, type, value)),
    };
  }
  const names = db.tables().map((table) => table.name);
  if (name === undefined && names.length !== 1)
    throw new Failure(
      'name a table, or give --query',
      `The tables are: ${names.join(', ') || 'none'}.`,
    );
  return wholeTable(db, tableNamed(db, name ?? names[0]));
}
