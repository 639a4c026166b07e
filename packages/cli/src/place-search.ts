import { baseOf, show, type ColumnInfo, type Query, type Table } from '@coppice/core';
import { Option, type Command } from 'commander';
import { withDatabaseFlags, type DatabaseFlags } from './database';
import { FORMATS, type Format } from './results/formats';
import type { ResultSet } from './results/result-set';
import { Failure } from './terminal/errors';
import { note, print } from './terminal/output';
import { Sink } from './terminal/sink';
import { oneLine } from './terminal/style';

/** The flags of the commands that search by place. */
export interface SearchFlags extends DatabaseFlags {
  readonly column?: string;
  readonly limit?: number;
  readonly format: Format;
  readonly raw?: boolean;
  readonly explain?: boolean;
}

/** Adds those flags, and keeps an argument such as `-74,40.7` from being taken for one. */
export function withSearchFlags(command: Command): Command {
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args) => parseOptions(args.map((arg) => arg.replace(/^(?=-[\d.])/, ' ')));
  return withDatabaseFlags(command)
    .option('--column <name>', 'the column to search; by default, the first that holds places')
    .addOption(
      new Option('--format <format>', 'how to print rows')
        .choices(Object.keys(FORMATS))
        .default('table'),
    )
    .option('--raw', 'in CSV, write even text that a spreadsheet would run as a formula as it is')
    .option('--explain', "also print the plan, and its time beside a full scan's");
}

/** Reads numbers that are separated by commas or spaces. `shape` names them, as in `LNG,LAT`. */
export function parseCoordinates(
  args: readonly string[],
  shape: string,
  example: string,
): number[] {
  const text = args.map((arg) => arg.trim()).join(' ');
  const numbers =
    text
      .replaceAll('−', '-')
      .match(/[^\s,;()[\]]+/g)
      ?.map(Number) ?? [];
  if (numbers.length === shape.split(',').length && numbers.every(Number.isFinite)) return numbers;
  throw new Failure(
    `expected ${shape}, not ${show(text)}`,
    `Write it with decimal points, as in ${example}.`,
  );
}

/** The column to search: a `lnglat` if there is one, otherwise a `point`. */
export function placeColumn({ info }: Table, name: string | undefined): ColumnInfo {
  const candidates = ['lnglat', 'point'].flatMap((type) =>
    info.columns.filter((one) => baseOf(one.type).name === type),
  );
  const column = candidates.find((one) => one.name === (name ?? one.name));
  if (column) return column;
  throw new Failure(
    `table "${info.name}" has no lnglat or point column${name === undefined ? '' : ` "${name}"`}`,
    candidates.length > 0
      ? `Its places are in ${candidates.map((one) => one.name).join(', ')}.`
      : 'Import it again with --lnglat LNG,LAT to name the columns that hold its coordinates.',
  );
}

export function printRows(result: ResultSet, flags: SearchFlags): number {
  return Sink.using(undefined, flags.raw ?? false, (sink) =>
    FORMATS[flags.format](result, sink, flags),
  );
}

/** Prints a query's plan and time. Beside machine-readable rows they are messages. */
export function printTimings(query: Query, flags: SearchFlags): void {
  const say = flags.format === 'table' ? print : note;
  const [planned, scanned] = [query, query.using(null)].map(medianMilliseconds);
  const { text, index } = query.explain();
  say('');
  for (const line of text.split('\n')) say(oneLine(line));
  const ratio =
    index === undefined
      ? ''
      : `, ${(scanned / planned).toFixed(scanned < 10 * planned ? 1 : 0)} times as long`;
  say(`Time: ${planned.toFixed(3)} ms. A full scan: ${scanned.toFixed(3)} ms${ratio}.`);
}

/** Both sides are run once first, so that neither is charged for the disk. */
function medianMilliseconds(query: Query): number {
  query.all();
  const times: number[] = [];
  for (const end = performance.now() + 100; times.length < 3 || performance.now() < end;) {
    const start = performance.now();
    query.all();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[times.length >> 1];
}

export function isOnEarth({ type }: ColumnInfo): boolean {
  return baseOf(type).name === 'lnglat';
}
