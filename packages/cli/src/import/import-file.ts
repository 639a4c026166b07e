import { nullable, type Database, type Table } from '@coppice/core';
import { Failure } from '../terminal/errors';
import { Progress } from '../terminal/progress';
import { BadRows } from './bad-rows';
import { requireNamed } from './column-flags';
import { Conflicts, type Exclusion } from './conflicts';
import { profileFields } from './infer/profile';
import { loadRows } from './load';
import { freeName, plainName } from './names';
import { planColumns, type PlanFlags } from './plan';
import type { Input } from './read/input';
import { readerFor, type ReadFlags } from './read/reader';
import type { Cell } from './read/records';

export interface ImportFlags extends ReadFlags, PlanFlags {
  readonly append?: boolean;
  readonly replace?: boolean;
  readonly exclude?: readonly string[];
  readonly index?: readonly string[];
  readonly using?: string;
  readonly rejects?: string;
}

export interface ImportResult {
  readonly table: Table;
  readonly stored: number;
  readonly rejected: number;
}

/** Reads the input twice, for its types and for its rows. Call it in a transaction. */
export function importFile(
  db: Database,
  name: string,
  input: Input,
  flags: ImportFlags,
): ImportResult {
  const existing = prepareTarget(db, name, flags);
  const reader = readerFor(input, flags);
  // Without guessing, a CSV reader sees to them itself: in quotes they are text.
  const nulls = new Set<Cell>(flags.guess === false && reader.delimiter ? [] : flags.null);
  const isNull = (cell: Cell): boolean => nulls.size > 0 && nulls.has(cell);
  const progress = new Progress(input.size);
  const badRows = new BadRows(flags.rejects, reader.heading, () => progress.clear());
  input.onProgress = (bytes) => progress.update(bytes);
  try {
    const profiles = progress.during('Reading', () => profileFields(reader, isNull, flags));
    const plan = planColumns({
      db,
      table: name,
      existing: existing?.info,
      reader,
      profiles,
      flags,
    });
    const columns = [...plan.read, ...plan.made];
    const table =
      existing ??
      db.createTable(
        name,
        columns.map(({ name, type, modifier }) => [name, nullable(type, { modifier })] as const),
      );
    const indexed = (flags.index ?? []).map((list) =>
      columnsIn(table, list, '--index').map((one) => one.name),
    );
    const exclusions = (flags.exclude ?? []).map((list) => addExclusion(table, list));

    const conflicts = new Conflicts(db, table, exclusions);
    const stored = progress.during('Storing', () =>
      loadRows({ table, reader, plan, badRows, conflicts, isNull }),
    );
    badRows.finish();
    progress.during('Indexing', () => {
      progress.update(input.size);
      for (const { name: column, type } of existing ? [] : columns) {
        const isMadeRange =
          type.kind === 'range' && !exclusions.flat().some(([one]) => one === column);
        if (type.name === 'lnglat' || isMadeRange) addIndex(db, table, [column], flags.using);
      }
      for (const on of indexed) addIndex(db, table, on, flags.using);
      table.analyze();
    });
    return { table, stored, rejected: badRows.count };
  } finally {
    badRows.abandon();
  }
}

/** The table to add to, if there is one. Rows that are there are never touched unasked. */
function prepareTarget(db: Database, name: string, flags: ImportFlags): Table | undefined {
  if (flags.replace) db.dropTable(name, { ifExists: true });
  const table = db.findTable(name);
  if (!table || flags.append || table.first() === undefined) return table;
  throw new Failure(
    `table "${name}" already has rows`,
    'Add --append to add to them, --replace to start again, or --table NAME for another table.',
  );
}

function columnsIn(table: Table, list: string, option: string): Table['info']['columns'] {
  return list.split(',').map((name) => requireNamed(table.info.columns, name.trim(), option));
}

/** Ranges and shapes clash by overlapping, and anything else by being equal. */
function addExclusion(table: Table, list: string): Exclusion {
  const exclusion = columnsIn(table, list, '--exclude').map(
    ({ name, type }) =>
      [
        name,
        /range$/.test(type.kind) || /^(box|circle|polygon)$/.test(type.name) ? '&&' : '=',
      ] as const,
  );
  table.addConstraints({
    exclude: [{ using: 'gist', on: exclusion.map(([column, operator]) => ({ column, operator })) }],
  });
  return exclusion;
}

/** Points get a quad-tree, ranges and shapes a GiST, and the rest a B-tree. */
function addIndex(
  db: Database,
  table: Table,
  on: readonly string[],
  spatialMethod: string | undefined,
): void {
  const types = table.info.columns.filter(({ name }) => on.includes(name)).map(({ type }) => type);
  const isSpatial = types.some((type) => !type.compare || /range$/.test(type.kind));
  const isPoint = types.length === 1 && /^(lnglat|point)$/.test(types[0].name);
  const using = isSpatial ? (spatialMethod ?? (isPoint ? 'spgist' : 'gist')) : 'btree';
  const keysOf = (keys: readonly { expression: object }[]): string =>
    keys.map(({ expression }) => ('name' in expression ? expression.name : '')).join();
  if (table.info.indexes.some(({ method, keys }) => method === using && keysOf(keys) === on.join()))
    return;
  const isTaken = (name: string): boolean =>
    db.findTable(name) !== undefined || db.indexes().some((one) => one.name === name);
  table.createIndex(freeName(plainName(`${table.name}_${on.join('_')}_idx`), isTaken), {
    on,
    using,
  });
}
