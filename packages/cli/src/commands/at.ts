import type { Command } from 'commander';
import { usingDatabase } from '../database';
import { withExamples } from '../examples';
import {
  parseCoordinates,
  printMatches,
  searchedColumn,
  withSearchFlags,
  type SearchFlags,
} from '../place-search';
import { tableNamed } from '../results/result-set';
import { wholeNumber } from '../whole-number';

export function define(command: Command): void {
  withExamples(
    command,
    'coppice at world.db countries 10.75,59.91',
    'coppice at world.db countries -74,40.7 --format geojson',
  )
    .argument('<db>', 'the database')
    .argument('<table>', 'the table')
    .argument('<lng,lat...>', 'the place: its longitude, then its latitude')
    .option('-n, --limit <n>', 'list at most this many rows', wholeNumber);
  withSearchFlags(command).action(run);
}

async function run(path: string, name: string, place: string[], flags: SearchFlags): Promise<void> {
  const [x, y] = parseCoordinates(place, 'LNG,LAT', '10.75,59.91');
  await usingDatabase(path, flags, { readOnly: true }, (db) => {
    const table = tableNamed(db, name);
    const column = searchedColumn(table, flags.column, 'shapes');
    const operand = column.isOnEarth ? { lng: x, lat: y } : { x, y };
    printMatches(db, table, table.where(column.name, '@>', operand), flags);
  });
}
