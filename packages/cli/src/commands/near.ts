import { float8 } from '@coppice/core';
import { InvalidArgumentError, type Command } from 'commander';
import { usingDatabase } from '../database';
import { withExamples } from '../examples';
import { freeName } from '../import/names';
import {
  parseCoordinates,
  printRows,
  printTimings,
  searchedColumn,
  withSearchFlags,
  type SearchFlags,
} from '../place-search';
import { tableNamed, textRow } from '../results/result-set';
import { wholeNumber } from '../whole-number';

export function define(command: Command): void {
  withExamples(
    command,
    'coppice near places.db places 10.75,59.91',
    'coppice near places.db places -74,40.7 --limit 3 --format csv',
  )
    .argument('<db>', 'the database')
    .argument('<table>', 'the table')
    .argument('<lng,lat...>', 'the place: its longitude, then its latitude')
    .option('-n, --limit <n>', 'how many rows to list', wholeNumber, 10)
    .option('--radius <km>', 'list none that is farther away than this', distance);
  withSearchFlags(command).action(run);
}

async function run(
  path: string,
  name: string,
  place: string[],
  flags: SearchFlags & { limit: number; radius?: number },
): Promise<void> {
  const [x, y] = parseCoordinates(place, 'LNG,LAT', '10.75,59.91');
  await usingDatabase(path, flags, { readOnly: true }, (db) => {
    const table = tableNamed(db, name);
    const { columns } = table.info;
    const column = searchedColumn(table, flags.column);
    const inKilometres = column.isOnEarth;
    const center = inKilometres ? { lng: x, lat: y } : { x, y };
    const radius =
      flags.radius === undefined ? undefined : flags.radius * (inKilometres ? 1000 : 1);
    // Shapes in the plane have no test against a circle, so those too far away are dropped below.
    const candidates =
      radius === undefined || (column.holdsShapes && !inKilometres)
        ? table
        : table.where(column.name, column.holdsShapes ? '?#' : '<@', { center, radius });
    const query = candidates.nearest(column.name, center).limit(flags.limit);

    const rows = query.entries().flatMap(({ id, distance: found }) => {
      if (typeof found !== 'number') return [];
      if (column.holdsShapes && found > (radius ?? Infinity)) return [];
      const shown = inKilometres ? (found / 1000).toFixed(3) : float8.format(found);
      return [[...textRow(db, columns, table.relation.get(id) ?? []), shown]];
    });
    const heading = freeName(inKilometres ? 'distance_km' : 'distance', (one) =>
      columns.some((taken) => taken.name === one),
    );
    printRows({ columns: [...columns, { name: heading, type: float8 }], rows }, flags);
    if (flags.explain) printTimings(query, flags);
  });
}

function distance(value: string): number {
  if (value.trim() !== '' && Number(value) >= 0) return Number(value);
  throw new InvalidArgumentError('It must be a number from 0.');
}
