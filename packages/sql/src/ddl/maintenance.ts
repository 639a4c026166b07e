// VACUUM, ANALYZE and REINDEX.
import type { ReindexStmt, VacuumStmt } from 'libpg-query';
import { requireRelation, tableNamed } from '../bind/relations';
import { refuse, sqlError, unsupported } from '../errors';
import { each, optionFlag, optionsOf, relationName, stringsOf, unqualified } from '../parse/nodes';
import type { Run } from './statement';

/** Beyond FULL and ANALYZE, these tune work that Coppice either always does or never needs. */
const VACUUM_OPTIONS =
  'full analyze verbose freeze disable_page_skipping skip_locked index_cleanup process_main process_toast truncate parallel buffer_usage_limit skip_database_stats';

const ANALYZE_OPTIONS = 'verbose skip_locked buffer_usage_limit';

/** VACUUM and ANALYZE. */
export function vacuum(
  { database, connection }: Run,
  { options: nodes, rels, is_vacuumcmd: isVacuum }: VacuumStmt,
): string {
  const options = optionsOf(nodes, (isVacuum ? VACUUM_OPTIONS : ANALYZE_OPTIONS).split(' '));
  for (const [name, option] of options) {
    if (!/^(index_cleanup|parallel|buffer_usage_limit)$/.test(name)) optionFlag(option);
    if (name !== 'full' && name !== 'analyze') connection.ignore(name.toUpperCase());
  }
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
    if (new Set(stringsOf(columns)).size < stringsOf(columns).length)
      throw sqlError(
        'duplicateColumn',
        `a column of relation "${table.name}" appears more than once`,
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
export function reindex(
  { database, connection }: Run,
  { kind, relation, params, name: scope }: ReindexStmt,
): string {
  const options = optionsOf(params, ['verbose', 'concurrently', 'tablespace']);
  refuse({ TABLESPACE: options.has('tablespace') });
  if (options.has('verbose')) connection.ignore('VERBOSE');
  if (connection.block && (!relation || optionFlag(options.get('concurrently'))))
    throw sqlError(
      'activeTransaction',
      'this form of REINDEX cannot run inside a transaction block',
    );
  if (kind === 'REINDEX_OBJECT_SCHEMA') unqualified([scope ?? '', '']);
  else refuse({ 'naming the database in REINDEX': scope });
  const name = relation && relationName(relation);
  if (name !== undefined)
    requireRelation(
      database,
      name,
      kind === 'REINDEX_OBJECT_INDEX' ? 'index' : 'table',
      relation?.location,
    );
  // The system catalogs are computed, and have no indexes.
  if (kind !== 'REINDEX_OBJECT_SYSTEM' && scope !== 'pg_catalog') database.reindex(name);
  return 'REINDEX';
}
