// The WITH clauses of tables and indexes.
import type { OptionDefinition, OptionDefinitions } from '@coppice/core';
import type { DefElem, Node } from 'libpg-query';
import { sqlError } from '../errors';
import { each, optionText } from '../parse/nodes';
import type { Run } from './statement';

const LARGEST = 2 ** 31 - 1;
const description = 'An option of PostgreSQL that is kept, for a dump, and has no effect here.';

const flag = (): OptionDefinition => ({ type: 'boolean', default: true, description });
const number = (type: 'integer' | 'real', min: number, max: number): OptionDefinition => ({
  type,
  default: min,
  min,
  max,
  description,
});

/** The options of PostgreSQL's tables that concern what Coppice lacks. */
export function inertTableOptions(): OptionDefinitions {
  return {
    vacuum_truncate: flag(),
    user_catalog_table: flag(),
    vacuum_index_cleanup: {
      type: 'enum',
      default: 'auto',
      values: ['auto', 'on', 'off'],
      description,
    },
    parallel_workers: number('integer', 0, 1024),
    toast_tuple_target: number('integer', 128, 8160),
    log_autovacuum_min_duration: number('integer', -1, LARGEST),
    autovacuum_vacuum_cost_delay: number('real', 0, 100),
    autovacuum_vacuum_cost_limit: number('integer', 1, 10_000),
    autovacuum_vacuum_insert_threshold: number('integer', -1, LARGEST),
    autovacuum_vacuum_insert_scale_factor: number('real', 0, 100),
    autovacuum_vacuum_max_threshold: number('integer', -1, LARGEST),
    autovacuum_freeze_min_age: number('integer', 0, 1_000_000_000),
    autovacuum_freeze_max_age: number('integer', 100_000, 2_000_000_000),
    autovacuum_freeze_table_age: number('integer', 0, 2_000_000_000),
  };
}

/** Options as names and texts. Core checks them against their definitions. */
export function readOptions(nodes: readonly Node[] | undefined): [string, string][] {
  return each('DefElem', nodes).map((option) => {
    const { defnamespace, defname = '', location } = option;
    if (defnamespace === undefined) return [defname, optionText(option)];
    throw sqlError(
      'invalidParameterValue',
      `unrecognized parameter namespace "${defnamespace}"`,
      location,
    );
  });
}

function isToast(node: Node): boolean {
  return 'DefElem' in node && node.DefElem.defnamespace === 'toast';
}

/** The options of a table, with a notice for each that changes nothing. */
export function readTableOptions(
  { connection, database }: Run,
  nodes: readonly Node[] = [],
): [string, string][] {
  for (const { defname = '', location } of each('DefElem', nodes.filter(isToast))) {
    const isKnown =
      Object.hasOwn(database.registry.tableOptions, defname) &&
      /vacuum_/.test(defname) &&
      !defname.includes('analyze');
    if (!isKnown)
      throw sqlError('invalidParameterValue', `unrecognized parameter "${defname}"`, location);
    connection.notice(`toast.${defname} has no effect, as Coppice has no TOAST tables`);
  }
  const options = readOptions(nodes.filter((node) => !isToast(node)));
  for (const [name] of options) {
    if (Object.hasOwn(inertTableOptions(), name))
      connection.notice(`${name} has no effect in Coppice`);
  }
  return options;
}

/** The names that RESET lists. As in PostgreSQL, one that is not set is no error. */
export function namesToReset(nodes: readonly Node[], current: object): string[] {
  const options: DefElem[] = each('DefElem', nodes);
  const valued = options.find(({ arg }) => arg !== undefined);
  if (valued)
    throw sqlError('syntaxError', 'RESET must not include values for parameters', valued.location);
  return options.flatMap(({ defname = '', defnamespace }) =>
    !defnamespace && Object.hasOwn(current, defname) ? defname : [],
  );
}
