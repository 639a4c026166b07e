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
    'coppice within places.db places 10.5,59.8,11,60',
    'coppice within places.db places -75,40,-73,41 --format geojson',
  )
    .argument('<db>', 'the database')
    .argument('<table>', 'the table')
    .argument('<west,south,east,north...>', 'the edges of the window')
    .option('-n, --limit <n>', 'list at most this many rows', wholeNumber);
  withSearchFlags(command).action(run);
}

async function run(path: string, name: string, edges: string[], flags: SearchFlags): Promise<void> {
  const [west, south, east, north] = parseCoordinates(
    edges,
    'WEST,SOUTH,EAST,NORTH',
    '10.5,59.8,11,60',
  );
  await usingDatabase(path, flags, { readOnly: true }, (db) => {
    const table = tableNamed(db, name);
    const column = searchedColumn(table, flags.column);
    const flat = column.holdsShapes
      ? `POLYGON((${west} ${south},${east} ${south},${east} ${north},${west} ${north},${west} ${south}))`
      : { minX: west, minY: south, maxX: east, maxY: north };
    const window = column.isOnEarth ? { west, south, east, north } : flat;
    const query = table.where(column.name, column.holdsShapes ? '?#' : '<@', window);
    printMatches(db, table, query, flags);
  });
}
