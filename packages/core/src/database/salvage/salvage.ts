import type { OpenOptions } from '../../contracts/api/database';
import { requireKnownKeys } from '../../base/arguments';
import { CoppiceError, messageOf } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { noFiles, openOn, pluginsOf, storageAt, type FileSystem, type Location } from '../open';
import type { PluginRegistry } from '../../contracts/plugin/plugin-registry';
import { Anchor } from '../../tables/rows/layout';
import { RowTree } from '../../tables/rows/row-tree';
import type { Entry, TableEntry } from '../../tables/schema/entries';
import { featuresOf, requireKnownEntry } from '../../tables/schema/features';
import {
  FIRST_OID,
  NOTES_ANCHOR,
  SCHEMA_ANCHOR,
  SystemTree,
} from '../../tables/schema/system-tree';
import { UNBUILT } from '../../tables/schema/staleness';
import { isDiskFailure } from '../../storage/checked-file';
import type { Storage } from '../../storage/file';
import { Pager } from '../../storage/pager';
import { Remains } from './remains';
import { SurvivingRows } from './surviving-rows';
import { selfContained } from './surviving-schema';

/** What {@link salvage} takes: the plugins that the database needs, and a size for each cache. */
export type SalvageOptions = Pick<OpenOptions, 'plugins' | 'cacheSize'>;

/** What {@link salvage} saved of one table. */
export interface SalvagedTable {
  /** Its name. */
  readonly name: string;
  /** How many rows were saved. */
  readonly rows: number;
  /** How many more the table had; `undefined` if its count could not be read. */
  readonly lost: number | undefined;
}

/** What {@link salvage} saved, and what stood in its way. */
export interface SalvageReport {
  /** The tables of the new database. */
  readonly tables: readonly SalvagedTable[];
  /** The damage that it met, and then what `check()` finds in the new database. */
  readonly problems: readonly string[];
}

const DEFAULT_CACHE_SIZE = 64 * 1024 * 1024;

/** How far a count that could not be read is put past the highest id that could. */
const ID_MARGIN = 1_000_000;

/**
 * Copies the rows of a damaged database that can still be read into a new one, with their ids, and
 * builds its indexes. The source is not changed, and the target must be missing or empty.
 */
export function salvage(
  source: Location,
  target: string | Storage,
  options: SalvageOptions = {},
): SalvageReport {
  return salvageOn(noFiles, source, target, options);
}

export function salvageOn(
  files: FileSystem,
  source: Location,
  target: string | Storage,
  options: SalvageOptions,
): SalvageReport {
  requireKnownKeys('salvage()', options, ['plugins', 'cacheSize']);
  const { cacheSize = DEFAULT_CACHE_SIZE } = options;
  const plugins = pluginsOf(options);
  const problems = new Set<string>();
  const from = storageAt(files, source, { readOnly: true });
  from.claim?.();
  let follower: Pager['follower'];
  try {
    const remains = new Remains(from, plugins.methods, cacheSize, (one) => problems.add(one));
    ({ follower } = remains.pager);
    const tables = filling(storageAt(files, target, {}), (to) => {
      const pager = new Pager(to, { isPersistent: true, sync: true, cacheSize });
      const copied = copy(remains, pager, plugins);
      const db = openOn(files, to, { ...options, cacheSize });
      for (const { name } of db.indexes()) {
        try {
          db.reindex(name);
        } catch (error) {
          if (isDiskFailure(error)) throw error;
          problems.add(messageOf(error));
        }
      }
      for (const problem of db.check()) problems.add(`in the new database, ${problem}`);
      db.close();
      return copied;
    });
    return { tables, problems: [...problems] };
  } finally {
    follower?.close();
    from.close(false);
  }
}

/** Lends empty files to `fill`, and leaves them empty if it fails. */
function filling<Result>(storage: Storage, fill: (storage: Storage) => Result): Result {
  const { name, main, log, scratch } = storage;
  storage.claim?.();
  if (main.size() > 0 || log.size() > 0) {
    storage.close(false);
    throw new CoppiceError(SqlState.duplicateFile, `"${name}" already exists`);
  }
  try {
    return fill({ name, main, log, scratch, close() {} });
  } catch (error) {
    if (main.size() > 0) main.truncate(0);
    throw error;
  } finally {
    storage.close(true);
  }
}

/** Writes a closed database whose indexes are yet to be built. It calls no type or class. */
function copy(remains: Remains, pager: Pager, plugins: PluginRegistry): SalvagedTable[] {
  const definitions = new SurvivingRows(remains, SCHEMA_ANCHOR, 'the schema');
  const decoder = new TextDecoder();
  let entries = Array.from(definitions, ([, bytes]) => JSON.parse(decoder.decode(bytes)) as Entry);
  if (definitions.isDamaged) entries = selfContained(entries, plugins, remains.report);
  const lastOid = entries.at(-1)?.oid ?? FIRST_OID;

  pager.begin();
  pager.space.initialize();
  RowTree.create(pager, definitions.field(Anchor.nextId) ?? lastOid + ID_MARGIN);
  const notes = new SurvivingRows(remains, NOTES_ANCHOR, 'statistics and sequences');
  copyRows(notes, pager);
  if (notes.isDamaged && entries.some(({ entry }) => entry === 'sequence')) {
    remains.report('sequences may have gone back to their start: restart them past their last use');
  }

  const schema = new SystemTree(pager, SCHEMA_ANCHOR, 'the schema');
  const tables: SalvagedTable[] = [];
  for (const entry of entries) {
    requireKnownEntry(entry);
    for (const feature of featuresOf(entry)) pager.useFeature(feature);
    if (entry.entry === 'sequence' && entry.session !== undefined) continue;
    if (entry.entry !== 'table') {
      schema.set(entry.oid, entry);
    } else if (entry.persistence !== 'temporary') {
      const surviving = new SurvivingRows(remains, entry.anchor, entry.name);
      const tree = copyRows(surviving, pager);
      const [rows, counted] = [tree.get(Anchor.rows), surviving.field(Anchor.rows)];
      tables.push({ name: entry.name, rows, lost: counted && Math.max(0, counted - rows) });
      schema.set(entry.oid, moved(entry, tree.anchor, pager));
    }
  }
  pager.commit();
  pager.checkpoint(true);
  pager.cache.clear();
  return tables;
}

function copyRows(rows: SurvivingRows, pager: Pager): RowTree {
  const tree = new RowTree(pager, RowTree.create(pager, 1), '');
  let count = 0;
  let lastId = 0;
  for (const [id, bytes] of rows) {
    tree.draft(id).raw(bytes);
    tree.put((lastId = id));
    count++;
  }
  tree.set(Anchor.rows, count);
  tree.set(Anchor.nextId, Math.max(lastId + 1, rows.field(Anchor.nextId) ?? lastId + ID_MARGIN));
  return tree;
}

function moved(table: TableEntry, anchor: number, pager: Pager): TableEntry {
  const indexes = table.indexes.map((index) => ({
    ...index,
    keys: index.keys.map((key) => ({ ...key, fingerprint: UNBUILT })),
    firstPage: pager.space.allocate().number,
  }));
  return { ...table, anchor, indexes };
}
