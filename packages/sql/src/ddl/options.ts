// The WITH clauses of tables and indexes.
import type { OptionDefinition, OptionDefinitions } from '@coppice/core';
import type { DefElem, Node } from 'libpg-query';
import { refuse, sqlError } from '../errors';
import { each, optionFlag, optionText } from '../parse/nodes';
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
    autovacuum_multixact_freeze_min_age: number('integer', 0, 1_000_000_000),
    autovacuum_multixact_freeze_max_age: number('integer', 10_000, 2_000_000_000),
    autovacuum_multixact_freeze_table_age: number('integer', 0, 2_000_000_000),
    vacuum_max_eager_freeze_failure_rate: number('real', 0, 1),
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

/** The options of an index, less those that tune what PostgreSQL's default method alone does. */
export function readIndexOptions(
  { connection, database }: Run,
  nodes: readonly Node[] | undefined,
  using: string | undefined,
): [string, string][] {
  const method = database.registry.methods.find((each) =>
    using === undefined ? each.default : each.name === using,
  );
  const own = method?.options ?? {};
  const inert: OptionDefinitions =
    method?.default || method?.aliasOf?.default
      ? { deduplicate_items: flag(), vacuum_cleanup_index_scale_factor: number('real', 0, 1e10) }
      : {};
  return readOptions(nodes).filter(([name, value], at, all) => {
    const definition = Object.hasOwn(own, name) ? own[name] : undefined;
    // Core would also take a truth value for `on` and `off`.
    if (definition?.type === 'enum') checkValue(name, definition, value, false);
    if (!Object.hasOwn(inert, name)) return true;
    if (all.findIndex(([other]) => other === name) < at)
      throw sqlError('invalidParameterValue', `option "${name}" specified more than once`);
    checkValue(name, inert[name], value);
    return (connection.ignore(name), false);
  });
}

/** Checks the value of an option that core never sees, or reads more freely than PostgreSQL. */
function checkValue(
  name: string,
  definition: OptionDefinition,
  value: string,
  takesTruth = true,
): void {
  const words = 'values' in definition ? definition.values : [];
  const isValid =
    'min' in definition
      ? value.trim() !== '' && Number(value) >= definition.min && Number(value) <= definition.max
      : (takesTruth && /^(true|false|on|off|yes|no|[tfyn01])$/i.test(value)) ||
        words.some((word) => word.toLowerCase() === value.toLowerCase());
  if (isValid) return;
  const message = `invalid value for ${definition.type} option "${name}": ${value}`;
  const detail = words.length > 0 ? `Valid values are ${words.join(', ')}.` : undefined;
  throw sqlError('invalidParameterValue', message, undefined, { detail });
}

/** The options of a table, with a notice for each that changes nothing. */
export function readTableOptions(
  { connection, database }: Run,
  nodes: readonly Node[] = [],
  isNew = false,
): [string, string][] {
  const kept = each('DefElem', nodes).filter((option) => {
    const { defnamespace, defname: name = '', location } = option;
    if (name === 'oids' && !defnamespace && isNew)
      return (refuse({ 'WITH OIDS': optionFlag(option) }, location), false);
    if (defnamespace !== 'toast') return true;
    const { tableOptions } = database.registry;
    if (!Object.hasOwn(tableOptions, name) || !name.includes('vacuum_') || name.includes('analyze'))
      throw sqlError('invalidParameterValue', `unrecognized parameter "${name}"`, location);
    checkValue(name, tableOptions[name], optionText(option));
    return (connection.ignore(`toast.${name}`), false);
  });
  const options = readOptions(kept.map((DefElem) => ({ DefElem })));
  for (const [name] of options)
    if (Object.hasOwn(inertTableOptions(), name)) connection.ignore(name);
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
