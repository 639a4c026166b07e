import { type ColumnInfo, type Database, type Query, type Table } from '@coppice/core';
import { baseOf, show } from '@coppice/core/authoring';
import { Option, type Command } from 'commander';
import { withDatabaseFlags, type DatabaseFlags } from './database';
import { Origin, originOf } from './feature-origins';
import { FORMATS, type Format } from './results/formats';
import type { TextRow } from './results/grid';
import { isShape, textRow, type ResultSet } from './results/result-set';
import { isInDegrees, shapesIn } from './shape-columns';
import { Failure } from './terminal/errors';
import { note, print } from './terminal/output';
import { Sink } from './terminal/sink';
import { counted, oneLine } from './terminal/style';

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
    .option(
      '--column <name>',
      'the column to search; by default, the first that holds places or shapes',
    )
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

/** The column to search, and how its coordinates are meant. */
export interface SearchedColumn {
  readonly name: string;
  readonly holdsShapes: boolean;
  /** Whether they are longitudes and latitudes. For shapes, the first one tells. */
  readonly isOnEarth: boolean;
}

/** The column of this name; by default a `lnglat`, a `geometry` or a `point`, in that order. */
export function searchedColumn(
  table: Table,
  name: string | undefined,
  wanted: 'places' | 'shapes' = 'places',
): SearchedColumn {
  const { info } = table;
  const ofType = (type: string): ColumnInfo[] =>
    wanted === 'places' ? info.columns.filter((one) => baseOf(one.type).name === type) : [];
  const shapes = info.columns.filter(isShape);
  const imported = shapes.filter((one) => originOf(one) === Origin.geometry);
  const candidates = [
    ...new Set([...imported, ...ofType('lnglat'), ...shapes, ...ofType('point')]),
  ];
  const column = candidates.find((one) => one.name === (name ?? one.name));
  if (column) {
    const holdsShapes = isShape(column);
    const [first] = holdsShapes ? shapesIn(table, column.name) : [];
    const isOnEarth = first ? isInDegrees(first) : baseOf(column.type).name !== 'point';
    return { name: column.name, holdsShapes, isOnEarth };
  }
  const types = wanted === 'places' ? 'lnglat or point' : 'geometry';
  const remedy =
    wanted === 'places'
      ? 'Import it again with --lnglat LNG,LAT to name the columns that hold its coordinates.'
      : 'Import GeoJSON or WKT that has shapes. To search places, use near or within.';
  throw new Failure(
    `table "${info.name}" has no ${types} column${name === undefined ? '' : ` "${name}"`}`,
    candidates.length > 0
      ? `Its ${wanted} are in ${candidates.map((one) => one.name).join(', ')}.`
      : remedy,
  );
}

/** Prints the rows of a query in the table's order, and how many there are. */
export function printMatches(db: Database, table: Table, query: Query, flags: SearchFlags): void {
  const { columns } = table.info;
  const ids = query.ids().sort((a, b) => a - b);
  function* rows(): Generator<TextRow> {
    for (const id of ids.slice(0, flags.limit))
      yield textRow(db, columns, table.relation.get(id) ?? []);
  }
  const shown = printRows({ columns, rows: rows() }, flags);
  const total = counted(ids.length, 'row');
  if (flags.format === 'table')
    print(shown < ids.length ? `(the first ${shown} of ${total})` : `(${total})`);
  else if (shown < ids.length) note(`These are the first ${shown} of ${total}.`);
  if (flags.explain) printTimings(query, flags);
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
