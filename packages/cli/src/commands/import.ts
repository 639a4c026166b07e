import { InvalidArgumentError, Option, type Command } from 'commander';
import {
  isEmpty,
  isMissing,
  takeBack,
  usingDatabase,
  withWriterFlags,
  type DatabaseFlags,
} from '../database';
import { withExamples } from '../examples';
import { importFile, type ImportFlags, type ImportResult } from '../import/import-file';
import { DATE_ORDERS } from '../import/infer/dates';
import { tableNameOf } from '../import/names';
import { Input } from '../import/read/input';
import { INPUT_FORMATS } from '../import/read/reader';
import { repeatable } from '../repeatable';
import { indexText, typeText } from '../results/describe';
import { Failure } from '../terminal/errors';
import { interruptible, unfinishedPaths } from '../terminal/interrupt';
import { note, print } from '../terminal/output';
import { requireOtherFile } from '../terminal/sink';
import { counted, oneLine } from '../terminal/style';
import { wholeNumber } from '../whole-number';

type Flags = ImportFlags & DatabaseFlags & { readonly table?: string };

/** Rows are written once and not read again, so a larger cache would only take memory. */
const CACHE_BYTES = 32 << 20;

export function define(command: Command): void {
  withExamples(
    command,
    'coppice import places.db places.csv',
    'gunzip -c stops.jsonl.gz | coppice import places.db - --table stops',
    "coppice import shop.db orders.csv --type postcode=text --type 'size=enum(small,large)'",
    'coppice import :memory: bookings.csv --range stay=arrival,departure --exclude room,stay',
  )
    .argument('<db>', 'the database; it is made if it does not exist')
    .argument('[file]', 'the file, gzipped or not; - for standard input', '-');
  withWriterFlags(command)
    .optionsGroup('The table:')
    .option('--table <name>', "the table; by default, the file's name")
    .addOption(new Option('--append', 'add to a table that has rows').conflicts('replace'))
    .option('--replace', 'replace the table if it exists')
    .option(
      '--type <column=type>',
      "set a column's type, such as text or enum(a,b) (repeatable)",
      repeatable,
    )
    .option(
      '--range <name=from,to>',
      'make a range; [from,to] includes its end (repeatable)',
      repeatable,
    )
    .option(
      '--exclude <columns>',
      'refuse rows that match or overlap in all of these (repeatable)',
      repeatable,
    )
    .option(
      '--lnglat <lng,lat>',
      'make a place from columns with unusual names (repeatable)',
      repeatable,
    )
    .option('--no-lnglat', 'make no place from latitude and longitude columns')
    .option('--index <columns>', 'also index these columns (repeatable)', repeatable)
    .addOption(
      new Option('--using <method>', 'how to index places and ranges').choices(['spgist', 'gist']),
    )
    .option('--keep-names', 'keep the case and punctuation of column names')
    .option('--rejects <file>', 'set bad rows aside in this file, and store the others')
    .optionsGroup('The file (found out unless given):')
    .option(
      '--no-guess',
      'guess nothing: cells are kept as written, and are text unless given a type',
    )
    .addOption(new Option('--format <format>', 'its format').choices(INPUT_FORMATS))
    .option('--encoding <name>', 'its encoding, such as windows-1251 or shift_jis')
    .option('--delimiter <character>', 'what separates its cells')
    .option('--no-quotes', 'a quotation mark is a character like any other')
    .option('--rows <member>', 'the member of a JSON object that lists the rows; . for the whole')
    .option('--header-line <n>', 'the line of its header', wholeNumber)
    .option('--no-header', 'it has no header: the columns are column1, column2…')
    .option('--skip <lines>', 'leave out the rows on these lines, as in 2,150', lineNumbers)
    .option('--fill', 'take the cells that a short row lacks as NULL')
    .option('--null <text>', 'a text that stands for NULL (repeatable)', repeatable)
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['point', 'comma']))
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2027').choices(DATE_ORDERS))
    .option('--years-from <year>', 'where years of two digits start; by default, 1970', year)
    .option(
      '--day-numbers <column>',
      "read a spreadsheet's day numbers as dates; COLUMN=1904 for that system (repeatable)",
      repeatable,
    )
    .option('--time-zone <zone>', 'the zone of times without one, which become timestamptz')
    .action(run);
}

function lineNumbers(list: string, earlier: readonly number[] = []): number[] {
  return [...earlier, ...list.split(',').map(wholeNumber)];
}

function year(text: string): number {
  if (/^[1-8]\d{3}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a year of four digits, such as 1930.');
}

async function run(path: string, file: string, flags: Flags): Promise<void> {
  if (/\.([ct]sv|(geo|nd)?jsonl?|gz)$/i.test(path))
    throw new Failure(
      `${path} is named like data, not like a database`,
      `The database comes first: coppice import my.db ${path}`,
    );
  if (file === '-' && process.stdin.isTTY)
    throw new Failure('there is no file to import', 'Name one, or pipe it in.');
  requireOtherFile('--rejects', flags.rejects, file, path);
  const name = flags.table ?? (file === '-' ? 'stdin' : tableNameOf(file));
  const input = await Input.open(file);
  const isNew = isMissing(path);
  // Ctrl-C cannot ask who else has written to a shared file, so it leaves that in place.
  const ownPaths = isNew && !flags.shared ? [path, `${path}-wal`, `${path}-lock`] : [];
  let isOurs = false;
  let summary: string[];
  try {
    const access = { create: true, cacheSize: CACHE_BYTES, timeZone: flags.timeZone };
    summary = await usingDatabase(path, flags, access, (db) => {
      isOurs = isNew && isEmpty(db);
      if (isOurs) for (const one of ownPaths) unfinishedPaths.add(one);
      const result = db.transaction(() => interruptible(() => importFile(db, name, input, flags)));
      return summarize(path, result, flags);
    });
  } catch (error) {
    if (isOurs) await takeBack(path, flags);
    throw error;
  } finally {
    for (const one of ownPaths) unfinishedPaths.delete(one);
    input.close();
  }
  for (const line of summary) print(oneLine(line));
}

function summarize(
  path: string,
  { table, stored, rejected }: ImportResult,
  flags: Flags,
): string[] {
  if (rejected > 0) note(oneLine(`Set ${counted(rejected, 'bad row')} aside in ${flags.rejects}.`));
  const { info } = table;
  const width = Math.max(...info.columns.map(({ name }) => name.length));
  return [
    `Stored ${counted(stored, 'row')} in table "${info.name}" of ${path}.`,
    'Columns:',
    ...info.columns.map((column) => `  ${column.name.padEnd(width)}  ${typeText(column)}`),
    info.indexes.length > 0 ? 'Indexes:' : 'Indexes: none',
    ...info.indexes.map((index) => `  ${index.name}  ${indexText(index, info)}`),
  ];
}
