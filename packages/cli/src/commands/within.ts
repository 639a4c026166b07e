import type { Command } from 'commander';
import { usingDatabase } from '../database';
import { withExamples } from '../examples';
import {
  isOnEarth,
  parseCoordinates,
  placeColumn,
  printRows,
  printTimings,
  withSearchFlags,
  type SearchFlags,
} from '../place-search';
import type { TextRow } from '../results/grid';
import { tableNamed, textRow } from '../results/result-set';
import { note, print } from '../terminal/output';
import { counted } from '../terminal/style';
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
    const { columns } = table.info;
    const column = placeColumn(table, flags.column);
    const window = isOnEarth(column)
      ? { west, south, east, north }
      : { minX: west, minY: south, maxX: east, maxY: north };
    const query = table.where(column.name, '<@', window);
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
  });
}
