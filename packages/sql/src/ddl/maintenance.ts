// VACUUM, ANALYZE, REINDEX and CREATE EXTENSION.
import type { CreateExtensionStmt, ReindexStmt, VacuumStmt } from 'libpg-query';
import { requireRelation, tableNamed } from '../bind/relations';
import { sqlError, unsupported } from '../errors';
import { each, optionFlag, optionsOf, relationName, stringsOf } from '../parse/nodes';
import type { Run } from './statement';

/** Beyond FULL and ANALYZE, these tune work that Coppice either always does or never needs. */
const VACUUM_OPTIONS =
  'full analyze verbose freeze disable_page_skipping skip_locked index_cleanup process_main process_toast truncate parallel buffer_usage_limit skip_database_stats';

/** VACUUM and ANALYZE. */
export function vacuum(
  { database, connection }: Run,
  { options: nodes, rels, is_vacuumcmd: isVacuum }: VacuumStmt,
): string {
  const options = optionsOf(nodes, VACUUM_OPTIONS.split(' '));
  if (isVacuum && connection.block)
    throw sqlError('activeTransaction', 'VACUUM cannot run inside a transaction block');
  const analyzes = !isVacuum || optionFlag(options.get('analyze'));
  const listed = each('VacuumRelation', rels).map(({ relation, va_cols: columns }) => {
    const table = tableNamed(database, relation);
    const missing = stringsOf(columns).find(
      (name) => !table.info.columns.some((column) => column.name === name),
    );
    if (columns && !analyzes) throw unsupported('a list of columns without ANALYZE');
    if (missing)
      throw sqlError(
        'undefinedColumn',
        `column "${missing}" of relation "${table.name}" does not exist`,
      );
    return table;
  });
  const targets = rels ? listed.filter(({ info }) => info.persistence !== 'virtual') : [database];
  if (isVacuum && optionFlag(options.get('full'))) database.vacuum({ compact: true });
  else if (isVacuum) for (const target of targets) target.vacuum();
  if (analyzes) for (const target of targets) target.analyze();
  return isVacuum ? 'VACUUM' : 'ANALYZE';
}

/** REINDEX. */
export function reindex({ database }: Run, { kind, relation, params }: ReindexStmt): string {
  optionsOf(params, ['verbose', 'concurrently']);
  const name = relation && relationName(relation);
  if (name !== undefined)
    requireRelation(
      database,
      name,
      kind === 'REINDEX_OBJECT_INDEX' ? 'index' : 'table',
      relation?.location,
    );
  // The system catalogs are computed, and have no indexes.
  if (kind !== 'REINDEX_OBJECT_SYSTEM') database.reindex(name);
  return 'REINDEX';
}

/** CREATE EXTENSION. What `btree_gist` adds comes with the GiST plugin. */
export function createExtension({ database }: Run, { extname }: CreateExtensionStmt): string {
  if (extname !== 'btree_gist') throw unsupported(`the extension "${extname}"`);
  database.registry.method('gist');
  return 'CREATE EXTENSION';
}
