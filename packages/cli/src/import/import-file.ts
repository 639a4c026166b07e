import { nullable, type Database, type Table, type Type } from '@coppice/core';
import { commentFor, Origin, originOf, propertyAt } from '../feature-origins';
import { isShape } from '../results/result-set';
import { shapesIn } from '../shape-columns';
import { Failure } from '../terminal/errors';
import { Progress } from '../terminal/progress';
import { BadRows } from './bad-rows';
import { requireNamed, splitTypeFlag } from './column-flags';
import { Conflicts, type Exclusion } from './conflicts';
import { profileFields, type FieldProfile } from './infer/profile';
import { loadRows } from './load';
import { freeName, MEMBER_PREFIX, PLACE_COLUMN, plainName, SHAPE_COLUMN } from './names';
import { planColumns, type PlanFlags } from './plan';
import type { ShapeColumn } from './read/features';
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
  const reader = readerFor(input, {
    ...flags,
    shapeColumn: shapeColumnOf(existing, flags),
    renamed: renamedMembers(existing),
  });
  // Without guessing, a CSV reader sees to them itself: in quotes they are text.
  const nulls = new Set<Cell>(flags.guess === false && reader.delimiter ? [] : flags.null);
  const isNull = (cell: Cell): boolean => nulls.size > 0 && nulls.has(cell);
  const progress = new Progress(input.size);
  const badRows = new BadRows(flags.rejects, reader.heading, () => progress.clear());
  input.onProgress = (bytes) => progress.update(bytes);
  try {
    const profile = (): FieldProfile[] =>
      progress.during('Reading', () => profileFields(reader, isNull, flags));
    let profiles = profile();
    while (reader.reconsider?.()) profiles = profile();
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
    for (const { name: column, field } of existing ? [] : plan.read) {
      const comment = commentFor(column, reader.origins?.[field]);
      if (comment) db.comment({ oid: table.info.oid, column }, comment);
    }
    const indexed = (flags.index ?? []).map((list) =>
      columnsIn(table, list, '--index').map((one) => one.name),
    );
    const exclusions = (flags.exclude ?? []).map((list) => addExclusion(table, list));

    const conflicts = new Conflicts(db, table, exclusions);
    const stored = progress.during('Storing', () =>
      loadRows({ table, reader, plan, badRows, conflicts, isNull }),
    );
    badRows.finish();
    for (const column of table.info.columns.filter(isShape)) checkSrids(table, column.name);
    progress.during('Indexing', () => {
      progress.update(input.size);
      for (const { name: column, type } of existing ? [] : columns) {
        const isMadeRange =
          type.kind === 'range' && !exclusions.flat().some(([one]) => one === column);
        const isPlace = type.name === 'lnglat' || isShape({ type });
        if (isPlace || isMadeRange) addIndex(db, table, [column], flags.using);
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

/** Where the geometries of features go, if the table or `--type` has a say. */
function shapeColumnOf(existing: Table | undefined, flags: ImportFlags): ShapeColumn {
  if (existing) {
    const shapes = existing.info.columns.filter(isShape);
    const own = shapes.find(
      (one) => one.name === SHAPE_COLUMN || originOf(one) === Origin.geometry,
    );
    const hasPlaces = existing.info.columns.some(({ type }) => /^(lnglat|point)$/.test(type.name));
    return (own ?? (hasPlaces ? undefined : shapes[0]))?.name ?? false;
  }
  const types = new Map(
    (flags.type ?? []).map(splitTypeFlag).map(([column, type]) => [plainName(column), type]),
  );
  const type = types.get(SHAPE_COLUMN);
  if (type !== undefined) return /^geometry\b/i.test(type) && SHAPE_COLUMN;
  return types.has(PLACE_COLUMN) && /^(point|lnglat)$/i.test(types.get(PLACE_COLUMN) ?? '')
    ? false
    : undefined;
}

/** The members of features that an earlier import gave a prefix. */
function renamedMembers(existing: Table | undefined): string[] {
  return (existing?.info.columns ?? [])
    .filter((one) => one.name.startsWith(MEMBER_PREFIX) && propertyAt(originOf(one)) === undefined)
    .map(({ name }) => name.slice(MEMBER_PREFIX.length));
}

/** No search could compare shapes of two systems. */
function checkSrids(table: Table, column: string): void {
  let known = 0;
  for (const { srid } of shapesIn(table, column)) {
    known ||= srid;
    if (srid === known || srid === 0) continue;
    throw new Failure(
      `column "${column}" would hold shapes of two coordinate systems, SRID ${known} and ${srid}`,
      'Nothing is projected here. Give each system a table of its own.',
    );
  }
}

function columnsIn(table: Table, list: string, option: string): Table['info']['columns'] {
  return list.split(',').map((name) => requireNamed(table.info.columns, name.trim(), option));
}

/** Ranges and shapes clash by overlapping, though geometries may touch; the rest by being equal. */
function clashOperator(type: Type): string {
  if (isShape({ type })) return '?&';
  return /range$/.test(type.kind) || /^(box|circle|polygon)$/.test(type.name) ? '&&' : '=';
}

function addExclusion(table: Table, list: string): Exclusion {
  const exclusion = columnsIn(table, list, '--exclude').map(
    ({ name, type }) => [name, clashOperator(type)] as const,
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
  const hasShapes = types.some((type) => isShape({ type }));
  const isSpatial = types.some((type) => !type.compare || /range$/.test(type.kind));
  const isPoint = types.length === 1 && /^(lnglat|point)$/.test(types[0].name);
  const usual = isSpatial ? (spatialMethod ?? (isPoint ? 'spgist' : 'gist')) : 'btree';
  const using = hasShapes ? 'gist' : usual;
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
